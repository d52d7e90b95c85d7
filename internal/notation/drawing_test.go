package notation_test

import (
	"strings"
	"testing"

	"variorum/internal/notation"
	"variorum/internal/notation/jianzipu"
	"variorum/internal/notation/lulupu"
	"variorum/internal/notation/suzipu"
)

func TestEverySignHasADrawingOfItsOwnInsideTheSquare(t *testing.T) {
	for n, signs := range map[notation.Drawer][]string{
		suzipu.Notation{}:   suzipu.Signs(),
		lulupu.Notation{}:   lulupu.Signs,
		jianzipu.Notation{}: strings.Fields("大9挑7 大9挑6 散打5 名10勾4 大8-9挑7 散歷7.6 撮1.6 引上7 泛起 吟 散 挑 大 7"),
	} {
		drawn := map[string]string{}
		for _, sign := range signs {
			glyph, ok := n.Draw(sign)
			svg := glyph.SVG()
			if !ok || svg == "" || drawn[svg] != "" {
				t.Errorf("%s is not drawn, or is drawn like %q", sign, drawn[svg])
			}
			drawn[svg] = sign
			for _, outline := range glyph.Outlines() {
				for _, p := range outline {
					if min(p[0], p[1]) < -0.02 || max(p[0], p[1]) > 1.02 {
						t.Fatalf("%s has ink at %v", sign, p)
					}
				}
			}
		}
	}
}

func TestAnUnknownSignIsSpelledOutAsText(t *testing.T) {
	if svg := notation.Draw(suzipu.Notation{}, "<").SVG(); !strings.Contains(svg, ">&lt;</text>") {
		t.Error(svg)
	}
}
