package staff

import (
	"cmp"
	"slices"

	"variorum/edition"
)

// bar is what takes time between two bar lines.
type bar struct {
	notes []written
	// meter is the last time signature so far, and full the ticks that the one over its notes gives a bar.
	meter edition.Meter
	full  int
}

func (b bar) ticks() (sum int) {
	for _, w := range b.notes {
		sum += w.event().Ticks
	}
	return sum
}

// settle gives rests of whole bars and triplets their lengths, and flags the bars that do not add
// up. The first and the last may be short, and so may two that make a whole one, as at a repeat.
func settle(bars []bar, faults *edition.Faults) {
	for _, b := range bars {
		b.fit()
	}
	for n, b := range bars {
		ticks := b.ticks()
		completes := func(other int) bool { return other < 0 || other >= len(bars) || ticks+bars[other].ticks() == b.full }
		unknown := slices.ContainsFunc(b.notes, func(w written) bool { return w.Kind == "" || w.event().Bars > 0 })
		if b.full == 0 || unknown || ticks == b.full || ticks < b.full && (completes(n-1) || completes(n+1)) || len(bars) == 1 {
			continue
		}
		for _, w := range b.notes {
			w.event().Uneven = true
		}
		faults.Warn(b.notes[0].token.Note.Origin,
			"the bar that starts here lasts %.4g quarter notes where the time signature gives %.4g; compare it with the source, and add _triplet to the notes of a triplet",
			float64(ticks)/edition.Quarter, float64(b.full)/edition.Quarter)
	}
}

func (b bar) fit() {
	full := cmp.Or(b.full, 4*edition.Quarter)
	for _, w := range b.notes {
		alone := len(b.notes) == 1
		switch event := w.event(); {
		case w.Kind == MultiRest:
			event.Ticks = w.Bars * full
		case alone && w.Kind == Rest && w.Duration == whole && w.Dots == 0:
			event.Bars, event.Ticks = 1, full
		case alone && w.Kind == "":
			event.Ticks = full
		}
	}
	// A longer bar is unbarred music, and would have too many ways to try.
	const mostNotes = 48
	if excess := b.ticks() - b.full; b.full > 0 && excess > 0 && len(b.notes) <= mostNotes {
		if ways := b.triplets(0, 0, excess); len(ways) == 1 {
			for _, first := range ways[0] {
				for _, w := range b.notes[first : first+3] {
					w.event().Ticks = w.event().Ticks * 2 / 3
				}
			}
		}
	}
}

// triplets finds up to two ways to shed an excess from the nth note on, which falls at a time.
// Each way lists the first notes of its triplets: three equal values that start on their own beat.
func (b bar) triplets(n, time, excess int) (ways [][]int) {
	if excess == 0 {
		return [][]int{nil}
	}
	if excess < 0 || n+3 > len(b.notes) {
		return nil
	}
	ticks := b.notes[n].event().Ticks
	unlike := func(w written) bool {
		return w.event().Ticks != ticks || w.Dots > 0 || w.Triplet || w.Kind != Note && w.Kind != Rest
	}
	if time%(2*ticks) == 0 && !slices.ContainsFunc(b.notes[n:n+3], unlike) {
		for _, way := range b.triplets(n+3, time+2*ticks, excess-ticks) {
			ways = append(ways, append(way, n))
		}
	}
	if len(ways) < 2 {
		ways = append(ways, b.triplets(n+1, time+ticks, excess)...)
	}
	return ways
}
