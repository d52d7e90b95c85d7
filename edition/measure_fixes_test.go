package edition

import (
	"fmt"
	"strings"
	"testing"
)

func TestMeasureFixes(t *testing.T) {
	for text, want := range map[string]string{
		"format: 1\np1@7,8 17 # a remark": "[{{p1 [7 8 7 8]} number 17 {m.txt 2}}]",
		"p1＠７，８　１７":                       "[{{p1 [7 8 7 8]} number 17 {m.txt 1}}]",
		"p1@7,8 Split":                    "split 0",
		"p1@1,2,30,40 add":                "[1 2 30 40]} add",
		"p1@7,8 add":                      "m.txt:1: a measure that is added needs its whole box",
		"\np1@7,8 jion":                   `m.txt:2: "jion" is neither`,
		"p1@7,8 -1":                       "give 0",
		"p1 17":                           "is not a place",
		"p1@7,8":                          "such as",
		"format: 2":                       "m.txt:1",
	} {
		var faults Faults
		if got := fmt.Sprint(parseMeasureFixes("m.txt", text, &faults), faults.Error()); !strings.Contains(got, want) {
			t.Errorf("%q gives %s; want %s", text, got, want)
		}
	}
}

func FuzzMeasureFixes(f *testing.F) {
	f.Add("format: 1\np1@7,8 17\np1@1,2,30,40 add\n")
	f.Fuzz(func(t *testing.T, text string) {
		for _, fix := range parseMeasureFixes("m.txt", text, &Faults{}) {
			if fix.Place.Page == "" || fix.Number < 0 || fix.Origin.Line < 1 {
				t.Errorf("%q gives %+v", text, fix)
			}
		}
	})
}
