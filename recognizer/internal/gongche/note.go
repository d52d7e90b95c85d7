package gongche

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/recognizer/internal/ink"
)

// sure is the score above which a sign is more likely there than not.
const sure = 0.3

// presence is the chance that a sighting is a sign.
func presence(s Sign) float64 { return 1 / (1 + math.Exp(-20*(s.Score-sure))) }

// odds is what a sighting adds to the score of a sequence.
func odds(s Sign) float64 { return 12 * (s.Score - sure) }

// Note is a pitch with the beat marks that may stand beside it, in the order in which they are read.
type Note struct {
	Sign
	Marks []Sign
}

// attach gives each mark to the note that it links to.
func attach(notes []*Note, marks []Sign, width float64) {
	slices.SortStableFunc(marks, func(a, b Sign) int { return cmp.Compare(a.Y+0.3*a.X, b.Y+0.3*b.X) })
	for _, mark := range marks {
		var owner *Note
		least := 0.3 * width
		for _, note := range notes {
			if distance := math.Hypot(0.7*(note.X-mark.linkX), note.Y-mark.linkY); distance < least {
				owner, least = note, distance
			}
		}
		if owner != nil {
			owner.Marks = append(owner.Marks, mark)
		}
	}
}

// Zone is the pitch's box, widened to show its marks. It grows no taller, so that it stays clear
// of the next note.
func (n *Note) Zone() ink.Rect {
	left, right := n.X-n.Width/2, n.X+n.Width/2
	for _, mark := range n.Marks {
		if mark.Score >= sure {
			right = max(right, mark.X+mark.Width/2)
		}
	}
	return ink.Rect{X: (left + right) / 2, Y: n.Y, Width: right - left, Height: n.Height}
}

// Readings returns the likeliest spellings, best first. They allow for each mark being another, or none.
func (n *Note) Readings() []edition.Alternative {
	const most, least = 5, 0.002
	readings := []edition.Alternative{{Confidence: 1}}
	extend := func(s Sign, present float64) {
		chances := map[string]float64{}
		for _, reading := range readings {
			chances[reading.Value] += reading.Confidence * (1 - present)
			for class, chance := range s.Chances {
				chances[reading.Value+s.Labels[class]] += reading.Confidence * present * float64(chance)
			}
		}
		readings = readings[:0]
		for value, chance := range chances {
			readings = append(readings, edition.Alternative{Value: value, Confidence: chance})
		}
		slices.SortFunc(readings, func(a, b edition.Alternative) int {
			return cmp.Or(cmp.Compare(b.Confidence, a.Confidence), strings.Compare(a.Value, b.Value))
		})
		readings = readings[:min(len(readings), most)]
		for len(readings) > 1 && readings[len(readings)-1].Confidence < least {
			readings = readings[:len(readings)-1]
		}
	}
	extend(n.Sign, 1)
	for _, mark := range n.Marks {
		extend(mark, presence(mark))
	}
	return readings
}

// Presence is the chance that there is a note here at all.
func (n *Note) Presence() float64 { return presence(n.Sign) }

// Nearest returns the note that best fits a zone, or nil if none lies in it.
func (f Found) Nearest(zone ink.Rect, width float64) *Note {
	var notes []*Note
	var best *Note
	top := 0.0
	for _, pitch := range f.Pitches {
		note := &Note{Sign: pitch}
		if fit := pitch.Score * math.Pow(pitch.Shared(zone), 2); fit > top {
			best, top = note, fit
		}
		notes = append(notes, note)
	}
	attach(slices.DeleteFunc(notes, func(note *Note) bool { return note != best && note.Score < sure }), f.Marks, width)
	return best
}
