package ink

import "math"

// Scaled returns the plane at another size, averaging the pixels that each new one covers.
func (p *Plane) Scaled(factor float64) *Plane {
	out := blank(max(int(float64(p.Width)*factor), 1), max(int(float64(p.Height)*factor), 1))
	columns, rows := spans(p.Width, out.Width, factor), spans(p.Height, out.Height, factor)
	sums := make([]float32, p.Width)
	for y, row := range rows {
		clear(sums)
		for i, weight := range row.weights {
			for x, level := range p.Pix[(row.first+i)*p.Width:][:p.Width] {
				sums[x] += weight * float32(level)
			}
		}
		for x, column := range columns {
			sum := float32(0.5)
			for i, weight := range column.weights {
				sum += weight * sums[column.first+i]
			}
			out.Pix[y*out.Width+x] = uint8(min(sum, 255))
		}
	}
	return out
}

// span is the run of old pixels under a new one.
type span struct {
	first   int
	weights []float32
}

func spans(from, to int, factor float64) []span {
	found := make([]span, to)
	reach := max(1/factor, 1) // a window one pixel wide interpolates linearly when enlarging
	for i := range found {
		start := (float64(i)+0.5)/factor - reach/2
		found[i].first = max(int(math.Floor(start)), 0)
		for old := found[i].first; old < from && float64(old) < start+reach; old++ {
			covered := min(float64(old+1), start+reach) - max(float64(old), start)
			found[i].weights = append(found[i].weights, float32(covered/reach))
		}
	}
	return found
}

// Padded returns the plane with ink as 1, widened with paper to multiples of unit.
func (p *Plane) Padded(unit int) (values []float32, width, height int) {
	width, height = (p.Width+unit-1)/unit*unit, (p.Height+unit-1)/unit*unit
	values = make([]float32, width*height)
	for y := range p.Height {
		for x, level := range p.Pix[y*p.Width:][:p.Width] {
			values[y*width+x] = float32(level) / 255
		}
	}
	return values, width, height
}
