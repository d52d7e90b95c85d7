package organ

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"variorum/internal/notation"
)

// path is x, y, x, y, … in hundredths of a staff's height. Durations end at 46, and letters
// stand on 88.
type path = []float64

var (
	smallC   = path{57, 71, 52, 68, 44, 73, 44, 84, 49, 88, 57, 84}
	capitalC = []path{{64, 64, 56, 60, 44, 63, 37, 74, 38, 86, 48, 94, 58, 93, 65, 88}, {50, 62, 50, 76, 45, 82}}
)

// letters are our own drawings, in the manner of a broad pen.
var letters = map[string][]path{
	"a":  {{55, 70, 50, 68, 42, 74, 42, 84, 46, 88, 55, 83}, {55, 69, 55, 85, 59, 88}},
	"b":  {{51, 53, 43, 59, 43, 84, 49, 88, 57, 82, 57, 73, 52, 70, 43, 75}},
	"c":  {smallC},
	"d":  {{47, 54, 45, 58, 57, 70, 57, 82, 49, 88, 42, 84, 42, 75, 50, 68}},
	"e":  {{44, 80, 57, 73, 51, 68, 44, 73, 44, 84, 49, 88, 57, 84}},
	"f":  {{58, 54, 54, 53, 48, 59, 48, 88, 47, 98}, {42, 72, 57, 72}},
	"g":  {{56, 70, 50, 68, 42, 74, 42, 83, 46, 87, 56, 82}, {56, 69, 56, 93, 49, 98, 41, 94}},
	"h":  {{51, 53, 43, 59, 43, 88}, {43, 75, 52, 70, 57, 73, 57, 88, 49, 98}},
	"a,": {{36, 65, 43, 60, 48, 65, 47, 79, 36, 92, 43, 93, 59, 85}, {60, 60, 59, 89, 65, 94}},
	"b,": {{35, 65, 42, 60, 46, 65, 45, 84, 36, 93}, {46, 66, 56, 60, 63, 66, 53, 75, 65, 80, 64, 88, 55, 94, 44, 91, 36, 93}},
	"c,": capitalC,
	"d,": {{35, 64, 42, 60, 56, 62, 66, 72, 65, 85, 56, 94, 44, 91, 35, 94}, {48, 63, 47, 82, 41, 90}},
	"e,": slices.Concat(capitalC, []path{{50, 75, 62, 75}}),
	"f,": {{36, 65, 43, 60, 56, 63, 65, 60}, {52, 63, 53, 88, 46, 97, 37, 93}, {52, 76, 63, 75}},
	"g,": slices.Concat(capitalC, []path{{50, 76, 60, 72, 66, 78, 65, 88}}),
	"h,": {{53, 62, 45, 59, 40, 65, 44, 78, 43, 86, 36, 90}, {44, 74, 56, 68, 65, 76, 64, 88, 54, 98}},
}

// pen draws straight from point to point, thick or thin as the nib meets each line.
func pen(shift float64, paths ...path) (strokes []path) {
	const nib = 40 * math.Pi / 180
	for _, p := range paths {
		for i := 2; i < len(p); i += 2 {
			width := 1.8 + 3.4*math.Abs(math.Sin(math.Atan2(p[i+1]-p[i-1], p[i]-p[i-2])+nib))
			strokes = append(strokes, rule(p[i-2]+shift, p[i-1], p[i]+shift, p[i+1], width))
		}
	}
	return strokes
}

func rule(x0, y0, x1, y1, width float64) path { return path{x0, y0, width, x1, y1, width} }

func dot(x, y float64) path { return path{x, y - 4, 1, x, y, 8, x, y + 4, 1} }

// Size implements [notation.Sizer]. A sign is two lines high.
func (Notation) Size() float64 { return 2 }

// Draw implements [notation.Drawer].
func (Notation) Draw(sign string) (notation.Glyph, bool) {
	pitch, duration, isNote := Split(sign)
	var strokes []path
	switch {
	case pitch == Rest:
		strokes = drawRest(duration)
	case isNote:
		strokes = append(drawPitch(pitch), drawDuration(duration, 2, 46)...)
	case sign == Bar:
		strokes = []path{rule(50, 0, 50, 100, 2)}
	case sign == Repeat:
		strokes = []path{rule(50, 8, 50, 82, 4), rule(43, 16, 43, 74, 4), rule(57, 16, 57, 74, 4)}
		for _, y := range []float64{26, 45, 64} {
			strokes = append(strokes, dot(33, y), dot(67, y))
		}
	case IsSpecial(sign):
		strokes = drawMeter(sign)
	}
	return notation.Brush(strokes...), len(strokes) > 0
}

func drawPitch(pitch string) (strokes []path) {
	left, right, shift := 39.0, 61.0, 0.0
	if strings.Contains(pitch, "is") {
		left, right, shift = 32, 67, -7
		strokes = pen(0, path{50, 71, 56, 69, 55, 90, 59, 96, 65, 94, 67, 87})
	}
	octaves := strings.Count(pitch, "'")
	if strings.HasSuffix(pitch, ",") {
		return append(strokes, pen(2*shift, letters[pitch[:1]+","]...)...)
	}
	// Ammerbach's octaves begin on h, so it has the stroke of the c above it.
	for i := range octaves + count(pitch[0] == 'h') {
		y := 62 - 6.5*float64(i)
		strokes = append(strokes, rule(left, y, right, y, 2.4))
	}
	return append(strokes, pen(shift, letters[pitch[:1]]...)...)
}

func drawDuration(duration string, top, foot float64) (strokes []path) {
	const stem = 42
	plain, dotted := strings.CutSuffix(duration, ".")
	parts, _ := strconv.Atoi(plain)
	y := top + 2
	switch plain {
	case Missing:
		return nil
	case Long:
		return []path{{38, 42, 2, 34, 28, 4, 40, 16, 4, 50, 13, 4, 60, 16, 4, 66, 28, 4, 62, 42, 2}, dot(50, 32)}
	case "1":
		strokes, y = []path{dot(stem+3, 34)}, 32
	case "2":
		strokes, y = []path{rule(stem+3, top+2, stem+3, foot-2, 5)}, 28
	default:
		strokes = []path{rule(stem, top+2, stem, foot-2, 4)}
	}
	for ; parts > 2; parts, y = parts/2, y+9.5 {
		strokes = append(strokes, rule(stem, y, stem+17, y, 4))
	}
	if dotted {
		strokes = append(strokes, dot(stem+13, y+2))
	}
	return strokes
}

func drawRest(duration string) []path {
	plain, dotted := strings.CutSuffix(duration, ".")
	tip, wide := map[string]float64{"1": 92, "2": 62}[plain]
	if !wide {
		return drawDuration(duration, 55, 98)
	}
	strokes := []path{rule(16, 77, 84, 77, 5), rule(50, 77, 50, tip, 7)}
	if dotted {
		strokes = append(strokes, dot(92, 77))
	}
	return strokes
}

func drawMeter(sign string) []path {
	c := path{68, 34, 3, 52, 27, 5, 34, 35, 6, 29, 50, 7, 35, 65, 6, 52, 72, 5, 69, 64, 3}
	strokes := []path{c, rule(52, 4, 52, 96, 4)}
	switch sign {
	case "t3-2":
		strokes = append(strokes, pen(0, path{44, 44, 56, 38, 66, 46, 52, 58, 68, 68, 64, 82, 44, 84})...)
	case "t4-4":
		for i := 0; i < len(c); i += 3 {
			c[i] = 104 - c[i]
		}
	}
	return strokes
}
