// Package align lines up any number of token sequences on their words and notes together.
//
// The alignment is progressive: the most central sequence comes first, and each further one is
// aligned to the profile of all before it (Needleman-Wunsch with affine gaps). Each is then
// taken out and aligned once more, to undo early mistakes.
package align

import (
	"cmp"
	"slices"

	"variorum/edition"
)

// Gap stands in a column for a sequence that has nothing there.
const Gap = -1

// Tokens returns the columns of the alignment. Each holds, for every sequence, the index of its
// token or [Gap]. Every token is in one column, in order. Since all choices are made by content,
// permuting the sequences permutes the result and changes nothing else.
func Tokens(sequences [][]*edition.Token) [][]int {
	if melismatic(sequences) {
		return bySyllable(sequences)
	}
	return columnsOf(itemize(sequences))
}

func columnsOf(sequences [][]item) [][]int {
	rows, rowOf := distinctRows(sequences)
	var p profile
	for i := range rows {
		p = p.with(rows, i)
	}
	if len(rows) > 2 {
		for i := range rows {
			p = p.without(i).with(rows, i)
		}
	}
	columns := make([][]int, len(p.columns))
	for c, column := range p.columns {
		columns[c] = make([]int, len(sequences))
		for s := range sequences {
			columns[c][s] = column[rowOf[s]]
		}
	}
	return columns
}

// row is a sequence, standing for all that are equal to it.
type row struct {
	items  []item
	weight int
	// centrality is how many pairs of neighbouring items it shares with the other rows.
	centrality int
}

// distinctRows returns the rows, the most central first, and each sequence's row.
func distinctRows(items [][]item) ([]row, []int) {
	var rows []row
	index := func(s int) int {
		return slices.IndexFunc(rows, func(r row) bool { return slices.Equal(r.items, items[s]) })
	}
	shared := map[[2]item]int{}
	for s := range items {
		if i := index(s); i >= 0 {
			rows[i].weight++
		} else {
			rows = append(rows, row{items: items[s], weight: 1})
		}
		for i := 1; i < len(items[s]); i++ {
			shared[[2]item(items[s][i-1:])]++
		}
	}
	for r := range rows {
		for i := 1; i < len(rows[r].items); i++ {
			rows[r].centrality += shared[[2]item(rows[r].items[i-1:])] - 1
		}
	}
	slices.SortFunc(rows, func(a, b row) int {
		return cmp.Or(cmp.Compare(b.centrality, a.centrality), slices.CompareFunc(a.items, b.items, compareItems))
	})
	rowOf := make([]int, len(items))
	for s := range items {
		rowOf[s] = index(s)
	}
	return rows, rowOf
}
