package build

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"variorum/edition"
	"variorum/internal/cache"
	"variorum/internal/encoded"
	"variorum/internal/encoded/read"
	"variorum/internal/toolchain"
	"variorum/internal/verovio"
)

// readEncoded collates the works that witnesses have as encoded scores.
func (p *Prepared) readEncoded(ctx context.Context) error {
	files := map[*edition.Work][]encoded.File{}
	var works []*edition.Work
	for _, w := range p.Witnesses {
		for _, score := range w.Scores {
			if !read.Is(score.Format) {
				continue
			}
			work, at := p.Work(score.Work), edition.Location{File: score.File}
			hash, err := p.hasher.File(p.path(score.File))
			switch before := files[work]; {
			case err != nil:
				p.Faults.Add(at, "this cannot be read: %v", err)
			case len(before) > 0 && before[len(before)-1].Witness == w:
				p.Faults.Add(at, "this and %s are both %s's encoding of %s; remove one, or give it a witness of its own", before[len(before)-1].File, w.ID, work.ID)
			default:
				if files[work] = append(before, encoded.File{Witness: w, Score: score, Hash: hash}); len(before) == 0 {
					works = append(works, work)
				}
			}
		}
	}
	loader := &encoded.Loader{
		Edition: p.Edition, Cache: p.cache("encoded"), Program: p.program + toolchain.Version(), Converter: &verovio.Worker{Modules: p.Tools.Modules, Humdrum: true},
	}
	defer loader.Converter.Close()
	faults := make([]edition.Faults, len(works))
	err := p.each(ctx, "Collating encoded scores", len(works), func(ctx context.Context, i int) (err error) {
		faults[i], err = p.collateEncoded(ctx, loader, works[i], files[works[i]])
		return err
	})
	if p.Faults = slices.Concat(append(faults, p.Faults)...); err != nil {
		return err
	}
	if p.Faults.Err() == nil {
		loader.Prune()
	}
	return p.hasher.Save()
}

func (p *Prepared) collateEncoded(ctx context.Context, loader *encoded.Loader, work *edition.Work, files []encoded.File) (edition.Faults, error) {
	collated, hash, faults, err := loader.Load(ctx, work, files)
	faults = slices.Clone(faults)
	for _, t := range work.Transcriptions {
		faults.Warn(edition.Location{File: cmp.Or(t.File, edition.WitnessFile(t.Witness))},
			"what %s has of %s is not published, since signs cannot be collated with the encoded score %s; give it another work's id, and add that work's %[1]s.mei to this one if it is to be compared",
			t.Witness, work.ID, files[0].File)
	}
	work.Transcriptions = nil
	if collated == nil {
		work.Decisions = nil // they cannot be judged until the files are mended
		return faults, err
	}
	work.Title, work.Composer = cmp.Or(work.Title, collated.Title, work.ID), cmp.Or(work.Composer, collated.Composer)
	described := fmt.Sprintf("%#v", *work)
	for _, f := range files {
		if len(collated.Images[f.Witness.ID]) > 0 {
			described += fmt.Sprint(f.Witness.Pages)
		}
	}
	work.Encoded, work.Hash = collated, cache.Key(hash, described)
	return faults, err
}

// encodedJobs writes the downloads of the works that are encoded scores.
func (p *Prepared) encodedJobs() []job {
	var jobs []job
	for _, work := range p.Works {
		collated := encoded.Of(work)
		if collated == nil {
			continue
		}
		described := fmt.Sprintf("%#v", p.Config)
		for _, text := range collated.Witnesses {
			described += describe(collated.Describe(text))
		}
		jobs = append(jobs, job{"the exports of " + work.ID, cache.Key(described, work.Hash), func(_ context.Context, write func(string, []byte) error) error {
			return collated.Export(func(name string, data []byte) error { return write("works/"+work.ID+"/"+name, data) })
		}})
	}
	return jobs
}
