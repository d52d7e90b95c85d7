// Package notation says what a notation must provide. Each one is a package below this, and
// package notations lists them.
package notation

import "variorum/edition"

// Illegible stands for a sign that is there but cannot be read, in any notation.
const Illegible = "□"

// Notation is a system of signs and the rules that lead from them to sound.
type Notation interface {
	// Name is the one that files and flags use.
	Name() string
	// Spell turns a sign as typed (simplified, in pinyin) into its one spelling. The error
	// for an unknown sign suggests the likely one.
	Spell(typed string) (string, error)
	// Compare says how two different, well-spelled signs differ.
	Compare(a, b string) edition.Variant
	// Sound sets the transcription's key and each token's events. Mode is the zero value if
	// none is known. It returns what the notation's rules find amiss.
	Sound(t *edition.Transcription, mode Mode, config *edition.Config) edition.Faults
}
