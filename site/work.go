package site

import (
	"html/template"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded"
	"variorum/internal/notation"
	"variorum/site/internal/history"
	"variorum/site/internal/view"
)

// workFrame is what the pages of one work share.
type workFrame struct {
	*frame
	Work    workFacts
	Related []relatedWork
}

// workFacts has no pointers, so that it can be part of a key.
type workFacts struct {
	workSummary
	Params map[string]any
	// Witnesses are those that have the work.
	Witnesses []workWitness
	// Kinds are the kinds of variant in the apparatus.
	Kinds []edition.Variant
	// Machine says that some witness has unchecked machine readings here.
	Machine bool
	// Tree says that the work has a page on how its witnesses are related.
	Tree           bool
	Measures       measureSummary
	Previous, Next link
	Revisions      []revision
	// EditURL leads to the commentary in the repository, and ReportURL to a new issue there.
	EditURL, ReportURL string
	Repository         history.Repository
}

type workWitness struct {
	view.Witness
	// Href is the page with its text, from the work's folder.
	Href  string
	Music bool
	// FirstPage and LastPage are the ids of the scans that hold the work.
	FirstPage, LastPage string
}

type relatedWork struct {
	link
	By string
}

type revision struct {
	history.Revision
	URL string
}

type workPage struct {
	workFrame
	// Reading is nil in a work that no witness has.
	Reading    *view.Reading
	Apparatus  view.Apparatus
	Commentary template.HTML
}

type comparisonPage struct {
	workFrame
	Comparison view.Comparison
}

func workPath(id string) string { return "works/" + id + "/" }

func witnessText(id string) string { return "witness-" + id + ".html" }

func (s *Site) planWorks() {
	revisions := history.Revisions(s.edition)
	for i, work := range s.edition.Works {
		facts := s.workFacts(i, revisions[work.ID])
		commentary := s.content.commentaries[work.ID]
		s.planMeasures(work, facts, commentary)
		u := unit{name: "the pages of " + work.ID, pages: s.workPages(work, facts, commentary)}
		var corrected []bool // which decides where the links to edit a sign lead
		for _, w := range s.edition.Witnesses {
			corrected = append(corrected, s.repository.URL != "" && len(w.Corrections) > 0)
		}
		u.key = func() string { return digest(work.Hash, facts, commentary.key, corrected, s.related(work)) }
		if work.Collation != nil {
			u.files = func(write writeFunc) error {
				data, err := view.Page{Edition: s.edition, Sprite: &view.Sprite{}}.Signs(work, s.editLink)
				if err != nil {
					return err
				}
				return write(workPath(work.ID)+"signs.json", data)
			}
		}
		s.units = append(s.units, u)
	}
	s.planWorkList()
}

func (s *Site) workPages(work *edition.Work, facts workFacts, commentary *document) []page {
	if work.Encoded != nil {
		return s.scorePages(work, facts, commentary)
	}
	if onlyMeasured(work) {
		return nil // its page is that of its measures
	}
	start := func(r *rendering, title string) workFrame {
		r.frame.Title, r.frame.Description = title, s.describe(facts.workSummary)
		r.DrawSigns(work)
		return workFrame{r.frame, facts, s.related(work)}
	}
	pages := []page{{workPath(work.ID), "work", func(r *rendering) (any, error) {
		data := workPage{workFrame: start(r, work.Title)}
		var err error
		if data.Commentary, err = s.renderProse(r, commentary); err != nil || work.Collation == nil {
			return data, err
		}
		data.Apparatus = r.Apparatus(work)
		data.Reading, err = r.Reading(r.ctx, work, view.Selection{})
		return data, err
	}}}
	if len(facts.Witnesses) > 1 {
		pages = append(pages, page{workPath(work.ID) + "compare.html", "compare", func(r *rendering) (any, error) {
			return comparisonPage{start(r, work.Title+" · "+s.theme.Text("work.compare")), r.Comparison(work)}, nil
		}})
	}
	for _, w := range facts.Witnesses {
		pages = append(pages, page{workPath(work.ID) + witnessText(w.ID), "reading", func(r *rendering) (any, error) {
			reading, err := r.Reading(r.ctx, work, view.Selection{Witness: w.ID, Apparatus: "./"})
			return workPage{workFrame: start(r, work.Title+" · "+w.Name), Reading: reading}, err
		}})
	}
	return pages
}

func (s *Site) workFacts(index int, revisions []history.Revision) workFacts {
	works := s.edition.Works
	work := works[index]
	facts := workFacts{workSummary: s.summarize(work), Params: work.Params, Repository: s.repository, Tree: s.hasTree(work)}
	if collated := encoded.Of(work); collated != nil {
		facts.Witnesses = scoreWitnesses(collated)
	}
	facts.Measures = summarizeMeasures(work.Measures)
	for _, t := range work.Transcriptions {
		witness := s.edition.Witness(t.Witness)
		if work.Collation == nil || witness == nil {
			continue
		}
		w := workWitness{Witness: view.NewWitness(witness), Href: escape(witnessText(t.Witness)), Music: t.HasMusic()}
		if pages := pagesInOrder(witness, t); len(pages) > 0 {
			w.FirstPage, w.LastPage = pages[0], pages[len(pages)-1]
		}
		facts.Witnesses = append(facts.Witnesses, w)
		for sign := range t.Signs() {
			facts.Machine = facts.Machine || sign.Status == edition.Machine
		}
	}
	for _, counted := range view.CountKinds(work) {
		facts.Kinds = append(facts.Kinds, counted.Kind)
	}
	if index > 0 {
		facts.Previous = linkToWork(works[index-1])
	}
	if index+1 < len(works) {
		facts.Next = linkToWork(works[index+1])
	}
	for _, r := range revisions {
		facts.Revisions = append(facts.Revisions, revision{r, s.repository.Commit(r.Hash)})
	}
	facts.ReportURL = s.repository.Report(work.Title+" ("+work.ID+")", s.base+facts.Href+"\n\n")
	if facts.EditURL = s.repository.Create(edition.WorkFile(work.ID), ""); work.Origin.File != "" {
		facts.EditURL = s.repository.Edit(work.Origin)
	}
	return facts
}

func (s *Site) related(work *edition.Work) []relatedWork {
	if s.options.Related == nil {
		return nil
	}
	var works []relatedWork
	for _, related := range s.options.Related(work.ID) {
		if other := s.edition.Work(related.Work); other != nil {
			works = append(works, relatedWork{linkToWork(other), related.By})
		}
	}
	return works
}

func linkToWork(work *edition.Work) link { return link{escape(workPath(work.ID)), work.Title} }

func pagesInOrder(witness *edition.Witness, t *edition.Transcription) []string {
	used := view.PagesOf(t)
	var pages []string
	for _, page := range witness.Pages {
		if slices.Contains(used, page.ID) {
			pages = append(pages, page.ID)
		}
	}
	return pages
}

// editLink leads to the line that states a sign. No line states what the machine read, so that
// is corrected in the witness's corrections.
func (s *Site) editLink(witness string, sign *edition.Sign) string {
	corrections := edition.CorrectionsFile(witness)
	switch {
	case s.repository.URL == "":
		return ""
	case sign.Origin.File != "" && (sign.Status != edition.Machine || sign.Page == ""):
		return s.repository.Edit(sign.Origin)
	case len(s.edition.Witness(witness).Corrections) == 0:
		return s.repository.Create(corrections, edition.CorrectionsHeader)
	}
	return s.repository.Edit(edition.Location{File: corrections})
}

// describeMode spells a mode as its 宮 pitch and final, whichever way it was typed.
func (s *Site) describeMode(typed string) string {
	mode, err := notation.ParseMode(typed)
	if err != nil || mode.Final == "" {
		return ""
	}
	gong, final, _ := strings.Cut(mode.String(), " ")
	return s.theme.Text("work.mode_is", "gong", gong, "final", final)
}
