// Package organ is New German organ tablature as Ammerbach printed it: for each voice a line of
// letters, under a line of durations.
package organ

import (
	"fmt"
	"regexp"
	"strings"

	"variorum/edition"
	"variorum/internal/suggest"
	"variorum/internal/textfile"
)

// Name is the notation's name in files and flags.
const Name = "organ"

// The signs and halves of signs that are neither pitch nor duration.
const (
	Bar     = "|"
	Repeat  = "rep"
	Rest    = "r"
	Missing = "?" // the half of a note that is not there
	Long    = "0" // the duration of the final long
)

var meters = map[string]edition.Meter{"t2-2": {Beats: 2, Unit: 2}, "t3-2": {Beats: 3, Unit: 2}, "t4-4": {Beats: 4, Unit: 4}}

const (
	octavePattern   = `,|'{0,3}`
	durationPattern = `0|(?:1|2|4|8|16|32|64)\.?|\?`
)

var (
	spelled = regexp.MustCompile(`^((?:[cdfg]is|[a-h])(?:` + octavePattern + `)|r|\?)(` + durationPattern + `)$`)
	typable = regexp.MustCompile(`^([A-Za-z]+#?|\?)(` + octavePattern + `)([0-9.]*|\?)$`)
	// Word processors curl the strokes, and a Chinese keyboard rings the dot.
	strokes = strings.NewReplacer("’", "'", "‘", "'", "′", "'", "´", "'", "″", "''", "”", "''", `"`, "''", "♯", "#", "。", ".")
	// The tablature has one sign for each key, whatever the note is called.
	keyNames = map[string]string{
		"des": "cis", "es": "dis", "ges": "fis", "as": "gis", "ais": "b",
		"c#": "cis", "d#": "dis", "f#": "fis", "g#": "gis",
	}
)

// Split parts a note or rest into what its lower and upper lines say. It reports false for any
// other sign.
func Split(sign string) (pitch, duration string, ok bool) {
	m := spelled.FindStringSubmatch(sign)
	if m == nil || m[1] == Missing && m[2] == Missing || m[1] == Rest && (m[2] == Missing || m[2] == Long) {
		return "", "", false
	}
	return m[1], m[2], true
}

// IsSpecial reports whether a sign is a repeat or a time sign, which stand on the upper line alone.
func IsSpecial(sign string) bool {
	_, isMeter := meters[sign]
	return isMeter || sign == Repeat
}

// Notation is organ tablature.
type Notation struct{}

// Name implements [notation.Notation].
func (Notation) Name() string { return Name }

// LeftToRight implements [notation.Horizontal].
func (Notation) LeftToRight() {}

// Spell implements [notation.Notation]. A capital may stand for the great octave, as in the print.
func (Notation) Spell(typed string) (string, error) {
	typed = textfile.Narrow(typed)
	if lower := strings.ToLower(typed); typed == Bar || IsSpecial(lower) {
		return lower, nil
	}
	if m := typable.FindStringSubmatch(strokes.Replace(typed)); m != nil {
		letter, octave := strings.ToLower(m[1]), m[2]
		if letter[0] != m[1][0] && letter != Rest && !strings.HasPrefix(octave, "'") {
			octave = ","
		}
		if name, ok := keyNames[letter]; ok {
			letter = name
		}
		if _, _, ok := Split(letter + octave + m[3]); ok && (octave == "," || letter == Rest || m[1] == strings.ToLower(m[1])) {
			return letter + octave + m[3], nil
		}
		if _, _, ok := Split(letter + octave + "4"); ok && m[3] == "" && letter != Missing {
			return "", fmt.Errorf("%q has no duration; write one after it, as in %q, or ? if the source has none", typed, typed+"4")
		}
	}
	if meant := suggest.Closest(typed, []string{Repeat, "t2-2", "t3-2", "t4-4"}); meant != "" && (strings.HasPrefix(typed, "t") || strings.HasPrefix(typed, "re")) {
		return "", fmt.Errorf("%q is not a sign of organ tablature; did you mean %q?", typed, meant)
	}
	return "", fmt.Errorf("%q is not a sign of organ tablature; write a pitch and a duration (fis'8, g,4.), a rest (r4), |, rep or a time sign (t3-2)", typed)
}

// Compare implements [notation.Notation].
func (Notation) Compare(a, b string) edition.Variant {
	pitchA, _, noteA := Split(a)
	pitchB, _, noteB := Split(b)
	if noteA == noteB && pitchA == pitchB {
		return edition.RhythmVariant
	}
	return edition.PitchVariant
}
