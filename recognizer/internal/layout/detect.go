// Package layout finds the marks on a page and puts them in columns, in reading order.
package layout

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"variorum/recognizer/internal/adapt"
	"variorum/recognizer/internal/ink"
	"variorum/recognizer/internal/network"
)

// These match training/detection.py.
const (
	characterWidth = 24.0 // in the detector's pixels
	cell           = 4
	unit           = 16
)

const (
	// A mark scoring under sure counts only where it fills a place in a column.
	faint, sure = 0.3, 0.47
	// The detector first sees a page at this height, which suits some twenty characters to a column.
	usualHeight = 520.0
	mostPixels  = 6e6
)

// Mark is something that the detector takes for a sign or a character.
type Mark struct {
	ink.Rect
	// Score runs from 0 to 1.
	Score float64
	// Kinds holds the chance of each of the detector's labels, of which the first is text.
	Kinds []float32
}

// Detect finds the marks on a page of any resolution.
func Detect(detector *network.Model, page *ink.Plane) ([]Mark, error) {
	first := usualHeight / float64(page.Height)
	largest := min(math.Sqrt(mostPixels/float64(page.Width*page.Height)), 4)
	var best []Mark
	for _, guess := range []float64{first, 2 * first, first / 2, first / 4, first / 8} {
		scale := min(guess, largest)
		marks, err := detectAt(detector, page, scale)
		// Seen at the wrong scale, characters are still found well enough to tell the right one.
		for range 2 {
			if err != nil || evidence(marks) < 1 || fits(marks, scale) {
				break
			}
			scale = min(characterWidth/CharacterWidth(marks), largest)
			marks, err = detectAt(detector, page, scale)
		}
		if err != nil {
			return nil, err
		}
		if evidence(marks) > evidence(best) {
			best = marks
		}
		if evidence(best) > 8 && median(best, func(m Mark) float64 { return m.Score }) > 0.6 {
			break
		}
	}
	return best, nil
}

func fits(marks []Mark, scale float64) bool {
	return math.Abs(math.Log(CharacterWidth(marks)*scale/characterWidth)) < 0.14
}

// evidence is roughly the number of marks beyond doubt.
func evidence(marks []Mark) (sum float64) {
	for _, mark := range marks {
		sum += max(mark.Score-0.5, 0) / 0.35
	}
	return sum
}

// CharacterWidth returns the width of a full-sized character, or guesses it from the signs.
func CharacterWidth(marks []Mark) float64 {
	characters := slices.DeleteFunc(slices.Clone(marks), func(m Mark) bool { return m.Score < sure || m.Kinds[0] < 0.5 })
	if len(characters)*8 > len(marks) {
		return median(characters, func(m Mark) float64 { return m.Width })
	}
	return 1.35 * median(marks, func(m Mark) float64 { return max(m.Width, m.Height) })
}

func median(marks []Mark, of func(Mark) float64) float64 {
	values := make([]float64, len(marks))
	for i, mark := range marks {
		values[i] = of(mark)
	}
	return Quantile(values, 0.5)
}

// Quantile returns the value that a share of the values lie below, or 0 if there are none.
func Quantile(values []float64, share float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[min(int(share*float64(len(values))), len(values)-1)]
}

func detectAt(detector *network.Model, page *ink.Plane, scale float64) ([]Mark, error) {
	values, width, height := page.Scaled(scale).Padded(unit)
	outputs, err := detector.Run(values, 1, 1, int64(height), int64(width))
	if err != nil {
		return nil, err
	}
	g := grid{network.Grid{Values: outputs[0], Width: width / cell, Height: height / cell}, len(detector.Labels)}
	if len(g.Values) != (5+g.kinds)*g.Width*g.Height {
		return nil, fmt.Errorf("it gives %d values for %d by %d cells and %d labels", len(g.Values), g.Width, g.Height, g.kinds)
	}
	var marks []Mark
	g.Peaks(faint, func(x, y int) { marks = append(marks, g.mark(x, y, scale)) })
	return withoutDoubles(marks), nil
}

// grid is the detector's output: planes of cells for the score, the box and the kinds.
type grid struct {
	network.Grid
	kinds int
}

// mark averages what the cells around a peak say, which steadies the box.
func (g grid) mark(x, y int, scale float64) Mark {
	mark := Mark{Score: g.Score(x, y), Kinds: make([]float32, g.kinds)}
	total := 0.0
	g.Around(x, y, func(x, y int) {
		weight := math.Pow(g.Score(x, y), 3)
		total += weight
		mark.X += weight * (float64(x) + 0.5 + g.At(1, x, y)) * cell
		mark.Y += weight * (float64(y) + 0.5 + g.At(2, x, y)) * cell
		mark.Width += weight * math.Exp(g.At(3, x, y)) * unit
		mark.Height += weight * math.Exp(g.At(4, x, y)) * unit
	})
	total *= scale
	mark.Rect = ink.Rect{X: mark.X / total, Y: mark.Y / total, Width: mark.Width / total, Height: mark.Height / total}
	for kind := range mark.Kinds {
		mark.Kinds[kind] = float32(g.At(5+kind, x, y))
	}
	adapt.Softmax(mark.Kinds)
	return mark
}

func withoutDoubles(marks []Mark) []Mark {
	slices.SortStableFunc(marks, func(a, b Mark) int { return cmp.Compare(b.Score, a.Score) })
	var kept []Mark
	for _, mark := range marks {
		if !slices.ContainsFunc(kept, func(better Mark) bool { return mark.Shared(better.Rect) > 0.45 }) {
			kept = append(kept, mark)
		}
	}
	return kept
}
