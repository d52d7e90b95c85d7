package organ

import (
	"cmp"
	"math"
	"slices"
)

// Lengths are in pixels of the plan.
const (
	ridgeReach = 4  // from the middle of a rule to the paper beside it
	stretch    = 8  // a rule is followed in steps of this width
	leastRun   = 60 // longer than any grid of flags
	stemLength = 14
)

// curve gives the height of a line at each stretch of the plan.
type curve []float64

func (c curve) at(x float64) float64 {
	x = min(max(x/stretch-0.5, 0), float64(len(c)-1))
	i := int(x)
	return c[i] + (c[min(i+1, len(c)-1)]-c[i])*(x-float64(i))
}

func (c curve) middle() float64 { return c[len(c)/2] }

func (c curve) shifted(by float64) curve {
	moved := make(curve, len(c))
	for i, y := range c {
		moved[i] = y + by
	}
	return moved
}

// rule is a horizontal line between two rows.
type rule struct {
	curve
	darkness float64
	// left and right are its ends.
	left, right float64
}

func (s *sheet) darkness(x, y int) float64 {
	if y < 0 || y >= s.plan.Height {
		return 0
	}
	return float64(s.plan.Pix[y*s.plan.Width+x])
}

// isRidge reports whether a pixel lies on a thin, level stroke.
func (s *sheet) isRidge(x, y int) bool {
	here := s.darkness(x, y)
	return here > 0.2*s.black && here-max(s.darkness(x, y-ridgeReach), s.darkness(x, y+ridgeReach)) > 0.16*s.black
}

// longRidges counts, for each stretch of each line of the plan, the pixels of ridges that run on
// for longer than a sign can.
func (s *sheet) longRidges() [][]float32 {
	const crossing = 5 // a bar line or a stem may hide so much of a rule
	width, height := s.plan.Width, s.plan.Height
	type run struct{ length, hidden uint16 }
	ridge := make([]bool, width*height)
	for i, level := range s.plan.Pix {
		ridge[i] = float64(level) > 0.2*s.black && s.isRidge(i%width, i/width)
	}
	lengths := make([]uint16, width*height)
	for _, step := range []int{1, -1} {
		before, now := make([]run, height+2), make([]run, height+2)
		for x := (width - 1) * (1 - step) / 2; x >= 0 && x < width; x += step {
			for y := range height {
				best := before[y+1]
				for _, other := range [2]run{before[y], before[y+2]} {
					if other.length > best.length && other.hidden == 0 {
						best = other
					}
				}
				switch i := y*width + x; {
				case ridge[i]:
					now[y+1] = run{best.length + 1, 0}
					lengths[i] += best.length + 1
				case best.length > 0 && best.hidden < crossing && float64(s.plan.Pix[i]) > 0.2*s.black:
					now[y+1] = run{best.length, best.hidden + 1}
				default:
					now[y+1] = run{}
				}
			}
			before, now = now, before
		}
	}
	counts := make([][]float32, (width+stretch-1)/stretch)
	for i := range counts {
		counts[i] = make([]float32, height)
	}
	for i, length := range lengths {
		if length > leastRun {
			counts[i%width/stretch][i/width]++
		}
	}
	return counts
}

// rules returns the page's rules from the top down. They may bend, and may be broken.
func (s *sheet) rules() []rule {
	const mostTried = 60
	counts := s.longRidges()
	var found []rule
	for range mostTried {
		path := heaviestPath(counts)
		var inked []int
		for i, y := range path {
			if counts[i][y] >= stretch/2 {
				inked = append(inked, i)
			}
			clear(counts[i][max(y-ridgeReach, 0):min(y+ridgeReach+1, len(counts[i]))])
		}
		if 10*len(inked) < 3*len(path) || len(inked) == 0 {
			break
		}
		if r, ok := s.ruleAlong(path, inked); ok {
			found = append(found, r)
		}
	}
	if len(found) > 0 {
		// The rules of the other side show through, but fainter.
		slices.SortFunc(found, func(a, b rule) int { return cmp.Compare(b.darkness, a.darkness) })
		least := 0.55 * min(found[len(found)/4].darkness, s.black)
		found = slices.DeleteFunc(found, func(r rule) bool { return r.darkness < least })
	}
	slices.SortFunc(found, func(a, b rule) int { return cmp.Compare(a.middle(), b.middle()) })
	return found
}

// heaviestPath crosses the plan through the most counts, rising or falling a pixel at a time.
func heaviestPath(counts [][]float32) []int {
	const bend = 1.5
	height := len(counts[0])
	steps := make([]int8, len(counts)*height)
	before, now := make([]float32, height), make([]float32, height)
	for i, column := range counts {
		for y, count := range column {
			best := before[y]
			if y > 0 && before[y-1]-bend > best {
				best, steps[i*height+y] = before[y-1]-bend, -1
			}
			if y+1 < height && before[y+1]-bend > best {
				best, steps[i*height+y] = before[y+1]-bend, 1
			}
			now[y] = best + count
		}
		before, now = now, before
	}
	path := make([]int, len(counts))
	for i, y := len(path)-1, slices.Index(before, slices.Max(before)); i >= 0; i-- {
		path[i], y = y, y+int(steps[i*height+y])
	}
	return path
}

// ruleAlong smooths a path through its inked stretches. It refuses a line of flags or of
// octave strokes, from which stems or letters hang.
func (s *sheet) ruleAlong(path, inked []int) (rule, bool) {
	const smoothing = 5.0 // stretches
	r := rule{left: float64(inked[0] * stretch), right: float64((inked[len(inked)-1] + 1) * stretch)}
	var heights, peaks []float64
	hanging := 0
	for _, i := range inked {
		var weight, moment, peak float64
		for x := i * stretch; x < min((i+1)*stretch, s.plan.Width); x++ {
			for y := path[i] - 2; y <= path[i]+2; y++ {
				level := s.darkness(x, y)
				weight, moment, peak = weight+level*level, moment+level*level*(float64(y)+0.5), max(peak, level)
			}
			y := path[i]
			for y < path[i]+stemLength && s.darkness(x, y) > 0.25*s.black {
				y++
			}
			if y == path[i]+stemLength {
				hanging++
			}
		}
		heights, peaks = append(heights, moment/weight), append(peaks, peak)
	}
	for i := range path {
		at := float64(min(max(i, inked[0]), inked[len(inked)-1]))
		var weight, sum float64
		for j, other := range inked {
			away := (float64(other) - at) / smoothing
			w := 1 / (1 + math.Pow(away, 6))
			weight, sum = weight+w, sum+w*heights[j]
		}
		r.curve = append(r.curve, sum/weight)
	}
	r.darkness = median(peaks)
	return r, 8*hanging < len(inked)*stretch
}

// median is 0 of no values.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}
