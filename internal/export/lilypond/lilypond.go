// Package lilypond writes scores for LilyPond 2.24.
package lilypond

import (
	"fmt"
	"strings"
	"unicode"

	"variorum/edition"
	"variorum/internal/export"
)

// Encode writes the music of a witness's transcription, or of a work's edited text.
func Encode(ed *edition.Edition, work *edition.Work, t *edition.Transcription) ([]byte, error) {
	if !t.HasMusic() {
		return nil, fmt.Errorf("writing LilyPond for %s: there is no music", work.ID)
	}
	var b strings.Builder
	b.WriteString("\\version \"2.24.0\"\n\n")
	writeHeader(&b, ed, work, t)
	b.WriteString(paper)
	voices := t.Voices()
	group := "<<"
	if len(voices) > 1 {
		group = `\new ChoirStaff <<`
	}
	fmt.Fprintf(&b, "\\score {\n  %s\n", group)
	for i, voice := range voices {
		if len(voice) > 0 {
			writeStaff(&b, t.Key, i+1, voice, len(voices) > 1)
		}
	}
	b.WriteString("  >>\n" + layout + "}\n")
	if forKeyboard(voices) {
		writeKeyboard(&b, t.Key, voices)
	}
	return []byte(b.String()), nil
}

const paper = `\paper {
  indent = 0
  ragged-last = ##t
  markup-system-spacing.padding = 3
  system-system-spacing.padding = 4
}

`

// The model has its own bar lines, and a source's bars need not be full, so LilyPond counts nothing.
const layout = `  \layout {
    \context {
      \Score
      \remove Bar_number_engraver
      timing = ##f
      forbidBreakBetweenBarLines = ##f
    }
    \context {
      \Staff
      \numericTimeSignature
      \omit TimeSignature
      \accidentalStyle forget
    }
    \context {
      \Voice
      melismaBusyProperties = #'(tieMelismaBusy)
    }
    \context {
      \Lyrics
      includeGraceNotes = ##t
      \override LyricSpace.minimum-distance = 1.5
      \override VerticalAxisGroup.nonstaff-relatedstaff-spacing.padding = 1
    }
  }
`

func writeHeader(b *strings.Builder, ed *edition.Edition, work *edition.Work, t *edition.Transcription) {
	tagline := ed.Config.Title
	if export.HasEditorialRhythm(t) {
		tagline += ". The notation gives no durations for stemless notes."
	}
	if credit := export.Credit(work, t.Witness); credit != "" {
		tagline += " " + credit
	}
	b.WriteString("\\header {\n")
	for _, field := range [][2]string{
		{"title", export.Title(work, t)},
		{"subtitle", work.Subtitle},
		{"subsubtitle", export.Provenance(ed, t)},
		{"composer", work.Composer},
		{"piece", t.Words(edition.Mode)},
		{"copyright", ed.Config.License},
		{"tagline", tagline},
	} {
		if field[1] != "" {
			fmt.Fprintf(b, "  %s = %s\n", field[0], quote(field[1]))
		}
	}
	b.WriteString("}\n\n")
}

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// quote makes a string of any text. Nothing within one is code to LilyPond.
func quote(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
	return `"` + escapes.Replace(export.OneLine(text)) + `"`
}
