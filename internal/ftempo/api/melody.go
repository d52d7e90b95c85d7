package api

import (
	"cmp"
	"net/http"
	"os"
	"path/filepath"
	"slices"

	"variorum/edition"
	"variorum/indexer"
	"variorum/internal/export/mei"
	"variorum/internal/melody"
)

// melody returns the melody that a request's id names.
func (h *Handler) melody(r *http.Request) (found indexer.Result, err error) {
	id := r.URL.Query().Get("id")
	if id == "" {
		return found, fail(http.StatusBadRequest, "name a melody by adding ?id= and its id to the address")
	}
	err = h.withIndex(func(index *indexer.Index) (err error) {
		found, err = index.Melody(id)
		return err
	})
	return found, err
}

func (h *Handler) codestring(w http.ResponseWriter, r *http.Request) error {
	found, err := h.melody(r)
	if err == nil {
		writeData(w, found.Codestring)
	}
	return err
}

func (h *Handler) mei(w http.ResponseWriter, r *http.Request) error {
	found, err := h.melody(r)
	if err != nil {
		return err
	}
	var data []byte
	if found.Work == "" {
		data, err = pageMEI(found)
	} else if data, err = os.ReadFile(filepath.Join(h.site, "works", found.Work, cmp.Or(found.Witness, found.Work)+".mei")); err != nil {
		err = fail(http.StatusNotFound, "the site has no MEI of %s; run `variorum build`", found.ID)
	}
	if err == nil {
		w.Header().Set("Content-Type", "text/xml; charset=utf-8")
		_, _ = w.Write(data) // the client has gone
	}
	return err
}

// pageMEI writes out a page of a collection, of which only the steps are known. Its range is
// centred on the treble staff.
func pageMEI(page indexer.Result) ([]byte, error) {
	const middleLine, widestRange = 6, 56
	heights := melody.Heights(page.Codestring)
	lowest, highest := slices.Min(heights), slices.Max(heights)
	if page.Codestring == "" || highest-lowest > widestRange {
		return nil, fail(http.StatusNotFound, "%s has no melody that fits a staff; get its codestring instead", page.ID)
	}
	section := edition.Section{Role: edition.Lyrics}
	for _, height := range heights {
		pitch := melody.PitchAt(height-(lowest+highest)/2+middleLine, 0)
		section.Tokens = append(section.Tokens, edition.Token{
			Note:   &edition.Sign{Kind: edition.Note, Value: pitch.String()},
			Events: []edition.Event{{Pitches: []edition.Pitch{pitch}, Ticks: edition.Quarter, Editorial: true}},
		})
	}
	witness := &edition.Witness{ID: page.Collection, Siglum: page.Collection, Name: page.Collection}
	ed := &edition.Edition{Config: edition.DefaultConfig(), Witnesses: []*edition.Witness{witness}}
	ed.Config.Title = page.Collection
	work := &edition.Work{ID: page.ID, Title: page.ID, Subtitle: "Written out from a codestring: the pitch is arbitrary, and accidentals and durations are unknown"}
	return mei.Witness(ed, work, &edition.Transcription{Work: work.ID, Witness: witness.ID, Sections: []edition.Section{section}})
}
