package build

import (
	"cmp"

	"variorum/edition"
	"variorum/internal/encoded/read"
	"variorum/internal/notation"
	"variorum/internal/notation/notations"
)

// readScores adds the works in the witnesses' typed files to the edition.
func (p *Prepared) readScores() {
	for _, w := range p.Witnesses {
		for _, score := range w.Scores {
			if read.Is(score.Format) {
				p.workOrNew(score.Work) // readEncoded fills it
				continue
			}
			for _, typed := range p.readTyped(score) {
				p.adopt(typed, w, score.File)
			}
		}
	}
	p.SortWorks()
}

func (p *Prepared) readTyped(score edition.Score) []*edition.Work {
	at := edition.Location{File: score.File}
	n, _ := notations.Named(score.Format)
	typed, ok := n.(notation.Typed)
	if !ok {
		p.Faults.Add(at, "no typed score has the format %q; name the file ID.NOTATION.txt or ID.mei, or add it with `variorum add`", score.Format)
		return nil
	}
	text, unread := edition.ReadText(p.Dir, score.File)
	if p.Faults = append(p.Faults, unread...); unread.Err() != nil {
		return nil
	}
	works, faults := typed.ReadTyped(score.Work, score.File, text)
	p.Faults = append(p.Faults, faults...)
	return works
}

// adopt gives a work what a witness's file has of it. The editor's front matter comes first.
func (p *Prepared) adopt(typed *edition.Work, w *edition.Witness, file string) {
	work := p.workOrNew(typed.ID)
	work.Title, work.Subtitle = cmp.Or(work.Title, typed.Title), cmp.Or(work.Subtitle, typed.Subtitle)
	work.Composer, work.Group = cmp.Or(work.Composer, typed.Composer), cmp.Or(work.Group, typed.Group)
	for _, t := range typed.Transcriptions {
		t.Work, t.Witness, t.File = work.ID, w.ID, file
		work.Transcriptions = append(work.Transcriptions, t)
	}
}

func (p *Prepared) workOrNew(id string) *edition.Work {
	work := p.Work(id)
	if work == nil {
		work = &edition.Work{ID: id}
		p.Works = append(p.Works, work)
	}
	return work
}
