package build

import (
	"context"
	"fmt"
	"image"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/cache"
	"variorum/internal/pieces"
	"variorum/recognizer"
)

// finding is what the machine makes of a witness's bare pages.
type finding struct {
	Key    string
	Pieces []*edition.Transcription
	Faults edition.Faults
}

// readPages adds the pieces on a witness's bare pages to their works.
func (r *reader) readPages(ctx context.Context, w *edition.Witness) error {
	key := cache.Key(r.program, r.fingerprint, fmt.Sprint(w.Notations, w.Voices, w.Pages, w.Contents), pieces.Wording(r.Works))
	state, entry := r.cache("state"), "pieces-"+cache.Key(w.ID)
	var found finding
	if !state.Get(entry, &found) || found.Key != key {
		var err error
		if found, err = r.find(ctx, w); err != nil {
			return err
		}
		// A broken page must be met, and reported, in the next build too.
		if found.Key = key; len(r.broken) == 0 {
			if err := state.Put(entry, found); err != nil {
				return err
			}
		}
	}
	r.Faults = append(r.Faults, found.Faults...)
	for _, t := range found.Pieces {
		work := r.workOrNew(t.Work)
		// A transcription of the piece stands in its place; one that bears a name gets the machine's vote.
		if !slices.ContainsFunc(work.Transcriptions, func(o *edition.Transcription) bool { return o.Witness == w.ID && o.Transcriber == "" }) {
			work.Transcriptions, r.Found = append(work.Transcriptions, t), append(r.Found, t)
		}
	}
	return nil
}

// readPage returns what the machine reads on one of a witness's bare pages.
func (r *reader) readPage(w *edition.Witness, i int) (recognizer.Page, error) {
	var page recognizer.Page
	options := pageOptions(w, i)
	_, err := r.cached(&w.Pages[i], fmt.Sprint(options), &page, func(engine *recognizer.Recognizer, img image.Image) (err error) {
		page, err = engine.ReadPageWith(img, options)
		return err
	})
	page.ID = w.Pages[i].ID
	return page, err
}

func (r *reader) find(ctx context.Context, w *edition.Witness) (finding, error) {
	pages := make([]recognizer.Page, len(w.Pages))
	err := r.each(ctx, "Reading the pages of "+w.ID, len(pages), func(_ context.Context, i int) (err error) {
		pages[i], err = r.readPage(w, i)
		return err
	})
	if err != nil {
		return finding{}, err
	}
	if r.elsewhere != nil {
		return finding{}, nil // a share only fills the cache
	}
	var found finding
	// A page of untranscribed staves has measures for contents.txt to divide, but no signs.
	signed := *w
	signed.Contents = slices.DeleteFunc(slices.Clone(w.Contents), func(b edition.Boundary) bool {
		return slices.ContainsFunc(pages, func(p recognizer.Page) bool { return p.ID == b.Place.Page && len(p.Systems) > 0 && len(p.Signs) == 0 })
	})
	found.Pieces, found.Faults = pieces.Split(&signed, recognizer.Assemble(pages), r.Works)
	for i, page := range pages {
		leftOut := func(b edition.Boundary) bool { return b.Work == "" && b.Place == edition.Place{Page: page.ID} }
		if len(page.Notices) > 0 && !slices.ContainsFunc(w.Contents, leftOut) {
			found.Faults.Warn(edition.Location{File: w.Pages[i].File}, "%s", strings.Join(page.Notices, "; "))
		}
	}
	return found, nil
}
