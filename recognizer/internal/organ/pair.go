package organ

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"variorum/edition"
	tablature "variorum/internal/notation/organ"
)

// Distances between a duration and its letter, in the network's pixels. Letters spread out
// under a grid of flags, and so may lie much further off than under a sign that stands alone.
const (
	loneReach = 24
	gridReach = 75
	gridStep  = 24 // the most between two stems of a grid
)

// unpairedShare is the most confidence that half a note can have.
const unpairedShare = 0.5

// pair joins the two lines of a staff into signs, from left to right. Bar lines are left out of
// the marks, and given by their places: no note reaches across one.
func pair(lines [2][]mark, bars []mark) []mark {
	signs := slices.Clone(bars)
	halves := make([][2][]mark, len(bars)+1)
	for line, marks := range lines {
		for _, m := range marks {
			switch value := m.value(); {
			case value == tablature.Bar:
			case tablature.IsSpecial(value) || strings.HasPrefix(value, tablature.Rest):
				signs = append(signs, respelled(m, line))
			default:
				bar, _ := slices.BinarySearchFunc(bars, m.x(), func(b mark, x float64) int { return cmp.Compare(b.x(), x) })
				halves[bar][line] = append(halves[bar][line], m)
			}
		}
	}
	slices.SortStableFunc(signs, func(a, b mark) int { return cmp.Compare(a.x(), b.x()) })
	var merged []mark
	for _, bar := range halves {
		for _, n := range notes(bar[upper], bar[lower]) {
			for len(signs) > 0 && signs[0].x() < n.x {
				merged, signs = append(merged, signs[0]), signs[1:]
			}
			merged = append(merged, n.mark)
		}
	}
	return append(merged, signs...)
}

// note is a pair of marks, and the place of its letter.
type note struct {
	mark
	x float64
}

// notes finds the pairing that keeps both lines in order and has the least squared distance.
func notes(durations, letters []mark) []note {
	const unpaired = gridReach * gridReach / 2
	cost := make([][]float64, len(durations)+1)
	for i := len(durations); i >= 0; i-- {
		cost[i] = make([]float64, len(letters)+1)
		for j := len(letters); j >= 0; j-- {
			if cost[i][j] = unpaired * float64(len(durations)-i+len(letters)-j); i < len(durations) && j < len(letters) {
				cost[i][j] = min(distance(durations, i, letters[j])+cost[i+1][j+1], unpaired+cost[i+1][j], unpaired+cost[i][j+1])
			}
		}
	}
	var found []note
	for i, j := 0, 0; i < len(durations) || j < len(letters); {
		moreDurations, moreLetters := i < len(durations), j < len(letters)
		if moreDurations && moreLetters && cost[i][j] == distance(durations, i, letters[j])+cost[i+1][j+1] {
			found = append(found, note{join(letters[j], durations[i]), letters[j].x()})
			i, j = i+1, j+1
			continue
		}
		skipDuration := moreDurations && cost[i][j] == unpaired+cost[i+1][j]
		skipLetter := moreLetters && cost[i][j] == unpaired+cost[i][j+1]
		if skipDuration && (!skipLetter || durations[i].x() < letters[j].x()) {
			found, i = append(found, note{alone(durations[i], upper), durations[i].x()}), i+1
		} else {
			found, j = append(found, note{alone(letters[j], lower), letters[j].x()}), j+1
		}
	}
	return found
}

func distance(durations []mark, i int, letter mark) float64 {
	x, reach := durations[i].x(), float64(loneReach)
	if i > 0 && x-durations[i-1].x() < gridStep || i+1 < len(durations) && durations[i+1].x()-x < gridStep {
		reach = gridReach
	}
	if away := x - letter.x(); math.Abs(away) <= reach {
		return away * away
	}
	return math.Inf(1)
}

func join(letter, duration mark) mark {
	a, b := letter.box, duration.box
	joined := mark{box: [4]float64{min(a[0], b[0]), min(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])}}
	for _, pitch := range letter.readings {
		for _, length := range duration.readings {
			if _, _, ok := tablature.Split(pitch.Value + length.Value); ok && !strings.HasPrefix(pitch.Value, tablature.Rest) {
				joined.readings = append(joined.readings, edition.Alternative{Value: pitch.Value + length.Value, Confidence: pitch.Confidence * length.Confidence})
			}
		}
	}
	slices.SortStableFunc(joined.readings, func(a, b edition.Alternative) int { return cmp.Compare(b.Confidence, a.Confidence) })
	if len(joined.readings) == 0 { // the labels of someone's own model may spell no sign
		return alone(letter, lower)
	}
	return joined
}

// alone makes a doubtful sign of half a note. Its box takes in the place where the other half is missing.
func alone(m mark, line int) mark {
	m = respelled(m, line)
	for i := range m.readings {
		m.readings[i].Confidence *= unpairedShare
	}
	m.box[1], m.box[3] = min(m.box[1], stripFoot-staffHeight), max(m.box[3], stripFoot)
	return m
}

// respelled writes a mark's readings as whole signs.
func respelled(m mark, line int) mark {
	m.readings = slices.Clone(m.readings)
	for i, reading := range m.readings {
		switch value := reading.Value; {
		case value == tablature.Bar || tablature.IsSpecial(value) || strings.HasPrefix(value, tablature.Rest):
		case line == upper:
			m.readings[i].Value = tablature.Missing + value
		default:
			m.readings[i].Value = value + tablature.Missing
		}
	}
	return m
}
