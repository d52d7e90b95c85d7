package staff

import (
	"fmt"
	"testing"

	"variorum/edition"
)

func TestAStaffTakesItsSystemsBarLines(t *testing.T) {
	s := &Staff{strip: &Strip{}}
	for x := range 100 * inputSpace {
		s.strip.columns = append(s.strip.columns, column{x: float64(x) / inputSpace})
	}
	// The line at 15 is a stem, and the one at 60 was missed.
	for x, kind := range map[float64]string{10: "note", 15: "barline", 31: "barline", 50: "note", 70: "rest"} {
		s.symbols = append(s.symbols, symbol{x: x, traits: map[string][]option{"kind": {{kind, 1}}}})
	}
	s.rebar([]edition.Box{{0, 0, 30, 9}, {30, 0, 61, 9}, {59, 0, 99, 9}})
	got := ""
	for _, one := range s.symbols {
		got += fmt.Sprintf("%s@%v ", one.best("kind"), one.x)
	}
	if want := "note@10 barline@31 note@50 barline@60 rest@70 "; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
