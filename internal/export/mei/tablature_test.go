package mei_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"variorum/internal/export/exporttest"
	"variorum/internal/export/mei"
	"variorum/internal/testenv"
)

func TestTablature(t *testing.T) {
	ed := exporttest.Tablature(t)
	work := ed.Work("dance")
	rough, critical := must(mei.Witness(ed, work, work.Transcription("rough"))), must(mei.Critical(ed, work))
	for phrase, want := range map[string]int{
		"<measure ": 4, "<staff ": 16, `right="rptend"`: 2, `head.shape="x"`: 1, `stem.visible="false"`: 1,
		"<space ": 1, `dur="long"`: 4, `meter.count="3"`: 1, `type="uneven"`: 8,
	} {
		if got := strings.Count(rough, phrase); got != want {
			t.Errorf("%s comes %d times, want %d", phrase, got, want)
		}
	}
	if measures := strings.Count(critical, "<measure "); measures != 5 || !strings.Contains(critical, `type="rhythm"`) {
		t.Errorf("the edited text has %d measures, want 5, with a variant of rhythm", measures)
	}
	validateAll(t, map[string]string{"rough.mei": rough, "dance.mei": critical})
}

func validateAll(t *testing.T, files map[string]string) {
	t.Helper()
	dir, args := t.TempDir(), []string{testenv.Data(t, "mei/mei-all-5.1.rng")}
	for name, text := range files {
		args = append(args, filepath.Join(dir, name))
		if err := os.WriteFile(args[len(args)-1], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if out, err := exec.CommandContext(t.Context(), testenv.Program(t, "jing"), args...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}
