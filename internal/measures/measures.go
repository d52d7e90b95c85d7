// Package measures makes the concordance of each work on pages of staff notation: which stretch
// of which page is its measure 17, in every witness. It needs no transcription.
//
// A witness's measures are corrected by its editor (zones.go) and dealt out to works (works.go).
// Those of one work are then aligned by where their note heads stand (likeness.go, align.go)
// and numbered (concordance.go).
package measures

import (
	"cmp"
	"slices"

	"variorum/edition"
)

// Source is what the recognizer found in one witness.
type Source struct {
	Witness *edition.Witness
	// Systems has an entry for each of the witness's pages.
	Systems [][]edition.System
	// Transcriptions are the pieces whose notes are known, with their zones on those pages.
	Transcriptions []*edition.Transcription
}

// run is what one witness has of one work.
type run struct {
	witness *edition.Witness
	zones   []*zone
}

// Match returns each work's concordance, by its id. The sources are in the order of the witnesses.
// Measures are numbered after the witness that base names for the work, or else the first that has it.
func Match(sources []Source, base func(work string) string) (map[string]edition.Concordance, edition.Faults) {
	var faults edition.Faults
	all := make([]run, len(sources))
	for i, source := range sources {
		all[i] = run{source.Witness, zonesOf(source, &faults)}
		assignStated(source, all[i].zones, &faults)
	}
	assignByContent(all, &faults)
	runs := map[string][]run{}
	for _, whole := range all {
		byWork := map[string][]*zone{}
		for _, z := range whole.zones {
			byWork[z.work] = append(byWork[z.work], z)
		}
		delete(byWork, noWork)
		for work, zones := range byWork {
			runs[work] = append(runs[work], run{whole.witness, zones})
		}
	}
	concordances := map[string]edition.Concordance{}
	for work, own := range runs {
		trimNeighbours(work, own, &faults)
		first := slices.IndexFunc(own, func(r run) bool { return r.witness.ID == base(work) })
		concordances[work] = concord(own, max(first, 0), &faults)
	}
	return concordances, faults.Sorted()
}

// Unmatched returns the measures of some pages in their order, numbered from 1, as those of one witness.
func Unmatched(source Source) edition.Concordance {
	zones := zonesOf(source, &edition.Faults{})
	if len(zones) == 0 {
		return edition.Concordance{}
	}
	zones[0].pin = &edition.MeasureFix{Number: 1}
	return concord([]run{{source.Witness, zones}}, 0, &edition.Faults{})
}

// pageFile is where a fault about a zone is reported.
func pageFile(w *edition.Witness, z *zone) edition.Location {
	return edition.Location{File: cmp.Or(w.Page(z.Page), &edition.Page{}).File}
}
