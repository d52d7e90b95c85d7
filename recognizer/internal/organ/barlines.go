package organ

import (
	"cmp"
	"math"
	"slices"

	"variorum/edition"
	tablature "variorum/internal/notation/organ"
)

// barLines returns each staff's part of the row's bar lines. One line runs through all the
// staves, so both heads of every staff have a vote on it.
func barLines(staves []staff) [][]mark {
	const apart = 9 // pixels: a line wavers by less than this between two sightings
	type sighting struct {
		mark
		voice int
	}
	var seen []sighting
	for v, s := range staves {
		for _, m := range slices.Concat(s.lines[upper], s.lines[lower]) {
			if m.value() == tablature.Bar {
				seen = append(seen, sighting{m, v})
			}
		}
	}
	slices.SortStableFunc(seen, func(a, b sighting) int { return cmp.Compare(a.x(), b.x()) })
	lines := make([][]mark, len(staves))
	for from, to := 0, 1; from < len(seen); from, to = to, to+1 {
		for to < len(seen) && seen[to].x()-seen[to-1].x() < apart {
			to++
		}
		sightings, sum := seen[from:to], 0.0
		for _, s := range sightings {
			sum += s.confidence()
		}
		share := sum / float64(2*len(staves))
		if share < 0.4 {
			continue
		}
		// Several staves that agree are surer than any one of them.
		confidence := min(1-math.Pow(max(1-share, 0), min(float64(len(staves)), 2)), 1)
		for v := range staves {
			x := slices.MinFunc(sightings, func(a, b sighting) int { return max(a.voice-v, v-a.voice) - max(b.voice-v, v-b.voice) }).x()
			lines[v] = append(lines[v], mark{
				readings: []edition.Alternative{{Value: tablature.Bar, Confidence: confidence}},
				box:      [4]float64{x - 4, stripFoot - staffHeight, x + 4, stripFoot},
			})
		}
	}
	return lines
}
