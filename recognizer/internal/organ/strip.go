package organ

import (
	"errors"
	"math"
	"slices"

	"variorum/recognizer/internal/network"
)

// These match training/organ/strips.py. Lengths are in the network's pixels.
const (
	stripHeight = 96
	stripFoot   = 84 // the line on which the letters' descenders end
	frameWidth  = 4
	lengthUnit  = 16
	// Each frame has a box for each line, then these measures.
	footMeasure, sizeMeasure, textMeasure, measureCount = 8, 9, 10, 11
	// blackLevel is the input for well-printed ink, and darkest the most that training shows.
	blackLevel, darkest = 1.25, 1.6
)

// The measures of Ammerbach's type, in the network's pixels.
const (
	voiceDistance = 78
	staffHeight   = 70 // from the top of the durations to the foot of the letters
	staffWidth    = 1300
)

// The lines of a staff.
const (
	upper = iota
	lower
)

// Reader reads pages and single staves. It is safe for concurrent use.
type Reader struct {
	model     *network.Model
	alphabets [2][]string
}

// NewReader takes a model whose labels are the upper line's and then the lower's, each with the
// empty label first.
func NewReader(model *network.Model) (*Reader, error) {
	second := 1 + slices.Index(model.Labels[1:], "")
	if model.Labels[0] != "" || second == 0 {
		return nil, errors.New("its labels must be two alphabets, each beginning with an empty label")
	}
	return &Reader{model, [2][]string{model.Labels[:second], model.Labels[second:]}}, nil
}

// window is where a strip lies in a band.
type window struct {
	left, right, foot float64
	// step is the band's pixels to one of the network's.
	step float64
}

// point returns the place in the band of a point of the strip.
func (w window) point(x, y float64) (float64, float64) {
	return w.left + x*w.step, w.foot + (y-stripFoot)*w.step
}

// cut samples a strip straight from the page, so that it is turned, straightened and scaled at once.
func (b *band) cut(w window) (values []float32, width int) {
	width = max(int((w.right-w.left)/w.step)/frameWidth, 4) * frameWidth
	plane, scale := b.sheet.source(w.step)
	gain := float32(blackLevel / b.sheet.black)
	values = make([]float32, width*stripHeight)
	for x := range width {
		x0, y0 := b.given(w.point(float64(x)+0.5, 0.5))
		x1, y1 := b.given(w.point(float64(x)+0.5, 1.5))
		for y := range stripHeight {
			values[y*width+x] = min(gain*plane.At(scale*(x0+(x1-x0)*float64(y)), scale*(y0+(y1-y0)*float64(y))), darkest)
		}
	}
	return values, width
}

// frames is what the network says of a strip.
type frames struct {
	// chances holds, for each line and frame, the probability of each label.
	chances  [2][][]float64
	measures []float32
	// ink is the strip itself.
	ink []float32
}

func (f frames) measure(frame, which int) float64 {
	return float64(f.measures[frame*measureCount+which])
}

// look runs the network on a strip, once for each shift up or down, and averages what it says.
func (r *Reader) look(b *band, w window, shifts ...float64) (frames, error) {
	var f frames
	var sums [2][]float32
	for _, shift := range shifts {
		moved := w
		moved.foot += shift * w.step
		values, width := b.cut(moved)
		outputs, err := r.model.Run(values, 1, 1, stripHeight, int64(width))
		if err != nil {
			return f, err
		}
		count := width / frameWidth
		if len(outputs[upper]) != count*len(r.alphabets[upper]) || len(outputs[lower]) != count*len(r.alphabets[lower]) || len(outputs[2]) != count*measureCount {
			return f, errors.New("its outputs do not have the size that its labels call for")
		}
		if f.measures == nil {
			f.measures, f.ink, sums = outputs[2], values, [2][]float32(outputs)
			continue
		}
		for line := range sums {
			for i, value := range outputs[line] {
				sums[line][i] += value
			}
		}
	}
	for line, sum := range sums {
		for logs := range slices.Chunk(sum, len(r.alphabets[line])) {
			f.chances[line] = append(f.chances[line], chancesOf(logs, len(shifts)))
		}
	}
	return f, nil
}

// chancesOf takes off the floor that label smoothing puts under every class, which would
// otherwise add up over a line.
func chancesOf(logs []float32, looks int) []float64 {
	const floor = 3e-4
	chances := make([]float64, len(logs))
	top, total := slices.Max(logs), 0.0
	for i, log := range logs {
		if below := float64(log-top) / float64(looks); below > -9 {
			chances[i] = max(math.Exp(below)-floor, 0)
			total += chances[i]
		}
	}
	for i := range chances {
		chances[i] /= total
	}
	return chances
}
