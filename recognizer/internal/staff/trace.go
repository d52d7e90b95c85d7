package staff

import (
	"math"
	"slices"

	"variorum/recognizer/internal/ink"
)

// Course is the path of a staff across a page, in its pixels.
type Course struct {
	Left, Right float64
	// At gives the height of the middle line and the distance between lines.
	At func(x float64) (y, space float64)
}

const (
	// rowsPerSpace is the resolution at which lines are followed.
	rowsPerSpace = 12
	// A photograph's perspective may widen or narrow a staff by so many steps of spaceStep.
	spaceSteps, spaceStep = 8, 0.025
	// mostSpaces bounds the work: a picture of one staff is no higher, and no wider than its square.
	mostSpaces = 60
)

// Trace follows the one staff of a picture, which may be tilted, curved and unevenly lit, and cut
// close. It reports false if there are no five lines to follow.
func Trace(page *ink.Plane) (Course, bool) {
	space := usualSpace(page)
	if space < 4 || float64(page.Height) > mostSpaces*space || float64(page.Width) < 6*space || float64(page.Width) > mostSpaces*mostSpaces*space {
		return Course{}, false
	}
	ridges := ridgesOf(page, space)
	path := follow(ridges)
	weights := make([]float64, len(path))
	for i, at := range path {
		// Four lines must show, as a note may hide one.
		lines := at.lines(ridges[i])
		slices.Sort(lines[:])
		weights[i] = lines[1]
	}
	seen := func(weight float64) bool { return weight > 0.12 }
	first, last, count := slices.IndexFunc(weights, seen), 0, 0
	for i, weight := range weights {
		if seen(weight) {
			last, count = i, count+1
		}
	}
	if count < 5 || 3*count < last-first {
		return Course{}, false
	}
	ys, spaces := make([]float64, len(path)), make([]float64, len(path))
	for i, at := range path {
		ys[i], spaces[i] = (float64(at.row)+0.5)*space/rowsPerSpace, at.spacing()*space/rowsPerSpace
	}
	ys, spaces = smooth(ys, weights, 2.5), smooth(spaces, weights, 10)
	// A clef and a key signature may hide the first lines, and a beam the last.
	left, right := max(float64(first-4)*space, 0), min(float64(last+4)*space, float64(page.Width))
	return Course{left, right, func(x float64) (float64, float64) {
		return between(ys, x/space-0.5), between(spaces, x/space-0.5)
	}}, true
}

// usualSpace returns the commonest distance between dark lines that come evenly one below another.
func usualSpace(page *ink.Plane) float64 {
	votes := make([]float64, page.Height+2)
	for x := 0; x < page.Width; x += max(page.Width/400, 1) {
		var peaks []float64
		// A peak ends when the shade has fallen well below it, and the next begins on a like rise.
		const swing = 24
		low, high, from, to := 0, 0, 0, 0
		for y := range page.Height {
			switch shade := int(page.Pix[y*page.Width+x]); {
			case shade > high:
				high, from, to = shade, y, y
			case shade == high:
				to = y
			case high-low >= swing && high-shade >= max(swing, (high-low)/2):
				peaks, low, high = append(peaks, float64(from+to)/2), shade, shade
			case shade < low:
				low, high = shade, shade
			}
		}
		for i := 3; i < len(peaks); i++ {
			gap := (peaks[i] - peaks[i-3]) / 3
			if slack := 0.75 + gap/8; math.Abs(peaks[i]-peaks[i-1]-gap) < slack && math.Abs(peaks[i-1]-peaks[i-2]-gap) < slack {
				votes[int(gap)] += 1 - (gap - math.Floor(gap))
				votes[int(gap)+1] += gap - math.Floor(gap)
			}
		}
	}
	best, most := 0.0, 0.0
	for gap := 4; gap <= page.Height/4; gap++ {
		count, sum := 0.0, 0.0
		for near := gap - 1 - gap/16; near <= gap+1+gap/16; near++ {
			count, sum = count+votes[near], sum+votes[near]*float64(near)
		}
		// Grain gives many small gaps, each of which covers little of the picture.
		if count*float64(gap) > most {
			best, most = sum/count, count*float64(gap)
		}
	}
	return best
}

// ridgesOf cuts the picture into slices one space wide, and says for each row of each how much
// it looks like a thin line, from 0 to 1.
func ridgesOf(page *ink.Plane, space float64) [][]float64 {
	const across, flank = 8, 3
	ridges := make([][]float64, int(float64(page.Width)/space))
	var strongest []float64
	for i := range ridges {
		shades := make([]float64, int(float64(page.Height)/space*rowsPerSpace))
		for row := range shades {
			for n := range across {
				x, y := float64(i)+(float64(n)+0.5)/across, (float64(row)+0.25+0.5*float64(n%2))/rowsPerSpace
				shades[row] += float64(page.At(x*space, y*space)) / across
			}
		}
		ridges[i] = make([]float64, len(shades))
		for row, shade := range shades {
			ridges[i][row] = max(shade-max(shades[max(row-flank, 0)], shades[min(row+flank, len(shades)-1)]), 0)
		}
		strongest = append(strongest, slices.Max(ridges[i]))
	}
	slices.Sort(strongest)
	usual := max(strongest[len(strongest)*2/3], 16)
	for _, slice := range ridges {
		for row, ridge := range slice {
			slice[row] = ridge / (ridge + usual) * 1.5
		}
	}
	return ridges
}

// stance is where a staff stands in one slice: the row of its middle line, and its size.
type stance struct{ row, size int }

func (s stance) spacing() float64 { return rowsPerSpace * (1 + float64(s.size-spaceSteps)*spaceStep) }

func (s stance) line(ridges []float64, n int) float64 {
	row := float64(s.row) + float64(n)*s.spacing()
	if row < 0 || row > float64(len(ridges)-1) {
		return 0
	}
	return between(ridges, row)
}

func (s stance) lines(ridges []float64) (lines [5]float64) {
	for n := range lines {
		lines[n] = s.line(ridges, n-2)
	}
	return lines
}

// follow finds the stances that lie best on the ridges and change least from slice to slice.
func follow(ridges [][]float64) []stance {
	const sizes, steepest = 2*spaceSteps + 1, 3
	rows := len(ridges[0])
	scores, next := make([]float64, rows*sizes), make([]float64, rows*sizes)
	from := make([][]int32, len(ridges))
	for i, slice := range ridges {
		from[i] = make([]int32, len(scores))
		for state := range scores {
			at, best := stance{state / sizes, state % sizes}, math.Inf(-1)
			for row := max(at.row-steepest, 0); row <= min(at.row+steepest, rows-1); row++ {
				for size := max(at.size-1, 0); size <= min(at.size+1, sizes-1); size++ {
					rise, growth := float64(row-at.row), float64(size-at.size)
					if score := scores[row*sizes+size] - 0.25*rise*rise - 0.5*growth*growth; score > best {
						best, from[i][state] = score, int32(row*sizes+size)
					}
				}
			}
			for _, line := range at.lines(slice) {
				best += line
			}
			next[state] = best
		}
		scores, next = next, scores
	}
	path, state := make([]stance, len(ridges)), slices.Index(scores, slices.Max(scores))
	for i := len(path) - 1; i >= 0; i-- {
		path[i], state = stance{state / sizes, state % sizes}, int(from[i][state])
	}
	return path
}

// smooth fits a line to the weighted values around each one.
func smooth(values, weights []float64, spread float64) []float64 {
	smoothed := make([]float64, len(values))
	for i := range values {
		var sum, xs, ys, xxs, xys float64
		for j := max(i-int(6*spread), 0); j < min(i+int(6*spread), len(values)); j++ {
			x := float64(j - i)
			w := (weights[j] + 0.01) * (math.Exp(-x*x/(2*spread*spread)) + 0.002)
			sum, xs, ys, xxs, xys = sum+w, xs+w*x, ys+w*values[j], xxs+w*x*x, xys+w*x*values[j]
		}
		smoothed[i] = (xxs*ys - xs*xys) / (sum*xxs - xs*xs)
	}
	return smoothed
}

// between interpolates among values, and holds the first and the last beyond their ends.
func between(values []float64, at float64) float64 {
	at = min(max(at, 0), float64(len(values)-1))
	i := int(at)
	return values[i] + (values[min(i+1, len(values)-1)]-values[i])*(at-float64(i))
}
