package build

import (
	"variorum/edition"
	"variorum/internal/encoded"
)

// Summary is what a person is told of an edition once it is built.
type Summary struct {
	Warnings                             edition.Faults
	Works, WithMusic, Witnesses, Entries int
	// Machine counts the unchecked machine readings, and Doubtful those of them that are.
	Machine, Doubtful int
}

func (p *Prepared) summary() Summary {
	s := Summary{Warnings: p.Faults, Works: len(p.Works), Witnesses: len(p.Witnesses)}
	for _, work := range p.Works {
		if e := encoded.Of(work); e != nil {
			s.WithMusic, s.Entries = s.WithMusic+1, s.Entries+e.Entries
		}
		if work.Collation == nil {
			continue
		}
		if work.Edited.HasMusic() {
			s.WithMusic++
		}
		for _, passage := range work.Collation.Passages {
			s.Entries += len(passage.Apparatus)
		}
		for _, t := range work.Transcriptions {
			for sign := range t.Signs() {
				if sign.Status == edition.Machine {
					s.Machine++
				}
				if sign.Doubtful(p.Config.Recognition.DoubtBelow) {
					s.Doubtful++
				}
			}
		}
	}
	return s
}
