package scan

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"slices"

	"variorum/internal/scan/pdf"
	"variorum/internal/scan/tiff"
)

// Document is a file of one page or many. Only the page that is asked for is in memory. It is
// safe for concurrent use.
type Document struct {
	// Len is the number of pages.
	Len int
	// Paged says that the file is a PDF or a TIFF of several pages, and so is no page itself.
	Paged bool

	// page returns an image, and the JPEG file that it is if that stands in the document.
	page  func(n int) (image.Image, []byte, error)
	close func()
}

// OpenDocument opens a PDF or an image. An error names the file.
func OpenDocument(path string) (*Document, error) {
	file, content, err := openFile(path)
	if err != nil {
		return nil, err
	}
	d, err := document(content)
	if err != nil {
		_ = file.Close() // it was only read
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	free := d.close
	d.close = func() {
		free()
		_ = file.Close()
	}
	return d, nil
}

// DecodeDocument is [OpenDocument] for a file in memory.
func DecodeDocument(data []byte) (*Document, error) { return document(inMemory(data)) }

func document(file *io.SectionReader) (*Document, error) {
	d := &Document{Len: 1, close: func() {}}
	var header func(n int) (picture, error)
	switch start := opening(file); {
	case isPDF(start):
		opened, err := pdf.Open(file, MaxPixels)
		if err != nil {
			return nil, err
		}
		d.Len, d.Paged, d.close = opened.Len(), true, opened.Close
		d.page = func(n int) (image.Image, []byte, error) { return pdfPage(opened, n) }
	case tiff.Is(start):
		opened, err := tiff.Open(file, MaxPages)
		if err != nil {
			return nil, unreadable(err)
		}
		d.Len, d.Paged = opened.Len(), opened.Len() > 1
		header = func(n int) (picture, error) { return tiffPage(opened, n) }
	default:
		header = func(int) (picture, error) { return single(file) }
	}
	if d.Len > MaxPages {
		d.Close()
		return nil, fmt.Errorf("the file has more than %d pages; divide it into volumes", MaxPages)
	}
	if header == nil {
		return d, nil
	}
	d.page = func(n int) (image.Image, []byte, error) {
		p, err := header(n)
		if err != nil {
			return nil, nil, err
		}
		img, err := p.open()
		return img, nil, err
	}
	if _, err := header(1); err != nil && !d.Paged {
		return nil, err
	}
	return d, nil
}

// pdfPage prefers the JPEG file that a page was made from, if the page shows just that.
func pdfPage(document *pdf.Document, n int) (image.Image, []byte, error) {
	page, err := document.Page(n)
	if page.JPEG != nil {
		if stored, err := Decode(page.JPEG); err == nil && alike(stored, page.Image) {
			return stored, page.JPEG, nil
		}
	}
	return page.Image, nil, err
}

// alike allows for the rounding by which decoders of JPEG differ.
func alike(a, b image.Image) bool {
	if a.Bounds() != b.Bounds() {
		return false
	}
	const step, far = 7, 32
	seen, unlike := 0, 0
	for y := 0; y < a.Bounds().Dy(); y += step {
		for x := y % step; x < a.Bounds().Dx(); x += step {
			if seen++; abs(shade(a.At(x, y))-shade(b.At(x, y))) > far {
				unlike++
			}
		}
	}
	return unlike*5000 <= seen
}

func shade(c color.Color) int {
	gray, _ := color.GrayModel.Convert(c).(color.Gray)
	return int(gray.Y)
}

func abs(n int) int { return max(n, -n) }

// Close frees the document.
func (d *Document) Close() { d.close() }

// Page returns a page, counted from 1.
func (d *Document) Page(n int) (image.Image, error) {
	if n < 1 || n > d.Len {
		return nil, fmt.Errorf("there is no such page; choose among 1-%d", d.Len)
	}
	img, _, err := d.page(n)
	return img, err
}

// File returns a page as a file that [Open] reads to the same pixels, and its extension. That is
// the JPEG file that a PDF's page was made from, and otherwise PNG.
func (d *Document) File(n int) (data []byte, extension string, err error) {
	img, stored, err := d.page(n)
	if err != nil || stored != nil {
		return stored, ".jpg", err
	}
	var file bytes.Buffer
	err = png.Encode(&file, compact(img))
	return file.Bytes(), ".png", err
}

// compact returns an image in the form that PNG stores best: one bit to a pixel if it has two
// shades. It reuses the image's memory.
func compact(img image.Image) image.Image {
	gray, ok := img.(*image.Gray)
	if !ok {
		return img
	}
	dark, light := slices.Min(gray.Pix), slices.Max(gray.Pix)
	if slices.ContainsFunc(gray.Pix, func(level uint8) bool { return level != dark && level != light }) {
		return img
	}
	for i, level := range gray.Pix {
		gray.Pix[i] = min(level-dark, 1)
	}
	return &image.Paletted{Pix: gray.Pix, Stride: gray.Stride, Rect: gray.Rect, Palette: color.Palette{color.Gray{dark}, color.Gray{light}}}
}

// PageName names a page of a document, in the form that PDF viewers follow.
func PageName(file string, n int) string { return fmt.Sprintf("%s#page=%d", file, n) }
