package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/browsertest"
	"variorum/internal/testenv"
)

func TestAnEditionOfTwoPDFs(t *testing.T) {
	dir := t.TempDir()
	if out, err := exec.Command(testenv.Program(t, "lilypond"), "--loglevel=ERROR", "-o", dir, "testdata/editions.ly").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	first, second, ed := filepath.Join(dir, "first edition.pdf"), filepath.Join(dir, "second.pdf"), filepath.Join(dir, "ed")

	out, _ := runReading(t, 0, "recognize", "--notation", "staff", "--pages", "2-", second)
	var document struct {
		Pages []struct {
			Page  int
			Signs []edition.Sign
		}
	}
	if err := json.Unmarshal(out, &document); err != nil || len(document.Pages) != 1 || document.Pages[0].Page != 2 {
		t.Fatalf("%v in %s", err, out)
	}
	kinds, measures := map[edition.Kind]int{}, []edition.Box{}
	for _, sign := range document.Pages[0].Signs {
		if kinds[sign.Kind]++; sign.Kind == "measure" {
			measures = append(measures, sign.Box)
		}
	}
	if got := fmt.Sprint(kinds); got != "map[measure:11 staff:6 system:3]" {
		t.Fatalf("got %s", got)
	}

	if _, said := runReading(t, 1, "add", "b", second, "--notation", "staff", "--pages", "3", "--source", ed); !strings.Contains(said, "second.pdf: there is no page 3") {
		t.Errorf("a page beyond the end gives %s", said)
	}
	runReading(t, 0, "add", "a", first, "--notation", "staff", "--work", "waltz", "--source", ed)
	runReading(t, 0, "add", "b", second, "--notation", "staff", "--pages", "2", "--source", ed)
	if _, said := runReading(t, 0, "build", "--source", ed); !strings.Contains(said, "second-002.png: warning: the measure at") || !strings.Contains(said, "as 6 and 7") {
		t.Errorf("the missing bar line is reported as %s", said)
	}
	t.Run("browser", func(t *testing.T) {
		browsertest.Run(t, "testdata/measures.journeys.mjs", browsertest.Serve(t, filepath.Join(ed, "public")), nil)
	})

	x, y := measures[5].Centre()
	scratchFile(t, filepath.Join(ed, "sources", "b"), "measures.txt", fmt.Appendf(nil, "format: 1\nsecond-002@%d,%d split\n", x, y))
	if _, said := runReading(t, 0, "build", "--source", ed); strings.Contains(said, "warning") {
		t.Errorf("after the correction: %s", said)
	}
	alone, _ := runReading(t, 0, "recognize", "--notation", "staff", "--format", "mei", first)
	files := []string{scratchFile(t, dir, "alone.mei", alone)}
	for _, name := range []string{"a", "b", "waltz"} {
		files = append(files, filepath.Join(ed, "public", "works", "waltz", name+".mei"))
	}
	for i, file := range files {
		mei, err := os.ReadFile(file)
		zones, gaps := []int{12, 12, 12, 24}[i], []int{24, 24, 24, 0}[i]
		if err != nil || bytes.Count(mei, []byte("<measure ")) != 12 || bytes.Count(mei, []byte(`type="measure"`)) != zones || bytes.Count(mei, []byte("<gap ")) != gaps {
			t.Errorf("%s should have 12 measures, %d zones of them and %d gaps (%v):\n%s", file, zones, gaps, err, mei)
		}
	}
	if report, err := exec.Command(testenv.Program(t, "jing"), append([]string{testenv.Data(t, "mei/mei-all-5.1.rng")}, files...)...).CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, report)
	}
}
