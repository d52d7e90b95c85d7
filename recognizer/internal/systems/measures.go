package systems

import (
	"slices"

	"variorum/edition"
)

// edge is one side of a measure, as its x in the system's first staff and in its last.
type edge struct{ top, bottom float64 }

func (b barLine) edge() edge {
	centre := (b.left + b.right) / 2
	return edge{centre, centre + b.xs[len(b.xs)-1] - b.xs[0]}
}

func (g staves) notesBetween(from, to float64) (count int) {
	for _, t := range g {
		count += t.notesBetween(from, to)
	}
	return count
}

// edges returns the sides of the measures. The clefs and signatures before a repeat sign, and
// those that warn of a change on the next system, make no measure of their own.
func (g staves) edges(bars []barLine) []edge {
	const widestSignatures = 18
	space := g.size()
	edges, from := []edge{{g[0].left, g.last().left}}, g[0].left
	for _, bar := range bars {
		width, atStart := (bar.left-from)/space, len(edges) == 1
		bare := g.notesBetween(max(from, bar.left-6*space), bar.left) == 0
		begins := bar.begins || bar.thickest > 0.35*space && bar.right < g[0].right-space
		switch {
		case atStart && width < 4.5: // the system's own line, or a C clef
		case begins && !bar.ends && bare && (atStart && width < widestSignatures && g.notesBetween(from+4*space, bar.left) <= len(g)/2 || width < 4):
		default:
			edges, from = append(edges, bar.edge()), bar.right
		}
	}
	// What follows the last bar line is a measure if it goes on in the next system, or its bar line is cut off.
	rest, notes := (g[0].right-from)/space, g.notesBetween(from+space, g.right())
	ended := slices.ContainsFunc(g, func(t *track) bool {
		s, found := t.strokeNear(t.right)
		return found && s.cover > 0.8 || t.right > float64(t.sheet.Width)-space
	})
	if len(edges) == 1 || rest > widestSignatures || rest > 3 && (notes >= 2*len(g) || ended && notes > 0) {
		return append(edges, edge{g[0].right, g.last().right})
	}
	return edges
}

// withoutInnerRepeats drops a repeat sign that stands within a measure, as it does in a piece
// with an upbeat: the stretches on its two sides are short, and together no more than one measure.
func withoutInnerRepeats(bars []barLine) (kept []barLine) {
	for i, bar := range bars {
		var others []float64
		for j := 2; j < len(bars); j++ { // the first measure is widened by the clef
			if j != i && j != i+1 {
				others = append(others, bars[j].left-bars[j-1].right)
			}
		}
		if i > 0 && i+1 < len(bars) && len(others) >= 2 && (bar.ends || bar.begins) {
			before, after, usual := bar.left-bars[i-1].right, bars[i+1].left-bar.right, median(others)
			if before < 0.9*usual && after < 0.6*usual && before+after < 1.3*usual {
				continue
			}
		}
		kept = append(kept, bar)
	}
	return kept
}

// closed reports whether the system ends with a final bar line. A repeat sign is one only if
// the next system is indented, as a new piece is.
func (g staves) closed(bars []barLine, next staves) bool {
	if len(bars) == 0 {
		return false
	}
	var widths []float64
	for _, bar := range bars {
		widths = append(widths, bar.thickest)
	}
	last := bars[len(bars)-1]
	thick := last.thickest >= max(0.3*g.size(), slices.Min(widths)+0.18*g.size()) || last.thickest >= 0.5*g.size()
	indented := next != nil && next.left() > g.left()+3*g.size() && next.left() < g.right()
	return thick && last.double && last.right > g[0].right-g.size() && !last.begins && (!last.ends || indented)
}

// dropHeadsOn forgets what only looked like note heads: the thick lines of bar lines.
func (g staves) dropHeadsOn(bars []barLine) {
	for i, t := range g {
		t.heads = slices.DeleteFunc(t.heads, func(h head) bool {
			return slices.ContainsFunc(bars, func(bar barLine) bool {
				x := h.x - bar.xs[i] + bar.xs[0]
				return x > bar.left-0.3*t.size() && x < bar.right+0.3*t.size()
			})
		})
	}
}

// room returns how far a system's measures reach above and below its staves: far enough for notes
// on ledger lines, but no more than half way to the next system.
func (g staves) room(all []staves) (above, below float64) {
	above, below = 3*g.size(), 3*g.size()
	for _, other := range all {
		if other[0] == g[0] || overlap(g[0], other[0]) <= 0 {
			continue
		}
		x := max(g.left(), other.left())
		if apart := g[0].top(x) - other.last().bottom(x); apart > 0 {
			above = min(above, apart/2)
		} else if apart := other[0].top(x) - g.last().bottom(x); apart > 0 {
			below = min(below, apart/2)
		}
	}
	return above, below
}

func (g staves) system(all []staves, next staves) System {
	page, first, last := g[0].sheet, g[0], g.last()
	above, below := g.room(all)
	box := func(from, to edge) edition.Box {
		var corners [][2]float64
		for _, e := range []edge{from, {(from.top + to.top) / 2, (from.bottom + to.bottom) / 2}, to} {
			corners = append(corners, [2]float64{e.top, first.top(e.top) - above}, [2]float64{e.bottom, last.bottom(e.bottom) + below})
		}
		return page.box(corners...)
	}
	bars := g.barLines()
	g.dropHeadsOn(bars)
	edges := g.edges(withoutInnerRepeats(bars))
	system := System{Box: box(edge{g.left(), g.left()}, edge{g.right(), g.right()})}
	for i := 1; i < len(edges); i++ {
		system.Measures = append(system.Measures, box(edges[i-1], edges[i]))
	}
	system.Closed = g.closed(bars, next)
	for _, t := range g {
		var outline [][2]float64
		for x := t.left; x < t.right+slice; x += slice {
			at := min(x, t.right)
			outline = append(outline, [2]float64{at, t.top(at)}, [2]float64{at, t.bottom(at)})
		}
		staff := &Staff{Box: page.box(outline...), track: t}
		staff.Left, _ = page.point(t.left, t.middle(t.left))
		staff.Right, _ = page.point(t.right, t.middle(t.right))
		system.Staves = append(system.Staves, staff)
	}
	return system
}
