package build

import (
	"cmp"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/notation/notations"
	"variorum/internal/textfile"
)

// spell checks every notation's name and every typed sign, and gives each sign its one spelling.
func (p *Prepared) spell() {
	for _, w := range p.Witnesses {
		for _, name := range w.Notations {
			if _, err := notations.Named(name); err != nil {
				p.Faults.Add(p.lineWith(edition.WitnessFile(w.ID), "notations"), "%v", err)
			}
		}
	}
	for _, work := range p.Works {
		for _, t := range work.Transcriptions {
			if _, err := notations.Named(t.Notation); err != nil {
				if t.Notation != "" {
					p.Faults.Add(t.Headers["notation"], "%v", err)
				}
				continue
			}
			for sign := range t.Signs() {
				if sign.Kind != edition.Note || sign.Value == "" {
					continue
				}
				var err error
				if sign.Value, err = notations.Spell(t.Notation, sign.Value); err != nil {
					sign.Value = notation.Illegible
					p.Faults.Add(sign.Origin, "%v", err)
				}
			}
		}
	}
}

// lineWith finds the line of a file that starts with a key.
func (p *Prepared) lineWith(file, key string) edition.Location {
	text, _ := textfile.Read(p.path(file))
	return edition.Location{File: file, Line: 1 + slices.IndexFunc(strings.Split(text, "\n"), func(line string) bool { return strings.HasPrefix(line, key) })}
}

// workMode is the mode that the front matter states, or else the first that a witness names.
func workMode(work *edition.Work, faults *edition.Faults) notation.Mode {
	mode, err := notation.ParseMode(work.Mode)
	if err != nil {
		faults.Add(work.ModeOrigin, "%v", err)
	}
	for _, t := range work.Transcriptions {
		if mode == (notation.Mode{}) {
			mode, _ = notation.ParseMode(cmp.Or(t.Mode, t.Words(edition.Mode)))
		}
	}
	work.Mode = mode.String()
	return mode
}

// sound derives pitch and rhythm from a transcription's signs.
func (p *Prepared) sound(t *edition.Transcription, mode notation.Mode, faults *edition.Faults) {
	if t.Mode != "" {
		var err error
		if mode, err = notation.ParseMode(t.Mode); err != nil {
			faults.Add(t.Headers["mode"], "%v", err)
		}
	}
	n, err := notations.Named(t.Notation)
	if err != nil || !t.HasMusic() {
		return
	}
	for _, fault := range n.Sound(t, mode, &p.Config) {
		// A machine reading stands in no file, and is for the review screen to question.
		if fault.File != "" {
			*faults = append(*faults, fault)
		}
	}
}
