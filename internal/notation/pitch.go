package notation

import (
	"math"

	"variorum/edition"
)

// Tuning places a mode's pitches on the staff.
type Tuning struct {
	mode       Mode
	huangzhong int // MIDI key number
	// Key is the signature that holds the mode's scale: sharps above 0, flats below.
	Key int
}

// NewTuning takes the pitch of 黃鐘 by name; the configuration has checked it.
func NewTuning(mode Mode, huangzhong string) Tuning {
	pitch, _ := edition.ParsePitch(huangzhong)
	// The scale has a raised fourth, so its notes are those of the major key a fifth above 宮.
	key := (pitch.MIDI() + mode.Gong + 7) * 7 % 12
	if key > 6 {
		key -= 12
	}
	return Tuning{mode, pitch.MIDI(), key}
}

// Note returns a note so many semitones above 黃鐘, with an editorial length in quarter notes.
func (t Tuning) Note(semitones int, quarters float64) edition.Event {
	return edition.Event{
		Pitches:   []edition.Pitch{SpellPitch(t.huangzhong+semitones, t.Key)},
		Ticks:     int(math.Round(quarters * edition.Quarter)),
		Editorial: true,
		OutOfMode: t.mode.Final != "" && !t.mode.Has(semitones),
	}
}

// SpellPitch names a MIDI key by the spelling that lies nearest to a key signature on the line
// of fifths.
func SpellPitch(midi, key int) edition.Pitch {
	// Counted from C, a key's own notes lie from key-1 to key+5; five others fit around them.
	lowest := key - 4
	fifths := lowest + ((midi*7-lowest)%12+12)%12
	fromF := fifths + 1 + 14 // two rounds of flats are added so that division rounds down
	alter := fromF/7 - 2
	return edition.Pitch{Step: string("FCGDAEB"[fromF%7]), Alter: alter, Octave: (midi-alter)/12 - 1}
}
