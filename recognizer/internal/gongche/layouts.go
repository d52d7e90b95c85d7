package gongche

import (
	"cmp"
	"math"
	"slices"

	"variorum/recognizer/internal/ink"
)

// Layout is a way of setting notes beside their syllables.
type Layout struct {
	// Model names its network.
	Model string
	// NoteHeight is usual for a pitch character, in widths of a lyric character, as are from and
	// to: how far to the right of a column's middle its notes may lie.
	NoteHeight, from, to float64
	// Looks are the sizes at which to look. Where notes are tiny, how the pixels fall can decide a reading.
	Looks []float64
	// zeng weighs the chances of the two marks of 贈板, where training made them commoner than they are.
	zeng float32
	// sureness is the power to which a pitch's chances are raised.
	sureness float64
	group    func(c *Column, pitches []Sign)
}

// Layouts has the upright layout of Jiugong Dacheng, and the diagonal one of the later books.
var Layouts = []Layout{
	{"gongche", 0.26, 0.5, 1.45, []float64{1, 0.92, 1.09}, 0.35, 1.6, (*Column).stack},
	{"gongche-diagonal", 0.44, 0.55, 3.1, []float64{1}, 1, 1, (*Column).chain},
}

// Region is where a column's notes lie, with room around them for the network to see.
func (l Layout) Region(c *Column) ink.Rect {
	first, last := c.Characters[0], c.Characters[len(c.Characters)-1]
	left, right := c.X+(l.from-0.3)*c.width, c.X+(l.to+0.35)*c.width
	top, bottom := first.Y-c.width, last.Y+l.to*c.width
	return ink.Rect{X: (left + right) / 2, Y: (top + bottom) / 2, Width: right - left, Height: bottom - top}
}

// Beside keeps the pitches that lie where the column's notes may, and not within any character.
func (l Layout) Beside(c *Column, found Found, page []*Column) Found {
	found.Pitches = slices.DeleteFunc(found.Pitches, func(s Sign) bool {
		if across := (s.X - c.middleAt(s.Y)) / c.width; across < l.from || across > l.to {
			return true
		}
		return slices.ContainsFunc(page, func(other *Column) bool {
			return slices.ContainsFunc(other.Characters, func(char *Character) bool {
				return math.Abs(s.X-char.X) < 0.5*char.Width && math.Abs(s.Y-char.Y) < 0.5*char.Height && char.Score > 0.45
			})
		})
	})
	return found
}

// Give shares out what was found beside a column among its characters.
func (l Layout) Give(c *Column, found Found) {
	l.group(c, found.Pitches)
	var notes []*Note
	for _, char := range c.Characters {
		notes = append(notes, char.Notes...)
	}
	attach(notes, found.Marks, c.width)
}

// stack groups upright notes. A syllable's notes start level with its top and may run on past it.
func (c *Column) stack(pitches []Sign) {
	slices.SortStableFunc(pitches, func(a, b Sign) int { return cmp.Compare(a.Y, b.Y) })
	groups := map[*Character][]Sign{}
	for _, pitch := range pitches {
		reach := 0.58 * c.width
		if pitch.linkY < pitch.Y-0.5*pitch.Height { // it follows another note
			reach = 0.36 * c.width
		}
		var owner *Character
		for _, char := range c.Characters {
			if char.mayBeSung() && char.Y-reach <= pitch.Y && pitch.Y < char.Y+1.4*c.width {
				owner = char
			}
		}
		groups[owner] = append(groups[owner], pitch)
	}
	for _, char := range c.Characters {
		for _, lane := range lanesOf(groups[char], c.width) {
			char.Notes = append(char.Notes, sequence(lane)...)
		}
	}
}

// lanesOf parts a long melisma that is set in two stacks. The right one is read first.
func lanesOf(pitches []Sign, width float64) [][]Sign {
	left, right := math.Inf(1), math.Inf(-1)
	for _, pitch := range pitches {
		if pitch.Score >= sure {
			left, right = min(left, pitch.X), max(right, pitch.X)
		}
	}
	if right-left < 0.27*width {
		// A faint sighting beside a stack is a beat mark or a neighbour's stroke.
		return [][]Sign{slices.DeleteFunc(pitches, func(s Sign) bool { return right >= left && math.Abs(s.X-(left+right)/2) > 0.16*width })}
	}
	lanes := make([][]Sign, 2)
	for _, pitch := range pitches {
		if pitch.X > (left+right)/2 {
			lanes[0] = append(lanes[0], pitch)
		} else {
			lanes[1] = append(lanes[1], pitch)
		}
	}
	return lanes
}

// sequence reads a stack as a whole: of the sightings, top down, it takes those that fill it best.
// Notes touch, so two cannot share a place, and a faint one is likely where it closes a gap.
func sequence(sightings []Sign) []*Note {
	const crowded, apart = 0.72, 1.45 // distances between centres, in heights of a note
	score, previous := make([]float64, len(sightings)), make([]int, len(sightings))
	last := -1
	for i, s := range sightings {
		score[i], previous[i] = odds(s), -1
		for j, above := range sightings[:i] {
			distance := 2 * (s.Y - above.Y) / (s.Height + above.Height)
			joined := score[j] + odds(s) - 40*max(crowded-distance, 0) - min(4*max(distance-apart, 0), 2)
			if joined > score[i] {
				score[i], previous[i] = joined, j
			}
		}
		if score[i] > 0 && (last < 0 || score[i] > score[last]) {
			last = i
		}
	}
	var notes []*Note
	for ; last >= 0; last = previous[last] {
		notes = append(notes, &Note{Sign: sightings[last]})
	}
	slices.Reverse(notes)
	return notes
}

// chain groups diagonal notes. Each either starts beside a character or goes on from the end of
// a run, down and to the right.
func (c *Column) chain(pitches []Sign) {
	c.setAsideSpeech()
	var kept []Sign
	for _, pitch := range pitches { // they come surest first
		if pitch.Score >= sure && !slices.ContainsFunc(kept, func(s Sign) bool { return math.Hypot(s.X-pitch.X, s.Y-pitch.Y) < 0.22*c.width }) {
			kept = append(kept, pitch)
		}
	}
	slices.SortStableFunc(kept, func(a, b Sign) int { return cmp.Compare(a.X+a.Y, b.X+b.Y) })
	for _, pitch := range kept {
		var owner *Character
		least := 0.8 * c.width
		for _, char := range c.Characters {
			cost := math.Hypot(0.8*(pitch.X-char.X-c.width), pitch.Y-char.Y)
			if len(char.Notes) > 0 {
				last := char.Notes[len(char.Notes)-1]
				across, down := pitch.X-last.X, pitch.Y-last.Y
				along, aside := (across+down)/math.Sqrt2, (1.1*across-down)/math.Sqrt2
				cost = math.Hypot(0.6*(along-0.5*c.width), 1.3*aside)
			}
			if cost < least && char.mayBeSung() {
				owner, least = char, cost
			}
		}
		if owner != nil {
			owner.Notes = append(owner.Notes, &Note{Sign: pitch})
		}
	}
}
