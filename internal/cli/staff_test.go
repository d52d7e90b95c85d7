package cli

import (
	"encoding/json"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/evaluate"
	"variorum/internal/testenv"
)

func TestAPartBookJoinsItsTypedWitness(t *testing.T) {
	dir, sources := t.TempDir(), filepath.Join(testenv.Root(), "sources")
	scratchFile(t, dir, edition.ConfigFile, []byte("title: Airs\nfollow: typed\n"))
	runReading(t, 0, "add", "--source", dir, "typed", filepath.Join(sources, "p", "scores", "air.staff.txt"))
	runReading(t, 0, "add", "--source", dir, "print", filepath.Join(sources, "r", "pages", "01.png"), "--notation", "staff")
	variants := func() (found []string, sharp *edition.Sign) {
		for _, column := range preparedIn(t, dir).Work("air").Collation.Passages[0].Columns {
			values := []string{column.Cells[0].Value(edition.MusicLayer), column.Cells[1].Value(edition.MusicLayer)}
			if slices.Sort(values); values[0] != values[1] {
				found = append(found, strings.Join(values, "|"))
			}
			for _, cell := range column.Cells {
				if cell.Value(edition.MusicLayer) == "note-F#5_quarter" {
					sharp = cell.Note
				}
			}
		}
		return found, sharp
	}
	// These are the variants that the page was engraved with; its restated clefs and keys are none.
	found, sharp := variants()
	if want := []string{"clef-C1|clef-G2", "|gracenote-B4_eighth", "note-F#5_quarter|note-F5_quarter"}; !slices.Equal(found, want) {
		t.Fatalf("the variants are %q, want %q", found, want)
	}

	scratchFile(t, dir, "sources/print/corrections.txt", []byte(sharp.Spell()+" F5_quarter\n"))
	if found, _ = variants(); len(found) != 2 {
		t.Errorf("after a correction the variants are %q", found)
	}
	// The checked sign is wrong on purpose, so the machine differs from it.
	if out, _ := runReading(t, 0, "evaluate", "--source", dir, "print"); !strings.Contains(string(out), "note-F#5_quarter") {
		t.Errorf("evaluate does not report the confusion:\n%s", out)
	}
}

// The target, on the incipits that recognizer/training/staff keeps for measuring.
func TestEvaluateRealIncipits(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Data(t, "staff/primus"), "*.semantic"))
	files = slices.DeleteFunc(files, func(file string) bool {
		return crc32.ChecksumIEEE([]byte(strings.TrimSuffix(filepath.Base(file), ".semantic")))%2 != 0
	})
	out, _ := runReading(t, 0, append([]string{"evaluate", "--format", "json"}, files...)...)
	var report evaluate.MelodiesReport
	if err := json.Unmarshal(out, &report); err != nil || report.SequenceErrors.Of < 30 || 1000*report.SymbolErrors.Count > 15*report.SymbolErrors.Of {
		t.Errorf("%v; want at most 1.5%% of symbols wrong in %s", err, out)
	}
}

func TestEvaluateNamesFaultyLabels(t *testing.T) {
	file := filepath.Join(t.TempDir(), "air.semantic")
	if err := os.WriteFile(file, []byte("clef-G2\nrest-eihgth"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, diagnostics := runReading(t, 1, "evaluate", file)
	if !strings.Contains(diagnostics, `air.semantic:2: "rest-eihgth"`) || !strings.Contains(diagnostics, "put air.png or air.jpg beside it") {
		t.Errorf("got %s", diagnostics)
	}
}
