// Package melody reads and compares melodies as F-TEMPO's codestrings: one letter for each pair
// of successive notes, "-" for the same, A to Z for 1 to 26 steps up, a to z for as many down.
//
// The search page does the same in themes/scripts/search; a test holds the two together.
package melody

import (
	"fmt"
	"strings"

	"variorum/edition"
)

// Limits on the length of a melody, in notes.
const (
	MinMotif = 3
	MaxMotif = 64
	MaxNotes = 20_000
)

// widest is the largest interval that has a letter. A wider leap is written as this one.
const widest = 26

func letter(interval int) byte {
	switch {
	case interval > 0:
		return 'A' - 1 + byte(min(interval, widest))
	case interval < 0:
		return 'a' - 1 + byte(min(-interval, widest))
	}
	return '-'
}

func interval(letter byte) int {
	switch {
	case letter >= 'a':
		return -int(letter - 'a' + 1)
	case letter >= 'A':
		return int(letter - 'A' + 1)
	}
	return 0
}

// Encode returns the codestring of notes at these heights.
func Encode(heights []int) string {
	var code []byte
	for i := 1; i < len(heights); i++ {
		code = append(code, letter(heights[i]-heights[i-1]))
	}
	return string(code)
}

// Heights returns each note's distance from the first.
func Heights(code string) []int {
	heights := make([]int, len(code)+1)
	for i := range len(code) {
		heights[i+1] = heights[i] + interval(code[i])
	}
	return heights
}

// Steps returns the codestring of pitches, which ignores accidentals.
func Steps(pitches []edition.Pitch) string { return encodeBy(pitches, edition.Pitch.Diatonic) }

// Semitones is like [Steps], but counts semitones.
func Semitones(pitches []edition.Pitch) string { return encodeBy(pitches, edition.Pitch.MIDI) }

func encodeBy(pitches []edition.Pitch, height func(edition.Pitch) int) string {
	heights := make([]int, len(pitches))
	for i, pitch := range pitches {
		heights[i] = height(pitch)
	}
	return Encode(heights)
}

// Contour reduces a codestring to Parsons's letters: U for up, D for down and R for a repeat.
func Contour(code string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r >= 'a':
			return 'D'
		case r >= 'A':
			return 'U'
		}
		return 'R'
	}, code)
}

// Check says why a text is no codestring.
func Check(code string) error {
	for _, r := range code {
		if r != '-' && (r < 'A' || r > 'Z') && (r < 'a' || r > 'z') {
			return fmt.Errorf("%q cannot be in a codestring; write - for a repeated note, A to Z for steps up and a to z for steps down, such as A-Cb", r)
		}
	}
	if len(code) >= MaxNotes {
		return fmt.Errorf("this melody has %d notes; give %d at most", len(code)+1, MaxNotes)
	}
	return nil
}

// Grams returns every run of n letters, in order.
func Grams(code string, n int) []string {
	grams := make([]string, max(0, len(code)-n+1))
	for i := range grams {
		grams[i] = code[i : i+n]
	}
	return grams
}

// Note is one note of a voice, and the token that it comes from.
type Note struct {
	Pitch edition.Pitch
	Token *edition.Token
}

// Notes returns the melody of a voice. Rests and ornaments are bridged, a tie makes one note, and a chord
// counts as its top.
func Notes(voice []*edition.Token) []Note {
	var notes []Note
	tied := false
	for _, token := range voice {
		for _, event := range token.Events {
			if event.Ornament {
				tied = event.Tie
				continue
			}
			if len(event.Pitches) == 0 {
				tied = tied && event.Bar
				continue
			}
			top := event.Pitches[0]
			for _, pitch := range event.Pitches {
				if pitch.MIDI() > top.MIDI() {
					top = pitch
				}
			}
			if !tied || notes[len(notes)-1].Pitch != top {
				notes = append(notes, Note{top, token})
			}
			tied = event.Tie
		}
	}
	return notes
}

// Pitches returns the pitches of notes.
func Pitches(notes []Note) []edition.Pitch {
	pitches := make([]edition.Pitch, len(notes))
	for i, note := range notes {
		pitches[i] = note.Pitch
	}
	return pitches
}
