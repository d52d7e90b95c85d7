package align

import (
	"fmt"
	"math/bits"

	"variorum/edition"
)

// Bar is the tokens of one bar, for each voice.
type Bar [][]*edition.Token

// Bars is like [Tokens] for whole bars, which it matches by the signs that they share in each voice.
func Bars(sequences [][]Bar) [][]int {
	items := make([][]item, len(sequences))
	for s, bars := range sequences {
		items[s] = make([]item, len(bars))
		for i, bar := range bars {
			for v, voice := range bar {
				for _, token := range voice {
					items[s][i].signs.add(fmt.Sprint(v, " ", token.Value(edition.MusicLayer)))
				}
			}
		}
	}
	return columnsOf(items)
}

// InBar is like [Tokens] for one voice in one bar, where notes also match by when they begin.
func InBar(sequences [][]*edition.Token) [][]int {
	items := itemize(sequences)
	for s, tokens := range sequences {
		onset := uint32(1)
		for i, token := range tokens {
			items[s][i].onset = onset
			for _, event := range token.Events {
				onset += uint32(event.Ticks)
			}
			// Signs that take no time match only their like.
			if items[s][i].onset == onset {
				items[s][i].onset, items[s][i].pitch = 0, timeless
			}
		}
	}
	return columnsOf(items)
}

const timeless = 1 << 16 // beyond any pitch

// signSet has a bit for the hash of each sign.
type signSet [4]uint64

func (s *signSet) add(sign string) {
	bit := uint8(number(sign) >> 8)
	s[bit/64] |= 1 << (bit % 64)
}

// likeness scores two bars as two words: in between, by the share of signs that they have in common.
func (s signSet) likeness(other signSet) int {
	shared, all := 0, 0
	for i := range s {
		shared, all = shared+bits.OnesCount64(s[i]&other[i]), all+bits.OnesCount64(s[i]|other[i])
	}
	if all == 0 {
		return 0
	}
	return otherWord + (sameWord-otherWord)*shared/all
}
