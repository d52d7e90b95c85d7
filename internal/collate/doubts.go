package collate

import (
	"cmp"
	"slices"

	"variorum/edition"
	"variorum/internal/hanzi"
)

// Doubt is a machine reading, and why it may want checking.
type Doubt struct {
	Work   *edition.Work
	Column *edition.Column
	// Witness is an index into Work.Collation.Witnesses, and so into Column.Cells.
	Witness int
	Layer   edition.Layer
	Sign    *edition.Sign
	// Agree and Disagree count the other witnesses of this layer.
	Agree, Disagree int
	OutOfMode       bool
	// Uneven says that the sign's voice does not add up with the others in its bar.
	Uneven bool
	// Rank orders the doubts, from 0 to 1. It is a heuristic, not a calibrated probability.
	Rank float64
}

// Doubts returns every machine reading of a collated edition, the most worth checking first.
// Other witnesses raise or allay a doubt here; they never change the reading.
func Doubts(ed *edition.Edition) []Doubt {
	var doubts []Doubt
	for _, work := range ed.Works {
		if work.Collation == nil {
			continue
		}
		c := collator{edition: ed, work: work}
		c.findVoters()
		for _, passage := range work.Collation.Passages {
			for i := range passage.Columns {
				for _, layer := range layers {
					doubts = append(doubts, c.doubts(&passage.Columns[i], layer)...)
				}
			}
		}
	}
	slices.SortStableFunc(doubts, func(a, b Doubt) int { return cmp.Compare(b.Rank, a.Rank) })
	return doubts
}

func (c *collator) doubts(column *edition.Column, layer edition.Layer) []Doubt {
	var doubts []Doubt
	for w, cell := range column.Cells {
		sign := cell.Sign(layer)
		if sign == nil || sign.Status != edition.Machine {
			continue
		}
		d := Doubt{Work: c.work, Column: column, Witness: w, Layer: layer, Sign: sign}
		d.OutOfMode = layer == edition.MusicLayer && slices.ContainsFunc(cell.Events, func(e edition.Event) bool { return e.OutOfMode })
		d.Uneven = layer == edition.MusicLayer && isUneven(cell)
		for _, other := range c.compared[layer] {
			switch {
			case other == w:
			case hanzi.Word(c.reading(column, other, layer)) == hanzi.Word(c.reading(column, w, layer)):
				d.Agree++
			default:
				d.Disagree++
			}
		}
		d.Rank = rank(d)
		doubts = append(doubts, d)
	}
	return doubts
}

func isUneven(token *edition.Token) bool {
	return slices.ContainsFunc(token.Events, func(e edition.Event) bool { return e.Uneven })
}

// rank starts from the odds that the model gives against its own reading. A misreading rarely
// agrees with another witness, while a right reading mostly does.
func rank(d Doubt) float64 {
	const floor, disagreement, outOfMode = 1e-4, 30, 4
	odds := max(1-d.Sign.Confidence, floor) / max(d.Sign.Confidence, floor)
	switch {
	case d.Agree == 0 && d.Disagree > 0:
		odds *= disagreement
	case d.Agree > 0:
		odds *= (1.0/disagreement + float64(d.Disagree)) / float64(d.Agree+d.Disagree)
	}
	if d.OutOfMode {
		odds *= outOfMode
	}
	if d.Uneven {
		odds = odds*disagreement + 0.25 // some sign of the bar is wrong, however sure the model is
	}
	if d.Layer == edition.TextLayer {
		odds /= 10 // the music is what the edition is for
	}
	return odds / (1 + odds)
}
