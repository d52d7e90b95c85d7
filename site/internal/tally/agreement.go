// Package tally counts across a whole edition: how far its witnesses agree, where they differ,
// and where each sign occurs.
package tally

import (
	"fmt"
	"slices"

	"variorum/edition"
	"variorum/internal/encoded"
	"variorum/internal/hanzi"
)

// Share is a count out of a total.
type Share struct{ Count, Total int }

// Percent is 0 if the total is.
func (s Share) Percent() float64 { return 100 * float64(s.Count) / float64(max(s.Total, 1)) }

// Printed is the percentage to one decimal. It is 100.0 only if nothing is missing.
func (s Share) Printed() string {
	if s.Count < s.Total {
		return fmt.Sprintf("%.1f", min(s.Percent(), 99.9))
	}
	return fmt.Sprintf("%.1f", s.Percent())
}

// Agreement holds, for each pair of witnesses, how often they read alike.
type Agreement struct {
	Layer edition.Layer
	// Witnesses are indices into the edition's; those with nothing to compare are left out.
	Witnesses []int
	// Pairs runs parallel to Witnesses both ways.
	Pairs [][]Share
}

// Agree compares the witnesses wherever both have a sign. The forms of a character count as
// one, and doubtful machine readings are left out.
func Agree(ed *edition.Edition, layer edition.Layer) Agreement {
	pairs := make([][]Share, len(ed.Witnesses))
	for i := range pairs {
		pairs[i] = make([]Share, len(pairs))
	}
	for _, work := range ed.Works {
		var index []int
		for _, id := range witnessesOf(work) {
			index = append(index, slices.Index(ed.Witnesses, ed.Witness(id)))
		}
		count := func(groups []string) {
			for a, x := range groups {
				for b, y := range groups {
					if a != b && x != "" && y != "" {
						pair := &pairs[index[a]][index[b]]
						pair.Total++
						if x == y {
							pair.Count++
						}
					}
				}
			}
		}
		if collated := encoded.Of(work); collated != nil {
			eachNote(collated, layer, func(groups, _ []string) { count(groups) })
		} else if work.Collation != nil {
			eachColumn(work, layer, ed.Config.Recognition.DoubtBelow, count)
		}
	}
	agreement := Agreement{Layer: layer}
	for w, row := range pairs {
		if slices.ContainsFunc(row, func(s Share) bool { return s.Total > 0 }) {
			agreement.Witnesses = append(agreement.Witnesses, w)
		}
	}
	for _, a := range agreement.Witnesses {
		var row []Share
		for _, b := range agreement.Witnesses {
			row = append(row, pairs[a][b])
		}
		agreement.Pairs = append(agreement.Pairs, row)
	}
	return agreement
}

func witnessesOf(work *edition.Work) []string {
	if collated := encoded.Of(work); collated != nil {
		return collated.Owners()
	} else if work.Collation != nil {
		return work.Collation.Witnesses
	}
	return nil
}

// eachColumn gives each witness a name for its reading, the same for those that agree, or "" if
// it has none to count. The apparatus says who agrees, so that this table never contradicts it.
func eachColumn(work *edition.Work, layer edition.Layer, doubtBelow float64, visit func(groups []string)) {
	groups := make([]string, len(work.Collation.Witnesses))
	for _, passage := range work.Collation.Passages {
		entries := make([]*edition.Entry, len(passage.Columns))
		for e, entry := range passage.Apparatus {
			for i := entry.From; i < entry.To && entry.Layer == layer; i++ {
				entries[i] = &passage.Apparatus[e]
			}
		}
		for i, column := range passage.Columns {
			for w, cell := range column.Cells {
				groups[w] = ""
				if sign := cell.Sign(layer); sign != nil && !sign.Doubtful(doubtBelow) {
					groups[w] = group(entries[i], work.Collation.Witnesses[w], sign)
				}
			}
			visit(groups)
		}
	}
}

func group(entry *edition.Entry, witness string, sign *edition.Sign) string {
	const lemma = " " // no sign is spelled so
	if entry == nil {
		return lemma
	}
	for _, reading := range entry.Readings {
		switch {
		case reading.Kind == edition.FormVariant || !slices.Contains(reading.Witnesses, witness):
		case entry.Layer == edition.TextLayer:
			return hanzi.Word(sign.Value)
		default:
			return reading.Value
		}
	}
	return lemma
}
