package gongche

import (
	"math"
	"slices"

	"variorum/recognizer/internal/ink"
)

// InFrame drops the columns outside the frame, such as the running title on the fold: those that
// a ruled line parts from the music, and no other encloses.
func InFrame(columns []*Column, page *ink.Plane) []*Column {
	first, last := slices.IndexFunc(columns, (*Column).sung), -1
	top, bottom := math.Inf(1), 0.0
	for i, c := range columns {
		if c.sung() {
			last, top, bottom = i, min(top, c.Characters[0].Y), max(bottom, c.Characters[len(c.Characters)-1].Y)
		}
	}
	if first < 0 || bottom-top < 4*columns[0].width {
		return columns
	}
	width := columns[0].width
	ruled := func(from, to float64) bool {
		return hasRule(page, int(min(from, to)), int(max(from, to)), int(top), int(bottom), int(width/12)+1)
	}
	var kept []*Column
	for i, c := range columns {
		outside := i < first && ruled(columns[first].X, c.X) && !ruled(c.X+0.6*width, c.X+2.5*width) ||
			i > last && ruled(c.X, columns[last].X) && !ruled(c.X-2.5*width, c.X-0.6*width)
		if !outside {
			kept = append(kept, c)
		}
	}
	return kept
}

// hasRule reports whether a line runs from top to bottom somewhere between left and right. It may
// stray by slack pixels either way.
func hasRule(page *ink.Plane, left, right, top, bottom, slack int) bool {
	top, bottom = max(top, 0), min(bottom, page.Height)
	for x := max(left, slack); x < min(right, page.Width-slack); x++ {
		gaps := 0
		for y := top; y < bottom && gaps*20 < bottom-top; y++ {
			if slices.Max(page.Pix[y*page.Width+x-slack:][:2*slack+1]) < 100 {
				gaps++
			}
		}
		if gaps*20 < bottom-top {
			return true
		}
	}
	return false
}
