package pdf

import (
	"errors"
	"math"

	"github.com/klippa-app/go-pdfium"
	"github.com/klippa-app/go-pdfium/enums"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/structs"
)

// sheet is a loaded page. Its places are in points, from the upper left corner as it is shown.
type sheet struct {
	pdfium.Pdfium
	page   requests.Page
	bounds rect
	// pictures are the page's images, and marks the boxes of whatever else shows.
	pictures []picture
	marks    []rect
}

type picture struct {
	object references.FPDF_PAGEOBJECT
	place  rect
	// width and height count pixels along the page's axes.
	width, height float64
}

// A page with more objects than this is no plain scan, so the rest need not be looked at.
const mostObjects, deepestForm = 2000, 16

// survey lists what is on the page, without decoding any image.
func (s *sheet) survey() error {
	width, errWidth := s.FPDF_GetPageWidthF(&requests.FPDF_GetPageWidthF{Page: s.page})
	height, errHeight := s.FPDF_GetPageHeightF(&requests.FPDF_GetPageHeightF{Page: s.page})
	count, errCount := s.FPDFPage_CountObjects(&requests.FPDFPage_CountObjects{Page: s.page})
	if err := errors.Join(errWidth, errHeight, errCount); err != nil {
		return err
	}
	s.bounds = rect{0, 0, float64(width.PageWidth), float64(height.PageHeight)}
	if s.bounds.area() <= 0 {
		return errDamaged
	}
	shown, err := s.display()
	for i := 0; i < count.Count && err == nil && len(s.marks) < mostObjects; i++ {
		found, failure := s.FPDFPage_GetObject(&requests.FPDFPage_GetObject{Page: s.page, Index: i})
		if err = failure; err == nil {
			err = s.note(found.PageObject, shown, 0)
		}
	}
	return err
}

// display returns the matrix that applies the page's crop box and rotation. PDFium gives it only
// as whole device pixels, so the device is made very fine.
func (s *sheet) display() (matrix, error) {
	const fine, unit = 1 << 24, 1000
	var at [3][2]float64
	for i, point := range [3][2]float64{{0, 0}, {s.bounds.x1, 0}, {0, s.bounds.x1}} {
		device, err := s.FPDF_PageToDevice(&requests.FPDF_PageToDevice{Page: s.page, SizeX: fine, SizeY: fine, PageX: point[0], PageY: point[1]})
		if err != nil {
			return matrix{}, err
		}
		at[i] = [2]float64{float64(device.DeviceX) / fine * s.bounds.x1, float64(device.DeviceY) / fine * s.bounds.y1}
	}
	step := func(point, axis int) float64 {
		return math.Round((at[point][axis]-at[0][axis])/s.bounds.x1*unit) / unit
	}
	return matrix{step(1, 0), step(1, 1), step(2, 0), step(2, 1), at[0][0], at[0][1]}, nil
}

func (s *sheet) note(object references.FPDF_PAGEOBJECT, outer matrix, depth int) error {
	kind, err := s.FPDFPageObj_GetType(&requests.FPDFPageObj_GetType{PageObject: object})
	if err != nil {
		return err
	}
	switch {
	case kind.Type == enums.FPDF_PAGEOBJ_IMAGE:
		return s.notePicture(object, outer)
	case kind.Type == enums.FPDF_PAGEOBJ_FORM && depth < deepestForm:
		return s.noteForm(object, outer, depth)
	case kind.Type == enums.FPDF_PAGEOBJ_TEXT:
		// Libraries lay recognized text over their scans, unseen.
		mode, err := s.FPDFTextObj_GetTextRenderMode(&requests.FPDFTextObj_GetTextRenderMode{PageObject: object})
		if err == nil && mode.TextRenderMode == enums.FPDF_TEXTRENDERMODE_INVISIBLE {
			return nil
		}
	}
	box, err := s.FPDFPageObj_GetBounds(&requests.FPDFPageObj_GetBounds{PageObject: object})
	if err == nil {
		s.marks = append(s.marks, outer.box(rect{float64(box.Left), float64(box.Bottom), float64(box.Right), float64(box.Top)}))
	}
	return err
}

func (s *sheet) placing(object references.FPDF_PAGEOBJECT, outer matrix) (matrix, error) {
	own, err := s.FPDFPageObj_GetMatrix(&requests.FPDFPageObj_GetMatrix{PageObject: object})
	if err != nil {
		return matrix{}, err
	}
	return outer.after(own.Matrix), nil
}

func (s *sheet) notePicture(object references.FPDF_PAGEOBJECT, outer matrix) error {
	m, errPlace := s.placing(object, outer)
	size, errSize := s.FPDFImageObj_GetImagePixelSize(&requests.FPDFImageObj_GetImagePixelSize{ImageObject: object})
	if err := errors.Join(errPlace, errSize); err != nil {
		return err
	}
	p := picture{object: object, place: m.box(rect{0, 0, 1, 1}), width: float64(size.Width), height: float64(size.Height)}
	if math.Abs(m.b)+math.Abs(m.c) > math.Abs(m.a)+math.Abs(m.d) {
		p.width, p.height = p.height, p.width
	}
	if p.place.within(s.bounds).area() > 0 && p.width*p.height > 0 {
		s.pictures = append(s.pictures, p)
	}
	return nil
}

func (s *sheet) noteForm(form references.FPDF_PAGEOBJECT, outer matrix, depth int) error {
	m, errPlace := s.placing(form, outer)
	count, errCount := s.FPDFFormObj_CountObjects(&requests.FPDFFormObj_CountObjects{PageObject: form})
	err := errors.Join(errPlace, errCount)
	for i := uint64(0); err == nil && int(i) < count.Count && len(s.marks) < mostObjects; i++ {
		found, failure := s.FPDFFormObj_GetObject(&requests.FPDFFormObj_GetObject{PageObject: form, Index: i})
		if err = failure; err == nil {
			err = s.note(found.PageObject, m, depth+1)
		}
	}
	return err
}

// matrix takes x, y to ax + cy + e, bx + dy + f.
type matrix struct{ a, b, c, d, e, f float64 }

func (m matrix) at(x, y float64) (float64, float64) { return m.a*x + m.c*y + m.e, m.b*x + m.d*y + m.f }

func (m matrix) after(first structs.FPDF_FS_MATRIX) matrix {
	a, b, c, d := float64(first.A), float64(first.B), float64(first.C), float64(first.D)
	e, f := m.at(float64(first.E), float64(first.F))
	return matrix{m.a*a + m.c*b, m.b*a + m.d*b, m.a*c + m.c*d, m.b*c + m.d*d, e, f}
}

func (m matrix) box(r rect) rect {
	corner := func(x, y float64) rect {
		x, y = m.at(x, y)
		return rect{x, y, x, y}
	}
	return corner(r.x0, r.y0).with(corner(r.x1, r.y0)).with(corner(r.x0, r.y1)).with(corner(r.x1, r.y1))
}

type rect struct{ x0, y0, x1, y1 float64 }

func (r rect) width() float64  { return max(r.x1-r.x0, 0) }
func (r rect) height() float64 { return max(r.y1-r.y0, 0) }
func (r rect) area() float64   { return r.width() * r.height() }

func (r rect) with(o rect) rect {
	return rect{min(r.x0, o.x0), min(r.y0, o.y0), max(r.x1, o.x1), max(r.y1, o.y1)}
}

func (r rect) within(o rect) rect {
	return rect{max(r.x0, o.x0), max(r.y0, o.y0), min(r.x1, o.x1), min(r.y1, o.y1)}
}
