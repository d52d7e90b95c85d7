package gongche

import (
	"strings"

	"variorum/internal/notation"
)

// marks are the beat marks as the later books write them, and the ornaments.
var marks = map[rune]notation.Glyph{
	'1':    notation.Brush([]float64{14, 16, 8, 50, 44, 34, 72, 76, 44}),
	'2':    notation.Brush([]float64{48, 48, 40, 52, 52, 40}),
	'3':    notation.Brush([]float64{50, 12, 10, 77, 23, 10, 88, 50, 10, 77, 77, 10, 50, 88, 10, 23, 77, 10, 12, 50, 10, 23, 23, 10, 50, 12, 10}),
	'4':    notation.Brush([]float64{12, 12, 11, 88, 88, 13}, []float64{88, 12, 13, 12, 88, 9}),
	'5':    notation.Brush([]float64{2, 52, 15, 98, 48, 15}),
	'6':    notation.Brush([]float64{24, 14, 12, 24, 80, 11}, []float64{24, 80, 11, 88, 78, 12}),
	'7':    notation.Brush([]float64{50, 12, 10, 10, 84, 10}, []float64{50, 12, 10, 90, 84, 10}, []float64{10, 84, 10, 90, 84, 10}),
	'8':    notation.Brush([]float64{8, 6, 11, 8, 94, 11}, []float64{32, 18, 10, 96, 82, 12}, []float64{96, 18, 12, 32, 82, 9}),
	flick:  notation.Brush([]float64{8, 40, 16, 30, 82, 18}, []float64{30, 82, 18, 96, 8, 4}),
	shake:  notation.Brush([]float64{6, 10, 4, 34, 64, 14, 94, 80, 20}),
	repeat: notation.Brush([]float64{36, 42, 20, 60, 56, 36}),
	pluck:  notation.Brush([]float64{62, 36, 34, 34, 70, 10}),
	breath: notation.Brush([]float64{14, 20, 8, 14, 84, 8}, []float64{14, 84, 8, 80, 84, 8}),
}

var (
	person = notation.Brush([]float64{86, 4, 17, 56, 30, 14, 4, 54, 5}, []float64{58, 32, 15, 58, 96, 15})
	tail   = notation.Brush([]float64{84, 4, 16, 66, 56, 14, 10, 96, 4})
)

// Draw implements [notation.Drawer]. Beat marks stand to the right of the pitch, ornaments below
// it, and a breath at its lower left.
func (Notation) Draw(spelling string) (notation.Glyph, bool) {
	sign, ok := Parse(spelling)
	if !ok {
		return notation.Glyph{}, false
	}
	var beats, below []rune
	breathes := false
	for _, stroke := range sign.Strokes {
		beats = append(beats, []rune(stroke.Beats)...)
		if stroke.Again != 0 {
			below = append(below, stroke.Again)
		}
		below = append(below, []rune(strings.ReplaceAll(stroke.After, string(breath), ""))...)
		breathes = breathes || strings.ContainsRune(stroke.After, breath)
	}
	g := drawPitch(sign)
	side := min(0.27, 1/float64(max(len(beats), 1)))
	for i, beat := range beats {
		g = g.With(marks[beat], notation.Frame{X: 0.72, Y: 0.02 + float64(i)*side, Width: 0.9 * side, Height: 0.9 * side})
	}
	side = min(0.2, 0.48/float64(max(len(below), 1)))
	for i, ornament := range below {
		g = g.With(marks[ornament], notation.Frame{X: 0.25 + float64(i)*side, Y: 0.78, Width: side, Height: 0.2})
	}
	if breathes {
		g = g.With(marks[breath], notation.Frame{Y: 0.72, Width: 0.24, Height: 0.24})
	}
	return g, true
}

func drawPitch(sign Sign) notation.Glyph {
	var g notation.Glyph
	if sign.Pitch == 0 {
		return g
	}
	body := notation.Frame{Width: 1, Height: 1}
	for range sign.Octave {
		g = g.With(person, notation.Frame{X: body.X, Y: 0.06, Width: 0.28, Height: 0.88})
		body.X, body.Width = body.X+0.28, body.Width-0.28
	}
	for i := range -sign.Octave {
		g = g.With(tail, notation.Frame{X: 0.72 - 0.2*float64(i), Y: 0.84, Width: 0.26, Height: 0.32})
	}
	g = g.With(notation.Column(string(sign.Pitch)), body)
	frame := notation.Frame{X: 0.02, Y: 0.04, Width: 0.7, Height: 0.7}
	if sign.Small {
		frame = notation.Frame{X: 0.24, Y: 0.16, Width: 0.46, Height: 0.46}
	}
	return notation.Glyph{}.With(g, frame)
}
