// Package scan opens page images, turned upright as their EXIF orientation asks, and the files
// that hold many: PDF and TIFF.
package scan

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	_ "image/jpeg" // each of these registers its decoder
	_ "image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	_ "golang.org/x/image/webp"

	"variorum/internal/scan/tiff"
)

// The limits of what is opened.
const (
	// MaxPixels is an A2 sheet at 600 dpi.
	MaxPixels = 150_000_000
	// MaxBytes is the size of a file. PDFium and TIFF's offsets reach little further.
	MaxBytes = 4_000_000_000
	// MaxPages is the length of a PDF or TIFF.
	MaxPages = 10_000
)

// Formats names what [OpenDocument] reads, for messages.
const Formats = "PDF, PNG, JPEG, TIFF or WebP"

// IsImage reports whether a file's name has the extension of a format that [Open] reads.
func IsImage(name string) bool {
	return slices.Contains([]string{".png", ".jpg", ".jpeg", ".tif", ".tiff", ".webp"}, strings.ToLower(filepath.Ext(name)))
}

// IsDocument reports whether a file's name has the extension of a format that [OpenDocument] reads.
func IsDocument(name string) bool {
	return IsImage(name) || strings.EqualFold(filepath.Ext(name), ".pdf")
}

// Open reads an image file of one page. An error names the file.
func Open(path string) (img image.Image, err error) {
	err = withSingle(path, func(p picture) error {
		img, err = p.open()
		return err
	})
	return img, err
}

// Decode reads a PNG, JPEG, TIFF or WebP image of one page.
func Decode(data []byte) (image.Image, error) {
	p, err := single(inMemory(data))
	if err != nil {
		return nil, err
	}
	return p.open()
}

// Size returns the size of the image that [Open] would give, from the file's header alone.
func Size(path string) (width, height int, err error) {
	err = withSingle(path, func(p picture) error {
		size := p.turn.size(p.stored)
		width, height = size.X, size.Y
		return nil
	})
	return width, height, err
}

func inMemory(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func openFile(path string) (*os.File, *io.SectionReader, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, os.ErrNotExist):
		return nil, nil, fmt.Errorf("%s: %w; check its name", path, os.ErrNotExist)
	case err != nil:
		return nil, nil, err
	case !info.Mode().IsRegular():
		return nil, nil, fmt.Errorf("%s: this is not a file; name a scan", path)
	case info.Size() > MaxBytes:
		return nil, nil, fmt.Errorf("%s: the file has %d MB; divide or reduce it to under %d MB", path, info.Size()/1_000_000, MaxBytes/1_000_000)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	return file, io.NewSectionReader(file, 0, info.Size()), nil
}

func withSingle(path string, use func(picture) error) error {
	file, content, err := openFile(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it was only read
	p, err := single(content)
	if err == nil {
		err = use(p)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// picture is an image of which only the header has been read.
type picture struct {
	stored image.Point
	turn   orientation
	decode func() (image.Image, error)
}

const takeApart = "take its pages out with `variorum add WITNESS FILE`"

func single(file *io.SectionReader) (picture, error) {
	start := opening(file)
	if tiff.Is(start) {
		pages, err := tiff.Open(file, MaxPages)
		if err != nil {
			return picture{}, unreadable(err)
		}
		if pages.Len() > 1 {
			return picture{}, fmt.Errorf("this TIFF holds %d pages, not one; %s", pages.Len(), takeApart)
		}
		return tiffPage(pages, 1)
	}
	again := func() io.ReadSeeker { return io.NewSectionReader(file, 0, file.Size()) }
	config, format, err := image.DecodeConfig(again())
	if errors.Is(err, image.ErrFormat) {
		return picture{}, notAnImage(start)
	} else if err != nil {
		return picture{}, unreadable(err)
	}
	return picture{image.Pt(config.Width, config.Height), readOrientation(again(), format), func() (image.Image, error) {
		img, _, err := image.Decode(again())
		return img, err
	}}.checked()
}

func tiffPage(pages *tiff.File, n int) (picture, error) {
	page, err := pages.Page(n)
	if err != nil {
		return picture{}, unreadable(err)
	}
	return picture{image.Pt(page.Width, page.Height), orientation(page.Orientation), page.Decode}.checked()
}

func (p picture) checked() (picture, error) {
	switch {
	case p.stored.X < 1 || p.stored.Y < 1:
		return p, unreadable(errors.New("it has no pixels"))
	case p.stored.X > MaxPixels/p.stored.Y:
		return p, fmt.Errorf("the image is %d by %d pixels; reduce it to under %d megapixels", p.stored.X, p.stored.Y, MaxPixels/1_000_000)
	}
	return p, nil
}

func (p picture) open() (image.Image, error) {
	img, err := p.decode()
	if err != nil {
		return nil, unreadable(err)
	}
	return p.turn.apply(grayIfSo(img)), nil
}

// grayIfSo unpacks a palette of grays, since everything that reads pixels is far quicker on gray.
func grayIfSo(img image.Image) image.Image {
	indexed, ok := img.(*image.Paletted)
	if !ok {
		return img
	}
	var levels [256]uint8
	for i, c := range indexed.Palette[:min(len(indexed.Palette), len(levels))] {
		shade, _ := color.RGBAModel.Convert(c).(color.RGBA)
		if shade != (color.RGBA{shade.R, shade.R, shade.R, 255}) {
			return img
		}
		levels[i] = shade.R
	}
	for i, index := range indexed.Pix {
		indexed.Pix[i] = levels[index]
	}
	return &image.Gray{Pix: indexed.Pix, Stride: indexed.Stride, Rect: indexed.Rect}
}

// opening returns the first kilobyte, anywhere in which a PDF's signature may stand.
func opening(file *io.SectionReader) []byte {
	start := make([]byte, 1024)
	n, _ := file.ReadAt(start, 0) // a short file is judged by what there is
	return start[:n]
}

func isPDF(start []byte) bool {
	return bytes.HasPrefix(start, []byte("%PDF")) || bytes.Contains(start, []byte("%PDF-1.")) && !tiff.Is(start) && start[0] < 0x80
}

func notAnImage(start []byte) error {
	switch text := bytes.ToLower(bytes.TrimSpace(start)); {
	case len(start) == 0:
		return errors.New("the file is empty; copy the scan again")
	case bytes.HasPrefix(text, []byte("version https://git-lfs")):
		return errors.New("this is a Git LFS pointer, not the scan itself; run `git lfs pull`")
	case isPDF(start):
		return errors.New("this is a PDF, not an image; " + takeApart)
	case bytes.HasPrefix(text, []byte("<!doctype html")), bytes.HasPrefix(text, []byte("<html")):
		return errors.New("this is a web page that was saved under a scan's name; download the scan itself")
	}
	return errors.New("this is not a " + Formats + " file; convert it to one of those")
}

func unreadable(cause error) error {
	return fmt.Errorf("the image is damaged or of an unusual kind (%w); copy it again, or save it as PNG", cause)
}
