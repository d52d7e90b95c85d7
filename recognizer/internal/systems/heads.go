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
	// sure says that its stem is longer and thinner than any stroke of a sharp or a figure.
	sure bool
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
				if centre := (start + x - 1) / 2; x-start < t.size() && !t.isBeam(centre, step) {
					if length, thin := t.stem(centre, step); length >= 2.2 {
						t.heads = append(t.heads, head{centre, step, length >= 2.7 && thin >= 0.7})
					}
				}
				start = -1
			}
		}
	}
	slices.SortStableFunc(t.heads, func(a, b head) int { return cmp.Compare(a.x, b.x) })
	// What stands before the first sure note is a clef or a signature.
	start := t.left + 14*t.size()
	if i := slices.IndexFunc(t.heads, func(h head) bool { return h.sure }); i >= 0 {
		start = min(start, t.heads[i].x-1.5*t.size())
	}
	t.heads = slices.DeleteFunc(t.heads, func(h head) bool { return h.x < start })
}

// headShape is points just inside a note head, which leans to the right, in spaces from its centre.
var headShape = [][2]float64{{0, 0}, {0, -0.31}, {0, 0.31}, {-0.42, 0.1}, {0.42, -0.1}, {0.27, -0.28}, {-0.27, 0.28}, {-0.25, -0.15}, {0.25, 0.15}}

func (t *track) fitsHead(x float64, step int) bool {
	space := t.space(x)
	y := t.middle(x) - float64(step)*space/2
	return !slices.ContainsFunc(headShape, func(p [2]float64) bool { return t.sheet.shade(x+p[0]*space, y+p[1]*space) < 128 })
}

// isBeam reports whether the ink goes on sideways.
func (t *track) isBeam(x float64, step int) bool {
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
	return thick(x-0.95*space) && thick(x-1.3*space) || thick(x+0.95*space) && thick(x+1.3*space) && math.Abs(float64(step)) > 5
}

// stem returns the length, in spaces, of the line that rises on a head's right or falls on its
// left, and how much of that is thin and stands free.
func (t *track) stem(x float64, step int) (length, thin float64) {
	space := t.space(x)
	y := t.middle(x) - float64(step)*space/2
	for _, direction := range []float64{-1, 1} {
		for out := 0.35 * space; out <= 0.8*space; out++ {
			stem, gaps, free, along := x-direction*out, 0, 0.0, 0.5*space
			for ; along < 3.5*space && gaps <= 2; along++ {
				if at := y + direction*along; !t.sheet.dark(stem, at) {
					gaps++
				} else if along > space && !t.sheet.dark(stem-0.3*space, at) && !t.sheet.dark(stem+0.3*space, at) {
					free++
				}
			}
			if along/space+free/space > length+thin {
				length, thin = (along-float64(gaps))/space, free/space
			}
		}
	}
	return length, thin
}

// notesBetween counts the heads that are sure.
func (t *track) notesBetween(from, to float64) (count int) {
	for _, h := range t.heads {
		if h.sure && h.x > from && h.x < to {
			count++
		}
	}
	return count
}
