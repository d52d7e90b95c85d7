package collate

import (
	"slices"

	"variorum/edition"
	"variorum/internal/align"
)

// barred reports whether the music goes by bars: every witness has bar lines, and none has words.
func barred(transcriptions []*edition.Transcription) bool {
	for _, t := range transcriptions {
		tokens := slices.Concat(t.Voices()...)
		if !slices.ContainsFunc(tokens, endsBar) || slices.ContainsFunc(tokens, func(t *edition.Token) bool { return t.Text != nil }) {
			return false
		}
	}
	return true
}

func endsBar(token *edition.Token) bool {
	return slices.ContainsFunc(token.Events, func(e edition.Event) bool { return e.Bar })
}

func ticks(token *edition.Token) (sum int) {
	if token != nil {
		for _, event := range token.Events {
			sum += event.Ticks
		}
	}
	return sum
}

// barsOf cuts a transcription into bars. Signs that take no time after the last one stay with it.
func barsOf(t *edition.Transcription, voices int) []align.Bar {
	var bars []align.Bar
	for v, voice := range t.Voices() {
		n, final := 0, len(voice)-1
		for final > 0 && ticks(voice[final]) == 0 {
			final--
		}
		for i, token := range voice {
			if n == len(bars) {
				bars = append(bars, make(align.Bar, voices))
			}
			if bars[n][v] = append(bars[n][v], token); endsBar(token) && i < final {
				n++
			}
		}
	}
	return bars
}

// alignByBars returns the columns of each voice. Whole bars are matched first, so that all voices
// agree on which bar a witness lacks, and no variant reaches across a bar line.
func alignByBars(transcriptions []*edition.Transcription, voices int) [][]edition.Column {
	bars := make([][]align.Bar, len(transcriptions))
	for w, t := range transcriptions {
		bars[w] = barsOf(t, voices)
	}
	columns := make([][]edition.Column, voices)
	for n, indices := range align.Bars(bars) {
		for v := range columns {
			sequences := make([][]*edition.Token, len(indices))
			for w, i := range indices {
				if i != align.Gap {
					sequences[w] = bars[w][i][v]
				}
			}
			for _, column := range columnsFrom(sequences, align.InBar(sequences)) {
				column.Bar = n + 1
				columns[v] = append(columns[v], column)
			}
		}
	}
	return columns
}

// barAt returns the columns from the first of a bar to its last.
func barAt(columns []edition.Column) []edition.Column {
	n := 1
	for n < len(columns) && columns[n].Bar == columns[0].Bar {
		n++
	}
	return columns[:n]
}

// barVoters returns the witnesses that decide one voice of a bar. Where a vote sign by sign would
// give a length that none of them has, the one nearest to that vote decides alone.
func (c *collator) barVoters(bar []edition.Column) []int {
	voters := c.voters[edition.MusicLayer]
	lengths, agreement := make([]int, len(voters)), make([]int, len(voters))
	voted := 0
	for _, column := range bar {
		sign := Vote(column.Cells, voters, edition.MusicLayer)
		for i, w := range voters {
			cell := column.Cells[w]
			lengths[i] += ticks(cell)
			if own := cell.Sign(edition.MusicLayer); own == sign && sign != nil {
				voted += ticks(cell)
				agreement[i]++
			} else if own == sign || sign != nil && cell.Value(edition.MusicLayer) == sign.Value {
				agreement[i]++
			}
		}
	}
	if len(voters) == 0 || slices.Contains(lengths, voted) {
		return voters
	}
	return []int{voters[slices.Index(agreement, slices.Max(agreement))]}
}

// numberBars renumbers the bars as the edited text counts them. One that it lacks shares the
// number of the bar before, and a multi-bar rest counts for all of its bars.
func numberBars(collation *edition.Collation) {
	printed := map[int]int{}
	last := 0
	for _, passage := range collation.Passages {
		for _, column := range passage.Columns {
			if last = max(last, column.Bar); column.Edited != nil {
				printed[column.Bar] = max(printed[column.Bar], 1, restedBars(column))
			}
		}
	}
	numbers, count := make([]int, last+1), 0
	for bar := 1; bar <= last; bar++ {
		numbers[bar] = max(count+min(printed[bar], 1), 1)
		count += printed[bar]
	}
	for _, passage := range collation.Passages {
		for i := range passage.Columns {
			passage.Columns[i].Bar = numbers[passage.Columns[i].Bar]
		}
	}
}

// restedBars returns the length of the rest of whole bars that a column prints, or 0. The edited
// text has no events yet, so they are those of a witness that agrees with it.
func restedBars(column edition.Column) int {
	for _, cell := range column.Cells {
		if cell != nil && len(cell.Events) > 0 && cell.Value(edition.MusicLayer) == column.Edited.Value(edition.MusicLayer) {
			return cell.Events[0].Bars
		}
	}
	return 0
}
