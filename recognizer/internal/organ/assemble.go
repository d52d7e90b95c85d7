package organ

import (
	"slices"

	"variorum/edition"
	tablature "variorum/internal/notation/organ"
)

// Assemble joins each voice across rows, and returns a section for each voice of each piece. A
// piece ends with the bar in which most voices have the final long, before a title, or where
// the number of voices changes.
func Assemble(rows []Row) []edition.Section {
	var a assembler
	for _, row := range rows {
		if len(row.Voices) != len(a.voices) {
			a.flush()
		}
		titles := row.Titles
		for _, bar := range row.bars() {
			first, sounds := firstNote(bar)
			titled := false
			for sounds && len(titles) > 0 && titles[0] < first {
				titled, titles = true, titles[1:]
			}
			if a.ended = a.ended || titled; sounds && a.ended {
				a.flush()
			}
			a.add(bar, sounds)
		}
		a.ended = a.ended || len(titles) > 0
	}
	a.add(nil, true) // no piece follows, so the last one takes what is waiting
	a.flush()
	return a.sections
}

// bars cuts a row after each bar line, and at each title.
func (r Row) bars() (bars [][][]edition.Sign) {
	for v, voice := range r.Voices {
		lines := 0
		for _, sign := range voice {
			x, _ := sign.Box.Centre()
			passed, _ := slices.BinarySearch(r.Titles, x)
			for len(bars) <= lines+passed {
				bars = append(bars, make([][]edition.Sign, len(r.Voices)))
			}
			if bars[lines+passed][v] = append(bars[lines+passed][v], sign); sign.Value == tablature.Bar {
				lines++
			}
		}
	}
	return bars
}

// firstNote returns the place of a bar's first note or rest, if it has one.
func firstNote(bar [][]edition.Sign) (x int, found bool) {
	for _, sign := range slices.Concat(bar...) {
		if _, _, ok := tablature.Split(sign.Value); ok && (!found || sign.Box[2] < x) {
			x, found = sign.Box[2], true
		}
	}
	return x, found
}

type assembler struct {
	sections []edition.Section
	voices   [][]edition.Token
	// ended says that the next note begins a new piece, and waiting holds what stands before it.
	ended   bool
	waiting [][][]edition.Sign
}

func (a *assembler) add(bar [][]edition.Sign, sounds bool) {
	signs := slices.Concat(bar...)
	opens := slices.ContainsFunc(signs, func(s edition.Sign) bool { return tablature.IsSpecial(s.Value) && s.Value != tablature.Repeat })
	if a.waiting = append(a.waiting, bar); !sounds && a.ended && (opens || len(a.waiting) > 1) {
		return // a time sign after the end belongs to the next piece
	}
	for _, bar := range a.waiting {
		for v, voice := range bar {
			if v == len(a.voices) {
				a.voices = append(a.voices, nil)
			}
			for i := range voice {
				a.voices[v] = append(a.voices[v], edition.Token{Note: &voice[i]})
			}
		}
	}
	a.waiting = nil
	longs := 0
	for _, voice := range bar {
		for i := len(voice) - 1; i >= 0; i-- {
			if _, duration, ok := tablature.Split(voice[i].Value); ok {
				if duration == tablature.Long {
					longs++
				}
				break
			}
		}
	}
	a.ended = a.ended || 2*longs > len(bar)
}

func (a *assembler) flush() {
	for v, tokens := range a.voices {
		if len(tokens) > 0 {
			a.sections = append(a.sections, edition.Section{Role: edition.Lyrics, Voice: v + 1, Tokens: tokens})
		}
	}
	a.voices, a.ended = nil, false
}
