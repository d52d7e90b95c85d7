package export

import (
	"math/rand/v2"
	"slices"
	"testing"

	"variorum/edition"
)

func TestValues(t *testing.T) {
	const q = edition.Quarter
	for ticks, want := range map[int][]Value{
		q:         {{Log: 2, Ticks: q}},
		7 * q / 2: {{Log: 1, Dots: 2, Ticks: 7 * q / 2}},
		5 * q:     {{Log: 0, Ticks: 4 * q}, {Log: 2, Ticks: q}},
		16 * q:    {{Log: -2, Ticks: 16 * q}},
		q / 3:     {{Log: 3, Tuplet: Ratio{3, 2}, Ticks: q / 3}},
		q / 5:     {{Log: 4, Tuplet: Ratio{5, 4}, Ticks: q / 5}},
	} {
		if got := Values(edition.Event{Ticks: ticks}); !slices.Equal(got, want) {
			t.Errorf("%d ticks: got %v, want %v", ticks, got, want)
		}
	}
}

func TestValuesAddUp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		ticks, sum := 1+random.IntN(40*edition.Quarter), 0
		for _, value := range Values(edition.Event{Ticks: ticks}) {
			sum += value.Ticks
		}
		if sum != ticks {
			t.Fatalf("%d ticks are written as %d", ticks, sum)
		}
	}
}

func TestAccidentals(t *testing.T) {
	for barred, want := range map[bool][]bool{true: {false, true, false, true, false}, false: {false, true, true, true, false}} {
		staff := Accidentals{Key: -1, Barred: barred}
		for i, name := range []string{"Bb4", "B4", "B4", "Bb4", "Bb4"} {
			if pitch, _ := edition.ParsePitch(name); staff.Shows(pitch) != want[i] {
				t.Errorf("barred %v, note %d: shown is not %v", barred, i+1, want[i])
			}
		}
	}
}
