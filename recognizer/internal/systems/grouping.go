package systems

import (
	"cmp"
	"math"
	"slices"
)

// staves is the staves of one system, from the top.
type staves []*track

func (g staves) left() float64 {
	return slices.MinFunc(g, func(a, b *track) int { return cmp.Compare(a.left, b.left) }).left
}

func (g staves) right() float64 {
	return slices.MaxFunc(g, func(a, b *track) int { return cmp.Compare(a.right, b.right) }).right
}

func (g staves) last() *track { return g[len(g)-1] }

func (g staves) size() float64 {
	return slices.MaxFunc(g, func(a, b *track) int { return cmp.Compare(a.size(), b.size()) }).size()
}

func overlap(a, b *track) float64 { return min(a.right, b.right) - max(a.left, b.left) }

// group joins each staff, given from the top down, to the one above it if they sound together.
func group(tracks []*track) []staves {
	var groups []staves
	for i, t := range tracks {
		home := -1
		for j := i - 1; j >= 0 && home < 0; j-- {
			if above := tracks[j]; overlap(above, t) > 0.7*max(above.length(), t.length()) {
				if home = slices.IndexFunc(groups, func(g staves) bool { return g.last() == above }); !together(above, t) {
					home = -1
				}
				break
			}
		}
		if home < 0 {
			groups = append(groups, staves{t})
		} else {
			groups[home] = append(groups[home], t)
		}
	}
	return groups
}

// link is a stroke that runs on from one staff to the next, by its x in each.
type link struct {
	from, to float64
	// clean says that nothing clings to it, as something does where two stems happen to meet.
	clean bool
}

const (
	bridged = 0.85
	// widestShift is how far, in pixels, one stroke's x may differ between neighbouring staves.
	widestShift = 1.2 * unit
)

func links(upper, lower *track) []link {
	var found []link
	for _, a := range upper.strokes {
		for _, b := range lower.strokes {
			if a.cover > bridged && b.cover > bridged && math.Abs(a.x()-b.x()) < widestShift && bridge(upper, lower, a.x(), b.x()) >= bridged {
				found = append(found, link{a.x(), b.x(), min(a.evidence(false, false), b.evidence(false, false)) > 0.5})
			}
		}
	}
	return found
}

// together looks for what joins two staves: bar lines, or a line, bracket or brace at the left.
// What is broken, or could be the page's edge, needs bar lines that stand under one another too.
func together(upper, lower *track) bool {
	left := max(upper.left, lower.left)
	if lower.top(left)-upper.bottom(left) > 30*unit {
		return false
	}
	inside := func(l link) bool {
		return l.clean && l.from > left-unit && l.from < min(upper.right, lower.right)+unit/2
	}
	if slices.ContainsFunc(links(upper, lower), inside) {
		return true
	}
	if math.Abs(upper.left-lower.left) > 3*unit {
		return false
	}
	line, brace := jointAtLeft(upper, lower, unit/2), jointAtLeft(upper, lower, 2*unit)
	matched, unmatched := alignedBars(upper, lower)
	return line > 0.92 || brace > 0.92 && matched >= unmatched || (line > 0.6 || brace > 0.8) && matched > unmatched
}

// jointAtLeft returns the share of the way between two staves that has ink where they begin, or
// so many pixels before.
func jointAtLeft(upper, lower *track, reach float64) float64 {
	top, bottom := upper.bottom(upper.left)+3, lower.top(lower.left)-3
	dark, all := 0, 0
	for y := top; y < bottom; y++ {
		edge := upper.left + (lower.left-upper.left)*(y-top)/(bottom-top)
		all++
		for x := edge - reach; x < edge+unit/2; x++ {
			if upper.sheet.dark(x, y) {
				dark++
				break
			}
		}
	}
	return float64(dark) / float64(max(all, 1))
}

// alignedBars counts the clear bar lines, away from the ends, that have a stroke in the other staff.
func alignedBars(upper, lower *track) (matched, unmatched int) {
	for _, pair := range [][2]*track{{upper, lower}, {lower, upper}} {
		for _, s := range pair[0].strokes {
			if s.x() < pair[0].left+6*unit || s.x() > pair[0].right-2*unit || s.evidence(true, true) < 0.7 {
				continue
			}
			if slices.ContainsFunc(pair[1].strokes, func(o stroke) bool { return math.Abs(o.x()-s.x()) < unit/2 }) {
				matched++
			} else {
				unmatched++
			}
		}
	}
	return matched / 2, unmatched
}

// withoutAsides drops what is not part of the score. That takes two of these: it is short, it is
// small, it is a lone staff among systems of several.
func withoutAsides(groups []staves) []staves {
	var widest, largest float64
	for _, g := range groups {
		widest, largest = max(widest, g.right()-g.left()), max(largest, g.size())
	}
	short := func(g staves) bool { return g.right()-g.left() < 0.8*widest }
	small := func(g staves) bool { return g.size() < 0.85*largest }
	several := slices.ContainsFunc(groups, func(g staves) bool { return len(g) > 1 }) &&
		!slices.ContainsFunc(groups, func(g staves) bool { return len(g) == 1 && !short(g) && !small(g) })
	return slices.DeleteFunc(groups, func(g staves) bool {
		return short(g) && small(g) || several && len(g) == 1
	})
}

// inReadingOrder reads the left page of a spread before the right, and a coda after the system beside it.
func inReadingOrder(groups []staves) []staves {
	byLeft := slices.SortedStableFunc(slices.Values(groups), func(a, b staves) int { return cmp.Compare(a.left(), b.left()) })
	column, columns, reach := map[*track]int{}, 0, math.Inf(-1)
	for _, g := range byLeft {
		if g.left() > reach {
			columns++
		}
		column[g[0]], reach = columns, max(reach, g.right())
	}
	slices.SortStableFunc(groups, func(a, b staves) int {
		ya, yb := a[0].middle(a.left()), b[0].middle(b.left())
		if column[a[0]] != column[b[0]] || math.Abs(ya-yb) < 4*unit {
			return cmp.Or(cmp.Compare(column[a[0]], column[b[0]]), cmp.Compare(a.left(), b.left()))
		}
		return cmp.Compare(ya, yb)
	})
	return groups
}
