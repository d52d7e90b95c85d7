package build

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"variorum/edition"
	"variorum/internal/align"
	"variorum/internal/collate"
	"variorum/internal/correct"
	"variorum/internal/toolchain"
)

// Prepare runs the stages up to collation. Faults in the edition's files are in the result; an
// error means that the work itself failed.
func (b *Builder) Prepare(ctx context.Context) (*Prepared, error) {
	p, err := b.start("")
	if err == nil {
		err = p.prepare(ctx, b.BaseURL)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// start readies the cache, and reads nothing of the edition yet.
func (b *Builder) start(ownDir string) (*Prepared, error) {
	p := &Prepared{
		Edition: &edition.Edition{Dir: b.Source}, cacheDir: filepath.Join(b.Source, CacheFolder), ownDir: ownDir,
		progress: b.Progress, started: time.Now(),
	}
	p.hasher = p.cache("state").Hasher("inputs")
	program, err := os.Executable()
	if err == nil {
		p.program, err = p.hasher.File(program)
	}
	return p, err
}

// load reads the edition's text files, and reports whether there is an edition.
func (p *Prepared) load(baseURL string) bool {
	p.Edition, p.Faults = edition.Load(p.Dir)
	p.Config.BaseURL = cmp.Or(baseURL, p.Config.BaseURL)
	p.Tools = &toolchain.Tools{Packages: p.path(p.Config.Tools.Packages), ONNXRuntime: p.path(p.Config.Tools.ONNXRuntime), Progress: p.progress}
	if _, err := os.Stat(p.path(edition.ConfigFile)); err != nil {
		return false
	}
	p.readScores()
	p.spell()
	return true
}

func (p *Prepared) prepare(ctx context.Context, baseURL string) error {
	if !p.load(baseURL) {
		return nil
	}
	if err := p.measure(ctx); err != nil {
		return err
	}
	if p.Faults.Err() == nil {
		if err := p.recognize(ctx); err != nil {
			return err
		}
	} else {
		p.setAsideUnread()
	}
	for _, work := range p.Works {
		align.SetAsideUnequal(work, &p.Faults)
	}
	p.correct()
	if err := p.readEncoded(ctx); err != nil {
		return err
	}
	faults := make([]edition.Faults, len(p.Works))
	err := p.each(ctx, "Collating", len(p.Works), func(_ context.Context, i int) error {
		if p.Works[i].Encoded == nil {
			faults[i] = p.collate(p.Works[i])
		}
		return nil
	})
	p.Faults = slices.Concat(append(faults, p.Faults)...).Sorted()
	return err
}

// setAsideUnread is for a run that is bound to fail. It goes on without the recognizer so as to
// report the remaining faults at once, and so cannot place what is anchored in unread pages.
func (p *Prepared) setAsideUnread() {
	for _, w := range p.Witnesses {
		if !w.ReadPages {
			continue
		}
		w.Corrections = nil
		for _, work := range p.Works {
			work.Decisions = slices.DeleteFunc(work.Decisions, func(d edition.Decision) bool {
				return d.Anchor.Witness == w.ID || d.Action == edition.Choose && d.Value == w.ID
			})
		}
	}
}

// correct leaves each work with one transcription for each witness, as its editors have it.
func (p *Prepared) correct() {
	merged := make([][]*edition.Transcription, len(p.Works))
	for _, w := range p.Witnesses {
		var all []*edition.Transcription
		for i, work := range p.Works {
			own := slices.DeleteFunc(slices.Clone(work.Transcriptions), func(t *edition.Transcription) bool { return t.Witness != w.ID })
			if len(own) > 0 {
				t, faults := correct.Merge(own)
				merged[i], all, p.Faults = append(merged[i], t), append(all, t), append(p.Faults, faults...)
			}
		}
		p.Faults = append(p.Faults, correct.Apply(w, all)...)
	}
	for i, work := range p.Works {
		work.Transcriptions = slices.DeleteFunc(merged[i], func(t *edition.Transcription) bool { return len(t.Sections) == 0 })
	}
}

// collate takes a work from its witnesses' signs to its edited text.
func (p *Prepared) collate(work *edition.Work) edition.Faults {
	var faults edition.Faults
	mode := workMode(work, &faults)
	for _, t := range work.Transcriptions {
		p.sound(t, mode, &faults)
	}
	faults = append(faults, collate.Work(p.Edition, work)...)
	if work.Edited != nil {
		// What is amiss in the edited text was reported in the witness that it came from.
		p.sound(work.Edited, mode, &edition.Faults{})
		work.Title = cmp.Or(work.Title, strings.Join(strings.Fields(work.Edited.Words(edition.Title)), " "))
	}
	work.Title = cmp.Or(work.Title, work.ID)
	work.Hash = p.digest(work)
	return faults
}
