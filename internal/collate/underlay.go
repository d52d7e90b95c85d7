package collate

import "variorum/edition"

// displaced marks the columns in which a witness has the edited text's notes, but under other
// syllables. A copyist who slips by one would otherwise seem to have changed every pitch.
func displaced(columns []edition.Column, w int) []bool {
	const leastRun = 3 // fewer notes agree by chance too often
	marks := make([]bool, len(columns))
	for _, shift := range []int{-2, -1, 1, 2} {
		var run []int // the columns of the present run in which the witness seems to differ
		for i := 0; i <= len(columns); i++ {
			if j := i + shift; i < len(columns) && j >= 0 && j < len(columns) {
				own, there := columns[i].Cells[w].Value(edition.MusicLayer), columns[j].Edited.Value(edition.MusicLayer)
				if own != "" && own == there {
					if own != columns[i].Edited.Value(edition.MusicLayer) {
						run = append(run, i)
					}
					continue
				}
			}
			for _, c := range run {
				marks[c] = marks[c] || len(run) >= leastRun
			}
			run = run[:0]
		}
	}
	return marks
}
