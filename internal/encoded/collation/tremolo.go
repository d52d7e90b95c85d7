package collation

import (
	"slices"
	"strconv"

	"variorum/internal/encoded/score"
)

// abbreviation is a tremolo that has been written out for the comparison.
type abbreviation struct {
	witness, measure, staff, layer int
	event                          score.Event
	strokes                        int
}

// spellOut writes a staff's tremolos as repeated notes wherever the witnesses do not abbreviate
// alike, so that the notes are compared and the abbreviation is no variant.
func (c *collator) spellOut(m, s int) {
	counts := map[int]bool{}
	for w, text := range c.Texts {
		count := 0
		for e := range text.Measures[m].Staves[s].Events() {
			count += min(e.Tremolo, 1)
		}
		if c.extant(w, m, s) {
			counts[count] = true
		}
	}
	for w := 0; w < len(c.Texts) && len(counts) > 1; w++ {
		layers := c.Texts[w].Measures[m].Staves[s].Layers
		for l, layer := range layers {
			layers[l] = nil
			for _, e := range layer {
				strokes := strokesOf(e)
				if layers[l] = append(layers[l], strokes...); len(strokes) > 1 {
					c.abbreviations = append(c.abbreviations, abbreviation{w, m, s, l, e, len(strokes)})
				}
			}
		}
	}
}

func strokesOf(e score.Event) []score.Event {
	const most = 16
	unit := score.Value{Log: max(2, e.Value.Log) + e.Tremolo}
	if e.Tremolo == 0 || unit.Log > score.Shortest || len(e.Tuplets) > 0 || e.Length%unit.Length() != 0 || e.Length/unit.Length() > most {
		return []score.Event{e}
	}
	var strokes []score.Event
	for at := score.Time(0); at < e.Length; at += unit.Length() {
		stroke := e
		stroke.Value, stroke.Counted, stroke.Onset, stroke.Length, stroke.Tremolo, stroke.Notes = unit, unit, e.Onset+at, unit.Length(), 0, slices.Clone(e.Notes)
		for i := range stroke.Notes {
			n := &stroke.Notes[i]
			if n.Tie = n.Tie && at+unit.Length() == e.Length; at > 0 {
				n.ID, n.Accidental, n.Editorial, n.Implied, n.Tied = n.ID+"~"+strconv.Itoa(len(strokes)), "", false, n.Alter, false
				stroke.Articulations, stroke.Syllables = nil, nil
			}
		}
		strokes = append(strokes, stroke)
	}
	return strokes
}

// abbreviate puts the tremolos back, in the edited text too if its strokes are still alike.
func (c *collator) abbreviate() {
	for _, a := range c.abbreviations {
		a.restore(&c.Texts[a.witness].Measures[a.measure].Staves[a.staff])
		if base, ok := c.bases[[2]int{a.measure, a.staff}]; ok && base == a.witness {
			a.restore(&c.Edited.Measures[a.measure].Staves[a.staff])
		}
	}
}

// restore makes a new layer, since the differences still point into the old.
func (a abbreviation) restore(staff *score.Staff) {
	layer := staff.Layers[a.layer]
	at := slices.IndexFunc(layer, func(e score.Event) bool { return e.Onset == a.event.Onset && e.Grace == "" })
	first := layer[at]
	for _, e := range layer[at+1 : at+a.strokes] {
		alike := slices.EqualFunc(e.Notes, first.Notes, func(x, y score.Note) bool { return x.Pitch == y.Pitch })
		if !alike || e.Sort != score.Sound || e.Value != first.Value || len(e.Articulations)+len(e.Syllables) > 0 {
			return
		}
	}
	first.Value, first.Counted, first.Length, first.Tremolo, first.Notes = a.event.Value, a.event.Counted, a.event.Length, a.event.Tremolo, slices.Clone(first.Notes)
	for i := range first.Notes {
		first.Notes[i].Tie = layer[at+a.strokes-1].Notes[i].Tie
	}
	staff.Layers[a.layer] = slices.Concat(layer[:at], score.Layer{first}, layer[at+a.strokes:])
}
