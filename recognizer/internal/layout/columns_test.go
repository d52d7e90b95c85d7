package layout

import (
	"math/rand/v2"
	"slices"
	"testing"

	"variorum/recognizer/internal/ink"
)

func TestColumnsAreInReadingOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 30 {
		lean := random.Float64()*0.03 - 0.015
		var want []Mark
		add := func(x, y, width float64) {
			want = append(want, Mark{ink.Rect{X: x + lean*y + random.Float64()*4, Y: y, Width: width, Height: 50}, 0.8, []float32{1}})
		}
		for x := 700.0; x > 400; x -= 64 {
			for row := range 8 {
				add(x, float64(60*row), 54)
			}
			// A gloss in two lines ends each column.
			for _, side := range []float64{14, -14} {
				for row := 8; row < 11; row++ {
					add(x+side, float64(60*row), 26)
				}
			}
		}
		speck := Mark{ink.Rect{X: 100, Y: 300, Width: 20, Height: 20}, 0.5, []float32{1}}
		marks := append(slices.Clone(want), speck)
		random.Shuffle(len(marks), func(i, j int) { marks[i], marks[j] = marks[j], marks[i] })
		var got []Mark
		for _, column := range Columns(marks) {
			got = append(got, column.Marks...)
		}
		if !slices.EqualFunc(got, want, func(a, b Mark) bool { return a.Rect == b.Rect }) {
			t.Fatalf("with a lean of %.3f, got\n%v\nwant\n%v", lean, got, want)
		}
	}
}
