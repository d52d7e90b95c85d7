// Package edition is the model of a critical edition and the plain-text files that hold it.
//
// An [Edition] has witnesses and works. What one witness transmits of one work is a
// [Transcription]: sections of tokens, each a syllable with its note. [Load] reads these from
// disk; the later stages of a build fill in each token's sound and each work's [Collation].
package edition

// Kind says what sort of mark a [Sign] is.
type Kind string

// The kinds of sign.
const (
	Note Kind = "note" // any sign of the notation, rests and bar lines too
	Text Kind = "text" // a character or syllable
)

// Status says who vouches for a reading.
type Status string

// The statuses of a reading.
const (
	Machine  Status = "machine"
	Checked  Status = "checked"
	Imported Status = "imported"
)

// Sign is one mark in a source and how it is read.
type Sign struct {
	Kind     Kind   `json:"kind"`
	Notation string `json:"notation,omitempty"`
	Place
	// Value is the typed spelling. It is empty in a zone that nobody has read yet.
	Value  string `json:"value"`
	Status Status `json:"status,omitempty"`
	// Confidence is the calibrated probability that a machine reading is right.
	Confidence   float64       `json:"confidence,omitempty"`
	Voice        int           `json:"voice,omitempty"`
	Alternatives []Alternative `json:"alternatives,omitempty"`
	// Origin is the line that states this reading, if a file does.
	Origin Location `json:"-"`
}

// Alternative is a less likely machine reading of a sign.
type Alternative struct {
	Value      string  `json:"value"`
	Confidence float64 `json:"confidence"`
}

// Doubtful reports whether s is an unchecked machine reading less sure than threshold.
func (s *Sign) Doubtful(threshold float64) bool {
	return s != nil && s.Status == Machine && s.Confidence < threshold
}

// Layer is one of the two things that a token carries.
type Layer string

// The layers of a token.
const (
	MusicLayer Layer = "music"
	TextLayer  Layer = "text"
)

// Token is a syllable with its note. Either may be missing, but not both.
type Token struct {
	Text *Sign `json:"text,omitempty"`
	Note *Sign `json:"note,omitempty"`
	// Melisma marks a further note of the syllable before; such a token has no Text.
	Melisma bool `json:"melisma,omitempty"`
	// Before and After hold the punctuation and spaces around the syllable. They are not collated.
	Before string `json:"before,omitempty"`
	After  string `json:"after,omitempty"`
	// Break ends a stanza or paragraph after this token.
	Break bool `json:"break,omitempty"`
	// Cues stand before this token in the source. Like punctuation, they are not collated.
	Cues []Cue `json:"cues,omitempty"`

	// ID is that of the token's [Column], once the work is collated.
	ID string `json:"id,omitempty"`
	// Events is what Note sounds as. It is empty for a sign with no sound of its own, and has
	// several entries for a note that is tied over.
	Events []Event `json:"events,omitempty"`
}

// Cue is something that stands among the lyrics and is not sung.
type Cue struct {
	Kind CueKind `json:"kind"`
	Text string  `json:"text"`
}

// CueKind says what a [Cue] is.
type CueKind string

// The kinds of cue.
const (
	TuneCue   CueKind = "tune"   // the name of the tune that begins here
	KeyCue    CueKind = "key"    // the key from here on, by the notation's name for it
	SpeechCue CueKind = "speech" // dialogue, with its roles
	AsideCue  CueKind = "aside"  // a role, a stage direction, or words spoken within a tune
	RemarkCue CueKind = "remark" // the transcriber's note on what goes before
)

// Sign returns the token's sign in a layer. It is nil if there is none, or if t is nil.
func (t *Token) Sign(layer Layer) *Sign {
	switch {
	case t == nil:
		return nil
	case layer == TextLayer:
		return t.Text
	default:
		return t.Note
	}
}

// SetSign replaces the token's sign in a layer.
func (t *Token) SetSign(layer Layer, sign *Sign) {
	if layer == TextLayer {
		t.Text = sign
	} else {
		t.Note = sign
	}
}

// Value returns the reading in a layer, or "" if there is none.
func (t *Token) Value(layer Layer) string {
	if sign := t.Sign(layer); sign != nil {
		return sign.Value
	}
	return ""
}
