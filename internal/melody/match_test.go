package melody

import (
	"math/rand/v2"
	"slices"
	"testing"

	"variorum/edition"
)

func TestNearNamesTheSlipAndTheNotes(t *testing.T) {
	source := Encode([]int{20, 0, 2, 5, 3, 9, 8, 30})
	for _, c := range []struct {
		typed []int
		want  []NearMatch
	}{
		{[]int{0, 2, 6, 3, 9, 8}, []NearMatch{{Span{1, 7}, Wrong, 3}}},
		{[]int{1, 2, 5, 3, 9, 8}, []NearMatch{{Span{1, 7}, Wrong, 1}}},
		{[]int{0, 2, 3, 9, 8}, []NearMatch{{Span{1, 7}, Missing, 3}}},
		{[]int{0, 2, 5, 4, 3, 9, 8}, []NearMatch{{Span{1, 7}, Extra, -1}}},
		{[]int{21, 20, 0, 2, 5}, []NearMatch{{Span{0, 4}, Extra, -1}}},
		{[]int{0, 5, 3}, []NearMatch{{Span{1, 5}, Missing, 2}}},
		{[]int{0, 3, 5}, nil}, // two right notes are no match
		{[]int{0, 2, 6, 4, 9, 8}, nil},
	} {
		if got := Near(source, Variants(Encode(c.typed))); !slices.Equal(got, c.want) {
			t.Errorf("%v: got %v, want %v", c.typed, got, c.want)
		}
	}
}

func TestCommonIsTheLongest(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		a, b := randomCode(random, random.IntN(40), "aA-"), randomCode(random, random.IntN(40), "aA-")
		span := Common(a, b)
		shared := a[span.From : span.To-1]
		if shared != "" && len(Occurrences(b, shared)) == 0 {
			t.Fatalf("%s is not in %s", shared, b)
		}
		for _, longer := range Grams(a, len(shared)+1) {
			if len(Occurrences(b, longer)) > 0 {
				t.Fatalf("%s and %s share %s, which is longer than %s", a, b, longer, shared)
			}
		}
	}
}

func TestNotesBridgeRestsJoinTiesAndTakeTheTop(t *testing.T) {
	note := func(tie bool, positions ...int) edition.Event {
		event := edition.Event{Tie: tie}
		for _, position := range positions {
			event.Pitches = append(event.Pitches, PitchAt(position, 0))
		}
		return event
	}
	voice := []*edition.Token{
		{Events: []edition.Event{note(true, 0), {Bar: true}, note(false, 0)}},
		{Events: []edition.Event{note(false, 1)}},
		{},
		{Events: []edition.Event{{}}},
		{Events: []edition.Event{note(false, 1)}},
		{Events: []edition.Event{note(false, -3, 4, 0)}},
		{Events: []edition.Event{note(false, 2)}},
	}
	if got := Steps(Pitches(Notes(voice))); got != "A-Cb" {
		t.Errorf("got %s, want A-Cb", got)
	}
}
