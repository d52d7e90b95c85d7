package cli

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/evaluate"
	"variorum/internal/testenv"
)

type recognized struct {
	Pages []struct {
		Image, Error string
		Signs        []edition.Sign
	}
}

func runReading(t *testing.T, status int, args ...string) (stdout []byte, stderr string) {
	t.Helper()
	testenv.Tools(t)
	var out, diagnostics bytes.Buffer
	if got := Run(args, Environment{Stdout: &out, Stderr: &diagnostics}); got != status {
		t.Fatalf("%v: exit status %d; want %d\n%s", args, got, status, &diagnostics)
	}
	return out.Bytes(), diagnostics.String()
}

func scratchFile(t *testing.T, dir, name string, data []byte) string {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), data, 0o644); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(dir, name)
}

var specimenScan = filepath.Join(testenv.Root(), "sources", "a", "pages", "01.png")

func TestRecognizeAFolderWithABrokenScan(t *testing.T) {
	page, err := os.ReadFile(specimenScan)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	scratchFile(t, dir, "10.png", page)
	broken := scratchFile(t, dir, "2.png", page[:len(page)/2])
	out, diagnostics := runReading(t, 1, "recognize", "--notation", "suzipu,lulupu", dir)
	var document recognized
	if err := json.Unmarshal(out, &document); err != nil || len(document.Pages) != 2 {
		t.Fatalf("%v in %s", err, out)
	}
	if first := document.Pages[0]; first.Image != broken || first.Error == "" || !strings.Contains(diagnostics, broken) || len(document.Pages[1].Signs) < 100 {
		t.Fatalf("got %+v, then %d signs, and %s", first, len(document.Pages[1].Signs), diagnostics)
	}

	// The output serves as zones, and its pages are found by name.
	out, _ = runReading(t, 0, "recognize", "--zones", scratchFile(t, dir, "zones.json", out), document.Pages[1].Image)
	var zoned recognized
	if err := json.Unmarshal(out, &zoned); err != nil || len(zoned.Pages[0].Signs) != len(document.Pages[1].Signs) {
		t.Fatalf("%v in %s", err, out)
	}
	for i, sign := range zoned.Pages[0].Signs {
		if want := document.Pages[1].Signs[i]; sign.Box != want.Box || (want.Confidence > 0.98 && sign.Value != want.Value) {
			t.Errorf("zone %d is %+v; want %+v", i, sign, want)
		}
	}
}

func TestRecognizeWritesOverlayAndValidMEI(t *testing.T) {
	out, _ := runReading(t, 0, "recognize", "--notation", "suzipu,lulupu", "--format", "overlay", specimenScan)
	var overlay struct {
		Labels []string `xml:"svg>g>text"`
	}
	if err := xml.Unmarshal(out, &overlay); err != nil || !strings.Contains(strings.Join(overlay.Labels, ""), "好花不") {
		t.Errorf("the overlay has the labels %v (%v)", overlay.Labels, err)
	}
	out, _ = runReading(t, 0, "recognize", "--notation", "suzipu,lulupu", "--format", "mei", specimenScan)
	if !bytes.Contains(out, []byte(`label="尺" `)) || !bytes.Contains(out, []byte(`pname="g"`)) {
		t.Errorf("the MEI lacks 尺 or its pitch:\n%.2000s", out)
	}
	schemas, _ := filepath.Glob(filepath.Join(testenv.Data(t, "mei"), "*.rng"))
	if report, err := exec.Command(testenv.Program(t, "jing"), schemas[0], scratchFile(t, t.TempDir(), "page.mei", out)).CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, report)
	}
}

func TestRecognizeExplainsMistakes(t *testing.T) {
	zones := func(text string) string { return scratchFile(t, t.TempDir(), "z.json", []byte(text)) }
	for _, c := range []struct {
		status int
		want   string
		args   []string
	}{
		{2, "--notation", nil},
		{2, `"suzipu"`, []string{"--notation", "suzpu"}},
		{2, `"overlay"`, []string{"--notation", "suzipu", "--format", "overlai"}},
		{1, "z.json:2:", []string{"--zones", zones("{\"pages\":\n[}")}},
		{1, "sign 1: write its box", []string{"--zones", zones(`{"pages": [{"signs": [{"box": [1, 2]}]}]}`)}},
		{1, `give its "notation"`, []string{"--zones", zones(`{"pages": [{"signs": [{"box": [1, 2, 3, 4]}]}]}`)}},
	} {
		if _, diagnostics := runReading(t, c.status, append([]string{"recognize", specimenScan}, c.args...)...); !strings.Contains(diagnostics, c.want) {
			t.Errorf("%v: got %q; want %q in it", c.args, diagnostics, c.want)
		}
	}
}

func TestEvaluateAndTrainOnCheckedSigns(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "sources", "a"), os.DirFS(filepath.Join(testenv.Root(), "sources", "a"))); err != nil {
		t.Fatal(err)
	}
	scratchFile(t, dir, "config.yaml", []byte("format: 1\n"))
	wrong := func(args ...string) int {
		out, _ := runReading(t, 0, append([]string{"evaluate", "--source", dir, "--format", "json"}, args...)...)
		var reports struct{ Witnesses []evaluate.Report }
		if err := json.Unmarshal(out, &reports); err != nil {
			t.Fatal(err)
		}
		for _, score := range reports.Witnesses[0].Scores {
			if score.Notation == "suzipu" && score.Signs > 40 {
				return score.Wrong + score.Missed + score.Extra
			}
		}
		t.Fatalf("suzipu is not measured in %s", out)
		return 0
	}
	if zoned, bare := wrong(), wrong("--pages"); zoned > 3 || bare > 3 {
		t.Errorf("%d errors with boxes and %d without", zoned, bare)
	}

	// Suppose that this scribe's 上:丁住 looks like everyone else's 上:小住.
	song := filepath.Join(dir, "sources", "a", "works")
	text, err := os.ReadFile(filepath.Join(song, "geximeiling.txt"))
	if err != nil {
		t.Fatal(err)
	}
	scratchFile(t, song, "geximeiling.txt", bytes.ReplaceAll(text, []byte("上:小住"), []byte("上:丁住")))
	before := wrong()
	if out, _ := runReading(t, 0, "train", "--source", dir); !bytes.Contains(out, []byte("kept as models/suzipu.json")) || wrong() >= before {
		t.Errorf("%d errors before, and after:\n%s", before, out)
	}
}
