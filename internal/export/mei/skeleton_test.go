package mei_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"variorum/edition"
	"variorum/internal/export/mei"
	"variorum/internal/notation"
	"variorum/internal/notation/staff"
)

// voice sets signs along a staff, from the words "x:spelling".
func voice(number int, signs string) edition.Section {
	section := edition.Section{Role: edition.Lyrics, Voice: number}
	for _, word := range strings.Fields(signs) {
		var x int
		sign := &edition.Sign{Kind: edition.Note, Notation: staff.Name, Status: edition.Checked}
		_, _ = fmt.Sscanf(word, "%d:%s", &x, &sign.Value)
		sign.Place = edition.Place{Page: "1", Box: edition.Box{x, 100*number - 40, x + 8, 100 * number}}
		section.Tokens = append(section.Tokens, edition.Token{Note: sign})
	}
	return section
}

func TestNotesStandInTheMeasuresThatWereFound(t *testing.T) {
	const whole = "10:note-C5_whole 96:barline 110:note-D5_whole 196:barline 210:note-E5_whole 296:barline"
	for name, c := range map[string]struct {
		voices      []edition.Section
		transcribed []bool
		want        string
	}{
		"a bar line missed in one voice": {
			[]edition.Section{voice(1, whole), voice(2, "10:note-F4_whole 110:note-G4_whole 196:barline 210:note-A4_whole 296:barline")},
			[]bool{true, true, false}, "1: c f gap; 2: d g gap; 3: e a gap; ",
		},
		"a single voice keeps its own": {
			[]edition.Section{voice(1, "10:note-F4_half 110:note-G4_half 196:barline 210:note-A4_whole 296:barline")},
			[]bool{true}, "1: fg; 3: a; ",
		},
	} {
		read := &edition.Transcription{Notation: staff.Name, Sections: c.voices}
		config := edition.DefaultConfig()
		_ = staff.Notation{}.Sound(read, notation.Mode{}, &config)
		var found []edition.Measure
		for m := range 3 {
			zone := edition.MeasureZone{Place: edition.Place{Page: "1", Box: edition.Box{100 * m, 0, 100*m + 100, 400}}}
			for _, transcribed := range c.transcribed {
				zone.Staves = append(zone.Staves, edition.Staff{Transcribed: transcribed})
			}
			found = append(found, edition.Measure{Number: fmt.Sprint(m + 1), Zones: [][]edition.MeasureZone{{zone}}})
		}
		data, err := mei.Recognized([]edition.Page{{ID: "1", File: "p.png", Width: 400, Height: 400}}, read, found...)
		document := etree.NewDocument()
		if err != nil || document.ReadFromBytes(data) != nil {
			t.Fatal(err)
		}
		got := ""
		for _, measure := range document.FindElements("//measure[@facs]") {
			got += measure.SelectAttrValue("n", "") + ":"
			for _, layer := range measure.FindElements("staff[@facs]/layer") {
				got += " " + strings.Repeat("gap", len(layer.SelectElements("gap")))
				for _, note := range layer.FindElements(".//note") {
					got += note.SelectAttrValue("pname", "")
				}
			}
			got += "; "
		}
		if got != c.want {
			t.Errorf("%s: got %q; want %q", name, got, c.want)
		}
	}
}
