package iiif

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"path/filepath"
	"testing"

	"golang.org/x/image/tiff"

	"variorum/edition"
	"variorum/internal/testenv"
)

// The addresses are worked out from info.json as the IIIF implementation notes tell a viewer to.
func TestEveryTileThatAViewerAsksForIsThere(t *testing.T) {
	for _, size := range [][2]int{{1025, 513}, {512, 1024}, {300, 200}} {
		width, height := size[0], size[1]
		scan := image.NewGray(image.Rect(0, 0, width, height))
		for i := range scan.Pix {
			scan.Pix[i] = uint8(i % width * 255 / width)
		}
		var data bytes.Buffer
		if err := tiff.Encode(&data, scan, nil); err != nil {
			t.Fatal(err)
		}
		p, page, files := &Publisher{Dir: t.TempDir(), Base: "/"}, edition.Page{ID: "p", File: "p.tif", Width: width, Height: height}, map[string][]byte{}
		testenv.WriteFile(t, filepath.Join(p.Dir, page.File), data.String())
		if err := p.Publish(t.Context(), "w", page, func(path string, data []byte) error { files[path] = data; return nil }); err != nil {
			t.Fatal(err)
		}
		described := Describe("w", page)
		var info struct {
			Tiles []struct {
				Width        int
				ScaleFactors []int
			}
		}
		if err := json.Unmarshal(files[described.Service+"/info.json"], &info); err != nil {
			t.Fatal(err)
		}
		if files[described.URL] == nil || files[described.Thumbnail] == nil || files[FullPath("w", page)] == nil {
			t.Errorf("%v: a whole image is missing", size)
		}
		for _, factor := range info.Tiles[0].ScaleFactors {
			step := info.Tiles[0].Width * factor
			for y := 0; y < height; y += step {
				for x := 0; x < width; x += step {
					w, h := min(step, width-x), min(step, height-y)
					small := image.Pt((w+factor-1)/factor, (h+factor-1)/factor)
					region, scaled := fmt.Sprintf("%d,%d,%d,%d", x, y, w, h), fmt.Sprintf("%d,%d", small.X, small.Y)
					if w == width && h == height {
						region = "full"
					}
					if small == image.Pt(width, height) {
						scaled = "max"
					}
					path := described.Service + "/" + region + "/" + scaled + "/0/default.jpg"
					tile, err := jpeg.Decode(bytes.NewReader(files[path]))
					if err != nil || tile.Bounds().Size() != small {
						t.Fatalf("%v: %s is missing or of the wrong size: %v", size, path, err)
					}
					got, want := int(color.GrayModel.Convert(tile.At(0, 0)).(color.Gray).Y), x*255/width
					if got < want-4 || got > want+4 {
						t.Errorf("%v: %s starts with grey %d, want %d", size, path, got, want)
					}
				}
			}
		}
	}
}
