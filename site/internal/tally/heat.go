package tally

import (
	"slices"

	"variorum/edition"
	"variorum/internal/encoded"
)

// Stretches is the number of equal parts into which a work is divided.
const Stretches = 20

// Heat says where in a work, and in which witnesses, one layer varies.
type Heat struct {
	// Stretches holds the share of places with a variant, from the work's start to its end.
	Stretches [Stretches]Share
	// Departures holds, by witness, the share of places at which it departs from the edited text.
	Departures map[string]Share
	Places     Share
}

// HeatOf leaves out the forms of characters and doubtful machine readings.
func HeatOf(work *edition.Work, layer edition.Layer) Heat {
	heat := Heat{Departures: map[string]Share{}}
	// departing has an item for each place at which any witness has a sign.
	var departing [][]string
	present := make([]bool, len(witnessesOf(work)))
	var passages []edition.Passage
	if collated := encoded.Of(work); collated != nil {
		eachNote(collated, layer, func(groups, ids []string) {
			for w, group := range groups {
				present[w] = present[w] || group != ""
			}
			departing = append(departing, ids)
		})
	} else if work.Collation != nil {
		passages = work.Collation.Passages
	}
	for _, passage := range passages {
		departs := departures(passage, layer)
		for i, column := range passage.Columns {
			counted := false
			for w, cell := range column.Cells {
				if cell.Sign(layer) != nil {
					present[w], counted = true, true
				}
			}
			if counted {
				departing = append(departing, departs[i])
			}
		}
	}
	for w, id := range witnessesOf(work) {
		if present[w] {
			heat.Departures[id] = share(departing, func(ids []string) bool { return slices.Contains(ids, id) })
		}
	}
	varies := func(ids []string) bool { return len(ids) > 0 }
	heat.Places = share(departing, varies)
	for s := range Stretches {
		from, to := s*len(departing)/Stretches, (s+1)*len(departing)/Stretches
		// In a very short work, a place fills several stretches.
		heat.Stretches[s] = share(departing[from:min(max(to, from+1), len(departing))], varies)
	}
	return heat
}

func departures(passage edition.Passage, layer edition.Layer) [][]string {
	departs := make([][]string, len(passage.Columns))
	for _, entry := range passage.Apparatus {
		for _, reading := range entry.Readings {
			if entry.Layer == layer && reading.Kind != edition.FormVariant && !reading.Doubtful {
				for i := entry.From; i < entry.To; i++ {
					departs[i] = append(departs[i], reading.Witnesses...)
				}
			}
		}
	}
	return departs
}

func share(places [][]string, counts func([]string) bool) Share {
	s := Share{Total: len(places)}
	for _, ids := range places {
		if counts(ids) {
			s.Count++
		}
	}
	return s
}
