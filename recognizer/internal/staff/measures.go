package staff

import (
	"cmp"
	"slices"

	"variorum/edition"
	spelling "variorum/internal/notation/staff"
)

// end is where the lines end, in staff spaces.
func (s *Staff) end() float64 { return float64(s.strip.Width)/inputSpace - margin }

// measures returns the stretches between the bar lines that are read. On a staff by itself these
// are surer than strokes, which no other staff confirms.
func (s *Staff) measures() (boxes []edition.Box) {
	left, end := margin, s.end()
	filled := false
	for _, symbol := range s.symbols {
		switch spelling.Kind(symbol.best("kind")) {
		case spelling.Clef, spelling.Key, spelling.Time:
		case spelling.Barline:
			if filled {
				boxes, left, filled = append(boxes, s.strip.box(left, -2, symbol.x, 2)), symbol.x, false
			}
		default:
			filled = true
		}
	}
	if filled {
		boxes = append(boxes, s.strip.box(left, -2, end, 2))
	}
	return boxes
}

// along gives the staff spaces from the strip's left end to an x of the page.
func (s *Staff) along(x int) float64 {
	i, _ := slices.BinarySearchFunc(s.strip.columns, float64(x), func(c column, x float64) int { return cmp.Compare(c.x, x) })
	return float64(i) / inputSpace
}

// rebar gives a staff the bar lines that its whole system agrees on, so that the voices keep in
// step. Only the staff itself can tell whether the last measure is closed.
func (s *Staff) rebar(measures []edition.Box) {
	const reach, unseen = 2.5, 0.8 // spaces, and the confidence in a line that only other staves show
	isLine := func(one symbol) bool { return spelling.Kind(one.best("kind")) == spelling.Barline }
	kept := slices.DeleteFunc(slices.Clone(s.symbols), isLine)
	for m, measure := range measures {
		// On a tilted page the boxes of neighbours overlap, and the line runs through the overlap.
		from, to := s.along(measure[2]), s.along(measure[2])
		if m+1 < len(measures) {
			from = min(from, s.along(measures[m+1][0]))
		} else {
			from = (s.along(measure[0]) + to) / 2
		}
		if i := slices.IndexFunc(s.symbols, func(one symbol) bool { return isLine(one) && one.x > from-reach && one.x < to+reach }); i >= 0 {
			kept = append(kept, s.symbols[i])
			s.symbols = slices.Delete(s.symbols, i, i+1)
		} else if x := (from + to) / 2; m+1 < len(measures) {
			kinds := map[string][]option{"kind": {{string(spelling.Barline), 1}}}
			kept = append(kept, symbol{traits: kinds, presence: unseen, x: x, edges: [4]float64{x - 0.1, -2, x + 0.1, 2}})
		}
	}
	slices.SortStableFunc(kept, func(a, b symbol) int { return cmp.Compare(a.x, b.x) })
	s.symbols = kept
}
