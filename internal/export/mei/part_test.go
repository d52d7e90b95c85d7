package mei_test

import (
	"strings"
	"testing"

	"variorum/internal/export/exporttest"
	"variorum/internal/export/mei"
)

func TestPartInStaffNotation(t *testing.T) {
	ed := exporttest.Part(t)
	air, canon := ed.Work("air"), ed.Work("canon")
	files := map[string]string{
		"clean.mei": must(mei.Witness(ed, air, air.Transcription("clean"))), "rough.mei": must(mei.Witness(ed, air, air.Transcription("rough"))),
		"air.mei": must(mei.Critical(ed, air)), "canon.mei": must(mei.Critical(ed, canon)),
	}
	for file, counts := range map[string]map[string]int{
		"clean.mei": {
			`clef.shape="C" clef.line="1"`: 1, "<clef ": 2, `keysig="2s"`: 1, `keysig="1f"`: 1, `meter.sym="cut"`: 1, `num="3" block`: 1, `<measure n="4"`: 1,
			`<measure n="2"`: 0, `dur="8" grace=`: 1, `accid="n"`: 1, `accid="x"`: 1, `tie="i"`: 2, `tie="t"`: 2, "<tuplet ": 1, "<mRest ": 1,
			`fermata="above"`: 2, `right="rptend"`: 1, "<dir ": 0, "metcon": 0,
		},
		"canon.mei": {"<measure ": 3, "<mRest": 2, `keysig="3s"`: 1},
	} {
		for phrase, want := range counts {
			if got := strings.Count(files[file], phrase); got != want {
				t.Errorf("%s has %s %d times, want %d", file, phrase, got, want)
			}
		}
	}
	validateAll(t, files)
}
