package pieces

import (
	"slices"

	"variorum/edition"
)

// applyBoundaries lets the editor's contents.txt overrule what was found. A line holds from its
// place up to the next line's place, or to the next piece that was found, whichever comes first.
func applyBoundaries(items []item, boundaries []edition.Boundary) edition.Faults {
	var faults edition.Faults
	starts := map[int]string{}
	named := map[string]bool{}
	for _, b := range boundaries {
		i := locate(items, b.Place)
		if i < 0 && b.Work == "" && b.Place.Box == (edition.Box{}) {
			continue // a blank page, which the editor knows of
		}
		if i < 0 {
			faults.Warn(b.Origin, "this line is not applied: the machine found no sign there; give a point inside the piece's first sign")
			continue
		}
		starts[i], named[b.Work] = b.Work, true
	}
	current, found := "", ""
	for i := range items {
		work, stated := starts[i]
		switch {
		case stated:
			current = work
		case items[i].work != found && !named[items[i].work]:
			// A work that the editor has placed begins only where the editor says.
			current = items[i].work
		}
		found, items[i].work = items[i].work, current
	}
	return faults
}

func locate(items []item, place edition.Place) int {
	if place.Box == (edition.Box{}) {
		return slices.IndexFunc(items, func(it item) bool { return it.place().Page == place.Page })
	}
	tokens := make([]edition.Token, len(items))
	for i := range items {
		tokens[i] = items[i].token
	}
	token, _ := edition.Locate([]*edition.Transcription{{Sections: []edition.Section{{Tokens: tokens}}}}, place, "")
	for i := range tokens {
		if &tokens[i] == token {
			return i
		}
	}
	return -1
}
