package recognizer

import (
	"cmp"
	"slices"

	"variorum/edition"
	"variorum/recognizer/internal/ink"
)

// rereadBelow is the confidence under which a character that the detector found is read again.
const rereadBelow = 0.8

// reread replaces each doubtful reading with the mean over its box and three tighter ones. A
// reader's circle or a ruled line that touches a character widens the box that is found for it.
func (c *classifier) reread(page *ink.Plane, boxes []ink.Rect, readings [][]edition.Alternative) error {
	for i, box := range boxes {
		if readings[i][0].Confidence >= rereadBelow {
			continue
		}
		width := 0.9 * box.Width
		others, err := c.read(page, []ink.Rect{
			{X: box.X - 0.05*box.Width, Y: box.Y, Width: width, Height: box.Height},
			{X: box.X + 0.05*box.Width, Y: box.Y, Width: width, Height: box.Height},
			{X: box.X, Y: box.Y, Width: width, Height: 0.9 * box.Height},
		})
		if err != nil {
			return err
		}
		readings[i] = meanReading(append(others, readings[i]))
	}
	return nil
}

func meanReading(readings [][]edition.Alternative) (mean []edition.Alternative) {
	for _, one := range slices.Concat(readings...) {
		at := slices.IndexFunc(mean, func(seen edition.Alternative) bool { return seen.Value == one.Value })
		if at < 0 {
			at, mean = len(mean), append(mean, edition.Alternative{Value: one.Value})
		}
		mean[at].Confidence += one.Confidence / float64(len(readings))
	}
	return leading(mean)
}

// leading sorts readings, and keeps the best and its alternatives.
func leading(readings []edition.Alternative) []edition.Alternative {
	slices.SortStableFunc(readings, func(a, b edition.Alternative) int { return cmp.Compare(b.Confidence, a.Confidence) })
	end := 1
	for end < min(len(readings), 1+mostAlternatives) && readings[end].Confidence >= leastAlternative {
		end++
	}
	return readings[:end]
}
