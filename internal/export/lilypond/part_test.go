package lilypond_test

import (
	"strings"
	"testing"

	"variorum/internal/export/exporttest"
)

func TestPartInStaffNotation(t *testing.T) {
	ed := exporttest.Part(t)
	clean := encode(t, ed, "air", "clean")
	for _, phrase := range []string{
		`\clef soprano \key d \major`, `\defaultTimeSignature`, `R1*1*3`, `\grace { e'8 } fis'2 f'!4 f'4~ \bar "|" f'4 \tuplet 3/2 {`,
		`cisis''!2 \fermata \bar ":|." \clef bass \key f \major`, `R1*3/4*1\fermata`, `bes,8~[ bes,8] \clef tenor c'2`,
	} {
		if !strings.Contains(strings.Join(strings.Fields(clean), " "), phrase) || strings.Contains(clean, `\new Lyrics`) {
			t.Errorf("want %s, and no signs above the notes, in\n%s", phrase, clean)
		}
	}
	compileAll(t, map[string]string{"clean.ly": clean, "rough.ly": encode(t, ed, "air", "rough"), "canon.ly": encode(t, ed, "canon", "clean")})
}
