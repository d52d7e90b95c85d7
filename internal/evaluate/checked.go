// Package evaluate measures the recognizer against the signs that people have checked or imported.
package evaluate

import (
	"cmp"
	"path/filepath"

	"variorum/edition"
	"variorum/internal/notation"
)

// Truth is what people vouch for in one witness.
type Truth struct {
	Witness *edition.Witness
	// Works are the witness's transcriptions, one for each work, with its corrections made.
	Works []*edition.Transcription
	// Pages holds every page of the witness, in order.
	Pages []Page
}

// Page is a scan with its checked and imported signs.
type Page struct {
	ID, File string
	Signs    []*edition.Sign
	// Unchecked holds the zones that nobody has vouched for.
	Unchecked []*edition.Sign
}

// Gather collects a witness's truth from an edition whose corrections have been made.
func Gather(ed *edition.Edition, witness *edition.Witness) *Truth {
	truth := &Truth{Witness: witness, Pages: make([]Page, len(witness.Pages))}
	pages := map[string]*Page{}
	for i, page := range witness.Pages {
		truth.Pages[i] = Page{ID: page.ID, File: filepath.Join(ed.Dir, page.File)}
		pages[page.ID] = &truth.Pages[i]
	}
	for _, work := range ed.Works {
		if t := work.Transcription(witness.ID); t != nil {
			truth.Works = append(truth.Works, t.Clone())
		}
	}
	for _, t := range truth.Works {
		for sign := range t.Signs() {
			if sign.Kind == edition.Note {
				sign.Notation = cmp.Or(sign.Notation, t.Notation)
			}
			switch page := pages[sign.Page]; {
			case page == nil || sign.Box.Width() == 0 || sign.Box.Height() == 0:
			case sign.Status == edition.Machine || sign.Value == "" || sign.Value == notation.Illegible:
				page.Unchecked = append(page.Unchecked, sign)
			default:
				page.Signs = append(page.Signs, sign)
			}
		}
	}
	return truth
}

// Model names the classifier that reads a sign.
func Model(sign *edition.Sign) string {
	if sign.Kind == edition.Text {
		return string(edition.Text)
	}
	return sign.Notation
}

// Zones returns copies of signs.
func Zones(signs []*edition.Sign) []edition.Sign {
	zones := make([]edition.Sign, len(signs))
	for i, sign := range signs {
		zones[i] = *sign
	}
	return zones
}
