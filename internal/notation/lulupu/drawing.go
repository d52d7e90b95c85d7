package lulupu

import "variorum/internal/notation"

// Draw implements [notation.Drawer]: the first character of a name, with a small 清 below it.
func (Notation) Draw(sign string) (notation.Glyph, bool) {
	written := []rune(Written(sign))
	var g notation.Glyph
	switch {
	case sign == Zhezi:
		return notation.Column(sign), true
	case len(written) == 2:
		return g.With(notation.Column(string(written[0])), notation.Frame{X: 0.16, Width: 0.68, Height: 0.58}).
			With(notation.Column(string(written[1])), notation.Frame{X: 0.26, Y: 0.57, Width: 0.48, Height: 0.43}), true
	}
	return g.With(notation.Column(string(written)), notation.Frame{X: 0.14, Y: 0.14, Width: 0.72, Height: 0.72}), true
}
