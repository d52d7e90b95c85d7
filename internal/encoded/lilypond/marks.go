package lilypond

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"variorum/internal/encoded/score"
)

// cue is something in a staff's line of skips.
type cue struct {
	onset score.Time
	text  string
}

// following returns the next event of a note's voice, if no gap comes between.
func (w *writer) following(p score.Place) *score.Event {
	layer := w.layer(p.Measure, p.Staff, p.Layer)
	for i := range layer[:len(layer)-1] {
		if &layer[i] == p.Event {
			return &layer[i+1]
		}
	}
	at, _ := slices.BinarySearch(w.measures, p.Measure)
	if at+1 == len(w.measures) || p.Event.Onset+p.Event.Length < w.score.Measures[p.Measure].Length() {
		return nil
	}
	if next := w.layer(w.measures[at+1], p.Staff, p.Layer); len(next) > 0 {
		return &next[0]
	}
	return nil
}

// placeTies draws a tie as two halves where LilyPond cannot join the notes, and beams what the score beams.
func (w *writer) placeTies() {
	ties, joined := w.score.Ties(), map[*score.Note]bool{}
	for p := range w.score.Notes() {
		to, ends := ties[p.Note]
		switch {
		case ends && to.Event == w.following(p) && to.Note.Cross == p.Note.Cross:
			w.ties[p.Note], joined[to.Note] = "~", true
		case p.Note.Tie:
			if w.ties[p.Note] = `\laissezVibrer`; ends {
				w.lost["tie between voices, printed as two halves"]++
			}
		}
	}
	for p := range w.score.Notes() {
		if p.Note.Tied && !joined[p.Note] {
			w.ties[p.Note] += `\repeatTie`
		}
	}
	for _, m := range w.measures {
		for _, staff := range w.score.Measures[m].Staves {
			for _, layer := range staff.Layers {
				w.beam(layer, false)
				w.beam(layer, true)
			}
		}
	}
}

func (w *writer) beam(layer score.Layer, graces bool) {
	var run []*score.Event
	finish := func() {
		if len(run) > 1 {
			w.after[run[0]], w.after[run[len(run)-1]] = w.after[run[0]]+"[", w.after[run[len(run)-1]]+"]"
		}
		run = nil
	}
	for i := range layer {
		e := &layer[i]
		inTremolo := len(e.Tuplets) > 0 && e.Tuplets[len(e.Tuplets)-1].Beams > 0
		if own := (e.Grace != "") == graces; !own && !graces {
			continue
		} else if !own || e.Value.Log < 3 || inTremolo || len(run) > 0 && run[0].Beam != e.Beam {
			finish()
		}
		if (e.Grace != "") == graces && e.Sort == score.Sound && e.Value.Log >= 3 && !inTremolo && (e.Beam != 0 || graces) {
			run = append(run, e)
		}
	}
	finish()
}

func direction(c *score.Control, otherwise string) string {
	return cmp.Or(map[string]string{"above": "^", "below": "_", "between": "_"}[c.Place], otherwise)
}

var dynamics = strings.Fields("ppppp pppp ppp pp p mp mf f ff fff ffff fffff fp sf sff sp spp sfz rfz fz")

// moment is a point at which a line of skips can have something: one at a bar line comes just before it.
func (w *writer) moment(p score.Point) score.Point {
	length := w.score.Measures[p.Measure].Length()
	p.Onset, p.Note = min(p.Onset, length-min(score.Whole/64, length/2)), ""
	return p
}

func compare(a, b score.Point) int { return cmp.Or(a.Measure-b.Measure, cmp.Compare(a.Onset, b.Onset)) }

func (w *writer) cue(staff int, p score.Point, text string) {
	p = w.moment(p)
	w.loose[[2]int{staff, p.Measure}] = append(w.loose[[2]int{staff, p.Measure}], cue{p.Onset, text + " "})
}

// line is what a staff's line of skips has had so far.
type line struct {
	dynamic, hairpin, pedalled score.Point
	// open is where the last hairpin ends, if it has not been ended yet.
	open  *score.Point
	pedal bool
}

func (w *writer) placeMarks() {
	var controls []*score.Control
	for _, m := range w.measures {
		for i, c := range w.score.Measures[m].Controls {
			if !w.score.Staves[c.Staff].Absent {
				controls = append(controls, &w.score.Measures[m].Controls[i])
			}
		}
	}
	rank := func(c *score.Control) int {
		return map[bool]int{false: 1}[c.Form == "up"] + map[bool]int{true: 1}[c.Name == "hairpin"]
	}
	slices.SortStableFunc(controls, func(a, b *score.Control) int { return cmp.Or(compare(a.Start, b.Start), rank(a)-rank(b)) })
	never := score.Point{Measure: -1}
	lines := slices.Repeat([]line{{dynamic: never, hairpin: never, pedalled: never}}, len(w.score.Staves))
	var slurs []*score.Control
	for _, c := range controls {
		switch c.Name {
		case "slur":
			slurs = append(slurs, c)
		case "hairpin":
			w.hairpin(c, &lines[c.Staff])
		case "pedal":
			w.pedal(c, lines)
		case "octave":
			w.cue(c.Staff, c.Start, fmt.Sprintf(`\ottava #%d`, map[string]int{"8va": 1, "8vb": -1, "15ma": 2, "15mb": -2}[c.Form]))
			end := c.End
			if e := w.score.Measures[end.Measure].Staves[c.Staff].EventAt(end.Onset); e != nil {
				end.Onset += e.Length
			}
			w.cue(c.Staff, end, `\ottava #0`)
		default:
			w.script(c, &lines[c.Staff])
		}
	}
	for staff, l := range lines {
		if l.open != nil {
			w.cue(staff, *l.open, `<>\!`)
		}
	}
	w.placeSlurs(slurs)
}

func (w *writer) hairpin(c *score.Control, l *line) {
	start, end := w.moment(c.Start), w.moment(c.End)
	if compare(start, end) >= 0 || start == l.hairpin {
		w.lost["hairpin of no length, or beside another"]++
		return
	}
	if l.open != nil && compare(*l.open, start) < 0 {
		w.cue(c.Staff, *l.open, `<>\!`)
	}
	l.hairpin, l.open = start, &end
	w.cue(c.Staff, start, "<>"+direction(c, "")+map[string]string{"cres": `\<`, "dim": `\>`}[c.Form])
}

// pedal puts every mark under the instrument's lowest staff, where a release finds its pedal.
func (w *writer) pedal(c *score.Control, lines []line) {
	staff := c.Staff
	for s, def := range w.score.Staves {
		if def.Part == w.score.Staves[c.Staff].Part && !def.Absent {
			staff = s
		}
	}
	l, at := &lines[staff], w.moment(c.Start)
	switch {
	case c.Form == "up" && (!l.pedal || at == l.pedalled):
		w.cue(staff, at, `<>_\markup \musicglyph "pedal.*"`)
	case c.Form == "up":
		w.cue(staff, at, `<>\sustainOff`)
		l.pedal = false
	case at == l.pedalled:
		w.lost["second pedal at one moment"]++
	default:
		w.cue(staff, at, "<>"+map[bool]string{true: `\sustainOff`}[c.Form == "bounce" && l.pedal]+`\sustainOn`)
		l.pedal, l.pedalled = true, at
	}
}

// script places a mark that has no length.
func (w *writer) script(c *score.Control, l *line) {
	p, clings := w.index[c.Start.Note]
	text := direction(c, "-") + map[string]string{
		"fermata": `\fermata`, "trill": `\trill`, "mordentlower": `\mordent`, "mordentupper": `\prall`, "turnupper": `\turn`, "turnlower": `\reverseturn`,
	}[c.Name+c.Form]
	at := w.moment(c.Start)
	switch c.Name {
	case "arpeg", "lv", "gliss":
		if text = map[string]string{"arpeg": `\arpeggio`, "lv": `\laissezVibrer`, "gliss": `\glissando`}[c.Name]; !clings || p.Event.Sort != score.Sound {
			w.lost[c.Noun()+" at no note"]++
			return
		}
	case "breath", "caesura":
		w.cue(c.Staff, at, `\breathe`)
		return
	case "fing":
		text = direction(c, "-") + `\finger ` + quote(c.Text)
	case "dynam":
		if slices.Contains(dynamics, c.Text) && at != l.dynamic {
			text, l.dynamic = direction(c, "")+`\`+c.Text, at
		} else {
			text = direction(c, "_") + `\markup \italic ` + quote(c.Text)
		}
		clings = false
	case "dir", "tempo", "harm", "reh":
		style := map[string]string{"dir": `\italic `, "tempo": `\bold `, "reh": `\box `}[c.Name]
		if text, clings = direction(c, "^")+`\markup `+style+quote(c.Text), false; c.Text == "" {
			text = fmt.Sprintf(`^\markup "♩ = %.0f"`, c.Tempo)
		}
	}
	if clings && !strings.Contains(w.after[p.Event], text) {
		w.after[p.Event] += text
	} else if !clings {
		w.cue(c.Staff, at, "<>"+text)
	}
}

// inVoice returns the event at a point in the voice of another place, or nil.
func (w *writer) inVoice(at score.Point, voice score.Place) *score.Event {
	if p, ok := w.index[at.Note]; ok && p.Staff == voice.Staff && p.Layer == voice.Layer {
		return p.Event
	}
	staff := score.Staff{Layers: []score.Layer{w.layer(at.Measure, voice.Staff, voice.Layer)}}
	if e := staff.EventAt(at.Onset); e != nil && e.Sort != score.MeasureRest {
		return e
	}
	return nil
}

// placeSlurs keeps each slur within one voice, as LilyPond must, and names those that overlap.
func (w *writer) placeSlurs(slurs []*score.Control) {
	type slur struct {
		from, to  *score.Event
		voice     [2]int
		direction string
	}
	var placed []slur
	for _, c := range slurs {
		found := false
		for _, id := range []string{c.Start.Note, c.End.Note} {
			voice, known := w.index[id]
			if !known || found {
				continue
			}
			from, to := w.inVoice(c.Start, voice), w.inVoice(c.End, voice)
			if found = from != nil && to != nil && w.order[from] < w.order[to] && from.Sort != score.MeasureRest && to.Sort != score.MeasureRest; found {
				placed = append(placed, slur{from, to, [2]int{voice.Staff, voice.Layer}, direction(c, "")})
			}
		}
		if !found {
			w.lost["slur whose ends no one voice has"]++
		}
	}
	slices.SortStableFunc(placed, func(a, b slur) int { return w.order[a.from] - w.order[b.from] })
	ends := map[[2]int][]int{}
	for _, s := range placed {
		level := slices.IndexFunc(ends[s.voice], func(end int) bool { return end <= w.order[s.from] })
		if level < 0 {
			level, ends[s.voice] = len(ends[s.voice]), append(ends[s.voice], 0)
		}
		name := map[bool]string{true: fmt.Sprintf(`\=%d`, level)}[level > 0]
		ends[s.voice][level] = w.order[s.to]
		w.after[s.from] += s.direction + name + "("
		w.after[s.to] += name + ")"
	}
}
