// Package staff is staff notation with one voice to a staff, spelled as PrIMuS's semantic tokens.
package staff

import (
	"fmt"
	"strings"

	"variorum/edition"
	"variorum/internal/suggest"
)

// Name is the notation's name in files and flags.
const Name = "staff"

// Notation is staff notation.
type Notation struct{}

// Name implements [notation.Notation].
func (Notation) Name() string { return Name }

// LeftToRight implements [notation.Horizontal].
func (Notation) LeftToRight() {}

// AsEngraved implements [notation.Engraved].
func (Notation) AsEngraved() {}

// examples shows each kind of sign, for a person who has mistyped one.
var examples = map[string]string{
	"note":          "a pitch and a duration, as in note-F#4_quarter. or note-Bb3_half_fermata",
	"gracenote":     "a pitch and a duration, as in gracenote-D5_sixteenth",
	"rest":          "a duration, as in rest-eighth",
	"multirest":     "a number of bars, as in multirest-12",
	"clef":          "a shape and a line: G1, G2, C1 to C5, or F3 to F5, as in clef-G2",
	"keysignature":  "the major key, as in keySignature-EbM",
	"timesignature": "C, C/ or a fraction, as in timeSignature-6/8",
	"barline":       "barline or barline-repeat",
}

// Spell implements [notation.Notation]. A bar line may be typed as |, and a note without its "note-".
func (Notation) Spell(typed string) (string, error) {
	for _, form := range []string{typed, "note-" + typed, strings.Replace(typed, "|", "barline", 1)} {
		if sign, ok := Parse(form); ok {
			return sign.String(), nil
		}
	}
	word, detail, _ := strings.Cut(typed, "-")
	var near []string
	for _, kind := range []Kind{Note, Grace, Rest, MultiRest, Barline, Tie, Clef, Key, Time} {
		near = append(near, strings.TrimSuffix(string(kind)+"-"+detail, "-"))
	}
	pitch, length, _ := strings.Cut(detail, "_")
	for _, duration := range Durations {
		duration += strings.Repeat(".", strings.Count(length, "."))
		near = append(near, word+"-"+pitch+"_"+duration, word+"-"+duration)
	}
	var valid []string
	for _, form := range near {
		if sign, ok := Parse(form); ok {
			valid = append(valid, sign.String())
		}
	}
	if meant := suggest.Closest(typed, valid); meant != "" {
		return "", fmt.Errorf("%q is not a sign of staff notation; did you mean %q?", typed, meant)
	}
	if example, known := examples[strings.ToLower(word)]; known {
		return "", fmt.Errorf("%q is not a sign of staff notation; write %s", typed, example)
	}
	return "", fmt.Errorf("%q is not a sign of staff notation; write one such as clef-G2, keySignature-DM, timeSignature-3/4, note-F#4_quarter., rest-half, tie or barline", typed)
}

// Compare implements [notation.Notation].
func (Notation) Compare(a, b string) edition.Variant {
	first, _ := Parse(a)
	second, _ := Parse(b)
	pitches := func(s Sign) Sign { return Sign{Pitch: s.Pitch, Clef: s.Clef, Fifths: s.Fifths} }
	if first.Kind != "" && second.Kind != "" && pitches(first) == pitches(second) {
		return edition.RhythmVariant
	}
	return edition.PitchVariant
}
