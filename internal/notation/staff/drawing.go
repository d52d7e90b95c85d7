package staff

import (
	"math"
	"strconv"
	"strings"

	"variorum/internal/notation"
)

// path is x, y, width, x, y, width, … in hundredths. Shapes end at 66, and a caption stands below.
type path = []float64

func line(x0, y0, x1, y1, width float64) path { return path{x0, y0, width, x1, y1, width} }

func dot(x, y, size float64) path { return line(x, y, x+0.5, y, size) }

// oval is the rim of a head that leans to the right.
func oval(x, y, radius, width float64) (p path) {
	for i := range 10 {
		sin, cos := math.Sincos(float64(i) * math.Pi / 4)
		p = append(p, x+radius*cos, y+radius*(0.62*sin-0.25*cos), width)
	}
	return p
}

var clefShapes = map[byte][]path{
	'G': {{50, 47, 2, 46, 41, 3, 52, 35, 4, 60, 42, 3, 54, 52, 2, 42, 49, 3, 39, 37, 4, 52, 22, 4, 56, 10, 2, 52, 4, 3, 48, 14, 2, 54, 58, 2, 49, 65, 2, 44, 61, 6}},
	'C': {
		line(36, 12, 36, 60, 5), line(43, 12, 43, 60, 2),
		{44, 36, 2, 49, 29, 3, 57, 32, 2, 63, 22, 5, 57, 12, 2, 51, 17, 6}, {44, 36, 2, 49, 43, 3, 57, 40, 2, 63, 50, 5, 57, 60, 2, 51, 55, 6},
	},
	'F': {{39, 28, 8, 39, 20, 2, 48, 16, 3, 57, 28, 6, 50, 46, 4, 35, 57, 1}, dot(66, 22, 5), dot(66, 33, 5)},
}

// Size implements [notation.Sizer].
func (Notation) Size() float64 { return 1.7 }

// Draw implements [notation.Drawer]. A sign is drawn apart from its staff, so its pitch or line
// is written beneath it.
func (Notation) Draw(spelled string) (notation.Glyph, bool) {
	s, ok := Parse(spelled)
	var paths []path
	caption, figure := "", ""
	switch s.Kind {
	case Note, Grace:
		paths, caption = append(noteShape(s), marks(s, 58)...), s.Pitch.String()
	case Rest:
		paths = append(restShape(s.Duration), marks(s, 36)...)
	case MultiRest:
		paths = []path{line(30, 40, 70, 40, 8), line(26, 30, 26, 50, 2), line(74, 30, 74, 50, 2)}
		caption = strconv.Itoa(s.Bars)
	case Barline:
		if paths = []path{line(50, 12, 50, 66, 2)}; s.Repeat {
			paths = append(paths, line(57, 13, 57, 65, 5), dot(42, 32, 5), dot(42, 46, 5))
		}
	case Tie:
		paths = []path{{34, 58, 1, 50, 66, 4, 66, 58, 1}}
	case Clef:
		paths, caption = clefShapes[s.Clef[0]], s.Clef
	case Key:
		figure = map[int]string{1: "♯", 0: "♮", -1: "♭"}[min(max(s.Fifths, -1), 1)]
		paths, caption = []path{line(32, 66, 68, 66, 1)}, strconv.Itoa(max(s.Fifths, -s.Fifths))
	case Time:
		paths = []path{line(32, 66, 68, 66, 1)}
		if figure, caption, _ = strings.Cut(meterName(s.Meter), "/"); s.Meter.Symbol && s.Meter.Beats == 2 {
			paths = append(paths, line(51, 16, 51, 62, 2))
		}
	}
	glyph := notation.Brush(paths...)
	if s.Kind == Grace {
		glyph = notation.Glyph{}.With(glyph, notation.Frame{X: 0.18, Y: 0.22, Width: 0.64, Height: 0.64})
	}
	if figure != "" {
		glyph.Letters = append(glyph.Letters, notation.Letter{Text: figure, Frame: notation.Frame{X: 0.28, Y: 0.17, Width: 0.44, Height: 0.44}})
	}
	if caption != "" {
		glyph.Letters = append(glyph.Letters, notation.Letter{Text: caption, Frame: notation.Frame{X: 0.36, Y: 0.7, Width: 0.28, Height: 0.28}})
	}
	return glyph, ok
}

func noteShape(s Sign) []path {
	switch s.Duration {
	case whole - 2, whole - 1:
		return []path{line(39, 53, 58, 53, 4), line(39, 63, 58, 63, 4), line(37, 49, 37, 67, 2), line(60, 67, 60, 24+25*float64(s.Duration), 2)}
	case whole:
		return []path{oval(48, 58, 10, 4)}
	}
	paths := []path{oval(44, 58, 8, 3), line(52.5, 55, 52.5, 14, 2)}
	if s.Duration > whole+1 {
		paths = append(paths, line(41, 59, 47, 57, 10))
	}
	for flag := range s.Duration - whole - 2 {
		y := 15 + 6.5*float64(flag)
		paths = append(paths, path{53, y, 4, 62, y + 9, 3, 64, y + 18, 1})
	}
	return paths
}

func restShape(duration int) []path {
	// block hangs from a line, stands on it, or joins it to others.
	block := func(left, right, top, bottom float64) (paths []path) {
		for y := top + 1; y < bottom; y += 1.5 {
			paths = append(paths, line(left, y, right, y, 2))
		}
		return append(paths, line(32, 36, 66, 36, 1.5))
	}
	switch duration {
	case whole - 2:
		return block(46, 52, 22, 50)
	case whole - 1:
		return block(46, 52, 22, 36)
	case whole:
		return block(41, 57, 36, 44)
	case whole + 1:
		return block(41, 57, 28, 36)
	case whole + 2:
		return []path{line(45, 16, 54, 27, 2), line(53, 28, 47, 37, 6), line(46, 39, 54, 49, 2), {54, 49, 3, 44, 49, 5, 48, 61, 1}}
	}
	hooks := duration - whole - 2
	paths := []path{line(59, 20, 52-2*float64(hooks), 39+9*float64(hooks-1), 2)}
	for hook := range hooks {
		x, y := 59-2.7*float64(hook), 20+9*float64(hook)
		paths = append(paths, path{x - 14, y + 2, 7, x - 8, y + 5, 2, x, y, 1})
	}
	return paths
}

// marks draws the dots at a height, and a fermata or a triplet's bracket above.
func marks(s Sign, y float64) (paths []path) {
	for i := range s.Dots {
		paths = append(paths, dot(67+7*float64(i), y-3, 4.5))
	}
	if s.Fermata {
		paths = append(paths, path{38, 10, 1, 42, 4, 2, 49, 2, 3, 56, 4, 2, 60, 10, 1}, dot(49, 8, 3.5))
	}
	if s.Triplet {
		paths = append(paths, path{30, 22, 2, 35, 20, 2, 37, 24, 2, 33, 28, 2}, path{33, 28, 2, 38, 32, 2, 35, 37, 2, 29, 35, 2})
	}
	return paths
}
