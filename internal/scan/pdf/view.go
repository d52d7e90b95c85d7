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

// view is a bitmap's size, and the matrix that takes the page onto it.
type view struct {
	matrix
	width, height float64
}

// density returns pixels per point.
func (p picture) density() (x, y float64) {
	return p.width / p.place.width(), p.height / p.place.height()
}

// view takes a scan pixel for pixel, with the page's margins only if something stands in them.
func (s *sheet) view() view {
	scan, parts := s.scan()
	if parts == nil {
		longer := max(s.bounds.width(), s.bounds.height())
		scale := min(max(longer*usualDPI/pointsPerInch, shortestSide), longestSide) / longer
		return view{matrix{a: scale, d: scale}, max(math.Round(s.bounds.width()*scale), 1), max(math.Round(s.bounds.height()*scale), 1)}
	}
	page, region := scan.grid.box(s.bounds), rect{0, 0, scan.width, scan.height}
	for _, p := range parts {
		region = region.with(scan.grid.after(p.grid.inverse()).box(rect{0, 0, p.width, p.height}))
	}
	shown := scan.grid.inverse().box(region)
	area := shown.within(s.bounds).area()
	for _, mark := range s.marks {
		shown = shown.with(mark)
	}
	for _, p := range s.pictures {
		shown = shown.with(p.place)
	}
	const slack = 1.02
	if shown.within(s.bounds).area() > slack*area {
		region = page
	}
	// A page that is a rounding error smaller than its scan is not meant to crop it.
	if cropped := region.within(page); cropped.width() < region.width()-2 || cropped.height() < region.height()-2 {
		region = cropped
	}
	region = rect{math.Round(region.x0), math.Round(region.y0), math.Round(region.x1), math.Round(region.y1)}
	// PDFium rounds an image's edges outward to whole pixels, so it is drawn a hair smaller: a
	// rounding error must not stretch it by one.
	const hair = 0.05
	placed := matrix{a: 1 - 2*hair/scan.width, d: 1 - 2*hair/scan.height, e: hair - region.x0, f: hair - region.y0}
	stretch := matrix{a: 1, d: 1}
	if dx, dy := scan.density(); max(dx, dy) > 1.25*min(dx, dy) { // a fax's pixels are not square
		stretch = matrix{a: max(dy/dx, 1), d: max(dx/dy, 1)}
	}
	return view{stretch.after(placed).after(scan.grid), max(math.Round(region.width()*stretch.a), 1), max(math.Round(region.height()*stretch.d), 1)}
}

// scan finds the finest image that fills much of the page, alone or with others that are strips
// of the same scan. Those and it are the parts.
func (s *sheet) scan() (best picture, parts []picture) {
	finest := 0.0
	for _, p := range s.pictures {
		density, _ := p.density()
		if density <= finest {
			continue
		}
		var alike []picture
		covered, all := 0.0, p.place
		for _, other := range s.pictures {
			if d, _ := other.density(); math.Abs(d-density) < density/100 {
				covered, all, alike = covered+other.place.within(s.bounds).area(), all.with(other.place), append(alike, other)
			}
		}
		all = all.within(s.bounds)
		pixels := max(all.width(), all.height()) * density
		alone := len(s.marks) == 0 && len(alike) == len(s.pictures)
		if alone && pixels >= smallestScan && covered > s.bounds.area()/5 || covered > s.bounds.area()/2 && s.stampedScan(pixels, density) {
			best, parts, finest = p, alike, density
		}
	}
	return best, parts
}

// stampedScan tells a scan with a library's stamp on it from the background of a drawn page.
func (s *sheet) stampedScan(pixels, density float64) bool {
	const fewMarks = 40
	return pixels >= shortestSide && len(s.marks) <= fewMarks || pixels >= smallestScan && density*pointsPerInch >= usableDPI
}
