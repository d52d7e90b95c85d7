package organ

import (
	"math"
	"slices"

	"variorum/edition"
	tablature "variorum/internal/notation/organ"
)

// mark is a sign of one line, in the pixels of its strip.
type mark struct {
	// readings has the likeliest first.
	readings []edition.Alternative
	box      [4]float64
	frame    int
}

func (m mark) value() string       { return m.readings[0].Value }
func (m mark) confidence() float64 { return m.readings[0].Confidence }
func (m mark) x() float64          { return (m.box[0] + m.box[2]) / 2 }

// marks cuts a line where the blank is certain, or else between two peaks, and searches each piece
// by itself. So every sign has a place, and alternatives that its neighbours have no part in.
func (r *Reader) marks(f frames, line int) []mark {
	const width = 8
	chances := f.chances[line]
	var marks []mark
	for _, piece := range pieces(chances) {
		var m mark
		beam := beamSearch(chances[piece[0]:piece[1]], width)
		absent := 0.0
		for _, p := range beam {
			if len(p.labels) == 1 {
				m.readings = append(m.readings, edition.Alternative{Value: r.alphabets[line][p.labels[0]], Confidence: p.chance()})
			} else if p.labels == "" {
				absent = p.chance()
			}
		}
		if absent > 0.5 || len(m.readings) == 0 {
			continue
		}
		m.frame = piece[0]
		for frame := piece[0]; frame < piece[1]; frame++ {
			if chances[frame][0] < chances[m.frame][0] {
				m.frame = frame
			}
		}
		for edge := range m.box {
			origin := [2]float64{(float64(m.frame) + 0.5) * frameWidth, stripHeight / 2}[edge%2]
			m.box[edge] = origin + lengthUnit*f.measure(m.frame, 4*line+edge)
		}
		if !f.showsThrough(m) {
			marks = append(marks, m)
		}
	}
	return marks
}

// showsThrough reports whether a mark stands out too little from its paper to be on this side of it.
func (f frames) showsThrough(m mark) bool {
	const faint, unsure, fewest = 0.36 * blackLevel, 0.5 * blackLevel, 12
	width := len(f.ink) / stripHeight
	var shades []float32
	for y := max(int(m.box[1])-2, 0); y < min(int(m.box[3])+3, stripHeight); y++ {
		for x := max(int(m.box[0]), 0); x < min(int(m.box[2])+1, width); x++ {
			shades = append(shades, f.ink[y*width+x])
		}
	}
	if len(shades) < fewest || m.value() == tablature.Bar {
		return false
	}
	slices.Sort(shades)
	contrast := shades[len(shades)-1-len(shades)/25] - shades[len(shades)/5]
	return contrast < faint || contrast < unsure && m.confidence() < 0.9
}

// pieces returns the bounds of the runs of frames that may each hold one sign.
func pieces(chances [][]float64) (bounds [][2]int) {
	const stirring, widest = 0.02, 4 // frames: no sign is held for longer
	sign := func(frame int) float64 { return 1 - chances[frame][0] }
	for from := 0; from < len(chances); from++ {
		if sign(from) < stirring {
			continue
		}
		to, peak, strong := from+1, sign(from), 0
		for ; to < len(chances) && sign(to) >= stirring; to++ {
			if sign(to-1) > 0.5 {
				strong++
			}
			valley := sign(to-1) < 0.7*min(peak, sign(to))
			changed := strong > 1 && sign(to) > 0.5 && likeliest(chances[to]) != likeliest(chances[to-1]) && to+1 < len(chances) && sign(to+1) > 0.5
			if valley || changed || strong >= widest {
				break
			}
			peak = math.Max(peak, sign(to))
		}
		bounds, from = append(bounds, [2]int{from, to}), to-1
	}
	return bounds
}

func likeliest(chances []float64) int { return slices.Index(chances, slices.Max(chances[1:])) }
