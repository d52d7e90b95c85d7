// Package scan opens page images, turned upright as their EXIF orientation asks.
package scan

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	_ "image/jpeg" // each of these registers its decoder
	_ "image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	_ "golang.org/x/image/tiff"
	_ "golang.org/x/image/webp"
)

// MaxPixels is the size of the largest image that is opened: an A2 sheet at 600 dpi.
const MaxPixels = 150_000_000

// IsImage reports whether a file's name has the extension of a format that [Open] reads.
func IsImage(name string) bool {
	return slices.Contains([]string{".png", ".jpg", ".jpeg", ".tif", ".tiff", ".webp"}, strings.ToLower(filepath.Ext(name)))
}

// Open reads an image file. An error names the file.
func Open(path string) (image.Image, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	img, err := Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return img, nil
}

// Decode reads a PNG, JPEG, TIFF or WebP image.
func Decode(data []byte) (image.Image, error) {
	_, turn, err := header(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	img, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, unreadable(err)
	}
	return turn.apply(img), nil
}

// Size returns the size of the image that [Open] would give, from the file's header alone.
func Size(path string) (width, height int, err error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, 0, err
	}
	defer func() { _ = file.Close() }() // it was only read
	size, turn, err := header(file)
	if err != nil {
		return 0, 0, fmt.Errorf("%s: %w", path, err)
	}
	size = turn.size(size)
	return size.X, size.Y, nil
}

type source interface {
	io.ReadSeeker
	io.ReaderAt
}

func header(r source) (image.Point, orientation, error) {
	config, format, err := image.DecodeConfig(r)
	switch {
	case errors.Is(err, image.ErrFormat):
		return image.Point{}, 0, notAnImage(r)
	case err != nil:
		return image.Point{}, 0, unreadable(err)
	case config.Width < 1 || config.Height < 1:
		return image.Point{}, 0, unreadable(errors.New("it has no pixels"))
	case config.Width > MaxPixels/config.Height:
		return image.Point{}, 0, fmt.Errorf("the image is %d by %d pixels; reduce it to under %d megapixels", config.Width, config.Height, MaxPixels/1_000_000)
	}
	return image.Pt(config.Width, config.Height), readOrientation(r, format), nil
}

func notAnImage(r io.ReaderAt) error {
	start := make([]byte, 64)
	n, _ := r.ReadAt(start, 0) // a short file is judged by what there is
	switch {
	case n == 0:
		return errors.New("the file is empty; copy the scan again")
	case bytes.HasPrefix(start, []byte("version https://git-lfs")):
		return errors.New("this is a Git LFS pointer, not the image itself; run `git lfs pull`")
	case bytes.HasPrefix(start, []byte("%PDF")):
		return errors.New("this is a PDF; export its pages as PNG, JPEG, TIFF or WebP")
	}
	return errors.New("this is not a PNG, JPEG, TIFF or WebP image; convert it to one of those")
}

func unreadable(cause error) error {
	return fmt.Errorf("the image is damaged or of an unusual kind (%w); copy it again, or save it as PNG", cause)
}
