package collation

import (
	"cmp"
	"math"
	"slices"
)

// pair matches an item of one list with one of another. Either is -1 opposite a gap.
type pair struct{ a, b int }

// sequence is the Needleman-Wunsch alignment of two lists, with affine gaps.
type sequence struct {
	n, m int
	cost func(a, b int) float64
	// A gap of k items costs open + k*extend.
	open, extend float64
}

// align looks only at alignments that stay within reach of the corridor between the two
// diagonals, so that its time is in proportion to the lists' length.
func (s sequence) align(reach int) (pairs []pair, cost float64) {
	const matched, skipA, skipB = 0, 1, 2
	low, high := max(min(0, s.m-s.n)-reach, -s.n), min(max(0, s.m-s.n)+reach, s.m) // bounds of b - a
	width := min(high-low, s.m) + 1
	first := func(a int) int { return max(0, a+low) }
	never := [3]float64{math.Inf(1), math.Inf(1), math.Inf(1)}
	best := func(from [3]float64, state int, opening float64) (float64, byte) {
		least, which := from[state], state
		for other, cost := range from {
			if cost+opening < least {
				least, which = cost+opening, other
			}
		}
		return least, byte(which)
	}
	above, row := slices.Repeat([][3]float64{never}, s.m+2), slices.Repeat([][3]float64{never}, s.m+2)
	came := make([]byte, (s.n+1)*width) // two bits for each state
	for a := 0; a <= s.n; a++ {
		for b := first(a); b <= min(s.m, a+high); b++ {
			cell, from := never, [3]byte{}
			if a > 0 && b > 0 {
				cell[matched], from[matched] = best(above[b-1], matched, 0)
				cell[matched] += s.cost(a-1, b-1)
			} else if a == 0 && b == 0 {
				cell[matched] = 0
			}
			if a > 0 && b < a+high {
				cell[skipA], from[skipA] = best(above[b], skipA, s.open)
				cell[skipA] += s.extend
			}
			if b > first(a) {
				cell[skipB], from[skipB] = best(row[b-1], skipB, s.open)
				cell[skipB] += s.extend
			}
			row[b], came[a*width+b-first(a)] = cell, from[0]|from[1]<<2|from[2]<<4
		}
		above, row = row, above
	}
	cost, state := best(above[s.m], matched, 0)
	for a, b := s.n, s.m; a > 0 || b > 0; {
		before := came[a*width+b-first(a)] >> (2 * state) & 3
		p := pair{-1, -1}
		if state != skipB {
			a--
			p.a = a
		}
		if state != skipA {
			b--
			p.b = b
		}
		pairs, state = append(pairs, p), before
	}
	slices.Reverse(pairs)
	return pairs, cost
}

// pairUp matches the items of two lists without regard to order, the cheapest pairs first. It
// makes no pair that costs limit or more.
func pairUp(n, m int, limit float64, cost func(a, b int) float64) []pair {
	type offer struct {
		pair
		cost float64
	}
	var offers []offer
	for a := range n {
		for b := range m {
			if c := cost(a, b); c < limit {
				offers = append(offers, offer{pair{a, b}, c})
			}
		}
	}
	slices.SortStableFunc(offers, func(x, y offer) int { return cmp.Compare(x.cost, y.cost) })
	var pairs []pair
	taken := make([]bool, n+m)
	for _, o := range offers {
		if !taken[o.a] && !taken[n+o.b] {
			taken[o.a], taken[n+o.b], pairs = true, true, append(pairs, o.pair)
		}
	}
	return pairs
}

func when(condition bool, cost float64) float64 {
	if condition {
		return cost
	}
	return 0
}
