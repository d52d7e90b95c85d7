// Package export holds what the formats below it share: how lengths are written, which clef and
// accidentals a staff gets, and how a file names itself.
package export

import (
	"cmp"
	"strings"

	"variorum/edition"
)

// EditorialRhythm is the caveat of every file that plays a notation without durations.
const EditorialRhythm = "Where the notation gives no durations, the lengths played are editorial."

// Title returns the name of a work on one line.
func Title(work *edition.Work, t *edition.Transcription) string {
	return OneLine(cmp.Or(work.Title, t.Words(edition.Title), work.ID))
}

// Provenance says whose text a transcription is: a witness's, or the edition's.
func Provenance(ed *edition.Edition, t *edition.Transcription) string {
	witness := ed.Witness(t.Witness)
	switch {
	case witness == nil:
		return "Edited text"
	case witness.Specimen:
		return OneLine(witness.Name) + " (a specimen, not a historical source)"
	}
	return OneLine(witness.Name)
}

// Credit returns what a witness's file says of its makers or, for the edited text, what they all say.
func Credit(work *edition.Work, witness string) string {
	var credits []string
	for _, t := range work.Transcriptions {
		if t.Credit != "" && (witness == "" || t.Witness == witness) {
			credits = append(credits, OneLine(t.Credit))
		}
	}
	return strings.Join(credits, ". ")
}

// OneLine joins the lines of a text.
func OneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// HasEditorialRhythm reports whether any length in t is the edition's and not the source's.
func HasEditorialRhythm(t *edition.Transcription) bool {
	for token := range t.Tokens() {
		for _, event := range token.Events {
			if event.Editorial && !IsGap(event) {
				return true
			}
		}
	}
	return false
}
