// Package view arranges a collated work as templates print it: a reading, an apparatus, a table
// of witnesses side by side, and the data for the page's scripts.
package view

import (
	"math"
	"strings"
	"unicode"

	"variorum/edition"
)

// Witness is what any page may say of a witness.
type Witness struct {
	ID, Siglum, Name, Date string
	Modern, Specimen       bool
	// Pages counts its scans.
	Pages int
}

// NewWitness leaves out what only the witness's own page shows.
func NewWitness(w *edition.Witness) Witness {
	return Witness{w.ID, w.Siglum, w.Name, w.Date, w.Modern, w.Specimen, len(w.Pages)}
}

// Language returns the language tag for a text whose script needs one, and otherwise "".
func Language(text string) string {
	han, letters := 0, 0
	for _, r := range text {
		if unicode.Is(unicode.Han, r) {
			han++
		} else if unicode.IsLetter(r) {
			letters++
		}
	}
	if han > letters/2 {
		return "zh"
	}
	return ""
}

// Certainty says how far a reading can be trusted.
type Certainty struct {
	// Machine marks a reading that nobody has checked.
	Machine, Doubtful bool
	// Percent is the machine's confidence.
	Percent int
}

// NewCertainty rounds down, so that no machine reading is called certain. The sign may be nil.
func NewCertainty(sign *edition.Sign, config *edition.Config) Certainty {
	if sign == nil || sign.Status != edition.Machine {
		return Certainty{}
	}
	return Certainty{true, sign.Doubtful(config.Recognition.DoubtBelow), Percent(sign.Confidence)}
}

// Percent is a confidence as the site prints it.
func Percent(confidence float64) int { return min(99, int(math.Floor(confidence*100+1e-9))) }

// Mark is a character or a sign of the notation.
type Mark struct {
	Value string
	// Glyph is the id of the sign's drawing in the [Sprite]. A character has none.
	Glyph string
	// These are a [Certainty], spelled out because templates are slow to find embedded fields.
	Machine, Doubtful bool
	Percent           int
	// Kind says how a witness's sign differs from the edited text, if it does.
	Kind edition.Variant
}

// Class lists the mark's CSS classes.
func (m *Mark) Class() string {
	var classes []string
	if m.Kind != "" {
		classes = append(classes, "k-"+string(m.Kind))
	}
	if m.Machine {
		classes = append(classes, "machine")
	}
	if m.Doubtful {
		classes = append(classes, "doubtful")
	}
	return strings.Join(classes, " ")
}

// Page is the state that the parts of one page share.
type Page struct {
	Edition *edition.Edition
	Sprite  *Sprite
	// Engraver may be nil, to lay pages out without their staves.
	Engraver Engraver
}

func (p Page) mark(sign *edition.Sign) *Mark {
	if sign == nil {
		return nil
	}
	c := NewCertainty(sign, &p.Edition.Config)
	m := &Mark{Value: sign.Value, Machine: c.Machine, Doubtful: c.Doubtful, Percent: c.Percent}
	if sign.Kind == edition.Note {
		m.Glyph = p.Sprite.Glyph(sign.Notation, sign.Value)
	}
	return m
}
