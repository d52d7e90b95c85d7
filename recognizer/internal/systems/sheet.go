package systems

import (
	"image"
	"math"
	"slices"

	"variorum/edition"
	"variorum/recognizer/internal/ink"
)

const (
	// unit is the distance between the lines of the page's usual staff, in the sheet's pixels.
	unit = 14
	// inked is the shade from which a pixel counts as ink. It is low, since a thin line fades
	// when it is reduced.
	inked = 72
	// Lines that lie closer than leastSpace pixels cannot be told apart.
	leastSpace = 4
	mostPixels = 40_000_000
	mostSkew   = 15 * math.Pi / 180
)

// sheet is a page at the scale of unit, turned so that its staves are level.
type sheet struct {
	*ink.Plane
	scale, sin, cos float64
	given           image.Point
	// spaces are the distances between lines that occur on it.
	spaces []float64
	// strength is the shade of a usual staff line.
	strength float64
	// spread is how far, in spaces, the ink of a staff line reaches from its centre.
	spread float64
}

// crossing is a place where a column of pixels meets five lines at even distances.
type crossing struct{ x, y, space float64 }

// newSheet returns nil for a page with no trace of a staff.
func newSheet(img image.Image) *sheet {
	page := ink.Of(img)
	found := crossings(page)
	const fewest = 12
	usual, support := usualSpace(found)
	if support < fewest {
		return nil
	}
	s := &sheet{scale: unit / usual, given: image.Pt(page.Width, page.Height)}
	if float64(page.Width*page.Height)*s.scale*s.scale > mostPixels {
		return nil
	}
	s.spaces = occurring(found, s.scale, support)
	found = slices.DeleteFunc(found, func(c crossing) bool { return math.Abs(c.space/usual-1) > 0.1 })
	s.sin, s.cos = math.Sincos(skew(found, usual, page))
	if s.turn(page.Scaled(s.scale)); s.scale > 1.3 {
		s.sharpen(int(s.scale + 0.5))
	}
	s.strength = s.lineShade(found)
	s.spread = s.lineSpread(found)
	return s
}

func crossings(page *ink.Plane) []crossing {
	const columns = 400
	var found []crossing
	var centres, thickness []float64
	step := max(page.Width/columns, 1)
	for x := step / 2; x < page.Width; x += step {
		centres, thickness = centres[:0], thickness[:0]
		run := 0
		for y := range page.Height + 1 {
			if y < page.Height && page.Pix[y*page.Width+x] >= inked {
				run++
			} else if run > 0 {
				centres, thickness, run = append(centres, float64(y)-float64(run)/2), append(thickness, float64(run)), 0
			}
		}
		for i := 0; i+4 < len(centres); i++ {
			space := (centres[i+4] - centres[i]) / 4
			even := space >= leastSpace && slices.Max(thickness[i:i+5]) <= 0.45*space+1
			for j := i; j < i+4 && even; j++ {
				even = math.Abs(centres[j+1]-centres[j]-space) <= 0.1*space+0.6
			}
			if even {
				found = append(found, crossing{float64(x) + 0.5, centres[i+2], space})
			}
		}
	}
	return found
}

// usualSpace returns the commonest distance between lines, and how many crossings have it.
func usualSpace(found []crossing) (space float64, support int) {
	spaces := make([]float64, len(found))
	for i, c := range found {
		spaces[i] = c.space
	}
	slices.Sort(spaces)
	best := 0.0
	for from, to := 0, 0; from < len(spaces); from++ {
		for to < len(spaces) && spaces[to] <= 1.06*spaces[from]+0.25 {
			to++
		}
		// The dots of a halftone meet a column far more often than staves do, so size counts too.
		if weight := float64(to-from) * spaces[from]; weight > best {
			best, space, support = weight, spaces[(from+to)/2], to-from
		}
	}
	return space, support
}

// occurring lists the sizes of staff to look for: cue staves are smaller, and a photograph's vary.
func occurring(found []crossing, scale float64, support int) []float64 {
	const step = 0.25
	var counts [2 * unit / step]int
	for _, c := range found {
		if bin := int(c.space*scale/step + 0.5); bin < len(counts) {
			counts[bin]++
		}
	}
	var spaces []float64
	for bin := int(0.5 * unit / step); bin < int(1.75*unit/step); bin++ {
		if near := counts[bin-1] + counts[bin] + counts[bin+1]; near*150 >= support && near >= 6 {
			spaces = append(spaces, float64(bin)*step)
		}
	}
	return spaces
}

// skew returns the angle along which the crossings fall into the sharpest rows.
func skew(found []crossing, space float64, page *ink.Plane) float64 {
	bin := space / 2
	rows := make([]float64, int(float64(page.Height+page.Width)/bin)+3)
	sharpness := func(angle float64) (sum float64) {
		clear(rows)
		slope := math.Tan(angle)
		for _, c := range found {
			at := (c.y - c.x*slope + float64(page.Width)/2) / bin
			rows[int(at)] += 1 - (at - math.Floor(at))
			rows[int(at)+1] += at - math.Floor(at)
		}
		for i := 1; i < len(rows); i++ {
			sum += (rows[i] + rows[i-1]) * (rows[i] + rows[i-1])
		}
		return sum
	}
	best, sharpest := 0.0, sharpness(0)
	for _, search := range [][2]float64{{mostSkew / 60, 60}, {mostSkew / 600, 10}} {
		centre := best
		for i := -search[1]; i <= search[1]; i++ {
			if found := sharpness(centre + i*search[0]); found > sharpest {
				best, sharpest = centre+i*search[0], found
			}
		}
	}
	return best
}

// turn sets the scaled page level, unless the blur of doing so would cost more than the lean.
func (s *sheet) turn(scaled *ink.Plane) {
	if math.Abs(s.sin) < 0.003 {
		s.Plane, s.sin, s.cos = scaled, 0, 1
		return
	}
	width, height := float64(scaled.Width), float64(scaled.Height)
	s.Plane = &ink.Plane{Width: int(width*s.cos + height*math.Abs(s.sin)), Height: int(height*s.cos + width*math.Abs(s.sin))}
	s.Pix = make([]uint8, s.Width*s.Height)
	for y := range s.Height {
		fromX, fromY := s.point(0.5, float64(y)+0.5)
		for x := range s.Width {
			s.Pix[y*s.Width+x] = uint8(scaled.At(fromX*s.scale+float64(x)*s.cos, fromY*s.scale+float64(x)*s.sin) + 0.5)
		}
	}
}

// point takes a point of the sheet to the page as it was given.
func (s *sheet) point(x, y float64) (givenX, givenY float64) {
	if s.sin == 0 {
		return x / s.scale, y / s.scale
	}
	x, y = (x-float64(s.Width)/2)/s.scale, (y-float64(s.Height)/2)/s.scale
	return float64(s.given.X)/2 + x*s.cos - y*s.sin, float64(s.given.Y)/2 + x*s.sin + y*s.cos
}

// fromGiven undoes point.
func (s *sheet) fromGiven(x, y float64) (float64, float64) {
	if s.sin == 0 {
		return x * s.scale, y * s.scale
	}
	x, y = (x-float64(s.given.X)/2)*s.scale, (y-float64(s.given.Y)/2)*s.scale
	return float64(s.Width)/2 + x*s.cos + y*s.sin, float64(s.Height)/2 - x*s.sin + y*s.cos
}

// box returns the smallest box of the given page that holds some points of the sheet.
func (s *sheet) box(points ...[2]float64) edition.Box {
	box := edition.Box{s.given.X, s.given.Y, 0, 0}
	for _, p := range points {
		x, y := s.point(p[0], p[1])
		px, py := min(max(int(x+0.5), 0), s.given.X), min(max(int(y+0.5), 0), s.given.Y)
		box = edition.Box{min(box[0], px), min(box[1], py), max(box[2], px), max(box[3], py)}
	}
	return box
}

func (s *sheet) lineShade(found []crossing) float64 {
	shades := make([]float64, len(found))
	for i, c := range found {
		x, y := s.fromGiven(c.x, c.y)
		shades[i] = float64(max(s.shade(x, y-1), s.shade(x, y), s.shade(x, y+1)))
	}
	return max(median(shades), inked/2)
}

func (s *sheet) lineSpread(found []crossing) float64 {
	spreads := make([]float64, len(found))
	for i, c := range found {
		x, y := s.fromGiven(c.x, c.y)
		for down := -0.5 * unit; down < 0.5*unit; down++ {
			if s.dark(x, y+down) {
				spreads[i] += 0.5 / unit
			}
		}
	}
	return min(max(median(spreads)+0.08, 0.17), 0.35)
}

// sharpen takes back some of the blur of enlarging, which would close the spaces of a staff.
func (s *sheet) sharpen(reach int) {
	sharp := make([]uint8, len(s.Pix))
	for i := reach * s.Width; i < len(s.Pix)-reach*s.Width; i++ {
		around := int(s.Pix[i-reach]) + int(s.Pix[i+reach]) + int(s.Pix[i-reach*s.Width]) + int(s.Pix[i+reach*s.Width])
		sharp[i] = uint8(min(max(int(s.Pix[i])*5/2-around*3/8, 0), 255))
	}
	s.Pix = sharp
}

// shade returns the pixel that a point lies in. Outside the sheet is paper.
func (s *sheet) shade(x, y float64) uint8 {
	if x < 0 || y < 0 || int(x) >= s.Width || int(y) >= s.Height {
		return 0
	}
	return s.Pix[int(y)*s.Width+int(x)]
}

func (s *sheet) dark(x, y float64) bool { return s.shade(x, y) >= inked }

// median sorts its values, and is 0 for none.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return (values[len(values)/2] + values[(len(values)-1)/2]) / 2
}

// ramp is 0 up to from and 1 from to on, either way round.
func ramp(value, from, to float64) float64 { return min(max((value-from)/(to-from), 0), 1) }
