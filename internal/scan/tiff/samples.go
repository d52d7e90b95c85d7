package tiff

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"maps"
	"slices"

	"golang.org/x/image/tiff"
)

// inks gives the number of samples that make a colour. One more may be its opacity.
var inks = map[int]int{whiteIsZero: 1, blackIsZero: 1, palette: 1, rgb: 3, cmyk: 4}

// decodeSamples reads any layout of unsigned samples, to 8 bits of each colour.
func (p *Page) decodeSamples() (image.Image, error) {
	samples, bits, space := p.tags.first(tagSamples, 1), p.tags.first(tagBits, 1), p.tags.first(tagPhotometric, blackIsZero)
	switch {
	case inks[space] == 0:
		return nil, errors.New("its colours are neither gray, RGB nor CMYK")
	case !slices.Contains([]int{1, 2, 4, 8, 16}, bits) || p.tags.first(tagFormat, 1) != 1:
		return nil, fmt.Errorf("it has %d bits to a sample, or signed ones", bits)
	case samples < inks[space] || samples > inks[space]+1, space == palette && len(p.tags[tagColourMap]) != 3<<bits:
		return nil, errDirectory
	}
	count := 1
	if p.tags.first(tagPlanar, 1) == 2 {
		count = samples
	}
	planes, each := make([]*image.Gray, count), samples/count
	for i := range planes {
		var err error
		if planes[i], err = p.plane(i, count, each*bits); err != nil {
			return nil, err
		}
	}
	img := image.NewRGBA(image.Rect(0, 0, p.Width, p.Height))
	rows, pixel, paint := make([][]uint16, count), make([]int, samples), p.painter(space, bits)
	for i := range rows {
		rows[i] = make([]uint16, p.Width*each)
	}
	for y := range p.Height {
		for i, plane := range planes {
			p.unpack(plane.Pix[y*plane.Stride:], rows[i], each, bits)
		}
		for x := range p.Width {
			for i := range pixel {
				pixel[i] = int(rows[i/each][x*each+i%each])
			}
			img.SetRGBA(x, y, paint(pixel))
		}
	}
	return img, nil
}

// plane returns the bytes of one plane of so many, by passing them off as a gray image.
func (p *Page) plane(i, count, bitsPerPixel int) (*image.Gray, error) {
	tags := maps.Clone(p.tags)
	for _, tag := range []uint16{tagSamples, tagPlanar, tagPredictor, tagColourMap, tagExtra} {
		delete(tags, tag)
	}
	tags[tagBits], tags[tagPhotometric] = []int64{8}, []int64{blackIsZero}
	for _, tag := range []uint16{tagWidth, tagTileWidth} {
		if width := tags.first(tag, 0); width > 0 {
			tags[tag] = []int64{int64((width*bitsPerPixel + 7) / 8)}
		}
	}
	starts, sizes := p.blockTags()
	for _, tag := range []uint16{starts, sizes} {
		blocks := len(tags[tag]) / count
		tags[tag] = tags[tag][i*blocks:][:blocks]
	}
	img, err := tiff.Decode(p.file.under(tags))
	if gray, ok := img.(*image.Gray); ok && err == nil {
		return gray, nil
	}
	return nil, errors.Join(err, errDirectory)
}

// unpack fills a row with its samples, of which each pixel has so many.
func (p *Page) unpack(from []byte, row []uint16, each, bits int) {
	most := uint16(1<<bits - 1)
	for i := range row {
		if bits == 16 {
			row[i] = p.file.order.Uint16(from[2*i:])
		} else {
			row[i] = uint16(from[i*bits/8]) >> (8 - bits - i*bits%8) & most
		}
	}
	const differences = 2
	if width, _ := p.block(); p.tags.first(tagPredictor, 1) == differences {
		for part := range slices.Chunk(row, width*each) {
			for i := each; i < len(part); i++ {
				part[i] = (part[i] + part[i-each]) & most
			}
		}
	}
}

// painter returns what turns a pixel's samples into its colour.
func (p *Page) painter(space, bits int) func(samples []int) color.RGBA {
	const premultiplied, opacity = 1, 2
	most, extra, colours := 1<<bits-1, p.tags.first(tagExtra, 0), p.tags[tagColourMap]
	return func(samples []int) color.RGBA {
		level := func(i int) int { return (samples[i]*255 + most/2) / most }
		var c [3]int
		alpha := 255
		if len(samples) > inks[space] && (extra == premultiplied || extra == opacity) {
			alpha = level(inks[space])
		}
		for i := range c {
			switch space {
			case whiteIsZero:
				c[i] = 255 - level(0)
			case blackIsZero:
				c[i] = level(0)
			case palette:
				c[i] = int(colours[i<<bits+samples[0]] >> 8 & 0xff)
			case rgb:
				c[i] = level(i)
			case cmyk:
				c[i] = (255 - level(i)) * (255 - level(3)) / 255
			}
			if extra == opacity {
				c[i] = c[i] * alpha / 255
			}
			c[i] = min(c[i], alpha)
		}
		return color.RGBA{uint8(c[0] & 0xff), uint8(c[1] & 0xff), uint8(c[2] & 0xff), uint8(alpha & 0xff)}
	}
}
