package build

import (
	"context"
	"fmt"
	"slices"

	"variorum/edition"
	"variorum/internal/cache"
	"variorum/internal/collate"
	"variorum/internal/export/lilypond"
	"variorum/internal/export/mei"
	"variorum/internal/export/midi"
)

// job makes some of the site's files. It runs only when its Key, which must cover every input,
// is new.
type job struct {
	Name string
	Key  string
	Run  func(ctx context.Context, write func(path string, data []byte) error) error
}

// plan lists the jobs that make up the site. The caller must call done, even after an error.
func (p *Prepared) plan(ctx context.Context) (jobs []job, done func(), err error) {
	pages := p.planSite()
	index, err := p.index(ctx)
	if err != nil {
		return nil, func() {}, err
	}
	done = func() {
		pages.Close()
		_ = index.Close()
	}
	jobs, err = pages.jobs(index)
	return slices.Concat(jobs, p.exportJobs(), p.encodedJobs(), []job{searchJob(index)}), done, err
}

func (p *Prepared) checkContent() {
	p.planSite()
	p.checkCollections()
}

// exportJobs writes each work's collation, and MEI, MIDI and LilyPond of its edited text and of
// each witness that has its music.
func (p *Prepared) exportJobs() []job {
	described := fmt.Sprintf("%#v", p.Config)
	for _, w := range p.Witnesses {
		described += describe(*w)
	}
	var jobs []job
	for _, work := range p.Works {
		if work.Collation != nil {
			jobs = append(jobs, job{"the exports of " + work.ID, cache.Key(described, work.Hash), func(_ context.Context, write func(string, []byte) error) error {
				return p.export(work, write)
			}})
		}
	}
	return append(jobs, p.measureJobs(described)...)
}

// describe spells out a witness for a job's key, without the files that a work's hash covers.
func describe(w edition.Witness) string {
	w.Pages, w.Corrections, w.Contents, w.Scores = nil, nil, nil, nil
	return fmt.Sprintf("%#v", w)
}

func (p *Prepared) export(work *edition.Work, write func(string, []byte) error) error {
	type encoder func(*edition.Edition, *edition.Work, *edition.Transcription) ([]byte, error)
	var failed error
	put := func(name string, encode encoder, t *edition.Transcription) {
		var data []byte
		if failed == nil {
			data, failed = encode(p.Edition, work, t)
		}
		if failed == nil {
			failed = write("works/"+work.ID+"/"+name, data)
		}
	}
	put("collation.json", func(*edition.Edition, *edition.Work, *edition.Transcription) ([]byte, error) {
		return collate.JSON(work)
	}, nil)
	put(work.ID+".mei", func(*edition.Edition, *edition.Work, *edition.Transcription) ([]byte, error) {
		return mei.Critical(p.Edition, work)
	}, nil)
	if work.Edited.HasMusic() {
		put(work.ID+".mid", midi.Encode, work.Edited)
		put(work.ID+".ly", lilypond.Encode, work.Edited)
	}
	for _, t := range work.Transcriptions {
		if t.HasMusic() {
			put(t.Witness+".mei", mei.Witness, t)
			put(t.Witness+".mid", midi.Encode, t)
			put(t.Witness+".ly", lilypond.Encode, t)
		}
	}
	return failed
}
