package gongche

import (
	"math/bits"
	"slices"
	"strings"

	"variorum/edition"
)

// beat is a mark and the sounds that share the time up to the next mark. The first of them bears
// the mark. Only an upbeat has none.
type beat struct {
	mark   byte
	sounds []*sound
	// extra counts the missing marks that the beat stands in for.
	extra int
	// free says that the mark ends a phrase in free rhythm, and so is no beat at all.
	free bool
}

// No singer fits more into one beat; a longer run without marks is in free rhythm.
const mostSyllables, mostSounds = 4, 16

func (b *beat) crowded() bool {
	return len(b.sounds) > mostSounds || len(bySyllable(b.sounds)) > mostSyllables
}

func bySyllable(sounds []*sound) [][]*sound {
	var groups [][]*sound
	for i, s := range sounds {
		if i == 0 || s.syllable != sounds[i-1].syllable {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], s)
	}
	return groups
}

// measure gives each sound of a tune its events. A note in free rhythm lasts plain ticks.
func measure(sounds []*sound, plain int) edition.Faults {
	var faults edition.Faults
	timed := slices.DeleteFunc(slices.Clone(sounds), func(s *sound) bool { return s.grace })
	for _, run := range runsOf(beatsOf(timed)) {
		for _, b := range barsOf(run, &faults) {
			b.write()
		}
	}
	for i, s := range timed {
		if len(s.events) > 0 {
			continue
		}
		event := edition.Event{Pitches: s.pitch, Ticks: plain, Editorial: true, Meter: edition.Meter{Free: true}}
		if event.Fermata = strings.ContainsRune(s.Beats, diban); event.Fermata {
			event.Ticks *= 2
		}
		s.events = []edition.Event{event}
		if event.Fermata || i+1 == len(timed) || len(timed[i+1].events) > 0 {
			s.events = append(s.events, edition.Event{Bar: true})
		}
	}
	placeGraces(sounds)
	return faults
}

// placeGraces writes the small notes. They stay before the bar line that ends their syllable's note.
func placeGraces(sounds []*sound) {
	for i, s := range sounds {
		if !s.grace {
			continue
		}
		s.events = []edition.Event{{Pitches: s.pitch, Grace: true}}
		if i == 0 || sounds[i-1].syllable != s.syllable {
			continue
		}
		if before := sounds[i-1]; before.events[len(before.events)-1].Bar {
			before.events, s.events = before.events[:len(before.events)-1], append(s.events, edition.Event{Bar: true})
		}
	}
}

// beatsOf starts a beat at each mark. The first beat has no mark, and may be empty.
func beatsOf(sounds []*sound) []*beat {
	beats := []*beat{{}}
	for _, s := range sounds {
		// A note that is held over its first mark has begun in the beat before.
		if last := beats[len(beats)-1]; s.Beats == "" || isHeld(s.Beats[0]) && s.pitch != nil {
			last.sounds = append(last.sounds, s)
		}
		for _, mark := range []byte(s.Beats) {
			beats = append(beats, &beat{mark: mark, sounds: []*sound{s}})
		}
	}
	for i := 1; i < len(beats); i++ {
		beats[i].free = beats[i].mark == diban && !inMetre(beats, i)
	}
	return beats
}

// inMetre reports whether a 底板 follows a beat closely, or has the eyes of its own bar after it.
func inMetre(beats []*beat, i int) bool {
	if before := beats[i-1]; i > 1 && !before.free && !before.crowded() {
		nextIsBan := i+1 < len(beats) && beats[i+1].mark == ban
		// Two of them in a row are phrase ends, unless they share a syllable or every beat has a 板.
		if before.mark != diban || before.sounds[0].syllable == beats[i].sounds[0].syllable || nextIsBan {
			return true
		}
	}
	if i+1 == len(beats) || kindOf(beats[i+1].mark) == ban || beats[i].crowded() {
		return false
	}
	end := i + 1
	for end < len(beats) && kindOf(beats[end].mark) != ban {
		end++
	}
	// Otherwise the eyes are the upbeat of a metre that sets in after the phrase.
	pattern, following := patternOf(beats[i:end]), patternOf(beats[end:])
	return beats[i+1].sounds[0] == beats[i].sounds[0] || following == "" || strings.HasPrefix(following+"1", pattern+"1") ||
		strings.HasPrefix(pattern, "1232")
}

// runsOf returns the stretches that are in metre. The sounds left out of them are in free rhythm.
func runsOf(beats []*beat) [][]*beat {
	var runs [][]*beat
	var loose []*sound // the free sounds since the last mark
	open := false
	for i, b := range beats {
		if b.mark == 0 || b.free {
			loose, open = b.sounds[min(i, 1):], false
			continue
		}
		if !open {
			runs, open = append(runs, upbeat(loose, b, i == 1)), true
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], b)
		if b.crowded() || i+1 < len(beats) && beats[i+1].free {
			// The metre lapses with the syllable.
			kept := len(bySyllable(b.sounds[:min(len(b.sounds), mostSounds)])[0])
			b.sounds, loose, open = b.sounds[:kept], b.sounds[kept:], false
		}
	}
	return runs
}

// upbeat returns the unmarked beat that leads into first, if there is one: the start of a note that
// is held over it, or the one or two syllables with which a tune opens.
func upbeat(loose []*sound, first *beat, opensTune bool) []*beat {
	switch {
	case len(loose) == 0:
		return nil
	case opensTune && len(loose) <= 4 && len(bySyllable(loose)) <= 2:
		return []*beat{{sounds: loose}}
	case loose[len(loose)-1] == first.sounds[0]:
		return []*beat{{sounds: loose[len(loose)-1:]}}
	}
	return nil
}

// write adds the bar's events to its sounds, and ties what is held.
func (b bar) write() {
	var last *sound
	for _, beat := range b.beats {
		syllables := bySyllable(beat.sounds)
		for i, ticks := range divide((1+beat.extra)*b.metre.quarters*edition.Quarter, len(syllables)) {
			for j, share := range divide(ticks, len(syllables[i])) {
				s, event := syllables[i][j], edition.Event{Pitches: syllables[i][j].pitch, Ticks: share}
				if last == nil {
					event.Meter = b.metre.signature()
				}
				s.hold(event)
				last = s
			}
		}
	}
	last.events = append(last.events, edition.Event{Bar: true})
}

// hold adds an event, tied to the sound's earlier ones.
func (s *sound) hold(event edition.Event) {
	for i := range s.events {
		s.events[i].Tie = !s.events[i].Bar && s.pitch != nil
	}
	s.events = append(s.events, event)
}

// divide shares out ticks by halving, with the shorter parts last: three notes in a beat are an
// eighth and two sixteenths.
func divide(ticks, count int) []int {
	slots := 1 << bits.Len(uint(count-1))
	shares := slices.Repeat([]int{ticks / slots}, count)
	for i := range slots - count {
		shares[i] *= 2
	}
	shares[0] += ticks % slots
	return shares
}
