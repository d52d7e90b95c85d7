package align

import (
	"strings"
	"testing"

	"variorum/edition"
)

func TestSetAsideUnequal(t *testing.T) {
	for lengths, want := range map[[2]int]string{
		{28_000, 14_000}: "", {90_000, 89_000}: "", {90_000, 0}: "",
		{20_000, 40_000}: "b.txt: w has 40000 signs here and 20000 in another witness",
	} {
		work := &edition.Work{ID: "w"}
		for i, file := range []string{"a.txt", "b.txt"} {
			work.Transcriptions = append(work.Transcriptions, &edition.Transcription{File: file, Sections: []edition.Section{{Tokens: make([]edition.Token, lengths[i])}}})
		}
		var faults edition.Faults
		SetAsideUnequal(work, &faults)
		if !strings.HasPrefix(faults.Error(), want) || (want == "") != (len(work.Transcriptions) == 2) {
			t.Errorf("%v: %d witnesses are left, with %q", lengths, len(work.Transcriptions), faults.Error())
		}
	}
}
