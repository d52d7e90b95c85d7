package edition

import (
	"iter"
	"strings"
)

// Role says what part of a work a [Section] is.
type Role string

// The roles of a section, in the order in which a work is printed.
const (
	Title   Role = "title"
	Mode    Role = "mode"
	Preface Role = "preface"
	Lyrics  Role = "lyrics" // the piece itself: its words, its notes or both
	Other   Role = "other"  // rubrics, glosses and whatever else stands with the piece
)

// Section is a run of tokens with one role.
type Section struct {
	Role Role `json:"role"`
	// Voice numbers the parts of polyphony from 1. It is 0 where there is only one.
	Voice  int     `json:"voice,omitempty"`
	Tokens []Token `json:"tokens"`
}

// Transcription is what one witness transmits of one work, or the edited text of that work.
type Transcription struct {
	Work string `json:"work"`
	// Witness is empty in the edited text.
	Witness string `json:"witness,omitempty"`
	// Transcriber tells apart several transcriptions of one work from one witness.
	Transcriber string `json:"transcriber,omitempty"`
	// Credit is what a typed or encoded file says of its source and of those who made it.
	Credit   string `json:"credit,omitempty"`
	Notation string `json:"notation,omitempty"`
	// Mode overrides the work's for this witness.
	Mode string `json:"mode,omitempty"`
	// Key is the key signature that the notation's rules give: sharps above 0, flats below.
	Key      int       `json:"key,omitempty"`
	Sections []Section `json:"sections"`
	// File is the path from the edition's folder; it is empty if the machine found the piece.
	File string `json:"-"`
	// Headers says where in File each of notation and mode is stated.
	Headers map[string]Location `json:"-"`
}

// Tokens yields every token of every section.
func (t *Transcription) Tokens() iter.Seq[*Token] {
	return func(yield func(*Token) bool) {
		for _, section := range t.Sections {
			for i := range section.Tokens {
				if !yield(&section.Tokens[i]) {
					return
				}
			}
		}
	}
}

// Signs yields every character and note.
func (t *Transcription) Signs() iter.Seq[*Sign] {
	return func(yield func(*Sign) bool) {
		for token := range t.Tokens() {
			if (token.Text != nil && !yield(token.Text)) || (token.Note != nil && !yield(token.Note)) {
				return
			}
		}
	}
}

// HasMusic reports whether any token has a note.
func (t *Transcription) HasMusic() bool {
	for token := range t.Tokens() {
		if token.Note != nil {
			return true
		}
	}
	return false
}

// Voices returns the piece itself, one run of tokens for each voice from the top down.
func (t *Transcription) Voices() [][]*Token {
	var voices [][]*Token
	for _, section := range t.Sections {
		if section.Role != Lyrics {
			continue
		}
		v := max(section.Voice, 1) - 1
		for len(voices) <= v {
			voices = append(voices, nil)
		}
		for i := range section.Tokens {
			voices[v] = append(voices[v], &section.Tokens[i])
		}
	}
	return voices
}

// Words returns the text of the sections with a role, with its punctuation, and with a line
// break between stanzas.
func (t *Transcription) Words(role Role) string {
	var b strings.Builder
	for _, section := range t.Sections {
		if section.Role != role {
			continue
		}
		for _, token := range section.Tokens {
			b.WriteString(token.Before + token.Value(TextLayer) + token.After)
			if token.Break {
				b.WriteByte('\n')
			}
		}
	}
	return strings.TrimSpace(b.String())
}

// Clone returns a copy whose tokens and signs can be changed without touching t.
func (t *Transcription) Clone() *Transcription {
	clone := *t
	clone.Sections = make([]Section, len(t.Sections))
	for i, section := range t.Sections {
		clone.Sections[i] = Section{section.Role, section.Voice, append([]Token(nil), section.Tokens...)}
	}
	for token := range clone.Tokens() {
		for _, layer := range []Layer{TextLayer, MusicLayer} {
			if sign := token.Sign(layer); sign != nil {
				token.SetSign(layer, new(*sign))
			}
		}
	}
	return &clone
}
