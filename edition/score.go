package edition

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Quarter is the number of ticks in a quarter note. It divides by 32, 9, 5 and 7, so that
// tuplets add up exactly, and it fits a MIDI header.
const Quarter = 10080

// Event is one sound, rest or bar line that a sign stands for.
type Event struct {
	// Pitches has one entry for a note, several for a chord and none for a rest or bar line.
	Pitches []Pitch `json:"pitches,omitempty"`
	Ticks   int     `json:"ticks,omitempty"`
	// Editorial says that the source gives no duration: Ticks is for playing, not for printing.
	// A rest of this kind is a gap that keeps a short voice in step, and is not printed at all.
	Editorial bool `json:"editorial,omitempty"`
	Bar       bool `json:"bar,omitempty"`
	// Tie holds the sound over into the next event.
	Tie      bool `json:"tie,omitempty"`
	Harmonic bool `json:"harmonic,omitempty"`
	// OutOfMode flags a pitch that the work's mode does not have.
	OutOfMode bool `json:"outOfMode,omitempty"`
	// Unpitched marks a note whose pitch the source lacks. It has no Pitches and is silent.
	Unpitched bool `json:"unpitched,omitempty"`
	// Uneven flags the events of a voice that does not add up with the others in its bar.
	Uneven bool `json:"uneven,omitempty"`

	// Meter is a time signature that starts with this event; the zero value changes nothing.
	// An event with no pitches and no ticks may carry one alone.
	Meter Meter `json:"meter,omitzero"`
	// NewKey says that the key signature becomes Key with this event: sharps above 0, flats below.
	NewKey bool `json:"newKey,omitempty"`
	Key    int  `json:"key,omitempty"`
	// Clef is a clef of the source that starts with this event, as its shape and line: G2, C3, F4.
	Clef string `json:"clef,omitempty"`
	// Bars is the number of whole bars that a rest fills, whatever the metre. Ticks is for them all.
	Bars int `json:"bars,omitempty"`
	// Grace marks a small note that takes no time from the bar. Its Ticks is 0, and Written is
	// the length that its shape shows, if the source gives one.
	Grace   bool `json:"grace,omitempty"`
	Written int  `json:"written,omitempty"`
	// Ornament marks a sound that spells out an ornament sign, and is no note of the melody.
	Ornament bool `json:"ornament,omitempty"`
	// Breath is a breath after the sound, and Fermata a pause on it.
	Breath  bool `json:"breath,omitempty"`
	Fermata bool `json:"fermata,omitempty"`
	// Repeat makes a bar line the end of a repeated section.
	Repeat bool `json:"repeat,omitempty"`
}

// Meter is a time signature, such as 3/2, or the want of one.
type Meter struct {
	Beats int `json:"beats,omitempty"`
	Unit  int `json:"unit,omitempty"`
	// Free says that the music has no metre from here on. Beats and Unit are then 0.
	Free bool `json:"free,omitempty"`
	// Symbol says that 4/4 is written as C, or 2/2 as a struck C.
	Symbol bool `json:"symbol,omitempty"`
}

// Ticks is the length of a full bar, or 0 if there is no metre.
func (m Meter) Ticks() int {
	if m.Unit <= 0 {
		return 0
	}
	return m.Beats * 4 * Quarter / m.Unit
}

// Pitch is a written pitch. Middle C is {"C", 0, 4}.
type Pitch struct {
	Step   string `json:"step"`            // "A" to "G"
	Alter  int    `json:"alter,omitempty"` // semitones: -1 flat, 1 sharp
	Octave int    `json:"octave"`
}

const steps = "CDEFGAB"

var stepSemitones = [...]int{0, 2, 4, 5, 7, 9, 11}

// MIDI returns the key number; middle C is 60.
func (p Pitch) MIDI() int {
	return 12*(p.Octave+1) + stepSemitones[max(0, strings.Index(steps, p.Step))] + p.Alter
}

// Diatonic counts staff positions upward from C0.
func (p Pitch) Diatonic() int { return 7*p.Octave + strings.Index(steps, p.Step) }

// String gives the name for print, such as A♭4.
func (p Pitch) String() string {
	return p.Step + strings.Repeat("♯", max(0, p.Alter)) + strings.Repeat("♭", max(0, -p.Alter)) + strconv.Itoa(p.Octave)
}

var pitchPattern = regexp.MustCompile(`^([A-Ga-g])([#♯]{0,2})([b♭]{0,2})([0-8])$`)

// ParsePitch reads a name such as C4, F#3 or B♭2.
func ParsePitch(name string) (Pitch, error) {
	m := pitchPattern.FindStringSubmatch(name)
	if m == nil {
		return Pitch{}, fmt.Errorf("%q is not a pitch; write a letter, an optional # or b, and an octave, such as C4", name)
	}
	return Pitch{strings.ToUpper(m[1]), len([]rune(m[2])) - len([]rune(m[3])), int(m[4][0] - '0')}, nil
}
