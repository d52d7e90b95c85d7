package midi_test

import (
	"bytes"
	"strings"
	"testing"

	"variorum/internal/export/exporttest"
	"variorum/internal/export/midi"
)

func TestGraceNotesLeaveTheBeatInPlace(t *testing.T) {
	ed := exporttest.Edition(t)
	data, err := midi.Encode(ed, ed.Work("aria"), ed.Work("aria").Edited)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"夢 74@0+0.875 77@0.875+0.125 回， 69@1+1 72@2+2 閒 62@4+1", "庭 59@8+0.375 62@8.38+0.125 64@8.5+0.75", "59@10+3 院 57@13+1"} {
		if got := hear(t, data); !strings.Contains(got, want) {
			t.Errorf("%s is missing from %s", want, got)
		}
	}
	for name, event := range map[string]string{"4/4": "\xff\x58\x04\x04\x02", "D major": "\xff\x59\x02\x02\x00", "the tune": "\xff\x06\x03曲"} {
		if !bytes.Contains(data, []byte(event)) {
			t.Errorf("%s is missing", name)
		}
	}
}
