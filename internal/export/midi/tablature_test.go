package midi_test

import (
	"strings"
	"testing"

	"variorum/internal/export/exporttest"
	"variorum/internal/export/midi"
)

func TestVoicesStayInStepAfterAShortBar(t *testing.T) {
	ed := exporttest.Tablature(t)
	data, err := midi.Encode(ed, ed.Work("dance"), ed.Work("dance").Transcription("rough"))
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"♩=72",
		"66@0+1 69@1.5+0.5 70@2+2 69@4+4 67@8+4 66@12+2 67@14+16",
		"62@0+2 65@2+2 65@4+4 62@8+6 62@14+16",
		"57@0+2 62@2+1 60@4+4 58@8+2 57@10+4 59@14+16",
		"50@0+2 46@2+2 53@4+4 55@8+2 50@10+4 43@14+16 |",
	}
	if got := hear(t, data); got != strings.Join(want, " | ") {
		t.Errorf("got %s", got)
	}
}
