package exporttest

import (
	"path/filepath"
	"testing"

	"variorum/edition"
	"variorum/internal/textfile"
)

// Tablature returns an edition with the work "dance" in four voices of organ tablature. Its witness
// "rough" has all that a misreading can leave: unpaired signs, a short bar, a lost one, and a
// repeat and a time sign in one voice alone.
func Tablature(t testing.TB) *edition.Edition {
	t.Helper()
	dir := t.TempDir()
	for file, text := range map[string]string{
		edition.ConfigFile: "title: Dances\nfollow: clean\n",
		"sources/clean/scores/dance.organ.txt": `
			t2-2 fis'4 g'8 a'8 b'2 | c''1 | a'1 rep | t3-2 g'1 fis'2 | g'0
			t2-2 d'2 f'2           | e'1  | f'1 rep | t3-2 d'1.      | d'0
			t2-2 a2 d'2            | g1   | c'1 rep | t3-2 b2 a1     | h0
			t2-2 d2 B2             | c1   | f1 rep  | t3-2 g2 d1     | G0`,
		"sources/rough/scores/dance.organ.txt": `
			| t2-2 fis'4 ?8 a'8 b'2 | a'1 rep |
			| d'? f'2               | f'1 |
			| a2 d'4                | c'1 |
			| d2 B2                 | f1 |

			| g'1 fis'2  | g'0 | rep |
			| t3-2 d'1.  | d'0 | |
			| b2 a1      | h0  | |
			| g2 d1      | G0  | |`,
	} {
		if err := textfile.Write(filepath.Join(dir, file), []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
	return Prepare(t, dir)
}
