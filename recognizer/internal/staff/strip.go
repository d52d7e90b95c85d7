package staff

import (
	"math"
	"slices"

	"variorum/edition"
	"variorum/recognizer/internal/ink"
)

// margin is the paper that a strip shows at either end, in staff spaces.
const margin = 1.5

// Strip is a staff made straight and level. Ink is 1, and the middle line lies halfway down.
type Strip struct {
	Width, Height int
	Pix           []float32
	space         float64
	columns       []column
	page          *ink.Plane
}

// column is the point of the middle line that a column of a strip shows, and the step on the page
// that leads to the next column.
type column struct{ x, y, dx, dy float64 }

// at gives the point on the page that lies so many pixels of the strip along and below.
func (c column) at(along, below float64) (x, y float64) {
	return c.x + along*c.dx - below*c.dy, c.y + along*c.dy + below*c.dx
}

// Straighten resamples a staff to so many pixels a space, and so many spaces of height.
func Straighten(page *ink.Plane, course Course, space, spaces int) *Strip {
	s := &Strip{Height: space * spaces, space: float64(space), page: page}
	_, first := course.At(course.Left)
	for x := course.Left - margin*first; x < course.Right+margin*first || len(s.columns)%stride != 0; {
		y, size := course.At(x)
		size = max(size, 2)
		// Stems lean with the staff as a whole, not with each ripple of the paper.
		from, to := max(x-8*size, course.Left), min(x+8*size, course.Right)
		before, _ := course.At(from)
		after, _ := course.At(to)
		sin, cos := math.Sincos(math.Atan((after - before) / max(to-from, 1)))
		step := size * cos / s.space
		s.columns, x = append(s.columns, column{x, y, step * cos, step * sin}), x+step*cos
	}
	s.Width = len(s.columns)
	s.Pix = make([]float32, s.Width*s.Height)
	for x, c := range s.columns {
		n := min(max(int(math.Ceil(c.dx)), 2), 4) // samples each way
		for y := range s.Height {
			var sum float32
			for i := range n * n {
				along, below := (float64(i%n)+0.5)/float64(n), (float64(i/n)+0.5)/float64(n)
				sum += page.At(c.at(along, float64(y-s.Height/2)+below))
			}
			s.Pix[y*s.Width+x] = sum / float32(n*n)
		}
	}
	s.stretch()
	return s
}

// stretch takes the paper to 0 and the darkest ink to 1.
func (s *Strip) stretch() {
	var shades []float32
	for i := s.Height / 3 * s.Width; i < 2*s.Height/3*s.Width; i += 3 {
		shades = append(shades, s.Pix[i])
	}
	if len(shades) == 0 {
		return
	}
	slices.Sort(shades)
	paper, black := shades[len(shades)/3], shades[len(shades)*993/1000]
	for i, shade := range s.Pix {
		s.Pix[i] = min(max((shade-paper)/max(black-paper, 40), 0), 1)
	}
}

// box gives the place on the page of a rectangle, which is in staff spaces from the left end of the middle line.
func (s *Strip) box(left, top, right, bottom float64) edition.Box {
	var xs, ys []int
	const stops = 8 // a long stretch may bulge between its ends
	for stop := range stops + 1 {
		along := (left + (right-left)*float64(stop)/stops) * s.space
		i := min(max(int(along), 0), s.Width-1)
		for _, below := range []float64{top * s.space, bottom * s.space} {
			x, y := s.columns[i].at(along-float64(i), below)
			xs, ys = append(xs, min(max(int(math.Round(x)), 0), s.page.Width-1)), append(ys, min(max(int(math.Round(y)), 0), s.page.Height-1))
		}
	}
	return edition.Box{slices.Min(xs), slices.Min(ys), slices.Max(xs) + 1, slices.Max(ys) + 1}
}
