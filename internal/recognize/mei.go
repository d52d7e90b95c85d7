package recognize

import (
	"cmp"
	"io"
	"iter"
	"path/filepath"
	"strconv"

	"variorum/edition"
	"variorum/internal/export/mei"
	"variorum/internal/notation"
	"variorum/internal/notation/notations"
	"variorum/recognizer"
)

// WriteMEI writes the pages as one document, with each sign beside its syllable. No mode is
// known, so a suzipu sign that stands for two pitches takes its notation's default.
func WriteMEI(w io.Writer, results iter.Seq[Result]) error {
	var read []recognizer.Page
	var pages []edition.Page
	for result := range results {
		if page := result.Page; result.Err == nil {
			page.ID = strconv.Itoa(len(read) + 1)
			if page.Columns == nil && page.Reader == "" {
				page.Columns = columnsOf(page.Signs)
			}
			read = append(read, page)
			pages = append(pages, edition.Page{ID: page.ID, File: filepath.ToSlash(result.File), Width: page.Width, Height: page.Height})
		}
	}
	whole := &edition.Transcription{Sections: recognizer.Assemble(read)}
	if err := sound(whole); err != nil {
		return err
	}
	document, err := mei.Recognized(pages, whole)
	if err == nil {
		_, err = w.Write(document)
	}
	return err
}

// columnsOf cuts given zones wherever the next one is of another kind, or does not lie below.
func columnsOf(zones []edition.Sign) (counts []int) {
	for i, zone := range zones {
		if i == 0 || zone.Kind != zones[i-1].Kind || zone.Box[3] < zones[i-1].Box[3] {
			counts = append(counts, 0)
		}
		counts[len(counts)-1]++
	}
	return counts
}

// sound gives pitch to the notes of each notation by its own rules.
func sound(whole *edition.Transcription) error {
	config := edition.DefaultConfig()
	for _, n := range notations.All() {
		var own []*edition.Token
		var copies []edition.Token
		for token := range whole.Tokens() {
			if token.Note != nil && token.Note.Notation == n.Name() {
				own, copies = append(own, token), append(copies, *token)
			}
		}
		part := &edition.Transcription{Notation: n.Name(), Sections: []edition.Section{{Role: edition.Lyrics, Tokens: copies}}}
		if err := n.Sound(part, notation.Mode{}, &config).Err(); err != nil {
			return err
		}
		for i, token := range own {
			token.Events = copies[i].Events
			whole.Notation = cmp.Or(whole.Notation, n.Name())
		}
	}
	return nil
}
