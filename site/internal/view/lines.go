package view

import "slices"

const (
	// longestPhrase is the most notes that fit across a phone.
	longestPhrase = 7
	// columnLength is the number of syllables in a vertical column.
	columnLength = 11
)

// Phrases returns the runs of cells between which a line of music may break.
func (s Stanza) Phrases() [][]*Cell {
	var phrases [][]*Cell
	start, closing := 0, false
	for i, cell := range s.Cells {
		// A phrase keeps the notes and gaps that follow its last syllable.
		if closing && cell.Text != nil {
			phrases = append(phrases, evenly(s.Cells[start:i], longestPhrase)...)
			start, closing = i, false
		}
		closing = closing || cell.endsPhrase
	}
	return append(phrases, evenly(s.Cells[start:], longestPhrase)...)
}

// Columns returns the cells in vertical columns.
func (s Stanza) Columns() [][]*Cell { return slices.Collect(slices.Chunk(s.Cells, columnLength)) }

// evenly cuts cells into as few runs of at most longest as it can, of nearly equal length.
func evenly(cells []*Cell, longest int) [][]*Cell {
	count := (len(cells) + longest - 1) / longest
	runs := make([][]*Cell, count)
	for i := range runs {
		runs[i] = cells[i*len(cells)/count : (i+1)*len(cells)/count]
	}
	return runs
}
