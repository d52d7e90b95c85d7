package systems

import "math"

// stroke is an upright line through most of a staff: a bar line, a stem, or part of some sign.
type stroke struct {
	// left and right are its edges at the middle line, and slant is its run for each pixel down.
	left, right, slant float64
	// cover is the share of the staff's height that it has.
	cover float64
	// burden is the most ink that clings to it anywhere, from 0 to 1: a note head or a beam.
	burden float64
	// corner is the burden at the lower left and upper right alone, where a stem has its head.
	corner float64
	// wobble is how far, in spaces, its edges stray from a straight line.
	wobble float64
	// above and below say how many spaces it runs on beyond the staff.
	above, below float64
}

func (s stroke) x() float64     { return (s.left + s.right) / 2 }
func (s stroke) width() float64 { return s.right - s.left }

// rows calls visit with the heights, from the middle line, at which no staff line is in the way.
func (s *sheet) rows(space float64, visit func(down float64)) {
	apart := (0.42 - s.spread) / 2
	for gap := -1.5; gap < 2; gap++ {
		for row := -2.0; row <= 2; row++ {
			visit((gap + row*apart) * space)
		}
	}
}

// cover returns the share of the staff's spaces that is ink along a line.
func (t *track) cover(x, slant float64) float64 {
	middle, dark, all := t.middle(x), 0, 0
	t.sheet.rows(t.space(x), func(down float64) {
		if all++; t.sheet.dark(x+slant*down, middle+down) {
			dark++
		}
	})
	return float64(dark) / float64(all)
}

var slants = []float64{0, -0.02, 0.02, -0.04, 0.04, -0.07, 0.07}

const (
	leastCover = 0.6
	// A column is solid if it has this much of the best cover near it.
	solid = 0.9
)

func (t *track) findStrokes() {
	from := math.Floor(t.left) - unit + 0.5
	covers, leans := make([]float64, int(t.length())+2*unit), make([]float64, int(t.length())+2*unit)
	for i := range covers {
		for _, slant := range slants {
			if cover := t.cover(from+float64(i), slant); cover-math.Abs(slant) > covers[i]-math.Abs(leans[i]) {
				covers[i], leans[i] = cover, slant
			} else if slant == 0 && cover < 0.1 {
				break
			}
		}
	}
	full := func(x float64) bool {
		i := int(x - from + 0.5)
		return i >= 0 && i < len(covers) && covers[i] >= solid
	}
	for i := 0; i < len(covers); i++ {
		if covers[i] < leastCover {
			continue
		}
		peak := i
		for ; i < len(covers) && covers[i] >= leastCover && (covers[i] >= solid*covers[peak] || covers[i] <= covers[i-1]); i++ {
			if covers[i]-math.Abs(leans[i]) > covers[peak]-math.Abs(leans[peak]) {
				peak = i
			}
		}
		i--
		s := stroke{left: from + float64(peak) - 0.5, right: from + float64(peak) + 0.5, slant: leans[peak], cover: covers[peak]}
		for s.width() < 2*unit && t.cover(s.left-0.5, s.slant) >= solid*s.cover {
			s.left--
		}
		for s.width() < 2*unit && t.cover(s.right+0.5, s.slant) >= solid*s.cover {
			s.right++
		}
		s.burden, s.corner = t.burden(s, full)
		s.wobble = t.wobble(s)
		s.above, s.below = t.overshoot(s, -1), t.overshoot(s, 1)
		t.strokes = append(t.strokes, s)
	}
}

// burden looks beside a stroke through a window the height of a note head. It passes over the
// staff's lines, and over columns that are strokes themselves, as in a double bar.
func (t *track) burden(s stroke, full func(x float64) bool) (most, corner float64) {
	middle, space := t.middle(s.x()), t.space(s.x())
	for _, side := range [][2]float64{{s.left, -1}, {s.right, 1}} {
		var shares []float64
		for down := -2.6 * space; down <= 2.6*space; down++ {
			if lines := math.Abs(down) / space; lines < 2.2 && math.Abs(lines-math.Round(lines)) < t.sheet.spread {
				continue
			}
			dark, all := 0, 0
			for out := 1.5; out < 1.5+0.35*space; out++ {
				x := side[0] + side[1]*out
				if all++; !full(x-1) && !full(x) && !full(x+1) && t.sheet.dark(x+s.slant*down, middle+down) {
					dark++
				}
			}
			shares = append(shares, float64(dark)/float64(all))
		}
		window, sum := int((0.94-2*t.sheet.spread)*space), 0.0
		for i, share := range shares {
			if sum += share; i >= window {
				sum -= shares[i-window]
			}
			most = max(most, sum/float64(window))
			if side[1] < 0 && 4*i > 3*len(shares) || side[1] > 0 && 4*(i-window) < len(shares) {
				corner = max(corner, sum/float64(window))
			}
		}
	}
	return most, corner
}

// wobble is large for an arpeggio, a brace, a figure or a stack of note heads.
func (t *track) wobble(s stroke) float64 {
	middle, space := t.middle(s.x()), t.space(s.x())
	var edges [2][]float64
	t.sheet.rows(space, func(down float64) {
		for side, direction := range []float64{-1, 1} {
			if x, out := s.x()+s.slant*down, 0.0; t.sheet.dark(x, middle+down) {
				for out < s.width()/2+space/2 && t.sheet.dark(x+direction*(out+1), middle+down) {
					out++
				}
				edges[side] = append(edges[side], out)
			}
		}
	})
	var strays []float64
	for _, edge := range edges {
		if median(edge); len(edge) > 0 {
			strays = append(strays, edge[len(edge)*3/4]-edge[len(edge)/4])
		}
	}
	return median(strays) / space
}

func (t *track) overshoot(s stroke, direction float64) float64 {
	const far = 3
	middle, space := t.middle(s.x()), t.space(s.x())
	out := 0.0
	for ; out < far*space; out++ {
		down := direction * (2*space + out)
		if x, y := s.x()+s.slant*down, middle+down; !t.sheet.dark(x-1, y) && !t.sheet.dark(x, y) && !t.sheet.dark(x+1, y) {
			break
		}
	}
	return out / space
}

// hasDots reports whether a repeat's two dots stand beside an edge, on the side of a direction.
func (t *track) hasDots(edge, direction float64) bool {
	middle, space := t.middle(edge), t.space(edge)
	for out := 0.25 * space; out < 1.3*space; out++ {
		at := func(down float64) bool { return t.sheet.shade(edge+direction*out, middle+down*space) >= 128 }
		if at(-0.5) && at(0.5) && !at(-1.5) && !at(1.5) {
			beyond := edge + direction*(out+0.65*space)
			if !t.sheet.dark(beyond, middle-space/2) || !t.sheet.dark(beyond, middle+space/2) {
				return true
			}
		}
	}
	return false
}

// bridge returns the share of the way from one staff down to the next that is ink.
func bridge(upper, lower *track, from, to float64) float64 {
	top, bottom := upper.bottom(from)+3, lower.top(to)-3
	dark, all := 0, 0
	for y := top; y < bottom; y++ {
		x := from + (to-from)*(y-upper.middle(from))/(lower.middle(to)-upper.middle(from))
		if all++; upper.sheet.dark(x-1, y) || upper.sheet.dark(x, y) || upper.sheet.dark(x+1, y) {
			dark++
		}
	}
	return float64(dark) / float64(max(all, 1))
}
