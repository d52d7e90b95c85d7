package pdf

import (
	"errors"
	"math"

	"github.com/klippa-app/go-pdfium"
	"github.com/klippa-app/go-pdfium/enums"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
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
	// grid takes the page to the image's own pixels. It undoes the slight turn by which some
	// programs level a scan, but no quarter turn or mirroring.
	grid matrix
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
	for i := 0; i < count.Count && err == nil && len(s.marks)+len(s.pictures) < mostObjects; i++ {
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
	m := own.Matrix
	return outer.after(matrix{float64(m.A), float64(m.B), float64(m.C), float64(m.D), float64(m.E), float64(m.F)}), nil
}

func (s *sheet) notePicture(object references.FPDF_PAGEOBJECT, outer matrix) error {
	m, errPlace := s.placing(object, outer)
	size, errSize := s.FPDFImageObj_GetImagePixelSize(&requests.FPDFImageObj_GetImagePixelSize{ImageObject: object})
	if err := errors.Join(errPlace, errSize); err != nil {
		return err
	}
	p := picture{object: object, place: m.box(rect{0, 0, 1, 1}), width: float64(size.Width), height: float64(size.Height)}
	square := matrix{a: math.Copysign(p.width, m.a), d: math.Copysign(p.height, m.d)}
	if math.Abs(m.b)+math.Abs(m.c) > math.Abs(m.a)+math.Abs(m.d) {
		square = matrix{b: math.Copysign(p.width, m.b), c: math.Copysign(p.height, m.c)}
		p.width, p.height = p.height, p.width
	}
	corner := square.box(rect{0, 0, 1, 1})
	square.e, square.f = -corner.x0, -corner.y0
	p.grid = square.after(m.inverse())
	if p.place.within(s.bounds).area() > 0 && p.width*p.height > 0 && m.a*m.d != m.b*m.c {
		s.pictures = append(s.pictures, p)
	}
	return nil
}

func (s *sheet) noteForm(form references.FPDF_PAGEOBJECT, outer matrix, depth int) error {
	m, errPlace := s.placing(form, outer)
	count, errCount := s.FPDFFormObj_CountObjects(&requests.FPDFFormObj_CountObjects{PageObject: form})
	err := errors.Join(errPlace, errCount)
	for i := uint64(0); err == nil && int(i) < count.Count && len(s.marks)+len(s.pictures) < mostObjects; i++ {
		found, failure := s.FPDFFormObj_GetObject(&requests.FPDFFormObj_GetObject{PageObject: form, Index: i})
		if err = failure; err == nil {
			err = s.note(found.PageObject, m, depth+1)
		}
	}
	return err
}
