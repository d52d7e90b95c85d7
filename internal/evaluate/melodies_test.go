package evaluate

import (
	"strings"
	"testing"
)

func TestMeasuresOfMelodies(t *testing.T) {
	var report MelodiesReport
	truth := Melody{Signs: strings.Fields("clef-G2 note-C4_half note-D4_quarter note-E4_eighth note-G4_whole barline")}
	report.add(truth, truth.Signs)
	report.add(truth, strings.Fields("clef-G2 note-C#4_half note-D4_quarter. note-E4_sixteenth note-G4_whole"))
	got := [5]Share{report.SymbolErrors, report.SequenceErrors, report.Pitches, report.Types, report.Notes}
	if want := [5]Share{{4, 12}, {1, 2}, {7, 8}, {6, 8}, {5, 8}}; got != want || len(report.Misread) != 1 {
		t.Errorf("got %v, want %v", got, want)
	}
}
