package jianzipu

import (
	"math"
	"slices"

	"variorum/edition"
	"variorum/internal/notation"
)

// openStrings is the book's tuning, in semitones above the lowest string.
var openStrings = []int{0, 2, 4, 6, 9, 11, 14}

// outside stands for 外, the place beyond the last hui that sounds a whole tone.
const outside = 14

// huiAt gives the sounding part of the string at hui 1 to 13 and outside.
var huiAt = [][2]int{
	{1, 8}, {1, 6}, {1, 5}, {1, 4}, {1, 3}, {2, 5}, {1, 2}, {3, 5}, {2, 3}, {3, 4}, {4, 5}, {5, 6}, {7, 8}, {8, 9},
}

// gesture is what one sign tells the hands.
type gesture struct {
	open        bool
	hui         []int // one, or the two that the finger lies between
	strings     []int
	slide, lift bool
}

func read(sign string) gesture {
	parts, _ := Parts(sign)
	var g gesture
	has := func(group ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return slices.Contains(group, part) })
	}
	g.open, g.slide, g.lift = has("散"), has(slides...), has(lifts...)
	var values [][]int
	for _, part := range parts {
		if part == "外" {
			values = append(values, []int{outside})
		} else if isNumber(part) {
			values = append(values, numbers(part))
		}
	}
	switch last := len(values) - 1; {
	case last < 0:
	case has("撮"):
		g.strings, g.open = slices.Concat(values...), true
	case has(strokes...) || len(parts) == 1 || (has(fingers...) || g.open) && last > 0:
		// The string comes last; a bare number repeats the stroke before on that string.
		g.hui, g.strings = slices.Concat(values[:last]...), values[last]
	default:
		g.hui = slices.Concat(values...)
		g.slide = g.slide || !has(fingers...)
	}
	return g
}

// player is where the hands are between signs.
type player struct {
	hui       []int // nil while the strings are open
	strings   []int
	harmonics bool
}

// play moves the hands and returns the semitones above the lowest string that then sound. It
// reports false if the sign names a string that the qin does not have.
func (p *player) play(sign string) ([]int, bool) {
	if sign == "泛起" || sign == "泛止" {
		p.harmonics, p.hui = sign == "泛起", nil
		return nil, true
	}
	g := read(sign)
	if g.open || g.lift {
		p.hui = nil
	} else if g.hui != nil {
		p.hui = g.hui
	}
	if g.strings != nil {
		p.strings = g.strings
	} else if !g.lift && (!g.slide || g.hui == nil) {
		return nil, true
	}
	var sounds []int
	for _, s := range p.strings {
		if s > len(openStrings) {
			return sounds, false
		}
		sounds = append(sounds, p.pitch(openStrings[s-1]))
	}
	slices.Sort(sounds)
	return slices.Compact(sounds), true
}

func (p *player) pitch(open int) int {
	if p.hui == nil {
		return open
	}
	above := func(hui int) float64 {
		at := huiAt[hui-1]
		if p.harmonics {
			return 12 * math.Log2(float64(at[1]))
		}
		return 12 * math.Log2(float64(at[1])/float64(at[0]))
	}
	if len(p.hui) == 1 || p.harmonics {
		return open + int(math.Round(above(p.hui[0])))
	}
	// The book says only "between". Take the semitone nearest to the middle, or its neighbour if
	// only that is in the scale and it too lies between the two hui.
	middle := float64(open) + (above(p.hui[0])+above(p.hui[1]))/2
	nearest := int(math.Round(middle))
	neighbour := nearest + int(math.Copysign(1, middle-float64(nearest)))
	between := math.Abs(float64(neighbour)-middle) < math.Abs(above(p.hui[0])-above(p.hui[1]))/2-0.5
	if scale := (notation.Mode{}); between && !scale.Has(nearest) {
		return neighbour
	}
	return nearest
}

// Sound implements [notation.Notation].
func (Notation) Sound(t *edition.Transcription, mode notation.Mode, config *edition.Config) edition.Faults {
	var faults edition.Faults
	tuning := notation.NewTuning(mode, config.Pitch.Qin)
	t.Key = tuning.Key
	for _, voice := range t.Voices() {
		var hands player
		for _, token := range voice {
			if token.Note == nil {
				continue
			}
			sounds, ok := hands.play(token.Note.Value)
			if !ok {
				faults.Warn(token.Note.Origin, "%s names a string above the seventh, which is left silent", token.Note.Value)
			}
			if len(sounds) == 0 {
				continue
			}
			event := tuning.Note(sounds[0], config.Playback.Durations["plain"])
			for _, sound := range sounds[1:] {
				event.Pitches = append(event.Pitches, tuning.Note(sound, 0).Pitches...)
			}
			event.Harmonic = hands.harmonics && hands.hui != nil
			token.Events = []edition.Event{event}
		}
	}
	return faults
}
