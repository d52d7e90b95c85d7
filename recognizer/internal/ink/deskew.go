package ink

import "math"

const degree = math.Pi / 180

// Upright is a page turned so that its columns run straight down.
type Upright struct {
	*Plane
	sin, cos float64
	given    Rect
}

// Deskew straightens a page that leans by up to 15 degrees. It leaves alone a lean of under
// one degree, which the models tolerate better than the blur of resampling.
func (p *Plane) Deskew() Upright {
	width, height := float64(p.Width), float64(p.Height)
	u := Upright{p, 0, 1, Rect{width / 2, height / 2, width, height}}
	angle := p.lean()
	if math.Abs(angle) < degree {
		return u
	}
	u.sin, u.cos = math.Sincos(angle)
	u.Plane = blank(int(width*u.cos+height*math.Abs(u.sin)), int(height*u.cos+width*math.Abs(u.sin)))
	for y := range u.Height {
		for x := range u.Width {
			fromX, fromY := u.point(float64(x)+0.5, float64(y)+0.5)
			u.Pix[y*u.Width+x] = uint8(p.at(float32(fromX-0.5), float32(fromY-0.5)) + 0.5)
		}
	}
	return u
}

func (u Upright) point(x, y float64) (givenX, givenY float64) {
	x, y = x-float64(u.Width)/2, y-float64(u.Height)/2
	return u.given.X + x*u.cos + y*u.sin, u.given.Y - x*u.sin + y*u.cos
}

// Given returns the place of a box on the page as it was given.
func (u Upright) Given(box Rect) Rect {
	x, y := u.point(box.X, box.Y)
	// Ink seldom reaches a box's corners, so half the growth of the turned box is enough.
	grow := math.Abs(u.sin) / 2
	return Rect{x, y, box.Width + grow*box.Height, box.Height + grow*box.Width}
}

// lean returns the angle from the vertical along which the ink falls into the sharpest columns.
func (p *Plane) lean() float64 {
	small := p.Scaled(min(400/float64(max(p.Width, p.Height)), 1))
	type edge struct{ x, y, step float32 }
	var edges []edge // of strokes: solid black around the page has none, and so has no say
	for y := range small.Height {
		for x := 1; x < small.Width; x++ {
			if step := small.pixel(x, y) - small.pixel(x-1, y); step*step > 400 {
				edges = append(edges, edge{float32(x), float32(y), max(step, -step)})
			}
		}
	}
	profile := make([]float32, small.Width+2*small.Height+2)
	sharpness := func(angle float64) (sum float32) {
		clear(profile)
		slope := float32(math.Tan(angle))
		for _, e := range edges {
			at := e.x - e.y*slope + float32(small.Height)
			bin := int(at)
			profile[bin] += e.step * (float32(bin+1) - at)
			profile[bin+1] += e.step * (at - float32(bin))
		}
		for i := 3; i < len(profile); i++ {
			change := profile[i] + profile[i-1] - profile[i-2] - profile[i-3]
			sum += change * change
		}
		return sum
	}
	return Sharpest(sharpness, 0.75, 20)
}

// Sharpest returns the angle, in radians, at which sharpness is greatest. It tries so many steps
// of so many degrees to either side, and then fifths of a step around the best.
func Sharpest(sharpness func(angle float64) float32, step, steps float64) float64 {
	best, sharpest := 0.0, sharpness(0)
	for _, search := range []struct{ step, steps float64 }{{step * degree, steps}, {step / 5 * degree, 4}} {
		centre := best
		for i := -search.steps; i <= search.steps; i++ {
			if found := sharpness(centre + i*search.step); found > sharpest {
				best, sharpest = centre+i*search.step, found
			}
		}
	}
	return best
}

// Angle returns the lean that was taken out, in radians.
func (u Upright) Angle() float64 { return math.Asin(u.sin) }
