package export

import (
	"slices"
	"strings"

	"variorum/edition"
)

// LowVoice reports whether a voice lies better in the bass clef than in the treble.
func LowVoice(voice []*edition.Token) bool {
	var keys []int
	for _, token := range voice {
		for _, event := range token.Events {
			for _, pitch := range event.Pitches {
				keys = append(keys, pitch.MIDI())
			}
		}
	}
	slices.Sort(keys)
	return len(keys) > 0 && keys[len(keys)/2] < 60
}

// HasBars reports whether a voice has bar lines of its own.
func HasBars(voice []*edition.Token) bool {
	return slices.ContainsFunc(voice, func(token *edition.Token) bool {
		return slices.ContainsFunc(token.Events, func(event edition.Event) bool { return event.Bar })
	})
}

// Accidentals decides which notes of a staff print an accidental. Without bar lines to say how
// long one holds, every note outside the key prints its own, and the next return is cancelled.
type Accidentals struct {
	// Key is the signature: sharps above 0, flats below.
	Key    int
	Barred bool
	// altered holds, for each staff position, the semitones by which it now departs from the key.
	altered [70]int
}

// Shows reports whether the next note prints an accidental.
func (a *Accidentals) Shows(pitch edition.Pitch) bool {
	departure := pitch.Alter - keyAlter(a.Key, pitch.Step)
	now := &a.altered[min(max(pitch.Diatonic(), 0), len(a.altered)-1)]
	shows := departure != *now || departure != 0 && !a.Barred
	*now = departure
	return shows
}

// Reset forgets the accidentals so far, as a bar line does.
func (a *Accidentals) Reset() { clear(a.altered[:]) }

func keyAlter(key int, step string) int {
	switch i := strings.Index("FCGDAEB", step); {
	case i < key:
		return 1
	case i >= 7+key:
		return -1
	}
	return 0
}
