// Package mei writes MEI 5.1: the critical file of a work, the file of one witness, and a plain
// score for the engraver.
package mei

import (
	"bytes"
	"cmp"
	"fmt"
	"net/url"
	"strings"

	"variorum/edition"
	"variorum/internal/iiif"
)

// document is one file in the making.
type document struct {
	ed   *edition.Edition
	work *edition.Work
	ids  identifiers
	// witnesses are those that the file describes; sources gives the xml:id of each.
	witnesses []*edition.Witness
	sources   map[string]string
	// surfaces holds the pages that zones have been made for so far.
	surfaces map[pageOf]*node
	// scanAddress says where a page's image is found from the file.
	scanAddress func(witness string, page edition.Page) string
	// bare leaves out zones and confidence; critical marks punctuation as the edited text's.
	bare, critical bool
	// sign gives the text that stands above a note.
	sign func(*edition.Sign) string
}

// The xml:id of whoever answers for a reading.
const (
	recognizerID = "variorum"
	editorID     = "editors"
)

func newDocument(ed *edition.Edition, work *edition.Work, witnesses ...string) (*document, error) {
	d := &document{
		ed: ed, work: work, ids: identifiers{recognizerID: true, editorID: true},
		sources: map[string]string{}, surfaces: map[pageOf]*node{},
		sign: func(sign *edition.Sign) string { return sign.Value },
		scanAddress: func(witness string, page edition.Page) string {
			return "../../" + iiif.FullPath(witness, page)
		},
	}
	for _, id := range witnesses {
		witness := ed.Witness(id)
		if witness == nil {
			return nil, fmt.Errorf("writing MEI for %s: the edition has no witness %q", work.ID, id)
		}
		d.witnesses, d.sources[id] = append(d.witnesses, witness), d.ids.claim(id)
	}
	return d, nil
}

// Witness writes what one witness has of a work, with its zones and the recognizer's confidence.
func Witness(ed *edition.Edition, work *edition.Work, t *edition.Transcription) ([]byte, error) {
	d, err := newDocument(ed, work, t.Witness)
	if err != nil {
		return nil, err
	}
	return d.transcribe(t), nil
}

// Recognized writes signs that were read from pages outside any edition. Each page's File is
// taken as the address of its image.
func Recognized(pages []edition.Page, t *edition.Transcription, measures ...edition.Measure) ([]byte, error) {
	scans := *t
	scans.Witness = "scans"
	witness := &edition.Witness{ID: scans.Witness, Siglum: scans.Witness, Name: "Scans", Pages: pages}
	ed := &edition.Edition{Config: edition.DefaultConfig(), Witnesses: []*edition.Witness{witness}}
	ed.Config.Title = ""
	work := &edition.Work{ID: cmp.Or(t.Work, "Recognized pages")}
	if len(measures) > 0 {
		work.Measures = edition.Concordance{Witnesses: []string{witness.ID}, Measures: measures}
	}
	d, err := newDocument(ed, work, witness.ID)
	if err != nil {
		return nil, err
	}
	d.scanAddress = func(_ string, page edition.Page) string { return page.File }
	return d.transcribe(&scans), nil
}

// Engraving says how [ForEngraving] lays a score out. The zero value is sound.
type Engraving struct {
	// Sign gives the text above a note, or "" for none. By default it is the sign's spelling.
	// The dir element that holds it has the note's id and "-sign".
	Sign func(*edition.Sign) string
	// Run is the most notes between two places where unbarred music may wrap.
	Run int
}

// ForEngraving writes the music alone, for Verovio. A token's first note or chord has the token's
// id, and its syllable that id and "-text".
func ForEngraving(t *edition.Transcription, layout Engraving) []byte {
	d := &document{ids: identifiers{}, bare: true, sign: layout.Sign}
	if d.sign == nil {
		d.sign = func(sign *edition.Sign) string { return sign.Value }
	}
	head := element("meiHead").add(element("fileDesc").add(element("titleStmt").add(element("title")), element("pubStmt")))
	return serialize(head, element("music").add(body(d.score(t, cmp.Or(layout.Run, defaultRun)))))
}

func (d *document) transcribe(t *edition.Transcription) []byte {
	front, back := element("front"), element("back")
	for _, section := range t.Sections {
		if section.Role == edition.Lyrics && t.HasMusic() {
			continue
		}
		text := newProse(section.Role)
		for i := range section.Tokens {
			token := &section.Tokens[i]
			text.write(token.Break, plain(token.Before), d.word(reading{t.Witness, token}), plain(token.After))
		}
		partFor(section.Role, front, back).add(text.div.orNil())
	}
	var score *node
	if t.HasMusic() {
		score = d.score(t, defaultRun)
	}
	return d.finish(t, front, d.withMeasures(t, score), back)
}

func partFor(role edition.Role, front, back *node) *node {
	if role == edition.Other {
		return back
	}
	return front
}

func (d *document) finish(t *edition.Transcription, front, score, back *node) []byte {
	music := element("music").add(d.facsimiles()...).add(front.orNil(), body(score), back.orNil())
	return serialize(d.header(t), music)
}

func body(score *node) *node {
	if score == nil {
		return nil
	}
	return element("body").add(element("mdiv").add(score))
}

func serialize(head, music *node) []byte {
	var b bytes.Buffer
	b.WriteString(`<?xml version="1.0" encoding="UTF-8"?>` + "\n")
	element("mei", "xmlns", "http://www.music-encoding.org/ns/mei", "meiversion", "5.1").add(head, music).write(&b, 0, false)
	b.WriteByte('\n')
	return b.Bytes()
}

// address escapes a file's path as a relative URL. The page of a PDF stays a fragment.
func address(file string) string {
	if path, page, ok := strings.Cut(file, "#page="); ok {
		return (&url.URL{Path: path, Fragment: "page=" + page}).String()
	}
	return (&url.URL{Path: file}).String()
}
