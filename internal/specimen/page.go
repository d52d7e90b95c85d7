package main

import (
	"errors"
	"hash/fnv"
	"image"
	"image/color"
	"math"
	"math/rand/v2"

	"github.com/go-text/typesetting/font"
	"golang.org/x/image/draw"
	"golang.org/x/image/vector"

	"variorum/edition"
	"variorum/internal/notation"
)

// page is ink on a sheet. Its irregularities are seeded, so drawing again gives the same bytes.
type page struct {
	id     string
	font   *font.Face
	ink    *image.Alpha
	random *rand.Rand
	// err gathers the characters that the font lacks.
	err error
}

// shape is closed polygons, filled by the non-zero rule.
type shape = [][][2]float64

func newPage(id, witness string, face *font.Face) *page {
	seed := fnv.New64a()
	seed.Write([]byte(witness + id))
	return &page{id: id, font: face, ink: image.NewAlpha(image.Rect(0, 0, pageWidth, pageHeight)), random: rand.New(rand.NewPCG(seed.Sum64(), 0))}
}

// fill inks a shape and returns its bounds.
func (p *page) fill(s shape) image.Rectangle {
	var bounds image.Rectangle
	for _, polygon := range s {
		for _, point := range polygon {
			bounds = bounds.Union(image.Rect(int(point[0]), int(point[1]), int(point[0])+1, int(point[1])+1))
		}
	}
	raster := vector.NewRasterizer(bounds.Dx(), bounds.Dy())
	for _, polygon := range s {
		to := raster.MoveTo
		for _, point := range polygon {
			to(float32(point[0])-float32(bounds.Min.X), float32(point[1])-float32(bounds.Min.Y))
			to = raster.LineTo
		}
		raster.ClosePath()
	}
	raster.Draw(p.ink, bounds, image.Opaque, image.Point{})
	return bounds
}

func (p *page) rule(x0, y0, x1, y1 float64) { p.fill(shape{{{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}}}) }

func (p *page) frame() {
	const thick = 9
	p.rule(frameLeft-thick, frameTop-thick, frameRight+thick, frameTop)
	p.rule(frameLeft-thick, frameBottom, frameRight+thick, frameBottom+thick)
	p.rule(frameLeft-thick, frameTop, frameLeft, frameBottom)
	p.rule(frameRight, frameTop, frameRight+thick, frameBottom)
	for column := 1; column < columns; column++ {
		x := float64(frameRight - column*columnWidth)
		p.rule(x-0.7, frameTop, x+0.7, frameBottom)
	}
}

// glyph draws a glyph about a centre, a little askew as a cutter would, and returns its zone.
func (p *page) glyph(g notation.Glyph, x, y, size float64) edition.Box {
	x, y = x+p.random.NormFloat64(), y+p.random.NormFloat64()*0.6
	sin, cos := math.Sincos(p.random.NormFloat64() * 0.02)
	place := func(u, v float64) [2]float64 {
		u, v = (u-0.5)*size, (v-0.5)*size
		return [2]float64{x + u*cos - v*sin, y + u*sin + v*cos}
	}
	bounds := p.fill(transform(g.Outlines(), place))
	for _, letter := range g.Letters {
		outline, _, err := letterShape(p.font, []rune(letter.Text)[0])
		p.err = errors.Join(p.err, err)
		bounds = bounds.Union(p.fill(transform(outline, func(u, v float64) [2]float64 {
			return place(letter.X+u*letter.Width, letter.Y+v*letter.Height)
		})))
	}
	bounds = bounds.Inset(-3)
	return edition.Box{bounds.Min.X, bounds.Min.Y, bounds.Max.X, bounds.Max.Y}
}

// caption writes a line of Latin letters under the frame.
func (p *page) caption(text string) {
	const size = 25
	x := float64(frameLeft)
	for _, r := range text {
		outline, advance, err := letterShape(p.font, r)
		p.err = errors.Join(p.err, err)
		// Struck twice, so that wear leaves it legible.
		for _, shift := range []float64{0, 1} {
			p.fill(transform(outline, func(u, v float64) [2]float64 {
				return [2]float64{x + shift + u*size, frameBottom + 24 + shift + v*size}
			}))
		}
		x += advance*size + 1
	}
}

// blot spills ink on the lower left of a sign, where it can pass for a stroke.
func (p *page) blot(box edition.Box) {
	x, y := float64(box[0])+0.3*float64(box.Width()), float64(box[1])+0.62*float64(box.Height())
	var rim [][2]float64
	for step := range 14 {
		sin, cos := math.Sincos(float64(step) * math.Pi / 7)
		radius := 6 + 5*p.random.Float64()
		rim = append(rim, [2]float64{x + radius*cos, y + radius*sin})
	}
	p.fill(shape{rim})
}

func transform(s shape, move func(u, v float64) [2]float64) shape {
	moved := make(shape, len(s))
	for i, polygon := range s {
		for _, point := range polygon {
			moved[i] = append(moved[i], move(point[0], point[1]))
		}
	}
	return moved
}

// print spreads the ink unevenly, as a worn block does, onto paper. Four tones keep the file small.
func (p *page) print(wear float64) *image.Paletted {
	coarse, fine := p.noise(40), p.noise(3)
	tones := color.Palette{color.RGBA{247, 242, 230, 255}, color.RGBA{176, 170, 160, 255}, color.RGBA{100, 95, 88, 255}, color.RGBA{30, 27, 24, 255}}
	sheet := image.NewPaletted(p.ink.Rect, tones)
	for y := range p.ink.Rect.Dy() {
		for x := range p.ink.Rect.Dx() {
			spread := 0.0
			for dy := -1; dy <= 1; dy++ {
				for dx := -1; dx <= 1; dx++ {
					spread += float64(p.ink.AlphaAt(x+dx, y+dy).A) / 255 / 9
				}
			}
			unevenness := (float64(coarse.GrayAt(x, y).Y)+float64(fine.GrayAt(x, y).Y))/255 - 1
			if spread > 0 {
				darkness := (spread-0.27+0.5*wear*unevenness)*3.5 + 0.5
				sheet.SetColorIndex(x, y, uint8(math.Round(3*min(max(darkness, 0), 1))))
			}
		}
	}
	return sheet
}

// noise is smooth, with a grain of so many pixels.
func (p *page) noise(grain int) *image.Gray {
	small := image.NewGray(image.Rect(0, 0, p.ink.Rect.Dx()/grain, p.ink.Rect.Dy()/grain))
	for i := range small.Pix {
		small.Pix[i] = uint8(p.random.UintN(256))
	}
	full := image.NewGray(p.ink.Rect)
	draw.BiLinear.Scale(full, full.Rect, small, small.Rect, draw.Src, nil)
	return full
}
