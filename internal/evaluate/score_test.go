package evaluate

import (
	"math"
	"reflect"
	"testing"

	"variorum/edition"
)

func note(row int, value string, confidence float64) edition.Sign {
	return edition.Sign{Kind: edition.Note, Notation: "suzipu", Place: edition.Place{Box: edition.Box{0, 50 * row, 40, 50*row + 40}}, Value: value, Confidence: confidence}
}

func TestScoreCountsMissedExtraAndWrong(t *testing.T) {
	var page Page
	var found []edition.Sign
	for row := range 10 {
		page.Signs, found = append(page.Signs, new(note(row, "上", 0))), append(found, note(row, "上", 0.95))
	}
	found[0] = note(0, "尺", 0.35)
	found[1] = note(20, "上", 0.55) // so row 1 is missed, and this is extra
	page.Unchecked, found = append(page.Unchecked, new(note(30, "", 0))), append(found, note(30, "工", 0.1))

	got := score("suzipu", match(page, found), map[*edition.Sign]bool{page.Signs[0]: true, page.Signs[1]: true, page.Signs[2]: true})
	if want := (0.35 + 0.55 + 8*0.05) / 10; math.Abs(got.Calibration-want) > 1e-9 {
		t.Errorf("the calibration error is %v; want %v", got.Calibration, want)
	}
	want := Score{
		Notation: "suzipu", Signs: 10, Wrong: 1, Missed: 1, Extra: 1, ErrorRate: 0.3, Calibration: got.Calibration,
		LeastSure: Share{1, 2}, Variants: Share{1, 3}, Confusions: []Confusion{{"上", "尺", 1}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}
