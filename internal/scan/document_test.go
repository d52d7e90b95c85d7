package scan

import (
	"bytes"
	"fmt"
	"image"
	"os"
	"strings"
	"testing"

	"golang.org/x/image/tiff"
)

func TestUnusualScansAgreeWithImageMagick(t *testing.T) {
	const (
		colour      = "-colorspace sRGB -type TrueColor -channel B -negate +channel "
		transparent = "-alpha set -channel A -evaluate set 60% +channel "
	)
	for name, args := range map[string]string{
		"16-bit gray.tif":       "-depth 16 -compress lzw",
		"16-bit colour.tif":     colour + "-depth 16 -compress zip -define tiff:endian=msb",
		"16-bit.png":            "-depth 16 -define png:bit-depth=16",
		"4-bit.tif":             "-depth 4",
		"palette.tif":           colour + "-colors 12 -type Palette",
		"fax.tif":               "-threshold 50% -compress Group4",
		"CMYK.tif":              colour + "-colorspace CMYK -compress lzw",
		"CMYK in 16 bits.tif":   colour + "-colorspace CMYK -depth 16",
		"CMYK.jpg":              "-blur 0x4 -colorspace CMYK -quality 100",
		"gray with alpha.tif":   transparent + "-compress lzw",
		"colour with alpha.tif": colour + transparent,
		"planes.tif":            colour + "-interlace plane -compress lzw",
		"tiles.tif":             colour + "-colorspace CMYK -define tiff:tile-geometry=32x16 -compress zip",
		"JPEG.tif":              "-blur 0x4 -compress jpeg -quality 100 -define tiff:rows-per-strip=16",
		"colour JPEG.tif":       colour + "-blur 0x4 -compress jpeg -quality 100",
		"樂譜 big.tiff64":         colour,
	} {
		t.Run(name, func(t *testing.T) {
			path := convert(t, sample(t), name, strings.Fields(args)...)
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			expectSame(t, path, convert(t, data, "plain.png", "-colorspace", "sRGB", "-depth", "8"))
		})
	}
}

func TestEachPageOfATIFF(t *testing.T) {
	path := convert(t, sample(t), "volume.TIF", "(", "+clone", "-rotate", "90", ")", "-compress", "lzw")
	if _, _, err := Size(path); err == nil || !strings.Contains(err.Error(), "holds 2 pages") {
		t.Errorf("as one image it gives %v", err)
	}
	document, err := OpenDocument(path)
	if err != nil || document.Len != 2 || !document.Paged {
		t.Fatalf("got %+v, %v", document, err)
	}
	defer document.Close()
	got, err := document.Page(2)
	want, errWant := Open(convert(t, sample(t), "turned.png", "-rotate", "90"))
	if err != nil || errWant != nil {
		t.Fatal(err, errWant)
	}
	expectPixels(t, got, want)
}

func TestRanges(t *testing.T) {
	for typed, want := range map[string]string{
		"": "[1 2 3 4 5 6]", "5-,1, 2–3,2": "[1 2 3 5 6]", "-2": "[1 2]", "１，４－５": "[1 4 5]",
		"7": "no page 7", "2-9": "no page 9", "0": "not a range", "3-2": "not a range", "1,,2": "not a range", "-": "not a range", "1--2": "not a range",
	} {
		var chosen []int
		ranges, err := ParseRanges(typed)
		if err == nil {
			chosen, err = ranges.Of(&Document{Len: 6, Paged: true})
		}
		if got := fmt.Sprint(chosen, err); !strings.Contains(got, want) {
			t.Errorf("%q gives %s; want %s", typed, got, want)
		}
	}
}

func FuzzRanges(f *testing.F) {
	f.Add("1-3,7,10-")
	f.Fuzz(func(t *testing.T, typed string) {
		ranges, err := ParseRanges(typed)
		if chosen, errOf := ranges.Of(&Document{Len: 12, Paged: true}); err == nil && errOf == nil && len(chosen) == 0 {
			t.Errorf("%q is accepted, and chooses nothing", typed)
		}
	})
}

func FuzzTIFF(f *testing.F) {
	for _, img := range []image.Image{noise(3, 2), image.NewNRGBA(image.Rect(0, 0, 2, 2)), image.NewGray16(image.Rect(0, 0, 2, 2))} {
		var file bytes.Buffer
		if err := tiff.Encode(&file, img, nil); err != nil {
			f.Fatal(err)
		}
		f.Add(file.Bytes())
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := single(inMemory(data))
		if err != nil || p.stored.X*p.stored.Y > 1<<16 {
			return
		}
		if img, err := p.open(); err == nil && img.Bounds().Size() != p.turn.size(p.stored) {
			t.Errorf("the header says %v, and the image is %v", p.stored, img.Bounds())
		}
	})
}
