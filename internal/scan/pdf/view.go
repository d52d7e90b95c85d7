package pdf

import "math"

const (
	pointsPerInch = 72
	// A page without a scan is drawn at usualDPI, if that gives its longer side so many pixels.
	usualDPI, shortestSide, longestSide = 300, 1500, 6000
	// Fewer pixels than smallestScan along the longer side make a logo or a tint. Under vector
	// graphics, an image is a mere background unless it is as fine as a usable scan.
	smallestScan, usableDPI = 256, 200
)

// view is the part of a page to draw, and its size in pixels.
type view struct {
	rect
	width, height float64
	// scan is the place of the image whose pixels these are, if there is one.
	scan rect
}

// density returns pixels per point.
func (p picture) density() (x, y float64) {
	return p.width / p.place.width(), p.height / p.place.height()
}

// view takes a scan pixel for pixel, with the page's margins only if something stands in them.
func (s *sheet) view() view {
	scan, region, found := s.scan()
	if !found {
		longer := max(s.bounds.width(), s.bounds.height())
		scale := min(max(longer*usualDPI/pointsPerInch, shortestSide), longestSide) / longer
		return view{s.bounds, max(math.Round(s.bounds.width()*scale), 1), max(math.Round(s.bounds.height()*scale), 1), rect{}}
	}
	shown := region
	for _, mark := range s.marks {
		shown = shown.with(mark)
	}
	for _, p := range s.pictures {
		shown = shown.with(p.place)
	}
	const slack = 1.02
	if shown.within(s.bounds).area() > slack*region.area() {
		region = s.bounds
	}
	dx, dy := scan.density()
	if max(dx, dy) > 1.1*min(dx, dy) { // a fax's pixels are not square
		dx, dy = max(dx, dy), max(dx, dy)
	}
	left, right := onGrid(region.x0, region.x1, scan.place.x0, dx)
	top, bottom := onGrid(region.y0, region.y1, scan.place.y0, dy)
	return view{rect{left, top, right, bottom}, max(math.Round((right-left)*dx), 1), max(math.Round((bottom-top)*dy), 1), scan.place}
}

func onGrid(from, to, origin, density float64) (float64, float64) {
	return origin + math.Round((from-origin)*density)/density, origin + math.Round((to-origin)*density)/density
}

// scan finds the finest image that fills much of the page, alone or as one of its strips, and the
// region that they fill.
func (s *sheet) scan() (best picture, region rect, found bool) {
	finest := 0.0
	for _, p := range s.pictures[:min(len(s.pictures), mostObjects)] {
		density, _ := p.density()
		if density <= finest {
			continue
		}
		covered, all, alike := 0.0, p.place, 0
		for _, other := range s.pictures {
			if d, _ := other.density(); math.Abs(d-density) < density/100 {
				covered, all, alike = covered+other.place.within(s.bounds).area(), all.with(other.place), alike+1
			}
		}
		all = all.within(s.bounds)
		pixels := max(all.width(), all.height()) * density
		alone := len(s.marks) == 0 && alike == len(s.pictures)
		if alone && pixels >= smallestScan && covered > s.bounds.area()/5 ||
			covered > s.bounds.area()/2 && s.stampedScan(pixels, density) {
			best, region, found, finest = p, all, true, density
		}
	}
	return best, region, found
}

// stampedScan tells a scan with a library's stamp on it from the background of a drawn page.
func (s *sheet) stampedScan(pixels, density float64) bool {
	const fewMarks = 40
	return pixels >= shortestSide && len(s.marks) <= fewMarks || pixels >= smallestScan && density*pointsPerInch >= usableDPI
}
