package align

import (
	"cmp"
	"hash/fnv"
	"slices"

	"variorum/edition"
	"variorum/internal/hanzi"
)

// item is what the alignment sees of a token. A field is 0 where the token has no such thing.
type item struct {
	word, sign, pitch uint32
	// onset counts ticks from 1 within a bar, and signs stands for a whole bar.
	onset uint32
	signs signSet
}

func itemize(sequences [][]*edition.Token) [][]item {
	items := make([][]item, len(sequences))
	for s, tokens := range sequences {
		items[s] = make([]item, len(tokens))
		for i, token := range tokens {
			it := &items[s][i]
			if token.Text != nil {
				it.word = number(hanzi.Word(token.Text.Value))
			}
			if token.Note != nil {
				it.sign = number(token.Note.Value)
			}
			if len(token.Events) > 0 && len(token.Events[0].Pitches) > 0 {
				it.pitch = uint32(token.Events[0].Pitches[0].MIDI()) + 1
			}
		}
	}
	return items
}

// number stands for a reading by its hash, which does not depend on what was seen before it.
func number(reading string) uint32 {
	h := fnv.New32a()
	_, _ = h.Write([]byte(reading)) // hashes never fail
	return h.Sum32() | 1
}

func compareItems(a, b item) int {
	return cmp.Or(cmp.Compare(a.word, b.word), cmp.Compare(a.sign, b.sign), cmp.Compare(a.pitch, b.pitch),
		cmp.Compare(a.onset, b.onset), slices.Compare(a.signs[:], b.signs[:]))
}

// Words weigh more than signs: they come from thousands, so their agreement is rarely chance.
// Any substitution costs less than the two gaps that could replace it.
const (
	sameWord, otherWord, wordAgainstNone = 10, -2, -6
	sameSign, samePitch, sameOnset       = 4, 2, 2
	otherSign, signAgainstNone           = -1, -2
	gapOpen, gapExtend                   = -4, -3
)

func score(a, b item) int {
	if a.signs != (signSet{}) {
		return a.signs.likeness(b.signs)
	}
	total := 0
	if a.onset != 0 && a.onset == b.onset {
		total += sameOnset
	} else if (a.pitch == timeless) != (b.pitch == timeless) {
		total += 2 * (gapOpen + gapExtend)
	}
	switch {
	case a.word == 0 && b.word == 0:
	case a.word == b.word:
		total += sameWord
	case a.word == 0 || b.word == 0:
		total += wordAgainstNone
	default:
		total += otherWord
	}
	switch {
	case a.sign == 0 && b.sign == 0:
	case a.sign == b.sign:
		total += sameSign
	case a.sign == 0 || b.sign == 0:
		total += signAgainstNone
	case a.pitch == b.pitch && a.pitch != 0:
		total += samePitch
	default:
		total += otherSign
	}
	return total
}
