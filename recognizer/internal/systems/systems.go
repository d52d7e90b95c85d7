// Package systems finds the staves, systems and measures on a page of staff notation, by image
// processing alone.
//
// The page is brought to one scale and set level (sheet.go). Each staff is followed across it
// (staves.go), and searched for upright strokes (strokes.go) and note heads (heads.go). Strokes that
// run from staff to staff tell which belong together (grouping.go), and the staves of a system
// then vote on its bar lines (barlines.go), between which lie the measures (measures.go).
package systems

import (
	"image"

	"variorum/edition"
)

// System is a row of staves that sound together. Its boxes are in the pixels of the page.
type System struct {
	Box      edition.Box
	Staves   []*Staff
	Measures []edition.Box
	// Closed says that it ends with a final bar line.
	Closed bool
}

// Staff is five lines on the page.
type Staff struct {
	// Box reaches from the top line to the bottom one.
	Box edition.Box
	// Left and Right are where the middle line begins and ends.
	Left, Right float64
	// Transcribed is for the caller to set.
	Transcribed bool

	track *track
}

// At returns the height of the middle line, and the distance between two lines, at an x of the page.
func (s *Staff) At(x float64) (y, space float64) {
	t := s.track
	along := t.left + (x-s.Left)/(s.Right-s.Left)*(t.right-t.left)
	for range 2 { // the line bends, so the first guess is a little off
		found, _ := t.sheet.point(along, t.middle(along))
		along += (x - found) * t.sheet.scale
	}
	_, y = t.sheet.point(along, t.middle(along))
	return y, t.space(along) / t.sheet.scale
}

// Find returns the systems on a page or a spread, in reading order. An ossia or a music example
// in a footnote is not among them.
func Find(img image.Image) []System {
	page := newSheet(img)
	if page == nil {
		return nil
	}
	tracks := page.staves()
	for _, t := range tracks {
		t.findStrokes()
		t.findHeads()
	}
	groups := inReadingOrder(withoutAsides(group(tracks)))
	found := make([]System, len(groups))
	for i, g := range groups {
		var next staves
		if i+1 < len(groups) {
			next = groups[i+1]
		}
		found[i] = g.system(groups, next)
	}
	return found
}

// Layout returns systems as an edition keeps them.
func Layout(found []System) []edition.System {
	var all []edition.System
	for _, system := range found {
		kept := edition.System{Box: system.Box, Measures: system.Measures, Closed: system.Closed}
		for _, staff := range system.Staves {
			kept.Space = max(kept.Space, int(staff.track.size()/staff.track.sheet.scale+0.5))
			var heads [][2]int
			for _, h := range staff.track.heads {
				x, _ := staff.track.sheet.point(h.x, staff.track.middle(h.x))
				heads = append(heads, [2]int{int(x), h.step})
			}
			kept.Staves = append(kept.Staves, edition.Staff{Box: staff.Box, Transcribed: staff.Transcribed, Heads: heads})
		}
		all = append(all, kept)
	}
	return all
}
