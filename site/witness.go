package site

import (
	"context"
	"encoding/json"
	"html/template"
	"slices"

	"variorum/edition"
	"variorum/internal/iiif"
	"variorum/site/internal/view"
)

// witnessFacts is a witness as its own page and the list of witnesses show it.
type witnessFacts struct {
	view.Witness
	Href, Repository, Rights, Credit, Direction string
	// Manifest is empty if there are no scans.
	Manifest string
	Works    []witnessWork
	Scans    []scanFacts
	// Cover is the scan that stands for the witness: the first with music on it.
	Cover                      iiif.Image
	Checked, Imported, Machine int
	Doubtful                   int
}

type witnessWork struct {
	ID, Href, Title, Subtitle string
	Pages                     []string
}

type scanFacts struct {
	iiif.Image
	// Works are the ids of those that have signs on the page.
	Works []string `json:"works,omitempty"`
}

type witnessPage struct {
	*frame
	Witness witnessFacts
	Content template.HTML
}

type witnessListPage struct {
	*frame
	Content   template.HTML
	Witnesses []witnessFacts
}

func witnessPath(id string) string { return "witnesses/" + id + "/" }

func (s *Site) planWitnesses() []witnessFacts {
	var list []witnessFacts
	for _, w := range s.edition.Witnesses {
		facts, description := s.witnessFacts(w), s.content.descriptions[w.ID]
		s.units = append(s.units, unit{
			name: "the page of " + w.ID, key: func() string { return digest(facts, description.key) },
			pages: []page{{witnessPath(w.ID), "witness", func(r *rendering) (any, error) {
				r.frame.Title, r.frame.Description = w.Name, description.Summary()
				content, err := s.renderProse(r, description)
				return witnessPage{r.frame, facts, content}, err
			}}},
			files: func(write writeFunc) error { return s.writeScanLists(w, facts, write) },
		})
		for _, page := range w.Pages {
			key := digest("scan", w.ID, page, s.base)
			s.other = append(s.other, Job{"the scan " + page.File, key, func(ctx context.Context, write writeFunc) error {
				return s.scans.Publish(ctx, w.ID, page, write)
			}})
		}
		brief := facts
		brief.Scans, brief.Checked, brief.Imported, brief.Machine, brief.Doubtful = nil, 0, 0, 0, 0
		list = append(list, brief)
	}
	intro := s.content.page("witnesses/")
	s.units = append(s.units, unit{
		name: "the list of witnesses", key: func() string { return digest(list, intro.key()) },
		pages: []page{{"witnesses/", "witnesses", func(r *rendering) (any, error) {
			content, err := s.introduce(r, intro, "nav.witnesses")
			return witnessListPage{r.frame, content, list}, err
		}}},
	})
	return list
}

func (s *Site) witnessFacts(w *edition.Witness) witnessFacts {
	facts := witnessFacts{
		Witness: view.NewWitness(w), Href: escape(witnessPath(w.ID)), Repository: w.Repository, Rights: w.Rights, Credit: w.Credit, Direction: "rtl",
	}
	if w.Direction == "ltr" {
		facts.Direction = "ltr"
	}
	works, notes := map[string][]string{}, map[string]int{} // by page
	for _, work := range s.edition.Works {
		t := work.Transcription(w.ID)
		if t == nil || work.Collation == nil {
			facts.addMeasured(work, works)
			facts.addEncoded(w, work, works)
			continue
		}
		pages := pagesInOrder(w, t)
		facts.Works = append(facts.Works, witnessWork{work.ID, escape(workPath(work.ID) + witnessText(w.ID)), work.Title, work.Subtitle, pages})
		for _, page := range pages {
			works[page] = append(works[page], work.ID)
		}
		for sign := range t.Signs() {
			facts.count(sign, s.edition.Config.Recognition.DoubtBelow)
			if sign.Kind == edition.Note {
				notes[sign.Page]++
			}
		}
	}
	for _, page := range w.Pages {
		facts.Scans = append(facts.Scans, scanFacts{iiif.Describe(w.ID, page), works[page.ID]})
	}
	if len(w.Pages) > 0 {
		const wellFilled = 40
		cover := slices.IndexFunc(w.Pages, func(page edition.Page) bool { return notes[page.ID] >= wellFilled })
		facts.Cover, facts.Manifest = facts.Scans[max(cover, 0)].Image, escape(iiif.ManifestPath(w.ID))
	}
	return facts
}

func (f *witnessFacts) count(sign *edition.Sign, doubtBelow float64) {
	switch sign.Status {
	case edition.Machine:
		f.Machine++
	case edition.Imported:
		f.Imported++
	default:
		f.Checked++
	}
	if sign.Doubtful(doubtBelow) {
		f.Doubtful++
	}
}

// writeScanLists writes the IIIF manifest, and the leaner list that the site's own viewer reads.
func (s *Site) writeScanLists(w *edition.Witness, facts witnessFacts, write writeFunc) error {
	if len(w.Pages) == 0 {
		return nil
	}
	var ranges []iiif.Range
	for _, work := range facts.Works {
		ranges = append(ranges, iiif.Range{ID: work.ID, Title: work.Title, Pages: work.Pages})
	}
	manifest, err := s.scans.Manifest(w, ranges, s.theme.Text)
	if err == nil {
		err = write(iiif.ManifestPath(w.ID), manifest)
	}
	if err != nil {
		return err
	}
	list, err := json.Marshal(map[string]any{"format": 1, "name": w.Name, "direction": facts.Direction, "pages": facts.Scans})
	if err != nil {
		return err
	}
	return write(witnessPath(w.ID)+"pages.json", list)
}
