package pdf

import (
	"bytes"
	"errors"
	"image"

	"github.com/klippa-app/go-pdfium/enums"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/structs"
)

// Page is a page as an image.
type Page struct {
	// Image is an *image.Gray if the page has no colour.
	Image image.Image
	// JPEG is the file that the page's only image is stored as, if it is one. The page may still
	// crop, turn or mask it.
	JPEG []byte
}

func (s *sheet) draw(v view) (Page, error) {
	var page Page
	gray, flags := false, enums.FPDF_RENDER_FLAG_REVERSE_BYTE_ORDER
	if len(s.pictures) == 1 && len(s.marks) == 0 {
		gray, page.JPEG = s.encoding(s.pictures[0])
	}
	format := enums.FPDF_BITMAP_FORMAT_BGRX
	if gray {
		format, flags = enums.FPDF_BITMAP_FORMAT_GRAY, 0
	}
	width, height := int(v.width), int(v.height)
	made, err := s.FPDFBitmap_CreateEx(&requests.FPDFBitmap_CreateEx{Width: width, Height: height, Format: format, Pointer: uint64(0)})
	if err != nil {
		return Page{}, err
	}
	bitmap := made.Bitmap
	defer func() { _, _ = s.FPDFBitmap_Destroy(&requests.FPDFBitmap_Destroy{Bitmap: bitmap}) }()
	_, errFill := s.FPDFBitmap_FillRect(&requests.FPDFBitmap_FillRect{Bitmap: bitmap, Width: width, Height: height, Color: 0xffffffff})
	_, errDraw := s.FPDF_RenderPageBitmapWithMatrix(&requests.FPDF_RenderPageBitmapWithMatrix{
		Bitmap: bitmap, Page: s.page, Flags: flags,
		Matrix:   structs.FPDF_FS_MATRIX{A: float32(v.a), B: float32(v.b), C: float32(v.c), D: float32(v.d), E: float32(v.e), F: float32(v.f)},
		Clipping: structs.FPDF_FS_RECTF{Right: float32(width), Bottom: float32(height)},
	})
	buffer, errRead := s.FPDFBitmap_GetBuffer(&requests.FPDFBitmap_GetBuffer{Bitmap: bitmap})
	if err := errors.Join(errFill, errDraw, errRead); err != nil {
		return Page{}, err
	}
	if len(buffer.Buffer) < width*height {
		return Page{}, errDamaged
	}
	page.Image = copyOut(buffer.Buffer, width, height, gray)
	// PDFium passes over an image that it cannot decode, and a lost page must not pass for a blank one.
	if drawn, ok := page.Image.(*image.Gray); ok && len(s.pictures) > 0 && bytes.Count(drawn.Pix, []byte{255}) == len(drawn.Pix) {
		return page, s.decodes(s.pictures[0])
	}
	return page, nil
}

func (s *sheet) decodes(p picture) error {
	decoded, err := s.FPDFImageObj_GetBitmap(&requests.FPDFImageObj_GetBitmap{ImageObject: p.object})
	if err != nil {
		return err
	}
	size, err := s.FPDFBitmap_GetWidth(&requests.FPDFBitmap_GetWidth{Bitmap: decoded.Bitmap})
	if err != nil || size.Width == 0 {
		return errDamaged
	}
	_, err = s.FPDFBitmap_Destroy(&requests.FPDFBitmap_Destroy{Bitmap: decoded.Bitmap})
	return err
}

// encoding says whether an image is known to have no colour, and returns it if it is a JPEG file.
func (s *sheet) encoding(p picture) (gray bool, jpeg []byte) {
	filter, err := s.FPDFImageObj_GetImageFilter(&requests.FPDFImageObj_GetImageFilter{ImageObject: p.object})
	if err == nil && filter.ImageFilter == "DCTDecode" {
		if raw, err := s.FPDFImageObj_GetImageDataRaw(&requests.FPDFImageObj_GetImageDataRaw{ImageObject: p.object}); err == nil {
			jpeg = raw.Data
		}
	}
	return err == nil && (filter.ImageFilter == "CCITTFaxDecode" || filter.ImageFilter == "JBIG2Decode"), jpeg
}

// copyOut takes the pixels out of WebAssembly's memory.
func copyOut(buffer []byte, width, height int, gray bool) image.Image {
	bounds, stride := image.Rect(0, 0, width, height), len(buffer)/height
	if !gray && hasColour(buffer) {
		img := image.NewRGBA(bounds)
		for i := range copy(img.Pix, buffer) / 4 {
			img.Pix[4*i+3] = 255
		}
		return img
	}
	img := image.NewGray(bounds)
	for y := range height {
		from, row := buffer[y*stride:], img.Pix[y*width:][:width]
		if gray {
			copy(row, from)
			continue
		}
		for x := range row {
			row[x] = from[4*x]
		}
	}
	return img
}

func hasColour(pixels []byte) bool {
	for ; len(pixels) >= 4; pixels = pixels[4:] {
		if pixels[0] != pixels[1] || pixels[0] != pixels[2] {
			return true
		}
	}
	return false
}
