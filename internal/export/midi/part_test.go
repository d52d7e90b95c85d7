package midi_test

import (
	"strings"
	"testing"

	"variorum/internal/export/exporttest"
	"variorum/internal/export/midi"
)

func TestRestsOfWholeBarsAndTiesArePlayedOut(t *testing.T) {
	ed := exporttest.Part(t)
	data, err := midi.Encode(ed, ed.Work("air"), ed.Work("air").Transcription("clean"))
	if err != nil {
		t.Fatal(err)
	}
	got := hear(t, data)
	for _, want := range []string{" 66@12+2 65@14+1 65@15+2 67@17+", " 74@18+2 46@23+1 60@24+2"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is missing from %s", want, got)
		}
	}
}
