package lilypond_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/export/exporttest"
	"variorum/internal/export/lilypond"
	"variorum/internal/testenv"
)

func encode(t *testing.T, ed *edition.Edition, work, witness string) string {
	t.Helper()
	data, err := lilypond.Encode(ed, ed.Work(work), ed.Work(work).Transcription(witness))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestNotesAndWords(t *testing.T) {
	ed := exporttest.Edition(t)
	for file, phrases := range map[string][]string{
		encode(t, ed, "song", "two"): {`\key ees \major`, `\omit Stem f'4 bes'4 g'4 c'4 ees'4 ges'!4`, `"好" "華" "不"`, `"上" "凡" "尺"`},
		encode(t, ed, "qin", "one"):  {`\clef bass`, `\clef treble <a'\harmonic>4 \clef bass <d, d>4`},
		encode(t, ed, "duet", "two"): {`g'4. a'8 \tuplet 3/2 { f'!8 g'8 a'8 } b'4~ \bar "|" b'2 r4 g'4`, `"一" __ _ "二" __ _ _ "三" "四"`, `g,2~ g,8 d4.`},
	} {
		for _, phrase := range phrases {
			if !strings.Contains(strings.Join(strings.Fields(file), " "), phrase) {
				t.Errorf("%s is missing from\n%s", phrase, file)
			}
		}
	}
}

func TestCompilesWithoutWarnings(t *testing.T) {
	program, ed, dir := testenv.Program(t, "lilypond"), exporttest.Edition(t), t.TempDir()
	args := []string{"--svg", "--loglevel=WARNING", "-dno-point-and-click"}
	for _, work := range []string{"song", "qin", "duet", "aria"} {
		args = append(args, work+".ly")
		if err := os.WriteFile(filepath.Join(dir, work+".ly"), []byte(encode(t, ed, work, "one")), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil || len(out) > 0 {
		t.Fatalf("%v\n%s", err, out)
	}
	page, err := os.ReadFile(filepath.Join(dir, "song.svg"))
	if err != nil {
		t.Fatal(err)
	}
	printed := regexp.MustCompile(`<[^>]*>|\n`).ReplaceAllString(string(page), "")
	for _, text := range []string{`#{ \evil #(exit 1) %{`, "a_b~"} {
		if !strings.Contains(printed, text) {
			t.Errorf("%s is not printed as text in %s", text, printed)
		}
	}
}
