package align

import (
	"slices"

	"variorum/edition"
)

// melismatic reports whether syllables run over several notes, and every sequence has words to
// be aligned by.
func melismatic(sequences [][]*edition.Token) bool {
	found := false
	for _, tokens := range sequences {
		if len(tokens) > 0 && !slices.ContainsFunc(tokens, func(t *edition.Token) bool { return t.Text != nil }) {
			return false
		}
		found = found || slices.ContainsFunc(tokens, func(t *edition.Token) bool { return t.Melisma })
	}
	return found
}

// bySyllable aligns the syllables, and then the further notes within each. With few pitches to
// choose from, a long melisma would otherwise find its match under some other word.
func bySyllable(sequences [][]*edition.Token) [][]int {
	heads, starts := make([][]*edition.Token, len(sequences)), make([][]int, len(sequences))
	for s, tokens := range sequences {
		for i, token := range tokens {
			if i == 0 || !token.Melisma {
				heads[s], starts[s] = append(heads[s], token), append(starts[s], i)
			}
		}
		starts[s] = append(starts[s], len(tokens))
	}
	var columns [][]int
	for _, head := range columnsOf(itemize(heads)) {
		tails := make([][]*edition.Token, len(sequences))
		for s, syllable := range head {
			if syllable != Gap {
				head[s], tails[s] = starts[s][syllable], sequences[s][starts[s][syllable]+1:starts[s][syllable+1]]
			}
		}
		columns = append(columns, head)
		for _, column := range columnsOf(itemize(tails)) {
			for s, i := range column {
				if i != Gap {
					column[s] = head[s] + 1 + i
				}
			}
			columns = append(columns, column)
		}
	}
	return columns
}
