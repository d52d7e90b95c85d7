package tiff

import (
	"bytes"
	"errors"
	"image"
	"image/draw"
	"image/jpeg"

	"golang.org/x/image/tiff"
)

// The values of the tags for colour and compression.
const (
	whiteIsZero, blackIsZero, rgb, palette, cmyk = 0, 1, 2, 3, 5

	compressedJPEG = 7
)

// Page is one image of a file, not yet decoded.
type Page struct {
	Width, Height int
	// Orientation is as in EXIF, from 1 (upright) to 8.
	Orientation int

	file *File
	tags directory
}

// Page reads the directory of a page, counted from 1.
func (f *File) Page(n int) (*Page, error) {
	tags, _, err := f.directory(f.pages[n-1], knownTags...)
	if err != nil {
		return nil, err
	}
	p := &Page{tags.first(tagWidth, 0), tags.first(tagHeight, 0), tags.first(tagOrientation, 1), f, tags}
	const mostPadding = 4096
	if width, height := p.block(); width > p.Width+mostPadding || height > p.Height+mostPadding || width < 1 || height < 1 {
		return nil, errDirectory
	}
	if p.Orientation < 1 || p.Orientation > 8 {
		p.Orientation = 1
	}
	return p, nil
}

// block returns the size of a tile or strip.
func (p *Page) block() (width, height int) {
	if p.tags.first(tagTileWidth, 0) > 0 {
		return p.tags.first(tagTileWidth, 0), p.tags.first(tagTileHeight, 0)
	}
	rows := p.tags.first(tagStripRows, 0)
	if rows < 1 || rows > p.Height {
		rows = p.Height
	}
	return p.Width, rows
}

// blockTags returns the tags that say where the blocks start, and how long they are.
func (p *Page) blockTags() (starts, sizes uint16) {
	if p.tags.first(tagTileWidth, 0) > 0 {
		return tagTileStarts, tagTileSizes
	}
	return tagStripStarts, tagStripSizes
}

// Decode returns the pixels as they are stored. The caller has checked that their number is bearable.
func (p *Page) Decode() (image.Image, error) {
	if p.tags.first(tagCompression, 1) == compressedJPEG {
		return p.decodeJPEG()
	}
	samples, bits := p.tags.first(tagSamples, 1), p.tags.first(tagBits, 1)
	usual := samples == 1 || samples == 3 && p.tags.first(tagPlanar, 1) == 1 && p.tags.first(tagPhotometric, 0) == rgb
	if usual && (bits == 1 && samples == 1 || bits == 8) && p.tags.first(tagPhotometric, 0) <= palette {
		return tiff.Decode(p.file.under(p.tags))
	}
	return p.decodeSamples()
}

// decodeJPEG reads blocks that are each a JPEG file, bar the tables that they share.
func (p *Page) decodeJPEG() (image.Image, error) {
	var tables []byte
	for _, b := range p.tags[tagJPEGTables] {
		tables = append(tables, byte(b&0xff))
	}
	whole := image.NewRGBA(image.Rect(0, 0, p.Width, p.Height))
	width, height := p.block()
	across, down := (p.Width+width-1)/width, (p.Height+height-1)/height
	starts, sizes := p.blockTags()
	if min(len(p.tags[starts]), len(p.tags[sizes])) < across*down {
		return nil, errDirectory
	}
	for i := range across * down {
		data, err := p.file.bytes(p.tags[starts][i], p.tags[sizes][i])
		if err != nil {
			return nil, err
		}
		const marker = 2
		if len(tables) > 2*marker && len(data) > marker {
			data = append(bytes.Clone(tables[:len(tables)-marker]), data[marker:]...)
		}
		if config, err := jpeg.DecodeConfig(bytes.NewReader(data)); err != nil || config.Width > width+16 || config.Height > height+16 {
			return nil, errors.Join(err, errDirectory)
		}
		block, err := jpeg.Decode(bytes.NewReader(data))
		if err != nil {
			return nil, err
		}
		draw.Draw(whole, image.Rect(0, 0, width, height).Add(image.Pt(i%across*width, i/across*height)), block, image.Point{}, draw.Src)
	}
	return whole, nil
}
