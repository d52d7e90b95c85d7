package systems

import (
	"cmp"
	"math"
	"slices"
)

const (
	// slice is the width of the upright strips in which staves are first looked for.
	slice = 3 * unit
	// A staff is followed through slices in which its lines show less than this only if it shows again.
	faintest = 0.3
	// steepest is how many pixels a staff may rise or fall from slice to slice, each at this cost.
	steepest, bendCost = 3, 0.04
	shortestStaff      = 8 * unit
	mostStaves         = 400
)

// track is a staff on the sheet.
type track struct {
	sheet       *sheet
	left, right float64
	// middles and spaces hold the middle line's y and the lines' distance in each slice from first on.
	first           int
	middles, spaces []float64

	strokes []stroke
	heads   []head
}

func (t *track) middle(x float64) float64 { return t.between(t.middles, x) }
func (t *track) space(x float64) float64  { return t.between(t.spaces, x) }
func (t *track) top(x float64) float64    { return t.middle(x) - 2*t.space(x) }
func (t *track) bottom(x float64) float64 { return t.middle(x) + 2*t.space(x) }
func (t *track) centre() float64          { return (t.left + t.right) / 2 }
func (t *track) size() float64            { return t.space(t.centre()) }
func (t *track) length() float64          { return t.right - t.left }

func (t *track) between(values []float64, x float64) float64 {
	at := min(max(x/slice-0.5-float64(t.first), 0), float64(len(values)-1))
	i := int(at)
	return values[i] + (values[min(i+1, len(values)-1)]-values[i])*(at-float64(i))
}

// grid has a row of values for each slice, from the top of the sheet down.
type grid [][]float32

func (s *sheet) newGrid() grid {
	g := make(grid, (s.Width+slice-1)/slice)
	for i := range g {
		g[i] = make([]float32, s.Height)
	}
	return g
}

// ridge is 1 where a pixel lies on a thin level line of full strength, and 0 within a note head or on paper.
func (s *sheet) ridge(x, y int) float32 {
	const reach = 4
	if x < 0 || x >= s.Width || y < 0 || y >= s.Height || s.Pix[y*s.Width+x] == 0 {
		return 0
	}
	at, beside := y*s.Width+x, uint8(0)
	if y >= reach {
		beside = s.Pix[at-reach*s.Width]
	}
	if y+reach < s.Height {
		beside = max(beside, s.Pix[at+reach*s.Width])
	}
	return min(max(float32(s.Pix[at])-float32(beside), 0)/float32(0.6*s.strength), 1)
}

// lines says what share of each row of each slice is a thin line.
func (s *sheet) lines() grid {
	g := s.newGrid()
	for y := range s.Height {
		for x := range s.Width {
			g[x/slice][y] += s.ridge(x, y) / slice
		}
	}
	return g
}

// combs says how much each place looks like the middle of a staff, and of which size.
func (s *sheet) combs(lines grid) (scores, spaces grid) {
	scores, spaces = s.newGrid(), s.newGrid()
	const margin = 4 * unit
	padded := make([]float32, s.Height+2*margin)
	for i, profile := range lines {
		copy(padded[margin:], profile)
		for _, space := range s.spaces {
			one, two, half, more := int(space+0.5), int(2*space+0.5), int(space/2+0.5), int(1.5*space+0.5)
			for y := range s.Height {
				at := y + margin
				on := (padded[at-two] + padded[at-one] + padded[at] + padded[at+one] + padded[at+two]) / 5
				if on <= scores[i][y] {
					continue
				}
				if score := on - (padded[at-more]+padded[at-half]+padded[at+half]+padded[at+more])/4; score > scores[i][y] {
					scores[i][y], spaces[i][y] = score, float32(space)
				}
			}
		}
	}
	return scores, spaces
}

// staves takes the best path through the combs again and again, each time ruling out its
// neighbourhood. A whole path is judged, so a run of ledger lines cannot lead it astray.
func (s *sheet) staves() []*track {
	lines := s.lines()
	scores, spaces := s.combs(lines)
	totals := s.newGrid()
	var found []*track
	for range mostStaves {
		first, path := bestPath(scores, totals)
		if path == nil {
			break
		}
		t := s.smoothed(first, path, scores, spaces)
		whole, reach := t.hasFiveLines(lines), unit/2
		if whole {
			found, reach = append(found, t.pieces()...), int(4.6*t.spaces[len(path)/2])
		}
		for i, y := range path {
			row := scores[first+i][max(y-reach, 0):min(y+reach+1, s.Height)]
			for j := range row {
				row[j] = -1
			}
		}
	}
	slices.SortStableFunc(found, func(a, b *track) int { return cmp.Compare(a.middle(a.centre()), b.middle(b.centre())) })
	return found
}

// bestPath returns a y for each slice from first on, or nil if no path is worth a short staff.
func bestPath(scores, totals grid) (first int, path []int) {
	before := func(i, y int) (total float32, from int) {
		from = -1
		for other := max(y-steepest, 0); i > 0 && other <= min(y+steepest, len(totals[i])-1); other++ {
			if gain := totals[i-1][other] - bendCost*float32(max(other-y, y-other)); gain > total {
				total, from = gain, other
			}
		}
		return total, from
	}
	best, last, end := float32(1), 0, -1
	for i, row := range scores {
		for y, score := range row {
			total, _ := before(i, y)
			if totals[i][y] = total + score - faintest; totals[i][y] > best {
				best, last, end = totals[i][y], i, y
			}
		}
	}
	for first = last + 1; end >= 0; first-- {
		path = append(path, end)
		_, end = before(first-1, end)
	}
	slices.Reverse(path)
	return first, path
}

// smoothed trusts each slice of a path as far as the staff showed there.
func (s *sheet) smoothed(first int, path []int, scores, spaces grid) *track {
	t := &track{sheet: s, first: first, middles: make([]float64, len(path)), spaces: make([]float64, len(path))}
	mean := func(at, reach int, value func(i int) float64) float64 {
		sum, weights := 0.0, 0.0
		for i := max(at-reach, 0); i <= min(at+reach, len(path)-1); i++ {
			weight := math.Pow(float64(max(scores[first+i][path[i]], 0.01)), 3) * float64(reach+1-max(i-at, at-i))
			sum, weights = sum+weight*value(i), weights+weight
		}
		return sum / weights
	}
	for at := range path {
		t.middles[at] = mean(at, 1, func(i int) float64 { return float64(path[i]) + 0.5 })
		t.spaces[at] = mean(at, 8, func(i int) float64 { return float64(cmp.Or(spaces[first+i][path[i]], unit)) })
	}
	return t
}

// hasFiveLines is false for beams, hairpins and ledger lines that make up three or four, and for
// ruled paper.
func (t *track) hasFiveLines(lines grid) bool {
	var shown [7]float64
	for i, middle := range t.middles {
		profile := lines[t.first+i]
		for line := range shown {
			if y := int(middle + float64(line-3)*t.spaces[i]); y >= 0 && y < len(profile) {
				shown[line] += float64(slices.Max(profile[max(y-1, 0):min(y+2, len(profile))])) / float64(len(t.middles))
			}
		}
	}
	least, most := slices.Min(shown[1:6]), slices.Max(shown[1:6])
	return least >= max(0.3, 0.4*most) && max(shown[0], shown[6]) < max(0.9*most, 0.8)
}

// linesAt counts the lines that show as thin lines in a column, and those that have ink of any kind there.
func (t *track) linesAt(x int) (thin, shaded int) {
	middle, space := t.middle(float64(x)), t.space(float64(x))
	for line := -2.0; line <= 2; line++ {
		ridge, shade := float32(0), uint8(0)
		for y := middle + line*space - 2; y <= middle+line*space+2.5; y++ {
			ridge, shade = max(ridge, t.sheet.ridge(x, int(y))), max(shade, t.sheet.shade(float64(x), y))
		}
		if ridge > 0.4 {
			thin++
		}
		if float64(shade) > 0.3*t.sheet.strength {
			shaded++
		}
	}
	return thin, shaded
}

// pieces finds the staff's ends to the pixel. It has more than two where a coda stands apart, or
// where the path ran on over the gutter of a spread.
func (t *track) pieces() []*track {
	const beyond = 4
	from, to := max((t.first-beyond)*slice, 0), min((t.first+len(t.middles)+beyond)*slice, t.sheet.Width)
	var pieces []*track
	start, thin := -1, 0
	for x := from; x <= to; x++ {
		lines, inkedLines := t.linesAt(x)
		if x < to && inkedLines >= 4 {
			if start < 0 {
				start, thin = x, 0
			}
			if lines >= 4 {
				thin++
			}
			continue
		}
		if start >= 0 && thin >= unit/4 {
			if n := len(pieces) - 1; n >= 0 && t.runsOn(pieces[n].right, float64(start)) {
				pieces[n].right = float64(x)
			} else {
				piece := *t
				piece.left, piece.right = float64(start), float64(x)
				pieces = append(pieces, &piece)
			}
		}
		start = -1
	}
	return slices.DeleteFunc(pieces, func(piece *track) bool { return piece.length() < shortestStaff })
}

// runsOn tells lines that have faded between two places from lines that stop at a bar line.
func (t *track) runsOn(from, to float64) bool {
	blank, longest, lined := 0, 0, 0
	for x := int(from); x < int(to); x++ {
		thin, lines := t.linesAt(x)
		if thin >= 3 {
			lined++
		}
		if lines >= 2 {
			blank = 0
		} else {
			blank++
		}
		longest = max(longest, blank)
	}
	stroked := func(from float64) (found bool) {
		for x := from; x <= from+unit/2; x++ {
			found = found || t.cover(x, 0) > 0.85
		}
		return found
	}
	if stroked(from - unit/2) {
		if to-from > 6*unit && float64(lined) < (to-from)/8 { // words, or the shadow of a gutter
			return false
		}
		return longest < 3*unit/2 || longest < 4*unit && !stroked(to)
	}
	return longest < 8*unit
}
