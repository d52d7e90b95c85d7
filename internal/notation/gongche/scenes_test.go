package gongche

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/testenv"
)

// checkBars fails unless every bar in metre is full, but for the first and last of a stretch.
func checkBars(t *testing.T, piece *edition.Transcription) (full int) {
	t.Helper()
	type bar struct {
		meter edition.Meter
		ticks int
		token *edition.Token
	}
	var bars []bar
	var open bar
	for _, token := range piece.Voices()[0] {
		for _, event := range token.Events {
			if event.Meter != (edition.Meter{}) {
				if open.ticks > 0 {
					t.Errorf("line %d: the metre changes within a bar", token.Note.Origin.Line)
				}
				open.meter = event.Meter
			}
			if !event.Bar && !event.Grace && event.Ticks <= 0 {
				t.Errorf("line %d: a sound lasts %d ticks", token.Note.Origin.Line, event.Ticks)
			}
			if open.ticks, open.token = open.ticks+event.Ticks, token; event.Bar {
				bars, open.ticks = append(bars, open), 0
			}
		}
		if token.Break {
			bars = append(bars, bar{meter: edition.Meter{Free: true}})
		}
	}
	for i, b := range bars {
		edge := i == 0 || i+1 == len(bars) || bars[i-1].meter.Free || bars[i+1].meter.Free
		switch {
		case b.meter.Free:
		case b.ticks == b.meter.Ticks():
			full++
		case !edge || b.ticks > b.meter.Ticks():
			t.Errorf("line %d: a bar of %d/4 has %d ticks", b.token.Note.Origin.Line, b.meter.Beats, b.ticks)
		}
	}
	return full
}

func TestRealScenes(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Data(t, "kunqu/typed"), "*.gcn.txt"))
	if len(files) == 0 {
		t.Fatal("no scenes")
	}
	remarks, braces := regexp.MustCompile(`\\pz\{[^}]*\}`), regexp.MustCompile(`\{[^}]*\}`)
	pitch := regexp.MustCompile("[" + string(pitches) + "]")
	bars, warnings := 0, 0
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		works, faults := Notation{}.ReadTyped("scene", filepath.Base(file), string(data))
		if len(faults) > 0 || !(Notation{}).Recognizes(string(data)) {
			t.Fatal(file, faults)
		}
		piece := works[0].Transcriptions[0]
		for _, fault := range (Notation{}).Sound(piece, notation.Mode{}, new(edition.DefaultConfig())) {
			t.Log(fault)
			warnings++
		}
		var values strings.Builder
		for token := range piece.Tokens() {
			values.WriteString(token.Value(edition.MusicLayer))
		}
		typed := strings.Join(braces.FindAllString(remarks.ReplaceAllString(string(data), ""), -1), "")
		if got, want := pitch.FindAllString(values.String(), -1), pitch.FindAllString(typed, -1); strings.Join(got, "") != strings.Join(want, "") {
			t.Errorf("%s: read %d pitches, which are not the %d typed", file, len(got), len(want))
		}
		if !strings.Contains(piece.Credit, "錄入") || works[0].Group != "牡丹亭" {
			t.Errorf("%s: credit %q, group %q", file, piece.Credit, works[0].Group)
		}
		bars += checkBars(t, piece)
	}
	t.Logf("%d full bars, %d warnings", bars, warnings)
	if warnings*20 > bars {
		t.Errorf("%d warnings on %d bars of proofread scenes", warnings, bars)
	}
}
