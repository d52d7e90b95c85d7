package tally

import (
	"slices"

	"variorum/edition"
	"variorum/internal/encoded"
	"variorum/internal/encoded/score"
)

// eachNote is like eachColumn for an encoded work, whose owners the groups run parallel to. It
// also names those that depart from the edited text. Marks beside the notes are not counted.
func eachNote(work *encoded.Work, layer edition.Layer, visit func(groups, departing []string)) {
	body, owners := work.Body(), work.Owners()
	entries := map[string][]int{}
	for i, e := range body.Entries {
		for _, id := range e.Notes {
			if e.InNotes && (e.Kind == score.Text) == (layer == edition.TextLayer) {
				entries[id] = append(entries[id], i)
			}
		}
	}
	for m := range body.Edited.Measures {
		var ids []string
		groups := map[string][]string{}
		for w, owner := range owners {
			for staff := range body.Edited.Staves {
				for p := range body.Text(owner).NotesOf(m, staff) {
					if id := p.Note.ID; layer == edition.MusicLayer || len(p.Event.Syllables) > 0 {
						if groups[id] == nil {
							ids, groups[id] = append(ids, id), make([]string, len(owners))
						}
						groups[id][w] = " "
					}
				}
			}
		}
		for _, id := range ids {
			var departing []string
			for _, i := range entries[id] {
				for _, reading := range body.Entries[i].Readings {
					departing = append(departing, reading.Witnesses...)
					for w, owner := range owners {
						if groups[id][w] != "" && slices.Contains(reading.Witnesses, owner) {
							groups[id][w] += reading.Value
						}
					}
				}
			}
			visit(groups[id], departing)
		}
	}
}
