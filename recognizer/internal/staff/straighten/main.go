// Straighten writes pictures of single staves as the reader sees them, for training:
//
//	straighten FOLDER IMAGE…
//
// Each becomes FOLDER/<name>.png, with bright ink, 12 pixels to a space and 14 spaces high.
package main

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"log"
	"os"
	"path/filepath"
	"strings"

	"variorum/internal/scan"
	"variorum/recognizer/internal/ink"
	"variorum/recognizer/internal/staff"
)

func main() {
	if len(os.Args) < 3 {
		log.Fatal("usage: straighten FOLDER IMAGE…")
	}
	for _, file := range os.Args[2:] {
		name := strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
		if err := straighten(file, filepath.Join(os.Args[1], name+".png")); err != nil {
			log.Print(err)
		}
	}
}

func straighten(from, to string) error {
	img, err := scan.Open(from)
	if err != nil {
		return err
	}
	page := ink.Darkness(img)
	course, found := staff.Trace(page)
	if !found {
		return fmt.Errorf("%s shows no staff", from)
	}
	strip := staff.Straighten(page, course, 12, 14)
	gray := image.NewGray(image.Rect(0, 0, strip.Width, strip.Height))
	for i, shade := range strip.Pix {
		gray.Pix[i] = uint8(255 * shade)
	}
	var file bytes.Buffer
	if err := png.Encode(&file, gray); err != nil {
		return err
	}
	return os.WriteFile(to, file.Bytes(), 0o644)
}
