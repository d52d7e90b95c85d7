package jianzipu

import (
	"slices"
	"strings"

	"variorum/internal/notation"
)

type (
	stroke = []float64
	frame  = notation.Frame
)

var brush = notation.Brush

// holder is the shape of a stroke of the hand, with the room that it leaves for the string.
type holder struct {
	shape notation.Glyph
	room  frame
}

func over(top notation.Glyph) holder {
	return holder{notation.Glyph{}.With(top, frame{X: 0.1, Width: 0.8, Height: 0.55}), frame{X: 0.2, Y: 0.52, Width: 0.6, Height: 0.48}}
}

var hook = brush(stroke{30, 4, 8, 22, 22, 7, 8, 40, 3}, stroke{24, 22, 4, 55, 20, 5, 88, 17, 6}, stroke{88, 18, 9, 87, 56, 7, 80, 94, 7}, stroke{80, 94, 7, 68, 88, 3})

var holders = map[string]holder{
	"挑": {brush(stroke{13, 8, 9, 13, 50, 7, 15, 84, 6, 30, 93, 6, 64, 93, 7, 90, 90, 8}, stroke{90, 90, 8, 92, 70, 3}), frame{X: 0.24, Y: 0.02, Width: 0.6, Height: 0.8}},
	"打": {brush(stroke{6, 12, 7, 50, 10, 5, 95, 8, 8}, stroke{80, 10, 7, 81, 50, 7, 80, 95, 7}, stroke{80, 95, 7, 69, 89, 3}), frame{X: 0.1, Y: 0.2, Width: 0.6, Height: 0.72}},
	"勾": {hook, frame{X: 0.2, Y: 0.27, Width: 0.56, Height: 0.64}},
	"剔": {
		brush(stroke{28, 4, 6, 29, 20, 6, 29, 32, 5}, stroke{29, 5, 4, 50, 4, 4, 72, 3, 5}, stroke{72, 3, 6, 71, 30, 6}, stroke{30, 17, 3, 70, 16, 3}, stroke{30, 30, 3, 70, 29, 3}).
			With(hook, frame{Y: 0.3, Width: 1, Height: 0.7}),
		frame{X: 0.22, Y: 0.48, Width: 0.54, Height: 0.48},
	},
	"歷": {brush(stroke{18, 10, 5, 55, 8, 5, 92, 6, 8}, stroke{18, 10, 8, 17, 50, 7, 12, 78, 5, 4, 96, 2}), frame{X: 0.28, Y: 0.16, Width: 0.62, Height: 0.82}},
	"擘": {
		brush(stroke{18, 6, 5, 84, 4, 6}, stroke{84, 4, 7, 82, 26, 6}, stroke{19, 27, 4, 82, 26, 5}, stroke{18, 6, 8, 17, 50, 7, 12, 78, 5, 4, 96, 2}),
		frame{X: 0.28, Y: 0.34, Width: 0.6, Height: 0.64},
	},
	"托": {
		brush(stroke{62, 3, 8, 38, 10, 6, 10, 14, 3}, stroke{4, 32, 6, 48, 28, 5, 88, 24, 7}, stroke{26, 13, 7, 26, 55, 7, 28, 86, 6, 42, 94, 6, 90, 91, 8}, stroke{90, 91, 8, 92, 74, 3}),
		frame{X: 0.36, Y: 0.32, Width: 0.5, Height: 0.56},
	},
	"抹": over(notation.Column("木")),
	"摘": over(notation.Column("啇")),
	"涓": over(notation.Column("厶")),
	"罨": over(notation.Column("內")),
}

// 散 is written as the grass radical, and a pair of strings hangs from 撮 as from a yoke.
var (
	grass = brush(stroke{8, 52, 8, 50, 49, 6, 92, 47, 9}, stroke{32, 12, 9, 34, 50, 8, 36, 90, 5}, stroke{68, 8, 10, 66, 50, 8, 61, 90, 4})
	yoke  = notation.Glyph{}.With(notation.Column("日"), frame{X: 0.25, Width: 0.5, Height: 0.36}).
		With(brush(stroke{5, 42, 5, 50, 40, 4, 95, 39, 6}, stroke{50, 34, 5, 50, 70, 5, 50, 98, 4}), frame{Width: 1, Height: 1})
	abbreviations = map[string]string{"名": "夕", "食": "人", "跪": "足", "外": "卜", "吟": "今", "猱": "犭"}
	numerals      = strings.Fields("一 二 三 四 五 六 七 八 九 十 十一 十二 十三")
)

func drawPart(part string) notation.Glyph {
	if part == "散" {
		return grass
	}
	if short, ok := abbreviations[part]; ok {
		return notation.Column(short)
	}
	if !isNumber(part) {
		return notation.Column(part)
	}
	var text string
	for _, n := range numbers(part) {
		text += numerals[n-1]
	}
	return notation.Column(text)
}

// spread fits parts into the unit square, side by side or one below the other.
func spread(parts []string, across bool) notation.Glyph {
	var g notation.Glyph
	share := 1 / float64(len(parts))
	for i, part := range parts {
		in := frame{X: 0.1, Y: float64(i) * share, Width: 0.8, Height: share}
		if across {
			in = frame{X: float64(i) * share, Width: share, Height: 1}
		}
		g = g.With(drawPart(part), in)
	}
	return g
}

// drawRightHand draws a stroke around its strings, or else its parts as a column.
func drawRightHand(parts []string) notation.Glyph {
	if h, ok := holders[parts[0]]; ok && len(parts) > 1 {
		return h.shape.With(spread(parts[1:], len(parts) == 2), h.room)
	}
	if parts[0] == "撮" && len(parts) > 2 {
		half := 1 + (len(parts)-1)/2
		return yoke.With(spread(parts[1:half], false), frame{Y: 0.46, Width: 0.48, Height: 0.52}).
			With(spread(parts[half:], false), frame{X: 0.52, Y: 0.46, Width: 0.48, Height: 0.52})
	}
	return spread(parts, false)
}

// Draw implements [notation.Drawer]. The left hand (finger, then hui) stands on top, and below
// it the stroke of the right hand encloses the number of the string.
func (Notation) Draw(sign string) (notation.Glyph, bool) {
	parts, err := Parts(sign)
	if err != nil || len(parts) == 0 {
		return notation.Glyph{}, false
	}
	left := slices.IndexFunc(parts, func(part string) bool { return slices.Contains(strokes, part) })
	if left < 0 {
		left = 0
		if parts[0] == "散" || slices.Contains(fingers, parts[0]) {
			left = min(2, len(parts)-1)
		}
	}
	var g notation.Glyph
	if left == 0 {
		return g.With(drawRightHand(parts), frame{X: 0.06, Y: 0.06, Width: 0.88, Height: 0.88}), true
	}
	return g.With(spread(parts[:left], true), frame{X: 0.08, Width: 0.84, Height: 0.42}).
		With(drawRightHand(parts[left:]), frame{X: 0.08, Y: 0.42, Width: 0.84, Height: 0.58}), true
}

// Size implements [notation.Sizer].
func (Notation) Size() float64 { return 1.25 }
