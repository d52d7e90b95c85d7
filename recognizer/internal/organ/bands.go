package organ

import (
	"math"
	"slices"
)

// band is the part of a page between two curves, straightened: x is the plan's, and y runs from
// 0 at the upper curve to height at the lower.
type band struct {
	sheet       *sheet
	top, bottom curve
	height      float64
	// closed says that both curves are printed rules.
	closed bool
	// strokes counts the strokes that cross each line of it, bar lines aside.
	strokes []float64
	// from and to bound the lines that hold print, and left and right its columns.
	from, to, left, right float64
}

func (b *band) planY(x, y float64) float64 {
	top := b.top.at(x)
	return top + (b.bottom.at(x)-top)*y/b.height
}

// given returns the place on the page of a point of the band.
func (b *band) given(x, y float64) (float64, float64) { return b.sheet.given(x, b.planY(x, y)) }

// inMargin reports whether a column lies beyond the ends of all the rules.
func (s *sheet) inMargin(x float64) bool {
	return len(s.ruled) > 0 && (x < slices.Min(s.ruled)-stretch || x > slices.Max(s.ruled)+stretch)
}

// bands returns what lies between the rules, above the first and below the last.
func (s *sheet) bands(rules []rule) []*band {
	height := float64(s.plan.Height)
	first := make(curve, 1)
	last := first.shifted(height)
	var curves []curve
	for _, r := range rules {
		curves, s.ruled = append(curves, r.curve), append(s.ruled, r.left, r.right)
	}
	if len(curves) > 0 {
		first, last = curves[0].shifted(-curves[0].middle()), curves[len(curves)-1].shifted(height-curves[len(curves)-1].middle())
	}
	curves = slices.Concat([]curve{first}, curves, []curve{last})
	var bands []*band
	for i := 1; i < len(curves); i++ {
		b := &band{sheet: s, top: curves[i-1], bottom: curves[i], closed: i > 1 && i+1 < len(curves)}
		if b.survey() {
			bands = append(bands, b)
		}
	}
	return bands
}

// survey finds where the band's print lies, and reports whether it has any.
func (b *band) survey() bool {
	const lowest, fewest = 12, 3
	s := b.sheet
	if b.height = b.bottom.middle() - b.top.middle(); b.height < lowest {
		return false
	}
	b.strokes = make([]float64, int(b.height))
	before, now := make([]bool, len(b.strokes)), make([]bool, len(b.strokes))
	starts := make([][]int, s.plan.Width) // the lines at which a stroke begins, in each column
	for x := range s.plan.Width {
		top, bottom := b.planY(float64(x), 0), b.planY(float64(x), b.height)
		for y := ridgeReach; y < len(now)-ridgeReach; y++ {
			if now[y] = s.darkness(x, int(top+(bottom-top)*(float64(y)+0.5)/b.height)) > 0.45*s.black; now[y] && !before[y] {
				starts[x] = append(starts[x], y)
				b.strokes[y]++
			}
		}
		before, now = now, before
	}
	// Bar lines and the edges of the book cross every line alike.
	floor := slices.Sorted(slices.Values(b.strokes[ridgeReach : len(b.strokes)-ridgeReach]))[len(b.strokes)/25]
	for y := range b.strokes {
		b.strokes[y] = max(b.strokes[y]-floor, 0)
	}
	busy := max(fewest, 0.12*slices.Max(b.strokes))
	b.from, b.to = math.Inf(1), 0
	for y := 0; y+3 < len(b.strokes); y++ {
		if slices.Min(b.strokes[y:y+4]) >= busy {
			b.from, b.to = min(b.from, float64(y)), float64(y+4)
		}
	}
	var columns []int
	for x, lines := range starts {
		if len(lines) > 1 {
			columns = append(columns, x)
		}
	}
	if len(columns) == 0 || b.to-b.from < lowest {
		return false
	}
	b.left, b.right = float64(columns[0]), float64(columns[len(columns)-1]+1)
	return true
}

// divided parts a band at the emptiest lines near its even divisions, for rows whose rule is lost.
func (b *band) divided(rows int) []*band {
	share := (b.to - b.from) / float64(rows)
	upper := b.top
	var parts []*band
	for i := 1; i <= rows; i++ {
		lower := b.bottom
		if i < rows {
			lower = make(curve, max(len(b.top), len(b.bottom)))
			y := b.emptiest(b.from+share*float64(i), share/6)
			for j := range lower {
				lower[j] = b.planY((float64(j)+0.5)*stretch, y)
			}
		}
		if part := (&band{sheet: b.sheet, top: upper, bottom: lower}); part.survey() {
			parts = append(parts, part)
		}
		upper = lower
	}
	return parts
}

func (b *band) emptiest(near, reach float64) float64 {
	best, least := near, math.Inf(1)
	for y := near - reach; y <= near+reach; y++ {
		sum := 0.0
		for i := max(int(y-reach/4), 0); i < min(int(y+reach/4)+1, len(b.strokes)); i++ {
			sum += b.strokes[i]
		}
		if sum += math.Abs(y-near) / reach; sum < least {
			best, least = y, sum
		}
	}
	return best
}
