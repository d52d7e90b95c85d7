package build

import (
	"cmp"
	"slices"

	"variorum/edition"
	"variorum/recognizer"
)

// pageOptions says how to read a witness's nth page. A number of voices in contents.txt holds from
// its place until the next.
func pageOptions(w *edition.Witness, n int) recognizer.PageOptions {
	index := func(b edition.Boundary) int {
		return slices.IndexFunc(w.Pages, func(page edition.Page) bool { return page.ID == b.Place.Page })
	}
	stated := slices.DeleteFunc(slices.Clone(w.Contents), func(b edition.Boundary) bool { return b.Voices == 0 || index(b) < 0 })
	slices.SortStableFunc(stated, func(a, b edition.Boundary) int {
		return cmp.Or(cmp.Compare(index(a), index(b)), cmp.Compare(a.Place.Box[1], b.Place.Box[1]))
	})
	options := recognizer.PageOptions{Notations: w.Notations, Voices: w.Voices}
	for _, b := range stated {
		if page := index(b); page < n {
			options.Voices = b.Voices
		} else if page == n {
			_, y := b.Place.Box.Centre()
			options.VoiceChanges = append(options.VoiceChanges, recognizer.VoiceChange{From: y, Voices: b.Voices})
		}
	}
	return options
}
