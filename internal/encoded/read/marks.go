package read

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"variorum/internal/encoded/score"
)

// mark is an element that is read once every note has its time. Staff is -1 outside a staff.
type mark struct {
	element        *element
	measure, staff int
}

func (r *reader) eventAt(s spot) *score.Event {
	return &r.score.Measures[s.measure].Staves[s.staff].Layers[s.layer][s.event]
}

// target returns the event that the first of a list of references names.
func (r *reader) target(references string) (spot, bool) {
	for reference := range strings.FieldsSeq(references) {
		e := r.ids[reference[strings.Index(reference, "#")+1:]]
		if s, ok := r.placed[e]; ok {
			return s, true
		}
		// The note may stand in another source's reading, and this source have its own in its place.
		for ; e != nil; e = e.Parent() {
			if s, ok := r.met[e]; ok && s.layer >= 0 && s.event < len(r.score.Measures[s.measure].Staves[s.staff].Layers[s.layer]) {
				s.note = -1
				return s, true
			}
		}
	}
	return spot{}, false
}

func (r *reader) pointAt(s spot) score.Point {
	event := r.eventAt(s)
	p := score.Point{Measure: s.measure, Onset: event.Onset}
	if s.note >= 0 && s.note < len(event.Notes) {
		p.Note = event.Notes[s.note].ID
	} else if len(event.Notes) > 0 {
		p.Note = slices.MaxFunc(event.Notes, func(a, b score.Note) int { return a.Diatonic() - b.Diatonic() }).ID
	}
	return p
}

// pointOf takes a time stamp, such as 2.5 or 1m+3. One that all but hits a note is moved onto it.
func (r *reader) pointOf(stamp string, measure int) (score.Point, bool) {
	if on, beat, found := strings.Cut(stamp, "m"); found {
		measure, stamp = measure+number(on, 0, score.MostMeasures, 0), strings.TrimLeft(beat, "+ ")
	}
	beat, err := strconv.ParseFloat(stamp, 64)
	if err != nil || math.IsNaN(beat) {
		return score.Point{}, false
	}
	if last := len(r.score.Measures) - 1; measure > last {
		measure, beat = last, math.Inf(1)
	}
	m := &r.score.Measures[measure]
	const grid = 2520 // parts of a beat
	unit := m.Meter.Beat()
	beats := min(max(beat-1-float64(r.late[measure])/float64(unit), 0), float64(m.Length())/float64(unit))
	p := score.Point{Measure: measure, Onset: min(score.Time(math.Round(beats*grid))*(unit/grid), m.Length())}
	exact, nearest := p.Onset, unit/80
	for s := range m.Staves {
		for e := range m.Staves[s].Events() {
			if distance := max(e.Onset-exact, exact-e.Onset); distance < nearest {
				p.Onset, nearest = e.Onset, distance
			}
		}
	}
	return p, true
}

// spanTuplets treats a tuplet that is marked by its ends as one that holds its notes.
func (r *reader) spanTuplets() {
	type span struct {
		element  *element
		from, to spot
	}
	var spans []span
	for _, m := range r.marks {
		if m.element.Tag != "tupletSpan" {
			continue
		}
		members := strings.Fields(get(m.element, "plist"))
		from, starts := r.target(get(m.element, "startid", "plist"))
		slices.Reverse(members)
		to, ends := r.target(cmp.Or(get(m.element, "endid"), strings.Join(members, " ")))
		if starts && ends && from.measure == to.measure && from.staff == to.staff && from.layer == to.layer && from.event <= to.event {
			spans = append(spans, span{m.element, from, to})
		} else {
			r.score.Omitted["tuplet across measures or voices"]++
		}
	}
	slices.SortStableFunc(spans, func(a, b span) int { return (b.to.event - b.from.event) - (a.to.event - a.from.event) })
	for i, s := range spans {
		events := r.score.Measures[s.from.measure].Staves[s.from.staff].Layers[s.from.layer][s.from.event : s.to.event+1]
		first, last := events[0].Tuplets, events[len(events)-1].Tuplets
		depth := 0
		for depth < min(len(first), len(last)) && first[depth] == last[depth] {
			depth++
		}
		t := tupletOf(s.element, -1-i)
		if depth > 0 && first[depth-1].Group > 0 && first[depth-1].Num == t.Num && first[depth-1].Base == t.Base {
			continue // the file says it both ways
		}
		for e := range events {
			events[e].Tuplets = withTuplet(events[e].Tuplets, min(depth, len(events[e].Tuplets)), t)
		}
	}
}

func (r *reader) mark(m mark) {
	e := m.element
	switch name := cmp.Or(map[string]string{"phrase": "slur", "repeatMark": "dir", "anchoredText": "dir"}[e.Tag], e.Tag); {
	case name == "note" || name == "chord" || name == "rest" || name == "mRest":
		r.markedInAttributes(e)
	case name == "tie":
		r.tie(m)
	case name == "fingGrp":
		for child := range r.children(e) {
			r.mark(mark{child, m.measure, m.staff})
		}
	case name == "tupletSpan":
	case name == "dir" && get(e, "type") == "problem":
		r.score.Omitted["encoder's remark"]++
	case score.Controls[name] != "" && e.Tag != "anchoredText":
		r.control(m, name)
	default:
		r.omit(e)
	}
}

// markedInAttributes reads the slurs, fermatas and ornaments that a note's attributes give.
func (r *reader) markedInAttributes(e *element) {
	s, ok := r.placed[e]
	if !ok || len(r.eventAt(s).Notes) == 0 {
		return
	}
	controls, here := &r.score.Measures[s.measure].Controls, r.pointAt(s)
	add := func(name, form, place string) {
		*controls = append(*controls, score.Control{Name: name, Form: form, Place: place, Staff: s.staff, Start: here})
	}
	if place := get(e, "fermata"); place == "above" || place == "below" {
		add("fermata", "", place)
	}
	if get(e, "lv") == "true" {
		add("lv", "", "")
	}
	for sign := range strings.FieldsSeq(get(e, "ornam")) {
		if ornament, ok := map[string][2]string{"t": {"trill"}, "T": {"trill"}, "m": {"mordent", "lower"}, "M": {"mordent", "upper"}, "s": {"turn", "upper"}, "S": {"turn", "lower"}}[sign]; ok {
			add(ornament[0], ornament[1], "")
		} else {
			r.score.Omitted["unknown ornament"]++
		}
	}
	for token := range strings.FieldsSeq(get(e, "slur")) {
		key := [2]string{r.numbers[s.staff], token[1:]}
		if start, open := r.slurs[key]; token[0] == 't' && open {
			begun := &r.score.Measures[start.Measure].Controls
			*begun = append(*begun, score.Control{Name: "slur", Staff: s.staff, Start: start, End: here, Spans: true})
			delete(r.slurs, key)
		} else if token[0] == 'i' {
			r.slurs[key] = here
		}
	}
}

func (r *reader) tie(m mark) {
	heads := func(ids, stamps string) (notes []*score.Note) {
		var event *score.Event
		s, found := r.target(ids)
		if found {
			event = r.eventAt(s)
		} else if p, timed := r.pointOf(stamps, m.measure); timed && len(r.stavesOf(m)) > 0 {
			event, s.note = r.score.Measures[p.Measure].Staves[r.stavesOf(m)[0]].EventAt(p.Onset), -1
		}
		for i := 0; event != nil && event.Sort == score.Sound && i < len(event.Notes); i++ {
			if s.note < 0 || s.note == i {
				notes = append(notes, &event.Notes[i])
			}
		}
		return notes
	}
	from, to := heads(get(m.element, "startid"), get(m.element, "tstamp")), heads(get(m.element, "endid"), get(m.element, "tstamp2"))
	tied := false
	for _, a := range from {
		for _, b := range to {
			if a != b && (a.Diatonic() == b.Diatonic() || len(from)*len(to) == 1 && r.stated[a.ID] && r.stated[b.ID] && a.MIDI() == b.MIDI()) {
				a.Tie, b.Tied, tied = true, true, true
			}
		}
	}
	switch {
	case tied:
	case len(from) > 0 && len(to) > 0 && get(m.element, "endid") != "":
		r.control(m, "slur") // the same curve, between two pitches
	case len(from) > 0:
		from[len(from)-1].Tie = true
	case len(to) > 0:
		to[len(to)-1].Tied = true
	default:
		r.score.Omitted["tie that names no note"]++
	}
}

func (r *reader) stavesOf(m mark) []int {
	var staves []int
	for n := range strings.FieldsSeq(get(m.element, "staff")) {
		if i := slices.Index(r.numbers, n); i >= 0 && !slices.Contains(staves, i) {
			staves = append(staves, i)
		}
	}
	if len(staves) == 0 && m.staff >= 0 {
		return []int{m.staff}
	}
	return staves
}

// clings names the marks that belong to a note and not to a moment.
var clings = map[string]bool{"slur": true, "lv": true, "trill": true, "mordent": true, "turn": true, "arpeg": true, "gliss": true, "fing": true, "fermata": true}

func (r *reader) control(m mark, name string) {
	e, staves := m.element, r.stavesOf(m)
	c := score.Control{Name: name, Text: r.text(e), Form: formOf(e), Place: get(e, "place", "curvedir")}
	start, anchored := r.target(get(e, "startid", "plist"))
	var timed bool
	if c.Start, timed = r.pointOf(get(e, "tstamp"), m.measure); anchored && (clings[name] || !timed) {
		c.Start = r.pointAt(start)
	} else if !timed {
		if c.Start.Measure = m.measure; name != "tempo" && name != "reh" && name != "dir" {
			r.score.Omitted["<"+e.Tag+"> without a place"]++
			return
		}
	}
	if anchored && (clings[name] || len(staves) == 0) {
		staves = []int{start.staff}
	} else if len(staves) == 0 {
		staves = []int{0}
	}
	end, ends := r.target(get(e, "endid"))
	if c.End, c.Spans = r.pointOf(get(e, "tstamp2"), m.measure); ends && (clings[name] || !c.Spans) {
		c.End, c.Spans = r.pointAt(end), true
	}
	if !r.complete(&c, e) {
		return
	}
	if next := c.Start.Measure + 1; name == "pedal" && c.Form == "down" && next < len(r.score.Measures) && c.Start.Onset >= r.score.Measures[next-1].Length() {
		c.Start = score.Point{Measure: next} // typed before the bar line, it is for the note after
	}
	measure := &r.score.Measures[c.Start.Measure]
	r.described[e] = [2]int{c.Start.Measure, len(measure.Controls)}
	slices.Sort(staves)
	for i, staff := range staves {
		if i > 0 && r.score.Staves[staff].Part == r.score.Staves[staves[i-1]].Part && !clings[name] {
			continue // one mark between the staves of one instrument
		}
		own := c
		if own.Staff, own.Joined = staff, i > 0; clings[name] {
			r.cling(&own.Start, staff, get(e, "layer"))
			if own.Spans && name != "trill" {
				r.cling(&own.End, staff, get(e, "layer"))
			}
		}
		measure.Controls = append(measure.Controls, own)
	}
}

// complete settles what depends on the kind of mark, and reports whether there is one to keep.
func (r *reader) complete(c *score.Control, e *element) bool {
	if !slices.Contains([]string{"above", "below", "between"}, c.Place) {
		c.Place = ""
	}
	worded := slices.Contains([]string{"dir", "dynam", "tempo", "fing", "harm", "reh"}, c.Name)
	spanning := slices.Contains([]string{"slur", "hairpin", "octave", "gliss"}, c.Name)
	switch c.Name {
	case "tempo":
		c.Tempo = r.tempoOf(e)
	case "dir":
		c.Text = cmp.Or(c.Text, map[string]string{"daCapo": "D.C.", "dalSegno": "D.S.", "fine": "Fine", "segno": "𝄋", "coda": "𝄌"}[get(e, "func")])
	case "pedal":
		if (r.format == Kern || r.score.LostHeadings) && c.Form == "bounce" {
			c.Form = "down" // Verovio's name for a second *ped with no release between
		}
	case "arpeg":
		if order := get(e, "order"); order == "nonarp" {
			r.score.Omitted["bracket against an arpeggio"]++
			return false
		}
	}
	if !worded {
		c.Text = ""
	}
	if !spanning && c.Name != "trill" && get(e, "extender") != "true" || c.End.Measure < c.Start.Measure {
		c.End, c.Spans = score.Point{}, false
	}
	if spanning && !c.Spans || c.Name == "hairpin" && c.Form == "" || c.Name == "octave" && c.Form == "" {
		r.score.Omitted["incomplete <"+e.Tag+">"]++
		return false
	}
	return !worded || c.Text != "" || c.Tempo > 0
}

func (r *reader) cling(p *score.Point, staff int, layer string) {
	if p.Note != "" {
		return
	}
	on := r.score.Measures[p.Measure].Staves[staff]
	if n := number(layer, 1, len(on.Layers), 0); n > 0 {
		on.Layers = on.Layers[n-1 : n]
	}
	if e := on.EventAt(p.Onset); e != nil {
		p.Note = slices.MaxFunc(e.Notes, func(a, b score.Note) int { return a.Diatonic() - b.Diatonic() }).ID
	}
}

func formOf(e *element) string {
	form := get(e, "form")
	switch e.Tag {
	case "hairpin":
		return map[string]string{"cres": "cres", "dim": "dim"}[form]
	case "pedal":
		return cmp.Or(map[string]string{"up": "up", "half": "half", "bounce": "bounce"}[get(e, "dir")], "down")
	case "mordent":
		return cmp.Or(map[string]string{"upper": "upper", "inv": "upper"}[form], "lower")
	case "turn":
		return cmp.Or(map[string]string{"lower": "lower", "inv": "lower"}[form], "upper")
	case "octave":
		return map[int]string{1: "8va", -1: "8vb", 2: "15ma", -2: "15mb"}[octaves(get(e, "dis"), get(e, "dis.place"))]
	}
	return ""
}

// symbols gives Unicode for the SMuFL glyphs that stand in words, by name and by code point.
var symbols = []string{
	"metNoteWhole", "𝅝", "metNoteHalfUp", "𝅗𝅥", "metNoteQuarterUp", "♩", "metNote8thUp", "♪", "metNote16thUp", "𝅘𝅥𝅯", "metAugmentationDot", ".", "segno", "𝄋", "coda", "𝄌",
}

var (
	glyphNames = strings.NewReplacer(symbols...)
	glyphCodes = strings.NewReplacer("\ueca2", "𝅝", "\ueca3", "𝅗𝅥", "\ueca5", "♩", "\ueca7", "♪", "\ueca9", "𝅘𝅥𝅯", "\uecb7", ".", "\ue047", "𝄋", "\ue048", "𝄌",
		"\ue1d3", "𝅗𝅥", "\ue1d5", "♩", "\ue1d7", "♪", "\ue1e7", ".", "\ue520", "p", "\ue521", "m", "\ue522", "f", "\ue523", "r", "\ue524", "s", "\ue525", "z",
		"\ue260", "♭", "\ue261", "♮", "\ue262", "♯")
	dottedNote = regexp.MustCompile(`([♩♪\x{1d15d}-\x{1d16f}]) \.`)
	// Few fonts have these.
	rareNotes   = strings.NewReplacer("𝅝.", "dotted whole", "𝅝", "whole", "𝅗𝅥.", "dotted half", "𝅗𝅥", "half", "𝅘𝅥𝅯", "16th")
	unprintable = regexp.MustCompile(`[\p{Co}\p{Cc}]`)
)

// text returns the words in an element, on one line.
func (r *reader) text(e *element) string {
	var b strings.Builder
	var gather func(e *element)
	gather = func(e *element) {
		for token := range r.content(e) {
			switch t := token.(type) {
			case *etree.CharData:
				b.WriteString(t.Data)
			case *element:
				name := get(t, "glyph.name")
				if t.Tag == "lb" || t.Tag == "f" {
					b.WriteByte(' ')
				} else if t.Tag == "symbol" && glyphNames.Replace(name) != name {
					b.WriteString(glyphNames.Replace(name))
				}
				gather(t)
			}
		}
	}
	gather(e)
	return oneLine(b.String())
}

func oneLine(text string) string {
	text = strings.Join(strings.Fields(unprintable.ReplaceAllString(glyphCodes.Replace(text), " ")), " ")
	return rareNotes.Replace(dottedNote.ReplaceAllString(text, "$1."))
}
