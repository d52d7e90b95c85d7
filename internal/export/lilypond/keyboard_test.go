package lilypond_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"variorum/internal/export/exporttest"
	"variorum/internal/testenv"
)

func TestTablatureInOpenScoreAndOnTwoStaves(t *testing.T) {
	file := encode(t, exporttest.Tablature(t), "dance", "rough")
	open, keyboard, _ := strings.Cut(strings.Join(strings.Fields(file), " "), `\new PianoStaff`)
	if four, two := strings.Count(open, `\new Staff`), strings.Count(keyboard, `\new Staff`); four != 4 || two != 2 {
		t.Errorf("the scores have %d and %d staves, want 4 and 2", four, two)
	}
	for _, phrase := range []string{`\xNote b'8`, `\omit Stem d'4*2`, `d'4 s4 \bar "|"`, `f1 \bar ":|."`, `\time 3/2 g2`, `g,\longa \fermata`} {
		if !strings.Contains(open, phrase) || !strings.Contains(keyboard, phrase) {
			t.Errorf("%s is missing from a score of\n%s", phrase, file)
		}
	}
	if strings.Contains(open, "f'!2") || !strings.Contains(keyboard, "f'!2") {
		t.Errorf("the alto should cancel the soprano's sharp only where they share a staff:\n%s", file)
	}
	compileAll(t, map[string]string{"dance.ly": file})
}

func compileAll(t *testing.T, files map[string]string) {
	t.Helper()
	dir, args := t.TempDir(), []string{"--svg", "--loglevel=WARNING"}
	for name, text := range files {
		args = append(args, name)
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), testenv.Program(t, "lilypond"), args...)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil || len(out) > 0 {
		t.Fatalf("%v\n%s", err, out)
	}
}
