package systems

import (
	"cmp"
	"math"
	"slices"
)

// head is a black note head with a stem, so many steps above the middle line.
type head struct {
	x    float64
	step int
}

// farthestStep is that of a note above the third ledger line.
const farthestStep = 11

func (t *track) findHeads() {
	for step := -farthestStep; step <= farthestStep; step++ {
		start := -1.0
		for x := t.left + 3*t.size(); x <= t.right; x++ {
			if fits := t.fitsHead(x, step); fits && start < 0 {
				start = x
			} else if !fits && start >= 0 {
				if centre := (start + x - 1) / 2; x-start < t.size() && t.isNote(centre, step) {
					t.heads = append(t.heads, head{centre, step})
				}
				start = -1
			}
		}
	}
	slices.SortStableFunc(t.heads, func(a, b head) int { return cmp.Compare(a.x, b.x) })
}

// headShape is points just inside a note head, which leans to the right, in spaces from its centre.
var headShape = [][2]float64{{0, 0}, {0, -0.31}, {0, 0.31}, {-0.42, 0.1}, {0.42, -0.1}, {0.27, -0.28}, {-0.27, 0.28}, {-0.25, -0.15}, {0.25, 0.15}}

func (t *track) fitsHead(x float64, step int) bool {
	space := t.space(x)
	y := t.middle(x) - float64(step)*space/2
	return !slices.ContainsFunc(headShape, func(p [2]float64) bool { return t.sheet.shade(x+p[0]*space, y+p[1]*space) < 128 })
}

// isNote rules out beams, which go on sideways, and the blots of clefs and figures, which have no stem.
func (t *track) isNote(x float64, step int) bool {
	space := t.space(x)
	y := t.middle(x) - float64(step)*space/2
	thick := func(x float64) bool {
		run := 0
		for down := -0.7 * space; down <= 0.7*space; down++ {
			if !t.sheet.dark(x, y+down) {
				run = 0
			} else if run++; float64(run) >= 0.45*space {
				return true
			}
		}
		return false
	}
	if thick(x-0.95*space) && thick(x-1.3*space) || thick(x+0.95*space) && thick(x+1.3*space) && math.Abs(float64(step)) > 5 {
		return false
	}
	for _, direction := range []float64{-1, 1} { // a stem rises on the right, or falls on the left
		for out := 0.35 * space; out <= 0.8*space; out++ {
			stem, gaps := x-direction*out, 0
			for along := 0.5 * space; along < 2.2*space; along++ {
				if !t.sheet.dark(stem, y+direction*along) {
					gaps++
				}
			}
			if gaps <= 2 {
				return true
			}
		}
	}
	return false
}

func (t *track) headsBetween(from, to float64) (count int) {
	for _, h := range t.heads {
		if h.x > from && h.x < to {
			count++
		}
	}
	return count
}
