package cli

import (
	"cmp"
	"encoding/json"
	"image"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/build"
	"variorum/internal/evaluate"
	"variorum/internal/evaluate/sequence"
	"variorum/internal/notation/organ"
	"variorum/internal/scan"
	"variorum/internal/testenv"
)

var tablatureScan = filepath.Join(testenv.Root(), "sources", "d", "pages", "01.png")

func preparedIn(t *testing.T, dir string) *build.Prepared {
	t.Helper()
	p, err := (&build.Builder{Source: dir}).Prepare(t.Context())
	if err != nil || p.Faults.Err() != nil {
		t.Fatal(err, p.Faults)
	}
	return p
}

func rhythmOf(voice []*edition.Token) (signs []string) {
	for _, token := range voice {
		_, duration, _ := organ.Split(token.Note.Value)
		signs = append(signs, cmp.Or(duration, token.Note.Value))
	}
	return signs
}

func TestAScanOfTablatureJoinsItsTypedWitness(t *testing.T) {
	dir := t.TempDir()
	scratchFile(t, dir, edition.ConfigFile, []byte("title: Dances\n"))
	runReading(t, 0, "add", "--source", dir, "typed", filepath.Join(testenv.Root(), "sources", "e", "scores", "passamezzo.organ.txt"))
	runReading(t, 0, "add", "--source", dir, "print", tablatureScan, "--notation", "organ")
	p := preparedIn(t, dir)
	read := p.Work("passamezzo").Transcription("print")
	if len(p.Works) != 1 || read == nil || len(read.Voices()) != 4 || p.Witness("print").Direction != "ltr" {
		t.Fatalf("the page gave %d works and %+v", len(p.Works), read)
	}
	// The specimen's letters are not Ammerbach's, so only its rhythm is compared. The two differ in a few signs.
	for v, typed := range p.Work("passamezzo").Transcription("typed").Voices() {
		if got := rhythmOf(read.Voices()[v]); sequence.Distance(got, rhythmOf(typed)) > len(typed)/5 {
			t.Errorf("voice %d is read as %v", v+1, got)
		}
	}

	first := read.Voices()[3][1].Note
	scratchFile(t, dir, "sources/print/corrections.txt", []byte(first.Spell()+" G2\n"))
	p = preparedIn(t, dir)
	if token := p.Work("passamezzo").Transcription("print").Voices()[3][1]; token.Note.Value != "g,2" || !token.Events[0].Uneven {
		t.Errorf("the corrected sign is %+v, sounding as %+v", token.Note, token.Events)
	}

	scratchFile(t, dir, "sources/print/contents.txt", []byte("01@400,900 _ voices: 3\n"))
	if warnings := preparedIn(t, dir).Faults.Error(); strings.Count(warnings, "seems to have 4 voices, not 3") != 1 {
		t.Errorf("the last row alone should be read in three voices; the warnings are:\n%s", warnings)
	}
}

func TestEvaluateATableOfStaves(t *testing.T) {
	page, err := scan.Open(tablatureScan)
	if err != nil {
		t.Fatal(err)
	}
	dir, staff := t.TempDir(), image.NewGray(image.Rect(0, 0, 800, 102))
	draw.Draw(staff, staff.Rect, page, image.Pt(0, 1124), draw.Src)
	file, err := os.Create(filepath.Join(dir, "0.png"))
	if err != nil || png.Encode(file, staff) != nil || file.Close() != nil {
		t.Fatal("the staff could not be written")
	}
	// The last bar is labelled wrongly on purpose.
	const line = ",t3-2 2 2 2 | 2 2 2 | 2 2 2 | 4 |,\"g, d g | f c f | c g, d | g, |\",\n"
	out, _ := runReading(t, 0, "evaluate", "--format", "json", scratchFile(t, dir, "staves.csv", []byte("file,top,bot,combined\n0.png"+line)))
	var report evaluate.StavesReport
	if err := json.Unmarshal(out, &report); err != nil || report.Durations.Bars != (evaluate.Share{Count: 3, Of: 4}) || report.Durations.EditsPerStaff != 1 || report.Pitches.Bars.Of != 4 {
		t.Errorf("%v in %s", err, out)
	}
	if _, diagnostics := runReading(t, 1, "evaluate", scratchFile(t, dir, "staves.csv", []byte("0.png"+line+"1.png"+line))); !strings.Contains(diagnostics, `staves.csv:2: there is no image "1.png"`) {
		t.Errorf("got %s", diagnostics)
	}
}
