package suzipu

import "variorum/internal/notation"

type stroke = []float64

var brush = notation.Brush

// shapes are our own drawings of the signs, in the manner of the eighteenth-century woodblocks.
var shapes = map[string]notation.Glyph{
	"合": brush(stroke{45, 18, 11, 36, 42, 8, 18, 74, 8}, stroke{17, 76, 11, 42, 71, 8, 70, 64, 4}, stroke{62, 46, 4, 73, 62, 9, 81, 79, 13}),
	"四": brush(stroke{14, 30, 9, 46, 26, 7, 80, 21, 10}, stroke{82, 22, 13, 68, 41, 9, 47, 59, 4}, stroke{32, 52, 4, 46, 65, 10, 56, 79, 13}),
	"一": brush(stroke{9, 54, 11, 24, 53, 9, 60, 48, 8, 90, 48, 12}),
	"上": brush(stroke{48, 8, 11, 36, 28, 9, 14, 50, 4}, stroke{32, 36, 4, 45, 32, 6, 58, 28, 8}, stroke{59, 29, 11, 44, 56, 8, 20, 85, 8},
		stroke{20, 87, 11, 46, 82, 8, 72, 76, 4}, stroke{66, 60, 4, 76, 74, 9, 83, 89, 12}),
	"勾": brush(stroke{28, 18, 12, 29, 44, 9, 25, 76, 9}, stroke{25, 78, 11, 52, 75, 9, 80, 69, 11}),
	"尺": brush(stroke{48, 14, 12, 41, 42, 9, 27, 66, 7, 9, 82, 3}, stroke{43, 40, 4, 59, 59, 8, 78, 76, 13, 93, 79, 4}),
	"工": brush(stroke{12, 36, 10, 44, 30, 7, 78, 24, 9}, stroke{80, 25, 13, 74, 46, 10, 60, 66, 7, 41, 81, 3}),
	"凡": brush(stroke{27, 24, 11, 30, 42, 10, 29, 62, 6}, stroke{65, 11, 11, 69, 38, 10, 63, 68, 9, 43, 92, 3}),
	"六": brush(stroke{38, 8, 11, 31, 26, 9, 17, 45, 5}, stroke{22, 42, 5, 42, 34, 6, 60, 27, 8}, stroke{61, 28, 11, 49, 55, 9, 33, 76, 7, 12, 90, 3},
		stroke{49, 60, 4, 66, 75, 9, 82, 89, 13}),
	"五": brush(stroke{40, 8, 11, 44, 34, 9, 41, 68, 8}, stroke{40, 69, 8, 27, 66, 8, 15, 57, 7}, stroke{15, 57, 7, 40, 44, 6, 66, 38, 7, 80, 50, 11, 73, 73, 9, 48, 93, 3}),
	"高五": brush(stroke{15, 19, 9, 38, 14, 7, 62, 10, 9}, stroke{42, 15, 8, 44, 40, 9, 41, 70, 8}, stroke{40, 71, 8, 27, 68, 8, 15, 60, 7},
		stroke{15, 60, 7, 40, 48, 6, 66, 42, 7, 80, 54, 11, 73, 76, 9, 48, 94, 3}),

	"大頓": brush(stroke{42, 4, 10, 45, 32, 9, 42, 66, 8}, stroke{41, 67, 8, 29, 63, 8, 18, 54, 7}, stroke{18, 54, 7, 42, 39, 6, 66, 32, 7, 79, 46, 11, 72, 72, 9, 48, 96, 3}),
	"小住": brush(stroke{32, 14, 11, 33, 42, 10, 29, 70, 6}, stroke{65, 6, 11, 68, 38, 10, 64, 70, 9, 52, 97, 3}),
	"丁住": brush(stroke{18, 26, 10, 46, 20, 7, 74, 13, 9}, stroke{76, 14, 13, 70, 42, 10, 58, 68, 7, 40, 92, 3}),
	"大住": brush(stroke{20, 14, 10, 19, 34, 8, 15, 54, 8}, stroke{15, 54, 8, 44, 42, 6, 70, 34, 7, 82, 48, 11, 75, 74, 9, 57, 94, 3},
		stroke{52, 2, 10, 48, 38, 9, 39, 70, 7, 24, 94, 3}),
	"折": brush(stroke{50, 9, 11, 40, 28, 9, 20, 48, 7}, stroke{20, 48, 7, 50, 44, 6, 78, 42, 9}, stroke{79, 43, 12, 70, 64, 10, 48, 82, 7, 16, 94, 3}),
	"拽": brush(stroke{52, 8, 12, 62, 36, 11, 55, 68, 9, 22, 94, 3}),
}

// Draw implements [notation.Drawer]. 折 and 拽 stand to the right of the pitch, as in the
// sources, and the other secondary signs below it.
func (Notation) Draw(sign string) (notation.Glyph, bool) {
	pitch, secondary := Split(sign)
	first, ok := shapes[pitch]
	second, known := shapes[secondary]
	var g notation.Glyph
	switch {
	case !ok || (secondary != "" && !known):
		return g, false
	case secondary == "":
		return g.With(first, notation.Frame{X: 0.11, Y: 0.11, Width: 0.78, Height: 0.78}), true
	case secondary == "折" || secondary == "拽":
		return g.With(first, notation.Frame{X: 0.02, Y: 0.16, Width: 0.56, Height: 0.62}).
			With(second, notation.Frame{X: 0.53, Y: 0.14, Width: 0.44, Height: 0.74}), true
	case pitch == "一":
		return g.With(first, notation.Frame{X: 0.14, Y: 0, Width: 0.72, Height: 0.44}).
			With(second, notation.Frame{X: 0.18, Y: 0.32, Width: 0.64, Height: 0.56}), true
	}
	return g.With(first, notation.Frame{X: 0.17, Y: 0, Width: 0.66, Height: 0.53}).
		With(second, notation.Frame{X: 0.18, Y: 0.52, Width: 0.64, Height: 0.48}), true
}
