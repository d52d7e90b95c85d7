package export

import (
	"cmp"

	"variorum/edition"
)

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

// grace is how a grace note is printed if its source gives it no shape. It takes no time.
var grace = Value{Log: 4}

// IsSignature reports whether an event carries a clef or a time or key signature at most.
func IsSignature(event edition.Event) bool {
	return len(event.Pitches) == 0 && event.Ticks <= 0 && !event.Bar
}

// IsGap reports whether an event only keeps a short voice in step with the others.
func IsGap(event edition.Event) bool {
	return event.Editorial && len(event.Pitches) == 0 && !event.Unpitched
}

// Beams returns the first and last index of each run of a bar's values that shares a beam: two or
// more notes shorter than a quarter, within one beat. Give a rest as its Ticks alone.
func Beams(values []Value, meter edition.Meter) [][2]int {
	if meter.Free {
		return nil
	}
	beat := max(whole/cmp.Or(meter.Unit, 4), edition.Quarter)
	if meter.Unit >= 8 && meter.Beats%3 == 0 {
		beat = 3 * whole / meter.Unit
	}
	var beams [][2]int
	first, at := -1, 0
	for i, value := range values {
		if value.Ticks == 0 {
			continue
		}
		switch {
		case value.Log < 3 || value.Tuplet.Num > 0 || at/beat != (at+value.Ticks-1)/beat:
			first = -1
		case first < 0 || at%beat == 0:
			first = i
		case len(beams) > 0 && beams[len(beams)-1][0] == first:
			beams[len(beams)-1][1] = i
		default:
			beams = append(beams, [2]int{first, i})
		}
		at += value.Ticks
	}
	return beams
}

var ratios = []Ratio{{}, {3, 2}, {5, 4}, {7, 4}, {9, 8}}

// Values returns the note values, to be tied, that print an event. There is at least one.
func Values(event edition.Event) []Value {
	if event.Grace {
		if shown, _ := fill(event.Written, Ratio{}); len(shown) > 0 {
			return []Value{{Log: shown[0].Log, Dots: shown[0].Dots}}
		}
		return []Value{grace}
	}
	if event.Bars > 0 {
		return []Value{{Ticks: event.Ticks}}
	}
	if event.Editorial && !IsGap(event) || event.Ticks <= 0 {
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
