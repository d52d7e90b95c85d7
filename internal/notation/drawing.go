package notation

import (
	"fmt"
	"html"
	"math"
	"strings"
)

// Drawer is a notation that can draw its signs as its sources show them.
type Drawer interface {
	// Draw takes a well-spelled sign. It reports false for one that it has no shape for.
	Draw(sign string) (Glyph, bool)
}

// Draw returns the glyph of a sign. A sign that n cannot draw, or any sign if n is nil, comes
// out as its spelling.
func Draw(n Notation, sign string) Glyph {
	if drawer, ok := n.(Drawer); ok {
		if glyph, ok := drawer.Draw(sign); ok {
			return glyph
		}
	}
	return Column(sign)
}

// Sizer is a notation whose signs have too much in them to be printed as small as a syllable.
type Sizer interface {
	// Size is a multiple of the usual size.
	Size() float64
}

// Glyph is a drawing in the unit square, with y downward.
type Glyph struct {
	Strokes []Stroke
	Letters []Letter
}

// Point is a place on a stroke and the width of the brush there.
type Point struct{ X, Y, Width float64 }

// Stroke is one smooth movement of the brush through its points. A corner takes two strokes.
type Stroke []Point

// Frame is a rectangle in the unit square.
type Frame struct{ X, Y, Width, Height float64 }

// Letter is one character of an ordinary font, stretched to fill a frame.
type Letter struct {
	Text string
	Frame
}

// Brush makes a glyph of strokes, each given as x, y, width, x, y, width, … in hundredths.
func Brush(strokes ...[]float64) Glyph {
	var g Glyph
	for _, numbers := range strokes {
		var stroke Stroke
		for i := 0; i+2 < len(numbers); i += 3 {
			stroke = append(stroke, Point{numbers[i] / 100, numbers[i+1] / 100, numbers[i+2] / 100})
		}
		g.Strokes = append(g.Strokes, stroke)
	}
	return g
}

// Column makes a glyph of ordinary characters, one below the other.
func Column(text string) Glyph {
	var g Glyph
	characters := []rune(text)
	height := 1 / float64(len(characters))
	width := math.Sqrt(height)
	for i, r := range characters {
		g.Letters = append(g.Letters, Letter{string(r), Frame{(1 - width) / 2, float64(i) * height, width, height}})
	}
	return g
}

// With returns g with another glyph fitted into a frame.
func (g Glyph) With(part Glyph, in Frame) Glyph {
	// A scribe keeps one brush for large and small parts, so strokes thin less than they shrink.
	weight := math.Pow(in.Width*in.Height, 0.3)
	whole := Glyph{append([]Stroke(nil), g.Strokes...), append([]Letter(nil), g.Letters...)}
	for _, stroke := range part.Strokes {
		var fitted Stroke
		for _, p := range stroke {
			fitted = append(fitted, Point{in.X + p.X*in.Width, in.Y + p.Y*in.Height, p.Width * weight})
		}
		whole.Strokes = append(whole.Strokes, fitted)
	}
	for _, l := range part.Letters {
		frame := Frame{in.X + l.X*in.Width, in.Y + l.Y*in.Height, l.Width * in.Width, l.Height * in.Height}
		whole.Letters = append(whole.Letters, Letter{l.Text, frame})
	}
	return whole
}

// Outlines returns a closed polygon for each stroke. All wind the same way, so filling them by
// the non-zero rule gives the ink.
func (g Glyph) Outlines() [][][2]float64 {
	var outlines [][][2]float64
	for _, stroke := range g.Strokes {
		outlines = append(outlines, stroke.outline())
	}
	return outlines
}

// spine samples a Catmull-Rom spline through the stroke's points.
func (s Stroke) spine() []Point {
	const steps = 4
	at := func(i int) Point { return s[min(max(i, 0), len(s)-1)] }
	var spine []Point
	for i := range len(s) - 1 {
		a, b, c, d := at(i-1), at(i), at(i+1), at(i+2)
		for step := range steps {
			t := float64(step) / steps
			mix := func(a, b, c, d float64) float64 {
				return b + t*(c-a+t*(2*a-5*b+4*c-d+t*(3*(b-c)+d-a)))/2
			}
			spine = append(spine, Point{mix(a.X, b.X, c.X, d.X), mix(a.Y, b.Y, c.Y, d.Y), mix(a.Width, b.Width, c.Width, d.Width)})
		}
	}
	return append(spine, at(len(s)))
}

func (s Stroke) outline() [][2]float64 {
	spine := s.spine()
	last := len(spine) - 1
	var outline [][2]float64
	// edge adds the rim of the brush at an angle from its heading.
	edge := func(i int, turn float64) {
		from, to := spine[max(i-1, 0)], spine[min(i+1, last)]
		sin, cos := math.Sincos(math.Atan2(to.Y-from.Y, to.X-from.X) + turn*math.Pi)
		p := spine[i]
		outline = append(outline, [2]float64{p.X + cos*p.Width/2, p.Y + sin*p.Width/2})
	}
	tip := []float64{-0.25, 0, 0.25}
	for i := range spine {
		edge(i, -0.5)
	}
	for _, turn := range tip {
		edge(last, turn)
	}
	for i := range spine {
		edge(last-i, 0.5)
	}
	for _, turn := range tip {
		edge(0, 1+turn)
	}
	return outline
}

// SVGSize is the side of the square that [Glyph.SVG] draws in.
const SVGSize = 200

// SVG returns the glyph as elements for a view box of 0 0 200 200. They inherit fill and font.
func (g Glyph) SVG() string {
	var b strings.Builder
	if len(g.Strokes) > 0 {
		b.WriteString(`<path d="`)
		for _, outline := range g.Outlines() {
			var penX, penY int
			for i, p := range outline {
				x, y := int(math.Round(p[0]*SVGSize)), int(math.Round(p[1]*SVGSize))
				if i == 0 {
					fmt.Fprintf(&b, "M%d %dl", x, y)
				} else {
					fmt.Fprintf(&b, " %d %d", x-penX, y-penY)
				}
				penX, penY = x, y
			}
			b.WriteByte('z')
		}
		b.WriteString(`"/>`)
	}
	for _, l := range g.Letters {
		// A Han character's baseline lies 0.88 em below the top of its square.
		fmt.Fprintf(&b, `<text x="100" y="176" font-size="200" text-anchor="middle" transform="matrix(%.2f 0 0 %.2f %.0f %.0f)">%s</text>`,
			l.Width, l.Height, l.X*SVGSize, l.Y*SVGSize, html.EscapeString(l.Text))
	}
	return b.String()
}
