package systems

import (
	"cmp"
	"math"
	"slices"
)

// barLine is one line or several close together, across a system.
type barLine struct {
	// xs holds its place in each staff, and left and right its edges in the first.
	xs          []float64
	left, right float64
	score       float64
	// thickest is the width of its thickest line. ends and begins say that a repeat does so here.
	thickest     float64
	ends, begins bool
	// double says that it is more than one thin line.
	double bool
}

// evidence says how much a stroke looks like a bar line, from -1 to 1. A bar line stops at the
// staff on a side where it is not drawn through to the next.
func (s stroke) evidence(stopsAbove, stopsBelow bool) float64 {
	doubt := max(1.1*ramp(s.burden, 0.3, 0.55), 0.9*ramp(s.corner, 0.2, 0.4)) + ramp(s.cover, 0.95, leastCover) + 0.8*ramp(s.wobble, 0.09, 0.18)
	// The lines of a repeat may run together, but unlike a stack of note heads they have straight sides.
	doubt += max(ramp(s.width(), 0.9*unit, 1.3*unit)*ramp(s.wobble, 0.03, 0.09), ramp(s.width(), 1.7*unit, 2*unit))
	if stopsAbove {
		doubt += 0.7 * ramp(s.above, 0.45, 1)
	}
	if stopsBelow {
		doubt += 0.7 * ramp(s.below, 0.45, 1)
	}
	return max(1-doubt, -1)
}

// gap is the room between two staves of a system.
type gap struct {
	links []link
	// barred says that the bar lines are drawn through it.
	barred bool
}

// shift returns how much further right a bar line at x stands in the lower staff. In a photograph
// that changes along the system.
func (g gap) shift(x float64) float64 {
	near := slices.SortedFunc(slices.Values(g.links), func(a, b link) int { return cmp.Compare(math.Abs(a.from-x), math.Abs(b.from-x)) })
	var shifts []float64
	for _, l := range near[:min(len(near), 3)] {
		shifts = append(shifts, l.to-l.from)
	}
	return median(shifts)
}

func (g staves) gaps() []gap {
	gaps := make([]gap, len(g)-1)
	for i := range gaps {
		upper, lower := g[i], g[i+1]
		gaps[i].links = links(upper, lower)
		through, stopped := 0, 0
		for _, s := range upper.strokes {
			below, ok := lower.strokeNear(s.x() + gaps[i].shift(s.x()))
			if !ok || s.x() < upper.left+4*unit || min(s.evidence(false, false), below.evidence(false, false)) < 0.6 {
				continue
			}
			if bridge(upper, lower, s.x(), below.x()) > 0.6 {
				through++
			} else {
				stopped++
			}
		}
		gaps[i].barred = through > stopped || through == stopped && len(g) == 2
	}
	return gaps
}

func (t *track) strokeNear(x float64) (best stroke, found bool) {
	nearest := 0.3 * unit
	for _, s := range t.strokes {
		if distance := max(s.left-x, x-s.right, 0); distance < nearest {
			best, found, nearest = s, true, distance
		}
	}
	return best, found
}

// follow traces a stroke of one staff through the others, and has them and the gaps vote on it.
func (g staves) follow(gaps []gap, start int, seed stroke) barLine {
	bar := barLine{xs: make([]float64, len(g))}
	votes, voters, exact := 0.0, 0.0, len(gaps) > 0
	var widths []float64
	visit := func(i int, x float64) {
		s, found := g[i].strokeNear(x)
		exact = exact && found && s.cover >= solid && s.width() < 0.6*unit && (i > 0 || s.above < 0.45) && (i < len(gaps) || s.below < 0.45)
		if bar.xs[i] = x; found {
			bar.xs[i], widths = s.x(), append(widths, s.width())
			votes += s.evidence(i == 0 || !gaps[i-1].barred, i == len(gaps) || !gaps[i].barred)
		} else {
			votes--
		}
		voters++
	}
	visit(start, seed.x())
	for i := start + 1; i < len(g); i++ {
		visit(i, bar.xs[i-1]+gaps[i-1].shift(bar.xs[i-1]))
	}
	for i := start - 1; i >= 0; i-- {
		visit(i, bar.xs[i+1]-gaps[i].shift(bar.xs[i+1]))
	}
	for i, between := range gaps {
		through := bridge(g[i], g[i+1], bar.xs[i], bar.xs[i+1])
		if exact = exact && through > 0.95; between.barred {
			votes, voters = votes+2*ramp(through, 0.3, 0.9)-1, voters+1
		}
	}
	// Nothing else runs from the very top of a system to its very bottom, however crowded it is.
	if exact {
		votes += 0.3 * voters
	}
	half := median(widths) / 2
	bar.left, bar.right, bar.score = bar.xs[0]-half, bar.xs[0]+half, votes/voters
	return bar
}

// barLines returns a system's bar lines from the left, a double bar or a repeat as one.
func (g staves) barLines() []barLine {
	enough := 0.25
	if len(g) == 1 { // it has no second opinion
		enough = 0.4
	}
	gaps := g.gaps()
	var lines []barLine
	for i, t := range g {
		for _, s := range t.strokes {
			if s.evidence(false, false) <= -1 {
				continue
			}
			if bar := g.follow(gaps, i, s); bar.score >= enough {
				lines = append(lines, bar)
			}
		}
	}
	slices.SortStableFunc(lines, func(a, b barLine) int { return cmp.Compare(b.score, a.score) })
	var distinct []barLine
	for _, bar := range lines {
		if !slices.ContainsFunc(distinct, func(o barLine) bool { return bar.left < o.right+1 && o.left < bar.right+1 }) {
			distinct = append(distinct, bar)
		}
	}
	slices.SortFunc(distinct, func(a, b barLine) int { return cmp.Compare(a.left, b.left) })
	return g.compound(distinct)
}

// compound joins lines that stand too close for a measure to lie between them.
func (g staves) compound(lines []barLine) []barLine {
	space := g.size()
	var joined []barLine
	for len(lines) > 0 {
		n := 1
		for n < len(lines) && lines[n].left-lines[n-1].right < 2*space {
			n++
		}
		bar := slices.MaxFunc(lines[:n], func(a, b barLine) int { return cmp.Compare(a.score, b.score) })
		bar.left, bar.right = lines[0].left, lines[n-1].right
		for _, line := range lines[:n] {
			bar.thickest = max(bar.thickest, line.right-line.left)
		}
		if bar.double = n > 1 || bar.thickest > 0.4*space; bar.double {
			bar.ends, bar.begins = g.haveDots(bar, bar.left, -1), g.haveDots(bar, bar.right, 1)
		}
		joined, lines = append(joined, bar), lines[n:]
	}
	return joined
}

func (g staves) haveDots(bar barLine, edge, direction float64) bool {
	count := 0
	for i, t := range g {
		if t.hasDots(edge+bar.xs[i]-bar.xs[0], direction) {
			count++
		}
	}
	return 2*count >= len(g)
}
