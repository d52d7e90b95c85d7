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

func (g staves) headsBetween(from, to float64) (count int) {
	for _, t := range g {
		count += t.headsBetween(from, to)
	}
	return count
}

// edges returns the sides of the measures. The clefs and signatures before a repeat sign, and
// those that warn of a change on the next system, make no measure of their own.
func (g staves) edges(bars []barLine) []edge {
	space, end := g.size(), edge{g[0].right, g.last().right}
	edges, from := []edge{{g[0].left, g.last().left}}, g.left()
	for _, bar := range bars {
		width := (bar.left - from) / space
		atStart := len(edges) == 1
		switch {
		case atStart && bar.left-g.left() < 4.5*space: // the system's own line, or a C clef
			continue
		case bar.thickLeft && width < 16 && g.headsBetween(from, bar.left) == 0 && (atStart || width < 8):
			continue
		}
		edges, from = append(edges, bar.edge()), bar.right
	}
	rest := (g.right() - from) / space
	if len(edges) == 1 || rest > 16 || rest > 3 && g.headsBetween(from+space, g.right()) > 0 {
		return append(edges, end)
	}
	return edges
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

func (g staves) system(all []staves) System {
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
	edges := g.edges(bars)
	system := System{Box: box(edge{g.left(), g.left()}, edge{g.right(), g.right()})}
	for i := 1; i < len(edges); i++ {
		system.Measures = append(system.Measures, box(edges[i-1], edges[i]))
	}
	system.Closed = slices.ContainsFunc(bars, func(bar barLine) bool { return bar.thickRight && bar.right > first.right-unit })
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
