package mei

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/score"
)

// end is one end of a mark as a text would write it.
type end struct {
	// id is empty if the mark clings to no note.
	id, stamp string
	// firm says that a time stamp would not find the note, which is a grace note.
	firm  bool
	layer int
}

func (a end) meets(b end) bool {
	return a.id != "" && a.id == b.id || a.stamp == b.stamp && !a.firm && !b.firm
}

// copied is one text's mark.
type copied struct {
	*score.Control
	text       int
	start, end end
	staves     string
	id         string
}

func (a copied) same(b copied) bool {
	named := a.Name == b.Name || collation.Family(a.Control) == "words" && collation.Family(b.Control) == "words"
	return named && a.Text == b.Text && a.Form == b.Form && a.staves == b.staves && a.Spans == b.Spans && a.start.meets(b.start) && a.end.meets(b.end)
}

// MarkID is the xml:id that [ForEngraving] gives to one of a measure's controls.
func MarkID(measure, index int) string {
	return "mark-" + strconv.Itoa(measure) + "-" + strconv.Itoa(index)
}

func (w *writer) index(t int) map[string]score.Place {
	if w.indexes[t] == nil {
		w.indexes[t] = map[string]score.Place{}
		for m := w.from; m < w.to; m++ {
			for s := range w.texts[t].Staves {
				for p := range w.texts[t].NotesOf(m, s) {
					w.indexes[t][p.Note.ID] = p
				}
			}
		}
	}
	return w.indexes[t]
}

func stamp(m *score.Measure, onset score.Time) string {
	return decimal(1 + float64(onset)/float64(m.Meter.Beat()))
}

// endOf writes a point as seen from a measure. One beyond the measures that are written is put at their edge.
func (w *writer) endOf(t int, c *score.Control, p score.Point, from int, second bool) end {
	measures := w.texts[t].Measures
	e := end{id: w.ids[t][p.Note]}
	if c.Name == "fing" {
		e.id = w.noteIDs[t][p.Note]
	}
	if place, ok := w.index(t)[p.Note]; ok {
		e.firm, e.layer = place.Event.Grace != "", place.Layer+1
	}
	if p.Measure < w.from {
		return end{stamp: "0"}
	}
	for p.Measure >= w.to || measures[p.Measure].Absent {
		p.Measure--
		p.Onset = measures[p.Measure].Length()
	}
	if e.stamp = stamp(&measures[p.Measure], p.Onset); second {
		between := 0
		for _, m := range measures[from:p.Measure] {
			if !m.Absent {
				between++
			}
		}
		e.stamp = strconv.Itoa(between) + "m+" + e.stamp
	}
	return e
}

// copies returns a text's marks in a measure, with those that serve several staves joined again.
func (w *writer) copies(t, m int) []copied {
	text := w.texts[t]
	var controls [][2]int // by measure and index
	first := !slices.ContainsFunc(text.Measures[w.from:m], func(m score.Measure) bool { return !m.Absent })
	for before := 0; first && before < w.from; before++ {
		for i, c := range text.Measures[before].Controls {
			if c.Spans && c.End.Measure >= m && c.Text == "" && c.Name != "trill" {
				controls = append(controls, [2]int{before, i})
			}
		}
	}
	for i := range text.Measures[m].Controls {
		controls = append(controls, [2]int{m, i})
	}
	var all []copied
	for _, at := range controls {
		c := &text.Measures[at[0]].Controls[at[1]]
		if text.Staves[c.Staff].Absent {
			continue
		}
		own := copied{Control: c, text: t, start: w.endOf(t, c, c.Start, m, false), staves: strconv.Itoa(c.Staff + 1), id: given(w.engraving, MarkID(at[0], at[1]))}
		if c.Spans {
			own.end = w.endOf(t, c, c.End, m, true)
		}
		if i := slices.IndexFunc(all, func(other copied) bool {
			other.staves = own.staves
			return c.Joined && c.Start.Note == "" && other.Staff != c.Staff && other.same(own)
		}); i >= 0 {
			all[i].staves += " " + own.staves
		} else {
			all = append(all, own)
		}
	}
	return all
}

// marks writes a measure's slurs, dynamics and the like. Those that not all texts have go into an
// app, together with the others of their family that begin at the same time.
func (w *writer) marks(m written) {
	var classes [][]copied
	for _, t := range m.texts {
		for _, c := range w.copies(t, m.measure) {
			if i := slices.IndexFunc(classes, func(class []copied) bool {
				return !slices.ContainsFunc(class, func(other copied) bool { return other.text == t || !other.same(c) })
			}); i >= 0 {
				classes[i] = append(classes[i], c)
			} else {
				classes = append(classes, []copied{c})
			}
		}
	}
	for len(classes) > 0 {
		first := classes[0][0]
		rivals := [][]copied{classes[0]}
		classes = slices.DeleteFunc(classes[1:], func(class []copied) bool {
			rival := len(rivals[0]) < len(m.texts) && len(class) < len(m.texts) && collation.Family(class[0].Control) == collation.Family(first.Control) &&
				class[0].Staff == first.Staff && class[0].start.stamp == first.start.stamp
			if rival {
				rivals = append(rivals, class)
			}
			return rival
		})
		holds := func(class []copied, t int) bool {
			return slices.ContainsFunc(class, func(c copied) bool { return c.text == t })
		}
		groups := split(m.texts, func(t int) (key string) {
			for _, class := range rivals {
				key += strconv.FormatBool(holds(class, t))
			}
			return key
		})
		w.vary(m.element, groups, m.measure, func(e *collation.Entry) bool {
			return slices.ContainsFunc(slices.Concat(rivals...), func(c copied) bool {
				return slices.ContainsFunc(e.Marks, func(other score.Control) bool { return other == *c.Control })
			})
		}, func(parent *element, texts []int) {
			for _, class := range rivals {
				if holds(class, texts[0]) {
					w.mark(parent, slices.DeleteFunc(slices.Clone(class), func(c copied) bool { return !slices.Contains(texts, c.text) }))
				}
			}
		})
	}
	if w.engraving {
		w.ties(m)
	}
	w.remarks(m)
}

// mark names the notes that the copies cling to, if they all cling to the same, and otherwise the time.
func (w *writer) mark(parent *element, class []copied) {
	c := class[0]
	for _, other := range class {
		c.start.id, c.end.id = given(other.start.id == c.start.id, c.start.id), given(other.end.id == c.end.id, c.end.id)
	}
	defs, place := w.texts[c.text].Staves, c.Place
	braced := slices.ContainsFunc(w.texts[0].Groups, func(g score.Group) bool { return g.Symbol == "brace" && g.From <= c.Staff && c.Staff < g.To })
	if below := c.Staff + 1; place == "between" && !strings.Contains(c.staves, " ") && braced && defs[below].Part == defs[c.Staff].Part && !defs[below].Absent {
		c.staves += " " + strconv.Itoa(below+1)
	}
	e := add(parent, c.Name, "xml:id", c.id, "staff", c.staves, "startid", given(c.start.id != "", "#"+c.start.id), "tstamp", given(c.start.id == "", c.start.stamp),
		"endid", given(c.end.id != "", "#"+c.end.id), "tstamp2", given(c.end.id == "", c.end.stamp), "layer", given(c.start.id == "", nonzero(c.start.layer)))
	switch c.Name {
	case "slur", "lv":
		set(e, "curvedir", given(place != "between", place))
	case "octave":
		setOctaves(e, "", map[string]int{"8va": 1, "8vb": -1, "15ma": 2, "15mb": -2}[c.Form])
	case "arpeg", "gliss":
	case "pedal":
		set(e, "dir", c.Form, "place", place, "vgrp", given(w.engraving, "1"))
	case "reh":
		e.RemoveAttr("layer")
		set(e, "place", place)
	default:
		set(e, "form", c.Form, "place", place, "midi.bpm", given(c.Tempo > 0, decimal(c.Tempo)))
	}
	if c.Text != "" {
		e.SetText(c.Text)
	}
	set(e, "extender", given(c.Spans && (c.Text != "" || c.Name == "trill") && c.Name != "reh", "true"))
}

// ties writes as elements what MEI's attributes would not get across voices or pages.
func (w *writer) ties(m written) {
	if w.tied == nil {
		w.tied, w.held = w.texts[0].Ties(), map[*score.Note]int{}
		for p := range w.texts[0].Notes() {
			if to, ok := w.tied[p.Note]; ok {
				w.held[to.Note] = p.Measure + 1
			}
		}
	}
	measure := &w.texts[0].Measures[m.measure]
	for s := range measure.Staves {
		for p := range w.texts[0].NotesOf(m.measure, s) {
			id, staff := w.noteIDs[0][p.Note.ID], strconv.Itoa(s+1)
			if id == "" {
				continue
			}
			if to, ends := w.tied[p.Note]; ends && w.noteIDs[0][to.Note.ID] != "" {
				add(m.element, "tie", "startid", "#"+id, "endid", "#"+w.noteIDs[0][to.Note.ID])
			} else if p.Note.Tie {
				add(m.element, "tie", "staff", staff, "startid", "#"+id, "tstamp2", "0m+"+stamp(measure, min(p.Event.Onset+max(p.Event.Length, score.Quarter/2), measure.Length())))
			}
			if p.Note.Tied && w.held[p.Note] <= w.from && p.Event.Onset == 0 {
				add(m.element, "tie", "staff", staff, "tstamp", "0", "endid", "#"+id)
			}
		}
	}
}

// remarks writes the editor's notes into the edited text's measure, or the first that is there.
func (w *writer) remarks(m written) {
	for _, e := range w.entries[m.measure] {
		if w.hasRemark[e] {
			continue
		}
		w.hasRemark[e] = true
		text := w.texts[m.texts[0]]
		upbeat := float64(text.Upbeat(m.measure)) / float64(text.Measures[m.measure].Meter.Beat())
		for _, remark := range e.Remarks {
			addText(m.element, "annot", remark, "resp", "#"+editorsID, "corresp", "./#"+e.ID, "staff", nonzero(e.Staff+1), "tstamp", decimal(math.Max(1, e.Beat-upbeat)))
		}
	}
}
