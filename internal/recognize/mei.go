package recognize

import (
	"io"
	"iter"
	"path/filepath"
	"slices"
	"strconv"

	"variorum/edition"
	"variorum/internal/export/mei"
	"variorum/internal/measures"
	"variorum/internal/notation"
	"variorum/internal/notation/notations"
	"variorum/recognizer"
)

// WriteMEI writes the pages as one document, with each sign beside its syllable. No mode is
// known, so a suzipu sign that stands for two pitches takes its notation's default. With tags, only such
// elements are written.
func WriteMEI(w io.Writer, results iter.Seq[Result], tags []string) error {
	document, err := toMEI(results)
	if err == nil {
		document, err = onlyTags(document, tags)
	}
	if err == nil {
		_, err = w.Write(document)
	}
	return err
}

func toMEI(results iter.Seq[Result]) ([]byte, error) {
	var systems [][]edition.System
	var read []recognizer.Page
	var pages []edition.Page
	for result := range results {
		if page := result.Page; result.Err == nil {
			page.ID = strconv.Itoa(len(read) + 1)
			if page.Columns == nil && page.Reader == "" {
				page.Columns = columnsOf(page.Signs)
			}
			read, systems = append(read, page), append(systems, page.Systems)
			pages = append(pages, edition.Page{ID: page.ID, File: filepath.ToSlash(result.Name()), Width: page.Width, Height: page.Height})
		}
	}
	whole := &edition.Transcription{Sections: recognizer.Assemble(read)}
	sound(whole)
	found := measures.Unmatched(measures.Source{Witness: &edition.Witness{Pages: pages}, Systems: systems, Transcriptions: []*edition.Transcription{whole}})
	return mei.Recognized(pages, whole, found.Measures...)
}

// columnsOf cuts given zones wherever the next one is of another kind, or does not lie below.
func columnsOf(zones []edition.Sign) (counts []int) {
	for i, zone := range zones {
		if i == 0 || zone.Kind != zones[i-1].Kind || zone.Notation != zones[i-1].Notation || zone.Box[3] < zones[i-1].Box[3] {
			counts = append(counts, 0)
		}
		counts[len(counts)-1]++
	}
	return counts
}

// sound gives pitch to the notes of each notation by its own rules. No section mixes two.
func sound(whole *edition.Transcription) {
	config := edition.DefaultConfig()
	for _, n := range notations.All() {
		part := &edition.Transcription{Notation: n.Name()}
		for _, section := range whole.Sections {
			// The tokens are shared, so what Sound sets on them is set in the whole.
			if slices.ContainsFunc(section.Tokens, func(t edition.Token) bool { return t.Note != nil && t.Note.Notation == n.Name() }) {
				part.Sections = append(part.Sections, section)
			}
		}
		if len(part.Sections) == 0 {
			continue
		}
		// A misreading may break the notation's rules; the signs are written all the same.
		_ = n.Sound(part, notation.Mode{}, &config)
		if whole.Notation == "" {
			whole.Notation, whole.Key = n.Name(), part.Key
		}
	}
}
