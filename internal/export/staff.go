package export

import (
	"cmp"
	"slices"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/notation/notations"
	"variorum/internal/notation/staff"
)

// Clef is a clef's shape and the line that it stands on, such as G2.
type Clef string

// The clefs that are chosen for a notation that has none.
const (
	Treble Clef = "G2"
	Bass   Clef = "F4"
)

// Shape is G, C or F.
func (c Clef) Shape() string { return string(c[:1]) }

// Line counts from the bottom.
func (c Clef) Line() string { return string(c[1:]) }

// ownClef returns the first clef that the source gives a voice, or "".
func ownClef(voice []*edition.Token) Clef {
	for _, token := range voice {
		for _, event := range token.Events {
			if event.Clef != "" {
				return Clef(event.Clef)
			}
		}
	}
	return ""
}

// IsEngraved reports whether a score shows a sign as it is, so that it need not stand above its note too.
func IsEngraved(sign *edition.Sign) bool {
	if sign == nil {
		return false
	}
	n, _ := notations.Named(sign.Notation)
	_, engraved := n.(notation.Engraved)
	return engraved
}

// Clefs returns the clef that a voice starts in, and the tokens before which it changes: where a
// stanza, or a run of harmonics, would otherwise stand far off the staff. A voice with clefs of
// its own changes by its events alone.
func Clefs(voice []*edition.Token) (first Clef, changes map[*edition.Token]Clef) {
	const middleC, farAbove, farBelow = 60, 65, 52
	changes = map[*edition.Token]Clef{}
	if own := ownClef(voice); own != "" {
		return own, changes
	}
	var now Clef
	for _, run := range runs(voice) {
		var keys []int
		for _, token := range run {
			for _, event := range token.Events {
				for _, pitch := range event.Pitches {
					keys = append(keys, pitch.MIDI())
				}
			}
		}
		if len(keys) == 0 {
			continue
		}
		slices.Sort(keys)
		switch median := keys[len(keys)/2]; {
		case now == "" && median < middleC:
			first, now = Bass, Bass
		case now == "":
			first, now = Treble, Treble
		case now == Bass && median >= farAbove:
			changes[run[0]], now = Treble, Treble
		case now == Treble && median <= farBelow:
			changes[run[0]], now = Bass, Bass
		}
	}
	return cmp.Or(first, Treble), changes
}

// runs cuts a voice at each stanza, and where harmonics begin or end.
func runs(voice []*edition.Token) [][]*edition.Token {
	var all [][]*edition.Token
	start, harmonics := 0, false
	for i, token := range voice {
		if len(token.Events) > 0 && token.Events[0].Harmonic != harmonics {
			all, start, harmonics = append(all, voice[start:i]), i, !harmonics
		}
		if token.Break {
			all, start = append(all, voice[start:i+1]), i+1
		}
	}
	return append(all, voice[start:])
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
	departure := pitch.Alter - staff.KeyAlter(a.Key, pitch.Step)
	now := &a.altered[min(max(pitch.Diatonic(), 0), len(a.altered)-1)]
	shows := departure != *now || departure != 0 && !a.Barred
	*now = departure
	return shows
}

// Reset forgets the accidentals so far, as a bar line does.
func (a *Accidentals) Reset() { clear(a.altered[:]) }
