package ink

import "math"

// These match training/crops.py.
const (
	// Side is that of a classifier's input, in pixels.
	Side   = 48
	fill   = 44
	margin = 0.05
	fine   = 2 * Side
)

// Rect is a box by its centre and size.
type Rect struct{ X, Y, Width, Height float64 }

// Top returns the upper edge.
func (r Rect) Top() float64 { return r.Y - r.Height/2 }

// Bottom returns the lower edge.
func (r Rect) Bottom() float64 { return r.Y + r.Height/2 }

// Shared returns the area that two boxes share, as a fraction of the smaller one.
func (r Rect) Shared(other Rect) float64 {
	width := min(r.X+r.Width/2, other.X+other.Width/2) - max(r.X-r.Width/2, other.X-other.Width/2)
	height := min(r.Bottom(), other.Bottom()) - max(r.Top(), other.Top())
	return max(width, 0) * max(height, 0) / min(r.Width*r.Height, other.Width*other.Height)
}

// Crop draws a box in the middle of out, which holds Side × Side zeros, with ink as 1.
func (p *Plane) Crop(box Rect, out []float32) {
	pad := 2 * margin * max(box.Width, box.Height)
	width, height := box.Width+pad, box.Height+pad
	longer := max(width, height)
	// The square root halves the difference between squat and tall hands, yet leaves a flat stroke flat.
	across, down := 2*fill*math.Sqrt(width/longer), 2*fill*math.Sqrt(height/longer)
	// A large sign needs more samples, or its thin strokes would fall between them.
	samples := min(max(int(longer/fine+0.6), 1), 8)
	columns, rows := taps(box.X, width, across, samples), taps(box.Y, height, down, samples)
	weight := 1 / float32(255*4*samples*samples)
	for _, row := range rows {
		line := out[row.pixel*Side:][:Side]
		for _, column := range columns {
			line[column.pixel] += weight * p.at(column.from, row.from)
		}
	}
}

// tap is a coordinate on the page and the crop's pixel that it adds to.
type tap struct {
	from  float32
	pixel int
}

func taps(centre, length, drawn float64, samples int) []tap {
	first := int((fine-drawn)/2+0.5) * samples
	found := make([]tap, 0, fine*samples)
	for i := first; i < fine*samples-first; i++ {
		offset := (float64(i)+0.5)/float64(samples) - fine/2
		found = append(found, tap{float32(centre - 0.5 + offset*length/drawn), i / (2 * samples)})
	}
	return found
}
