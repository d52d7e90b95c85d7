package measures

import (
	"math"
	"slices"
)

// span is the measures from one index up to another.
type span struct{ from, to int }

func (s span) len() int { return s.to - s.from }

// step pairs measures of two witnesses: one with one, one with two, or one with none.
type step struct{ a, b span }

// The costs, beside a likeness of 0 to 1 for each pair. Parts of one work have little likeness, so
// they pair off in order and what is left over falls at the end.
const (
	openGap, longerGap, endGap = 0.9, 0.25, 0.1
	lostBarLine                = 0.55
	unevenWidth                = 0.1
	// drift is how many measures two witnesses may get out of step, beyond the difference in their lengths.
	drift = 150
)

// The moves through the table, of which a gap's is cheaper after its like.
const (
	oneToOne = iota
	onlyA
	onlyB
	twoToOne
	oneToTwo
)

var moves = [...][2]int{oneToOne: {1, 1}, onlyA: {1, 0}, onlyB: {0, 1}, twoToOne: {2, 1}, oneToTwo: {1, 2}}

// cell holds the best way to a pair of positions: by a pairing, by a gap of each kind.
type cell [3]struct {
	score       float32
	move, after uint8
}

func (c *cell) best() (state uint8) {
	for other := range uint8(3) {
		if c[other].score > c[state].score {
			state = other
		}
	}
	return state
}

type aligner struct {
	a, b []*content
	// pairsA and pairsB hold each measure joined with the next.
	pairsA, pairsB []*content
	rows           [][]cell
}

// align returns the likeliest pairing of two runs of measures, in order.
func align(a, b []*content) []step {
	t := aligner{a, b, pairs(a), pairs(b), make([][]cell, len(a)+1)}
	for i := range t.rows {
		from, to := t.band(i)
		t.rows[i] = make([]cell, to-from+1)
		for j := from; j <= to; j++ {
			t.fill(i, j)
		}
	}
	var path []step
	i, j := len(a), len(b)
	for state := t.cell(i, j).best(); i+j > 0; {
		way := t.cell(i, j)[state]
		move := moves[way.move]
		path = append(path, step{span{i - move[0], i}, span{j - move[1], j}})
		i, j, state = i-move[0], j-move[1], way.after
	}
	slices.Reverse(path)
	return path
}

func pairs(all []*content) (both []*content) {
	for i := 1; i < len(all); i++ {
		both = append(both, joined(all[i-1], all[i]))
	}
	return both
}

func (t *aligner) band(i int) (from, to int) {
	excess := len(t.b) - len(t.a)
	return max(i+min(excess, 0)-drift, 0), min(i+max(excess, 0)+drift, len(t.b))
}

// cell is nil outside the band.
func (t *aligner) cell(i, j int) *cell {
	if from, to := t.band(i); i >= 0 && j >= from && j <= to {
		return &t.rows[i][j-from]
	}
	return nil
}

func (t *aligner) fill(i, j int) {
	c := t.cell(i, j)
	for state := range c {
		if state != oneToOne || i+j > 0 {
			c[state].score = float32(math.Inf(-1))
		}
	}
	for move := range uint8(len(moves)) {
		before := t.cell(i-moves[move][0], j-moves[move][1])
		if before == nil {
			continue
		}
		state, gain := move, 0.0
		if move != onlyA && move != onlyB {
			state, gain = oneToOne, t.pairing(move, i, j)
		}
		for after := range uint8(len(before)) {
			if state != oneToOne {
				gain = -gapCost(after == state, move == onlyA && j == len(t.b) || move == onlyB && i == len(t.a))
			}
			if score := before[after].score + float32(gain); score > c[state].score {
				c[state].score, c[state].move, c[state].after = score, move, after
			}
		}
	}
}

func gapCost(continued, atEnd bool) float64 {
	switch {
	case atEnd && continued:
		return endGap
	case atEnd:
		return 2 * longerGap
	case continued:
		return longerGap
	}
	return openGap
}

func (t *aligner) pairing(move uint8, i, j int) float64 {
	a, b, cost := t.a[i-1], t.b[j-1], 0.0
	switch move {
	case twoToOne:
		a, cost = t.pairsA[i-2], lostBarLine
	case oneToTwo:
		b, cost = t.pairsB[j-2], lostBarLine
	}
	return likeness(a, b) - cost - unevenWidth*(1-min(a.width, b.width)/max(a.width, b.width))
}
