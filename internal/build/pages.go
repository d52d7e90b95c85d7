package build

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/scan"
)

// measure hashes and sizes every page, and checks the zones against them.
func (p *Prepared) measure(ctx context.Context) error {
	var pages []*edition.Page
	for _, w := range p.Witnesses {
		for i := range w.Pages {
			if !p.elsewhere[w.Pages[i].File] {
				pages = append(pages, &w.Pages[i])
			}
		}
	}
	state := p.cache("state")
	var known map[string][2]int
	state.Get("sizes", &known)
	errs := make([]error, len(pages))
	err := p.each(ctx, "Looking at the scans", len(pages), func(_ context.Context, i int) error {
		page := pages[i]
		if page.Hash, errs[i] = p.hasher.File(p.path(page.File)); errs[i] != nil {
			return nil
		}
		if size, ok := known[page.Hash]; ok {
			page.Width, page.Height = size[0], size[1]
		} else {
			page.Width, page.Height, errs[i] = scan.Size(p.path(page.File))
		}
		return nil
	})
	if err != nil {
		return err
	}
	sizes, broken := map[string][2]int{}, map[string]error{}
	for i, page := range pages {
		if errs[i] != nil {
			broken[page.File] = errs[i]
		} else {
			sizes[page.Hash] = [2]int{page.Width, page.Height}
		}
	}
	p.dropPages(broken)
	p.checkZones()
	if !maps.Equal(sizes, known) {
		err = state.Put("sizes", sizes)
	}
	return errors.Join(err, p.hasher.Save())
}

// dropPages reports pages that cannot be opened. Such a page fails alone, unless a transcription
// has signs on it.
func (p *Prepared) dropPages(broken map[string]error) {
	for _, w := range p.Witnesses {
		w.Pages = slices.DeleteFunc(w.Pages, func(page edition.Page) bool {
			err := broken[page.File]
			if err == nil {
				return false
			}
			at, problem := edition.Location{File: page.File}, strings.TrimPrefix(err.Error(), p.path(page.File)+": ")
			if p.transcribed(w, page.ID) {
				p.Faults.Add(at, "%s", problem)
			} else {
				p.Faults.Warn(at, "this page is left out: %s", problem)
			}
			return true
		})
	}
}

func (p *Prepared) transcribed(w *edition.Witness, page string) bool {
	for _, work := range p.Works {
		for _, t := range work.Transcriptions {
			for sign := range t.Signs() {
				if t.Witness == w.ID && sign.Page == page {
					return true
				}
			}
		}
	}
	return false
}

func (p *Prepared) checkZones() {
	for _, work := range p.Works {
		for _, t := range work.Transcriptions {
			w := p.Witness(t.Witness)
			var page *edition.Page
			for sign := range t.Signs() {
				if sign.Page == "" {
					continue
				}
				if page == nil || page.ID != sign.Page {
					page = w.Page(sign.Page)
				}
				if x, y := sign.Box.Centre(); page != nil && page.Width > 0 && (x >= page.Width || y >= page.Height) {
					p.Faults.Add(sign.Origin, "%s lies outside its page, which is %d by %d pixels; correct the box, or put back the scan that it was drawn on",
						sign.Spell(), page.Width, page.Height)
				}
			}
		}
	}
}
