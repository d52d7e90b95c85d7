package staff

import (
	"strings"

	"variorum/edition"
)

// PitchAt returns the pitch of a position, counted in lines and spaces up from the bottom line,
// under a clef and a key signature.
func PitchAt(position int, clef string, fifths int) edition.Pitch {
	named := map[byte]edition.Pitch{'G': {Step: "G", Octave: 4}, 'C': {Step: "C", Octave: 4}, 'F': {Step: "F", Octave: 3}}[clef[0]]
	diatonic := named.Diatonic() + position - 2*int(clef[1]-'1')
	step := string("CDEFGAB"[diatonic%7])
	return edition.Pitch{Step: step, Alter: KeyAlter(fifths, step), Octave: diatonic / 7}
}

// KeyAlter returns the semitones by which a key signature raises a step.
func KeyAlter(fifths int, step string) int {
	switch i := strings.Index("FCGDAEB", step); {
	case i < fifths:
		return 1
	case i >= 7+fifths:
		return -1
	}
	return 0
}
