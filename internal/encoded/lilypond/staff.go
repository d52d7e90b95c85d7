package lilypond

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"variorum/internal/encoded/score"
)

func (w *writer) staff(s int) {
	fmt.Fprintf(w, "  \\new Staff = \"s%d\" %s<<\n    \\structure\n", s+1, named(w.score.Staves[s].Label))
	w.cues(s)
	voices := 0
	for _, m := range w.measures {
		voices = max(voices, len(w.score.Measures[m].Staves[s].Layers))
	}
	for v := range voices {
		w.voice(s, v)
	}
	w.WriteString("  >>\n")
	for v := range voices {
		w.lyrics(s, v)
	}
}

func clef(c score.Clef) string {
	name := map[score.Clef]string{
		{Shape: "G", Line: 1}: "french", {Shape: "G", Line: 2}: "treble", {Shape: "F", Line: 3}: "varbaritone", {Shape: "F", Line: 4}: "bass", {Shape: "F", Line: 5}: "subbass",
		{Shape: "C", Line: 1}: "soprano", {Shape: "C", Line: 2}: "mezzosoprano", {Shape: "C", Line: 3}: "alto", {Shape: "C", Line: 4}: "tenor", {Shape: "C", Line: 5}: "baritone",
	}[score.Clef{Shape: c.Shape, Line: c.Line}]
	if c.Shape == "perc" {
		name = "percussion"
	}
	return `\clef "` + cmp.Or(name, "treble") + map[int]string{1: "^8", -1: "_8", 2: "^15", -2: "_15"}[c.Octaves] + `" `
}

var majorKeys = strings.Fields("ces ges des aes ees bes f c g d a e b fis cis")

// cues writes the line of skips that has a staff's keys, clefs and loose marks.
func (w *writer) cues(s int) {
	w.WriteString("    \\new Voice {\n")
	var shown score.Clef
	key := 0
	for _, m := range w.measures {
		measure := &w.score.Measures[m]
		staff := &measure.Staves[s]
		w.WriteString("      ")
		if staff.Clef != shown {
			w.WriteString(clef(staff.Clef))
		}
		if staff.Key != key {
			w.WriteString(`\key ` + majorKeys[staff.Key+7] + ` \major `)
		}
		shown, key = staff.Clef, staff.Key
		cues := w.loose[[2]int{s, m}]
		for _, change := range staff.Clefs {
			if change.Onset < measure.Length() {
				cues, shown = append(cues, cue{change.Onset, clef(change.Clef)}), change.Clef
			}
		}
		slices.SortStableFunc(cues, func(a, b cue) int { return cmp.Compare(a.onset, b.onset) })
		w.WriteString(w.inStep(m))
		var now score.Time
		for _, c := range cues {
			w.WriteString(skip(c.onset-now) + c.text)
			now = c.onset
		}
		w.WriteString(skip(measure.Length()-now) + "| % " + measure.Label + "\n")
	}
	w.WriteString("    }\n")
}

func (w *writer) layer(m, s, v int) score.Layer {
	if layers := w.score.Measures[m].Staves[s].Layers; v < len(layers) {
		return layers[v]
	}
	return nil
}

// position is the staff that a voice is drawn on, and its role on its own.
type position struct {
	staff int
	role  string
}

func (w *writer) voice(s, v int) {
	fmt.Fprintf(w, "    \\new Voice = \"s%dv%d\" {\n", s+1, v+1)
	if w.beamed {
		w.WriteString("      \\autoBeamOff\n")
	}
	on := &position{s, `\oneVoice `}
	for _, m := range w.measures {
		measure, layer := &w.score.Measures[m], w.layer(m, s, v)
		w.WriteString("      ")
		wanted := `\oneVoice `
		if len(measure.Staves[s].Layers) > 1 {
			wanted = [...]string{`\voiceOne `, `\voiceTwo `, `\voiceThree `, `\voiceFour `}[v%4]
		}
		if wanted != on.role && len(layer) > 0 {
			if on.role = wanted; on.staff == s {
				w.WriteString(wanted)
			}
		}
		var end score.Time
		if len(layer) > 0 {
			// Spaces that overrun the measure would put the voice out of step.
			for last := len(layer) - 1; layer[last].Sort == score.Space && len(layer[last].Tuplets) == 0 && last > 0; last-- {
				layer = layer[:last]
			}
			w.events(layer, 0, s, on)
			end = layer[len(layer)-1].Onset + layer[len(layer)-1].Length
		}
		w.WriteString(skip(measure.Length()-end) + "| % " + measure.Label + "\n")
	}
	w.WriteString("    }\n")
}

// events writes a run that is within depth tuplets.
func (w *writer) events(events score.Layer, depth, s int, on *position) {
	for i := 0; i < len(events); {
		e, end := &events[i], i+1
		switch {
		case depth < len(e.Tuplets):
			t := e.Tuplets[depth]
			for end < len(events) && depth < len(events[end].Tuplets) && events[end].Tuplets[depth] == t {
				end++
			}
			unit := score.Value{Log: 2 + t.Beams}
			if times := e.Value.Length() / (2 * unit.Length()); t.Beams > 0 && end == i+2 && times > 0 && e.Value == events[i+1].Value && e.Value.Dots < 2 {
				fmt.Fprintf(w, `\repeat tremolo %d { %s %s } `, times, w.event(e, value(unit)), w.event(&events[i+1], value(unit)))
				break
			}
			if t.Hidden {
				w.WriteString(`\once \omit TupletNumber \once \omit TupletBracket `)
			}
			fmt.Fprintf(w, `\tuplet %d/%d { `, t.Num, t.Base)
			w.events(events[i:end], depth+1, s, on)
			w.WriteString("} ")
		case e.Grace != "":
			for end < len(events) && events[end].Grace != "" && len(events[end].Tuplets) == depth {
				end++
			}
			w.WriteString(map[bool]string{true: `\slashedGrace { `, false: `\grace { `}[e.Grace == "unacc" && end == i+1])
			for j := i; j < end; j++ {
				w.WriteString(w.change(&events[j], s, on) + w.event(&events[j], value(events[j].Value)) + " ")
			}
			w.WriteString("} ")
		case e.Sort == score.MeasureRest:
			w.WriteString(w.change(e, s, on) + "R" + duration(e.Length) + w.after[e] + " ")
		default:
			length := value(e.Value)
			if e.Counted != e.Value {
				length += fmt.Sprintf("*%d/%d", e.Counted.Length()/(score.Whole>>12), e.Value.Length()/(score.Whole>>12))
			}
			if e.Tremolo > 0 {
				length += fmt.Sprint(":", 1<<(max(2, e.Value.Log)+e.Tremolo))
			}
			w.WriteString(w.change(e, s, on))
			// Grace notes that close a measure would otherwise be printed after the bar line.
			if depth > 0 || end == len(events) || slices.ContainsFunc(events[end:], func(next score.Event) bool { return next.Grace == "" }) {
				w.WriteString(w.event(e, length) + " ")
				break
			}
			w.WriteString(`\afterGrace 15/16 ` + w.event(e, length) + " { ")
			for ; end < len(events); end++ {
				w.WriteString(w.event(&events[end], value(events[end].Value)) + " ")
			}
			w.WriteString("} ")
		}
		i = end
	}
}

// change moves the voice to the staff on which an event stands.
func (w *writer) change(e *score.Event, s int, on *position) string {
	if e.Sort == score.Space {
		return ""
	}
	to := s + e.Top().Cross
	if slices.ContainsFunc(e.Notes, func(n score.Note) bool { return n.Cross != e.Top().Cross }) {
		w.lost["chord across two staves, printed on one"]++
		to = s
	} else if w.score.Staves[to].Absent {
		to = s
	}
	if to == on.staff {
		return ""
	}
	// A guest on another staff keeps clear of that staff's own voices.
	on.staff = to
	return fmt.Sprintf(`\change Staff = "s%d" `, to+1) + [...]string{`\voiceFour `, on.role, `\voiceThree `}[cmp.Compare(to, s)+1]
}

var articulations = map[string]string{
	"acc": "->", "stacc": "-.", "dot": "-.", "ten": "--", "stacciss": "-!", "stroke": "-!", "spicc": "-!", "marc": "-^", "dnbow": `\downbow`, "upbow": `\upbow`,
	"harm": `\flageolet`, "snap": `\snappizzicato`, "open": `\open`, "stop": "-+", "lhpizz": "-+", "heel": `\lheel`, "toe": `\ltoe`, "acc-soft": `\espressivo`,
}

func (w *writer) event(e *score.Event, length string) string {
	switch e.Sort {
	case score.Space:
		return "s" + length
	case score.Rest, score.MeasureRest:
		return "r" + length + w.after[e]
	}
	var heads []string
	for i := range e.Notes {
		n := &e.Notes[i]
		if n.Apart {
			w.lost["value of a note that differs from its chord's"]++
		}
		if len(e.Notes) == 1 {
			heads = append(heads, w.pitch(n)+length+w.ties[n])
		} else {
			heads = append(heads, w.pitch(n)+w.ties[n])
		}
	}
	text := heads[0]
	if len(heads) > 1 {
		text = "<" + strings.Join(heads, " ") + ">" + length
	}
	for _, a := range e.Articulations {
		if text += articulations[a]; articulations[a] == "" {
			w.lost[score.Articulations[a]]++
		}
	}
	return text + w.after[e]
}

func (w *writer) pitch(n *score.Note) string {
	alter := min(max(n.Alter, -2), 2)
	if alter != n.Alter {
		w.lost["triple accidental, printed as a double"]++
	}
	name := strings.ToLower(n.Step) + strings.Repeat("is", max(alter, 0)) + strings.Repeat("es", max(-alter, 0)) +
		strings.Repeat("'", max(n.Octave-3, 0)) + strings.Repeat(",", max(3-n.Octave, 0))
	switch {
	case n.Editorial:
		return name + "?"
	case n.Written() && !n.Regular():
		return name + "!"
	}
	return name
}

// lyrics writes a line for each verse, with something for every note of the voice.
func (w *writer) lyrics(s, v int) {
	var notes []*score.Event
	var verses []int
	for _, m := range w.measures {
		layer := w.layer(m, s, v)
		for i := range layer {
			e := &layer[i]
			if e.Grace != "" && len(e.Syllables) > 0 {
				w.lost["syllable under a grace note"] += len(e.Syllables)
			} else if e.Sort == score.Sound && e.Grace == "" {
				notes = append(notes, e)
				for _, syllable := range e.Syllables {
					verses = append(verses, syllable.Verse)
				}
			}
		}
	}
	slices.Sort(verses)
	for _, verse := range slices.Compact(verses) {
		own := func(e *score.Event) int {
			return slices.IndexFunc(e.Syllables, func(s score.Syllable) bool { return s.Verse == verse })
		}
		for len(notes) > 0 && len(notes[len(notes)-1].Syllables) == 0 {
			notes = notes[:len(notes)-1]
		}
		last := len(notes) - 1
		for own(notes[last]) < 0 {
			last--
		}
		fmt.Fprintf(w, "  \\new Lyrics \\lyricsto \"s%dv%d\" {\n    \\set ignoreMelismata = ##t", s+1, v+1)
		filler := `\skip 1`
		for i, e := range notes[:last+1] {
			const toALine = 12
			w.WriteString(map[bool]string{true: "\n    ", false: " "}[i%toALine == 0])
			if own(e) < 0 {
				w.WriteString(filler)
				continue
			}
			syllable := e.Syllables[own(e)]
			w.WriteString(quote(syllable.Text))
			if filler = `\skip 1`; syllable.Hyphen && i < last {
				w.WriteString(" --")
			} else if syllable.Extended && i < last && own(notes[i+1]) < 0 {
				w.WriteString(" __")
				filler = "_"
			}
		}
		w.WriteString("\n  }\n")
	}
}
