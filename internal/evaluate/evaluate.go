package evaluate

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"variorum/edition"
	"variorum/internal/align"
	"variorum/internal/recognize"
	"variorum/recognizer"
)

// Report is the measurement of one witness.
type Report struct {
	Witness string  `json:"witness"`
	Scores  []Score `json:"scores"`
	// Layout is there only when bare pages were read.
	Layout *Layout `json:"layout,omitempty"`
}

// Zoned measures the classifiers on the true boxes. Against, which may be nil, is the witness
// from which a sign must differ to count as a variant.
func Zoned(ctx context.Context, r *recognizer.Recognizer, truth, against *Truth) (Report, error) {
	var jobs []recognize.Job
	var signs []*edition.Sign
	for _, page := range truth.Pages {
		if len(page.Signs) > 0 {
			jobs, signs = append(jobs, recognize.Job{File: page.File, Zones: Zones(page.Signs)}), append(signs, page.Signs...)
		}
	}
	var outcomes []outcome
	for result := range recognize.Read(ctx, r, jobs, recognizer.PageOptions{}) {
		if result.Err != nil {
			return Report{}, result.Err
		}
		for i := range result.Page.Signs {
			outcomes = append(outcomes, outcome{signs[len(outcomes)], &result.Page.Signs[i]})
		}
	}
	return report(truth, against, outcomes), ctx.Err()
}

// Bare measures the whole recognizer, from the scans alone, on the pages that are transcribed.
func Bare(ctx context.Context, r *recognizer.Recognizer, truth, against *Truth) (Report, error) {
	var jobs []recognize.Job
	names := slices.Clone(truth.Witness.Notations)
	for _, page := range truth.Pages {
		jobs = append(jobs, recognize.Job{File: page.File})
	}
	for _, work := range truth.Works {
		if work.Notation != "" && !slices.Contains(names, work.Notation) {
			names = append(names, work.Notation)
		}
	}
	if !slices.ContainsFunc(truth.Pages, func(page Page) bool { return len(page.Signs) > 0 }) {
		return report(truth, against, nil), nil
	}
	var outcomes []outcome
	var pages []recognizer.Page
	stray := 0
	for result := range recognize.Read(ctx, r, jobs, recognizer.PageOptions{Notations: names}) {
		if result.Err != nil {
			return Report{}, result.Err
		}
		page := truth.Pages[len(pages)]
		result.Page.ID = page.ID
		pages = append(pages, result.Page)
		if len(page.Signs) > 0 {
			outcomes = append(outcomes, match(page, asTranscribed(pages))...)
			continue
		}
		for _, sign := range result.Page.Signs {
			if sign.Kind == edition.Note {
				stray++
			}
		}
	}
	measured := report(truth, against, outcomes)
	measured.Layout = scoreLayout(truth, outcomes, recognizer.Assemble(pages))
	measured.Layout.StrayNotes = stray
	return measured, ctx.Err()
}

// asTranscribed returns the signs of the last page as a witness would have them. On a page with
// systems, that depends on the clef and key that the page before ends in.
func asTranscribed(pages []recognizer.Page) (signs []edition.Sign) {
	last := pages[len(pages)-1]
	if len(last.Systems) == 0 {
		return last.Signs
	}
	assembled := edition.Transcription{Sections: recognizer.Assemble(pages[max(len(pages)-2, 0):])}
	for sign := range assembled.Signs() {
		if sign.Page == last.ID {
			signs = append(signs, *sign)
		}
	}
	return signs
}

// match pairs true and found signs of one notation where either box holds the other's centre,
// the best overlaps first.
func match(page Page, found []edition.Sign) []outcome {
	near := func(a, b *edition.Sign) bool {
		return Model(a) == Model(b) && (a.Box.Contains(b.Box.Centre()) || b.Box.Contains(a.Box.Centre()))
	}
	var candidates, outcomes []outcome
	for _, truth := range page.Signs {
		for i := range found {
			if near(truth, &found[i]) {
				candidates = append(candidates, outcome{truth, &found[i]})
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b outcome) int {
		return cmp.Compare(b.truth.Box.Overlap(b.read.Box), a.truth.Box.Overlap(a.read.Box))
	})
	taken := map[*edition.Sign]bool{}
	for _, c := range candidates {
		if !taken[c.truth] && !taken[c.read] {
			taken[c.truth], taken[c.read], outcomes = true, true, append(outcomes, c)
		}
	}
	for _, truth := range page.Signs {
		if !taken[truth] {
			outcomes = append(outcomes, outcome{truth: truth})
		}
	}
	for i := range found {
		// A sign in a zone that nobody has checked is neither right nor wrong.
		if read := &found[i]; !taken[read] && !slices.ContainsFunc(page.Unchecked, func(zone *edition.Sign) bool { return near(zone, read) }) {
			outcomes = append(outcomes, outcome{read: read})
		}
	}
	return outcomes
}

func report(truth, against *Truth, outcomes []outcome) Report {
	groups := map[string][]outcome{}
	for _, o := range outcomes {
		name := Model(cmp.Or(o.truth, o.read))
		groups[name] = append(groups[name], o)
	}
	measured, differing := Report{Witness: truth.Witness.ID, Scores: []Score{}}, variants(truth, against)
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		measured.Scores = append(measured.Scores, score(name, groups[name], differing))
	}
	return measured
}

// variants finds the signs whose place in the other witness holds another sign, or none.
func variants(truth, against *Truth) map[*edition.Sign]bool {
	differing := map[*edition.Sign]bool{}
	if against == nil {
		return differing
	}
	for _, work := range truth.Works {
		i := slices.IndexFunc(against.Works, func(t *edition.Transcription) bool { return t.Work == work.Work })
		if i < 0 {
			continue
		}
		ours, theirs := slices.Concat(work.Voices()...), slices.Concat(against.Works[i].Voices()...)
		for _, column := range align.Tokens([][]*edition.Token{ours, theirs}) {
			var other *edition.Token
			if column[1] != align.Gap {
				other = theirs[column[1]]
			}
			for _, layer := range []edition.Layer{edition.MusicLayer, edition.TextLayer} {
				if column[0] != align.Gap && ours[column[0]].Sign(layer) != nil {
					differing[ours[column[0]].Sign(layer)] = ours[column[0]].Value(layer) != other.Value(layer)
				}
			}
		}
	}
	return differing
}
