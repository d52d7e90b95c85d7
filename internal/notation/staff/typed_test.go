package staff_test

import (
	"reflect"
	"strings"
	"testing"

	"variorum/internal/notation/staff"
)

func TestFullWidthTypingReadsTheSame(t *testing.T) {
	want, _ := staff.Notation{}.ReadTyped("a", "a.txt", "title: 梅，令\nvoice: 1\nclef-G2 timeSignature-2/4 G4_half | # why")
	got, faults := staff.Notation{}.ReadTyped("a", "a.txt", "title：梅，令\nvoice：１\nclef－G２　timeSignature-２／４ G４_half ｜ ＃ why")
	if len(want) != 1 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v; want %v", got, faults, want)
	}
}

func TestTooManySignsAreRefused(t *testing.T) {
	works, faults := staff.Notation{}.ReadTyped("a", "a.txt", strings.Repeat("barline\n", 100_001))
	if works != nil || len(faults) != 1 || !strings.Contains(faults.Error(), "a.txt:100001") {
		t.Errorf("got %d works, and %v", len(works), faults)
	}
}
