package export

import "variorum/edition"

// Ratio is a tuplet: Num notes in the time of Base. The zero value is no tuplet.
type Ratio struct{ Num, Base int }

// Value is one written note value.
type Value struct {
	// Log counts halvings of the whole note: 2 is a quarter, -1 a breve and -2 a long.
	Log    int
	Dots   int
	Tuplet Ratio
	// Ticks is how long the value sounds.
	Ticks int
}

const (
	longest  = -2
	shortest = 7 // a 128th
	whole    = 4 * edition.Quarter
)

// Stemless is how a note without a duration of its own is printed.
var Stemless = Value{Log: 2, Ticks: edition.Quarter}

var ratios = []Ratio{{}, {3, 2}, {5, 4}, {7, 4}, {9, 8}}

// Values returns the note values, to be tied, that print an event. There is at least one.
func Values(event edition.Event) []Value {
	if event.Editorial || event.Ticks <= 0 {
		return []Value{Stemless}
	}
	for _, ratio := range ratios {
		if values, left := fill(event.Ticks, ratio); left == 0 {
			return values
		}
	}
	// No tuplet fits, so the length is rounded down; it still sounds exactly.
	values, left := fill(event.Ticks, Ratio{})
	if len(values) == 0 {
		return []Value{{Log: shortest, Ticks: event.Ticks}}
	}
	values[len(values)-1].Ticks += left
	return values
}

// fill takes the longest value that fits, again and again, and returns the ticks left over.
func fill(ticks int, ratio Ratio) (values []Value, left int) {
	for log := longest; log <= shortest; log++ {
		plain := (whole << -longest) >> (log - longest)
		if ratio.Num > 0 {
			if plain*ratio.Base%ratio.Num != 0 {
				continue
			}
			plain = plain * ratio.Base / ratio.Num
		}
		for ticks >= plain {
			value := Value{Log: log, Tuplet: ratio, Ticks: plain}
			for dot := plain; value.Dots < 2 && dot%2 == 0 && value.Ticks+dot/2 <= ticks && log+value.Dots < shortest; value.Dots++ {
				dot /= 2
				value.Ticks += dot
			}
			values, ticks = append(values, value), ticks-value.Ticks
		}
	}
	return values, ticks
}

// ClosesTuplet reports whether tuplet notes that last so many ticks in all make a whole group.
func ClosesTuplet(ticks int) bool { return ticks%(whole>>shortest) == 0 }
