package iiif

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"image"
	"image/jpeg"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"golang.org/x/image/draw"

	"variorum/edition"
	"variorum/internal/scan"
)

// Publisher writes scans into a site.
type Publisher struct {
	// Dir is the edition's folder. Base is the address of the site and ends with a slash.
	Dir, Base string

	// decoding lets one large scan be in memory at a time.
	decoding sync.Mutex
}

// Publish writes a page's files.
func (p *Publisher) Publish(ctx context.Context, witness string, page edition.Page, write func(path string, data []byte) error) error {
	file, folder := filepath.Join(p.Dir, filepath.FromSlash(page.File)), stem(witness, page)
	if !tiled(page) {
		data, err := os.ReadFile(file)
		if err != nil {
			return err
		}
		return write(folder+extension(page), data)
	}
	p.decoding.Lock()
	defer p.decoding.Unlock()
	img, err := scan.Open(file)
	if err != nil {
		return err
	}
	save := func(path string, part image.Image) error {
		var data bytes.Buffer
		if err := jpeg.Encode(&data, part, &jpeg.Options{Quality: 85}); err != nil {
			return fmt.Errorf("%s: %w", page.File, err)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		return write(folder+path, data.Bytes())
	}
	var reduced *image.RGBA
	for _, level := range levels(page.Width, page.Height) {
		reduced = reduce(img, level)
		if err := saveLevel(reduced, level, page, save); err != nil {
			return err
		}
		img = reduced
	}
	info, err := json.Marshal(p.info(witness, page))
	if err != nil {
		return err
	}
	return write(folder+"/info.json", info)
}

// reduce takes the scan, or the level before. JPEG has no transparency, so it paints on white.
func reduce(from image.Image, to level) *image.RGBA {
	canvas := image.NewRGBA(image.Rect(0, 0, to.width, to.height))
	if to.factor > 1 {
		draw.ApproxBiLinear.Scale(canvas, canvas.Rect, from, from.Bounds(), draw.Src, nil)
		return canvas
	}
	draw.Draw(canvas, canvas.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(canvas, canvas.Rect, from, from.Bounds().Min, draw.Over)
	return canvas
}

func saveLevel(img *image.RGBA, l level, page edition.Page, save func(string, image.Image) error) error {
	if err := save(l.wholePath(), img); err != nil || max(l.width, l.height) <= tileSize {
		return err
	}
	for y := 0; y < l.height; y += tileSize {
		for x := 0; x < l.width; x += tileSize {
			tile, _, path := l.tile(page, x, y)
			if err := save(path, img.SubImage(tile)); err != nil {
				return err
			}
		}
	}
	return nil
}

type object = map[string]any

func (p *Publisher) info(witness string, page edition.Page) any {
	var factors []int
	var sizes []object
	for _, level := range levels(page.Width, page.Height) {
		factors = append(factors, level.factor)
		sizes = append(sizes, object{"width": level.width, "height": level.height})
	}
	slices.Reverse(sizes)
	return object{
		"@context": "http://iiif.io/api/image/3/context.json", "protocol": "http://iiif.io/api/image",
		"id": p.Base + Describe(witness, page).Service, "type": "ImageService3", "profile": "level0",
		"width": page.Width, "height": page.Height, "sizes": sizes,
		"tiles": []object{{"width": tileSize, "height": tileSize, "scaleFactors": factors}},
	}
}
