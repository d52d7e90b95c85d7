package collation

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"variorum/internal/encoded/score"
)

// Bare leaves out the case, spaces and punctuation of words, which are not collated.
func Bare(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPunct(r) || unicode.IsSpace(r) || r == '|' {
			return -1
		}
		return unicode.ToLower(r)
	}, text)
}

// Family is what two marks must share to be readings of one another. Files disagree on whether
// words are a direction, a tempo or a dynamic.
func Family(c *score.Control) string {
	switch c.Name {
	case "dir", "tempo", "dynam":
		return "words"
	case "trill", "mordent", "turn":
		return "ornament"
	}
	return c.Name
}

// mark is one slur, dynamic or the like across the witnesses. A cell is nil where one lacks it.
type mark struct {
	cells      []*score.Control
	first      *score.Control
	difference *difference
	// emended is what the editor prints in its place, if anything.
	emended *score.Control
}

// chordAt returns the chord that a point belongs to, or nil.
func (c *collator) chordAt(w, staff int, p score.Point) *chord {
	if p.Note == "" {
		if e := c.Texts[w].Measures[p.Measure].Staves[staff].EventAt(p.Onset); e != nil {
			p.Note = e.Top().ID
		}
	}
	if u := c.units[p.Note]; u != nil {
		return u.chord
	}
	return nil
}

// samePoint holds if two points are at one time, or at one chord that a rhythm before it has moved.
func (c *collator) samePoint(a, b int, x, y *score.Control, p, q score.Point) bool {
	if p.Measure != q.Measure {
		return false
	}
	if at := c.chordAt(a, x.Staff, p); at != nil && at == c.chordAt(b, y.Staff, q) {
		return true
	}
	if p.Note != "" && q.Note != "" {
		first, second := c.units[p.Note].cells[a], c.units[q.Note].cells[b]
		if first.Staff != second.Staff || first.Event.Grace != "" || second.Event.Grace != "" {
			return false
		}
	}
	atEnd := p.Onset >= c.Texts[a].Measures[p.Measure].Length() && q.Onset >= c.Texts[b].Measures[q.Measure].Length()
	return p.Onset == q.Onset || atEnd
}

// markCost is 0 for marks that agree, and 1 or more for those that have nothing to do with each other.
func (c *collator) markCost(a, b int, x, y *score.Control) float64 {
	if Family(x) != Family(y) {
		return 1
	}
	// Taking the pedal again and changing it are one act.
	alike := Bare(x.Text) == Bare(y.Text) && (x.Form == y.Form || x.Form+y.Form == "downbounce" || x.Form+y.Form == "bouncedown") && (x.Name == y.Name || Family(x) == "words")
	starts := c.samePoint(a, b, x, y, x.Start, y.Start)
	// How far a word's dashes or a trill's wave run is left to the engraver.
	ends := !x.Spans || !y.Spans || x.Text != "" || x.Name == "trill" || c.samePoint(a, b, x, y, x.End, y.End)
	apart := math.Min(0.1, 0.01*math.Abs(float64(x.Start.Onset-y.Start.Onset))/float64(score.Quarter)) + when(x.Staff != y.Staff, 0.01)
	before := func(p, q score.Point) bool {
		return p.Measure < q.Measure || p.Measure == q.Measure && p.Onset < q.Onset
	}
	switch {
	case alike && starts && ends:
		return 0
	case x.Start.Note != "" && x.Staff != y.Staff:
		return 1
	case alike && starts:
		return 0.3 + apart
	case starts && x.Kind() == y.Kind() && x.Name != "pedal":
		return 0.5 + apart
	case alike && x.Spans && y.Spans && x.Text == "" && before(x.Start, y.End) && before(y.Start, x.End):
		return 0.6 + apart - when(ends, 0.2)
	case alike && !x.Spans && x.Start.Note == "":
		return 0.7 + apart
	}
	return 1
}

// compareMarks aligns the marks that begin in an instrument's measure.
func (c *collator) compareMarks(m int, staves []int) {
	var marks []*mark
	for _, w := range c.order {
		var own []*score.Control
		for i, control := range c.Texts[w].Measures[m].Controls {
			// A tempo in figures alone is a setting for playback, which sources do not print.
			if slices.Contains(staves, control.Staff) && (control.Name != "tempo" || control.Text != "") {
				own = append(own, &c.Texts[w].Measures[m].Controls[i])
			}
		}
		for _, p := range pairUp(len(marks), len(own), 1, func(i, j int) float64 {
			least := 1.0
			for other, cell := range marks[i].cells {
				if cell != nil {
					least = min(least, c.markCost(other, w, cell, own[j])+when(cell.Start.Note != own[j].Start.Note || cell.Staff != own[j].Staff, 0.001))
				}
			}
			return least
		}) {
			marks[p.a].cells[w], own[p.b] = own[p.b], nil
		}
		for _, control := range own {
			if control != nil {
				marks = append(marks, &mark{cells: make([]*score.Control, len(c.Texts)), first: control})
				marks[len(marks)-1].cells[w] = control
			}
		}
	}
	for _, k := range marks {
		if k.difference = c.markOf(k); k.difference.varies() {
			c.record(k.difference)
		}
	}
	c.marks[m] = append(c.marks[m], marks...)
}

func (c *collator) markOf(k *mark) *difference {
	m := k.first.Start.Measure
	d := &difference{facet: ofMark, kind: k.first.Kind(), measure: m, staff: k.first.Staff, mark: k, source: -1}
	d.groups = c.group(func(w int) bool {
		return k.cells[w] != nil || c.extant(w, m, d.staff) && (!k.first.Heading || !c.Texts[w].LostHeadings)
	}, func(a, b int) bool {
		x, y := k.cells[a], k.cells[b]
		return x == y || x != nil && y != nil && c.markCost(a, b, x, y) == 0
	})
	for w, cell := range k.cells {
		if cell == nil {
			continue
		}
		if ch := c.chordAt(w, cell.Staff, cell.Start); ch != nil && !slices.Contains(d.chords, ch) {
			d.chords, d.units = append(d.chords, ch), append(d.units, ch.units...)
		}
	}
	d.value = func(w int) string {
		own := k.cells[w]
		if own == nil {
			return "no " + d.lacked(func(other int) string {
				if cell := k.cells[other]; cell != nil && cell.Text != "" {
					return c.Texts[other].Describe(cell)
				} else if cell != nil {
					return cell.Noun()
				}
				return ""
			}, k.first.Noun())
		}
		words := c.Texts[w].Describe(own)
		for other, cell := range k.cells {
			if cell != nil && !c.samePoint(w, other, own, cell, own.Start, cell.Start) {
				start := c.Texts[w].Moment(own.Start, m)
				if u := c.units[own.Start.Note]; u != nil && u.cells[w].Event.Grace != "" {
					start = "the grace note " + u.cells[w].Note.Name()
				}
				if own.Spans && own.Text == "" && own.Name != "trill" {
					return strings.Replace(words, " to ", " from "+start+" to ", 1)
				}
				return words + " at " + start
			}
			if cell != nil && own.Spans && cell.Spans && own.End.Note != "" && cell.End.Measure == own.End.Measure && cell.End.Onset == own.End.Onset &&
				!c.samePoint(w, other, own, cell, own.End, cell.End) {
				return words + " (" + c.units[own.End.Note].cells[w].Event.Describe(c.units[own.End.Note].cells[w].Note) + ")"
			}
		}
		if u := c.units[own.Start.Note]; u != nil && own.Spans && u.cells[w].Event.Grace != "" {
			return strings.Replace(words, " to ", " from the grace note to ", 1)
		}
		return words
	}
	return d
}
