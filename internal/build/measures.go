package build

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"variorum/edition"
	"variorum/internal/cache"
	"variorum/internal/encoded"
	"variorum/internal/export/mei"
	"variorum/internal/measures"
	"variorum/internal/notation/staff"
)

// matched is the concordance of each work on pages of staff notation.
type matched struct {
	Key    string
	Works  map[string]edition.Concordance
	Faults edition.Faults
}

// matchMeasures gives each work on pages of staff notation its concordance. It follows readPages.
func (r *reader) matchMeasures(ctx context.Context) error {
	var sources []measures.Source
	inputs := []string{r.program, r.fingerprint, r.Config.Follow}
	for _, w := range r.Witnesses {
		if !w.ReadPages || !slices.Contains(w.Notations, staff.Name) {
			for _, fix := range w.Measures[:min(len(w.Measures), 1)] {
				r.Faults.Warn(fix.Origin, "this file is not applied: measures are found only in a witness with notations: [staff] and read_pages: true")
			}
			continue
		}
		source := measures.Source{Witness: w}
		for _, work := range r.Works {
			for _, t := range work.Transcriptions {
				if t.Witness == w.ID {
					source.Transcriptions = append(source.Transcriptions, t)
					inputs = append(inputs, work.ID, placesOf(t))
				}
			}
		}
		sources, inputs = append(sources, source), append(inputs, fmt.Sprint(w.ID, w.Pages, w.Contents, w.Measures))
	}
	if len(sources) == 0 {
		return nil
	}
	follows := map[string]string{}
	for _, work := range r.Works {
		follows[work.ID] = work.Follow
	}
	state, key := r.cache("state"), cache.Key(append(inputs, fmt.Sprint(follows))...)
	var found matched
	if !state.Get("measures", &found) || found.Key != key {
		for i := range sources {
			if err := r.systems(ctx, &sources[i]); err != nil {
				return err
			}
		}
		found = matched{Key: key}
		found.Works, found.Faults = measures.Match(sources, func(work string) string { return cmp.Or(follows[work], r.Config.Follow) })
		if len(r.broken) == 0 {
			if err := state.Put("measures", found); err != nil {
				return err
			}
		}
	}
	r.Faults = append(r.Faults, found.Faults...)
	for _, id := range slices.Sorted(maps.Keys(found.Works)) {
		r.workOrNew(id).Measures = found.Works[id]
	}
	return nil
}

func placesOf(t *edition.Transcription) string {
	var places []byte
	for sign := range t.Signs() {
		places = append(places, sign.Spell()...)
	}
	return cache.Hash(places)
}

// systems takes a witness's systems from the readings that readPages left in the cache.
func (r *reader) systems(ctx context.Context, source *measures.Source) error {
	w := source.Witness
	source.Systems = make([][]edition.System, len(w.Pages))
	return r.each(ctx, "Finding the measures of "+w.ID, len(w.Pages), func(_ context.Context, i int) error {
		page, err := r.readPage(w, i)
		source.Systems[i] = page.Systems
		return err
	})
}

// exportMeasures writes a work's concordance as MEI, and the measures of each witness that has no
// transcription or encoding of its music.
func (p *Prepared) exportMeasures(work *edition.Work, write func(string, []byte) error) error {
	folder, name := "works/"+work.ID+"/", work.ID+".mei"
	if work.Collation != nil || work.Encoded != nil {
		name = work.ID + ".measures.mei"
	}
	data, err := mei.Concordance(p.Edition, work)
	if err == nil {
		err = write(folder+name, data)
	}
	for _, witness := range work.Measures.Witnesses {
		t, scores := work.Transcription(witness), encoded.Of(work)
		if err != nil || t != nil && t.HasMusic() || scores != nil && slices.Contains(scores.Owners(), witness) {
			continue
		}
		if data, err = mei.Skeleton(p.Edition, work, witness); err == nil {
			err = write(folder+witness+".mei", data)
		}
	}
	return err
}

// measureJobs exports the measures. Described covers the configuration and the witnesses.
func (p *Prepared) measureJobs(described string) (jobs []job) {
	for _, work := range p.Works {
		if len(work.Measures.Measures) == 0 {
			continue
		}
		inputs := []string{described, work.Hash}
		for _, witness := range work.Measures.Witnesses {
			inputs = append(inputs, fmt.Sprint(p.Witness(witness).Pages))
		}
		jobs = append(jobs, job{"the measures of " + work.ID + " as MEI", cache.Key(inputs...), func(_ context.Context, write func(string, []byte) error) error {
			return p.exportMeasures(work, write)
		}})
	}
	return jobs
}
