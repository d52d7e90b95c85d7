package align

import (
	"math"
	"slices"
)

// profile is an alignment of some of the rows.
type profile struct {
	columns [][]int // for each row, its item's index or Gap
	members []int
}

// without takes a row out, and with it the columns that only it had.
func (p profile) without(r int) profile {
	rest := profile{members: slices.DeleteFunc(slices.Clone(p.members), func(m int) bool { return m == r })}
	for _, column := range p.columns {
		column[r] = Gap
		if slices.Max(column) != Gap {
			rest.columns = append(rest.columns, column)
		}
	}
	return rest
}

// with aligns a row to the profile.
func (p profile) with(rows []row, r int) profile {
	tallies, weight := p.tally(rows)
	next := profile{members: append(p.members, r)}
	for _, pair := range bestPath(tallies, weight, rows[r].items) {
		var column []int
		if pair[0] == Gap {
			column = slices.Repeat([]int{Gap}, len(rows))
		} else {
			column = p.columns[pair[0]]
		}
		column[r] = pair[1]
		next.columns = append(next.columns, column)
	}
	return next
}

// tally sums up a column: its distinct items with their weights.
type tally struct {
	items   []weighted
	present int
}

type weighted struct {
	item
	weight int
}

func (p profile) tally(rows []row) (tallies []tally, weight int) {
	tallies = make([]tally, len(p.columns))
	for _, m := range p.members {
		weight += rows[m].weight
		for c, column := range p.columns {
			if column[m] == Gap {
				continue
			}
			t, it := &tallies[c], rows[m].items[column[m]]
			t.present += rows[m].weight
			if i := slices.IndexFunc(t.items, func(w weighted) bool { return w.item == it }); i >= 0 {
				t.items[i].weight += rows[m].weight
			} else {
				t.items = append(t.items, weighted{it, rows[m].weight})
			}
		}
	}
	return tallies, weight
}

// The last step of a path: both advance, the profile alone, or the row alone.
const (
	both = iota
	columnOnly
	itemOnly
)

// A path may stray from the diagonal by the difference in length and some slack. That keeps time
// and memory in proportion to the length of a piece.
const leastSlack, mostSlack = 8, 256

// bestPath returns pairs of column and item, either of which may be Gap. Most witnesses agree
// closely, so it widens the slack only while the path has enough poor steps to hide a detour.
func bestPath(tallies []tally, weight int, items []item) [][2]int {
	for slack := leastSlack; ; slack *= 2 {
		path, poor := pathWithin(slack, tallies, weight, items), 0
		for _, pair := range path {
			if pair[0] == Gap || pair[1] == Gap || !tallies[pair[0]].favours(items[pair[1]]) {
				poor++
			}
		}
		n, m := len(tallies), len(items)
		if poor <= max(n-m, m-n)+slack || slack >= min(mostSlack, n, m) {
			return path
		}
	}
}

func (t tally) favours(it item) bool {
	return slices.ContainsFunc(t.items, func(w weighted) bool { return score(w.item, it) > 0 })
}

// pathWithin sums scores over the profile's members, so passing a column that few of them have
// costs little.
func pathWithin(slack int, tallies []tally, weight int, items []item) [][2]int {
	const never = math.MinInt / 2
	n, m := len(tallies), len(items)
	first := func(i int) int { return max(0, i-max(0, n-m)-slack) }
	last := func(i int) int { return min(m, i+max(0, m-n)+slack) }
	width := min(m+1, max(n-m, m-n)+2*slack+1)
	// For each cell, two bits for each last step say which step came before it.
	trace := make([]uint8, (n+1)*width)
	above, here := make([][3]int, m+2), make([][3]int, m+2)
	for i := 0; i <= n; i++ {
		for j := first(i); j <= last(i); j++ {
			cell, from := [3]int{never, never, never}, [3]uint8{}
			if i > 0 && j > 0 {
				t := &tallies[i-1]
				cell[both], from[both] = bestStep(above[j-1], 0, 0, 0)
				cell[both] += (weight - t.present) * gapExtend
				for _, w := range t.items {
					cell[both] += w.weight * score(w.item, items[j-1])
				}
			} else if i == j {
				cell[both] = 0
			}
			if i > 0 && j <= last(i-1) {
				present := tallies[i-1].present
				cell[columnOnly], from[columnOnly] = bestStep(above[j], present*gapOpen, 0, present*gapOpen)
				cell[columnOnly] += present * gapExtend
			}
			if j > first(i) {
				cell[itemOnly], from[itemOnly] = bestStep(here[j-1], weight*gapOpen, weight*gapOpen, 0)
				cell[itemOnly] += weight * gapExtend
			}
			here[j], trace[i*width+j-first(i)] = cell, from[0]|from[1]<<2|from[2]<<4
		}
		above, here = here, above
	}
	path := make([][2]int, 0, max(n, m))
	_, step := bestStep(above[m], 0, 0, 0)
	for i, j := n, m; i > 0 || j > 0; {
		previous := trace[i*width+j-first(i)] >> (2 * step) & 3
		pair := [2]int{Gap, Gap}
		if step != itemOnly {
			i--
			pair[0] = i
		}
		if step != columnOnly {
			j--
			pair[1] = j
		}
		path, step = append(path, pair), previous
	}
	slices.Reverse(path)
	return path
}

// bestStep prefers a gap on a tie. Paths are traced from the end, so of a doubled sign it is the
// second that counts as added.
func bestStep(cell [3]int, afterBoth, afterColumn, afterItem int) (int, uint8) {
	best, step := cell[columnOnly]+afterColumn, uint8(columnOnly)
	if s := cell[itemOnly] + afterItem; s > best {
		best, step = s, itemOnly
	}
	if s := cell[both] + afterBoth; s > best {
		best, step = s, both
	}
	return best, step
}
