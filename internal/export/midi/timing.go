package midi

import (
	"cmp"
	"math/bits"

	"variorum/edition"
	"variorum/internal/export"
)

// playedLengths returns the ticks of each sound. Grace notes take theirs from the end of the sound
// before, so that the next falls on its beat; at the very start, from the sound after.
func playedLengths(voice []*edition.Token) map[*edition.Event]int {
	const longestGrace = edition.Quarter / 8
	lengths := map[*edition.Event]int{}
	var lender *edition.Event
	var graces []*edition.Event
	lend := func() {
		share := min(longestGrace, lengths[lender]/(len(graces)+1))
		for _, grace := range graces {
			lengths[grace], lengths[lender] = share, lengths[lender]-share
		}
		graces = nil
	}
	for _, token := range voice {
		for i := range token.Events {
			switch event := &token.Events[i]; {
			case event.Grace:
				graces = append(graces, event)
			case event.Ticks > 0:
				lengths[event], lender = event.Ticks, cmp.Or(lender, event)
				lend()
				lender = event
			}
		}
	}
	lend()
	return lengths
}

// conduct writes a voice's changes of key and metre, and the names of its tunes. MIDI has no bar
// lines, so a bar that is free or not full gets the time signature of its true length.
func (t *track) conduct(voice []*edition.Token) {
	var meter, written edition.Meter
	lengths := barLengths(voice)
	opens := true
	for _, token := range voice {
		for _, cue := range token.Cues {
			if cue.Kind == edition.TuneCue {
				t.text(marker, export.OneLine(cue.Text))
			}
		}
		for _, event := range token.Events {
			if event.NewKey {
				t.meta(keySignature, []byte{byte(event.Key), 0})
			}
			meter = cmp.Or(event.Meter, meter)
			if event.Bar {
				lengths, opens = lengths[1:], true
			} else if opens && event.Ticks > 0 {
				if actual := fitting(meter, lengths[0]); actual != written && actual.Beats > 0 {
					const clocksInQuarter, thirtySecondsInQuarter = 24, 8
					t.meta(timeSignature, []byte{byte(actual.Beats), byte(bits.Len(uint(actual.Unit)) - 1), clocksInQuarter, thirtySecondsInQuarter})
					written = actual
				}
				opens = false
			}
			t.wait += max(event.Ticks, 0)
		}
	}
}

func barLengths(voice []*edition.Token) []int {
	lengths := []int{0}
	for _, token := range voice {
		for _, event := range token.Events {
			if lengths[len(lengths)-1] += max(event.Ticks, 0) / max(event.Bars, 1); event.Bar {
				lengths = append(lengths, 0)
			}
		}
	}
	return lengths
}

// fitting returns the time signature of a bar of so many ticks, or the zero value if none fits.
func fitting(meter edition.Meter, ticks int) edition.Meter {
	if meter == (edition.Meter{}) || meter.Ticks() == ticks && bits.OnesCount(uint(meter.Unit)) == 1 {
		return edition.Meter{Beats: meter.Beats, Unit: meter.Unit}
	}
	for unit := 4; unit <= 32; unit *= 2 {
		if each := 4 * edition.Quarter / unit; ticks%each == 0 && ticks/each < 256 {
			return edition.Meter{Beats: ticks / each, Unit: unit}
		}
	}
	return edition.Meter{}
}
