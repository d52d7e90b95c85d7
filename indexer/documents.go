package indexer

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/indexer/internal/part"
	"variorum/internal/ftempo"
	"variorum/internal/melody"
	"variorum/internal/notation"
)

// The fields of the index.
var (
	stepsField     = part.Field{Name: "steps", Positional: true}      // each run of three intervals
	semitonesField = part.Field{Name: "semitones", Positional: true}  // the same, in semitones
	shortField     = part.Field{Name: "short"}                        // runs of one and two intervals
	contourField   = part.Field{Name: "contour"}                      // runs of eight directions
	wordsField     = part.Field{Name: "words"}                        // minimal absent words
	charsField     = part.Field{Name: "characters", Positional: true} // folded text
	facetsField    = part.Field{Name: "facets"}                       // such as witness:lu
	phrasesField   = part.Field{Name: "phrases"}                      // what relates works without music
)

const (
	gramLength    = 3
	contourLength = 8
	// edited stands for the edited text where a witness or a library is expected.
	edited = "edited"
	// Facets that say what a document is.
	melodyFacet  = "is:melody"
	titleFacet   = "is:title"
	pitchedFacet = "is:pitched" // a melody whose accidentals are known
)

// The roles of the editor's own texts, beside those of [edition.Role].
const (
	commentaryRole = "commentary"
	apparatusRole  = "apparatus"
)

// record is what the index stores of a document: all that a result shows.
type record struct {
	ID         string `json:"id"`
	Collection string `json:"collection,omitempty"`
	Work       string `json:"work,omitempty"`
	Title      string `json:"title,omitempty"`
	Witness    string `json:"witness,omitempty"`
	Voice      int    `json:"voice,omitempty"`
	Notation   string `json:"notation,omitempty"`
	Mode       string `json:"mode,omitempty"`
	// Role is empty in a melody.
	Role      string `json:"role,omitempty"`
	Steps     string `json:"steps,omitempty"`
	Semitones string `json:"semitones,omitempty"`
	// These have one entry for each note of a work's melody; a text has Texts and Anchors alone.
	Pitches []string `json:"pitches,omitempty"`
	Signs   []string `json:"signs,omitempty"`
	Texts   []string `json:"texts,omitempty"`
	Anchors []string `json:"anchors,omitempty"`
	// Machine lists the entries that are unchecked machine readings.
	Machine []int `json:"machine,omitempty"`
}

func (r *record) text() string { return strings.Join(r.Texts, "") }

// shelfmark gives F-TEMPO's library and book, which for a work are its witness and itself.
func (r *record) shelfmark() (library, book string) {
	if r.Work != "" {
		return cmp.Or(r.Witness, edited), r.Work
	}
	return ftempo.Shelfmark(r.ID)
}

func (r *record) facets() []string {
	var facets []string
	add := func(name, value string) {
		if value != "" {
			facets = append(facets, name+":"+value)
		}
	}
	library, _ := r.shelfmark()
	if r.Work != "" {
		add("witness", library)
	}
	add("library", library)
	add("collection", r.Collection)
	add("notation", r.Notation)
	add("mode", r.Mode)
	if r.Semitones != "" {
		facets = append(facets, pitchedFacet)
	}
	switch r.Role {
	case "":
		facets = append(facets, melodyFacet)
	case string(edition.Title):
		facets = append(facets, titleFacet)
	}
	return facets
}

func (r *record) document() part.Document {
	stored, _ := json.Marshal(r) // strings and numbers cannot fail
	d := part.Document{ID: r.ID, Record: stored, Terms: map[part.Field][]string{facetsField: r.facets()}}
	if r.Role != "" {
		d.Terms[charsField] = fold(r.text()).characters()
		return d
	}
	words := melody.AbsentWords(r.Steps)
	d.Size, d.Terms[wordsField] = len(words), words
	d.Terms[stepsField] = melody.Grams(r.Steps, gramLength)
	d.Terms[semitonesField] = melody.Grams(r.Semitones, gramLength)
	d.Terms[shortField] = append(melody.Grams(r.Steps, 1), melody.Grams(r.Steps, 2)...)
	d.Terms[contourField] = melody.Grams(melody.Contour(r.Steps), contourLength)
	return d
}

func pageDocuments(collection string, pages []ftempo.Page) []part.Document {
	documents := make([]part.Document, len(pages))
	for i, page := range pages {
		documents[i] = (&record{ID: page.ID, Collection: collection, Steps: page.Codestring}).document()
	}
	return documents
}

// workDocuments returns a work's heading, its melodies, its texts and the editor's prose. The
// edited text comes before the witnesses.
func workDocuments(work *edition.Work) []part.Document {
	if work.Encoded != nil {
		work = work.Encoded.Voices()
	}
	transcriptions := work.Transcriptions
	if work.Edited != nil {
		transcriptions = append([]*edition.Transcription{work.Edited}, transcriptions...)
	}
	own := newRecord(work, cmp.Or(work.Edited, &edition.Transcription{}))
	heading := own.prose("heading", string(edition.Title), own.Title, work.Subtitle, work.Composer).document()
	if work.Edited != nil {
		shared := phrases(work.Edited)
		heading.Size, heading.Terms[phrasesField] = len(shared), shared
	}
	var records []record
	for _, t := range transcriptions {
		records = append(records, newRecord(work, t).melodies(t)...)
	}
	for _, role := range []edition.Role{edition.Title, edition.Mode, edition.Preface, edition.Lyrics, edition.Other} {
		for _, t := range transcriptions {
			records = append(records, newRecord(work, t).section(t, role))
		}
	}
	for _, t := range transcriptions {
		records = append(records, newRecord(work, t).cues(t))
	}
	records = append(records,
		*own.prose(commentaryRole, commentaryRole, plainText(work.Commentary)),
		*own.prose(apparatusRole, apparatusRole, editorsNotes(work.Collation)...))
	documents := []part.Document{heading}
	for _, r := range records {
		repeatsHeading := r.Role == string(edition.Title) && r.Witness == "" && strings.TrimSpace(r.text()) == own.Title
		if len(r.Texts) > 0 && !repeatsHeading {
			documents = append(documents, r.document())
		}
	}
	return documents
}

// newRecord returns what all the documents of a transcription have in common.
func newRecord(work *edition.Work, t *edition.Transcription) record {
	return record{
		ID:   strings.TrimSuffix(work.ID+"/"+t.Witness, "/"),
		Work: work.ID, Title: cmp.Or(work.Title, work.ID), Witness: t.Witness,
		Notation: t.Notation, Mode: modeName(cmp.Or(t.Mode, work.Mode)),
	}
}

// modeName gives one spelling to the names of a mode.
func modeName(typed string) string {
	if mode, err := notation.ParseMode(typed); err == nil {
		return mode.String()
	}
	return typed
}

func (r record) melodies(t *edition.Transcription) []record {
	var records []record
	voices := t.Voices()
	for v, voice := range voices {
		m := r
		if len(voices) > 1 {
			m.Voice, m.ID = v+1, r.ID+":"+strconv.Itoa(v+1)
		}
		notes := melody.Notes(voice)
		pitches := melody.Pitches(notes)
		m.Steps, m.Semitones = melody.Steps(pitches), melody.Semitones(pitches)
		for _, note := range notes {
			m.noteStatus(note.Token.Note)
			m.Pitches = append(m.Pitches, note.Pitch.String())
			m.Signs = append(m.Signs, note.Token.Value(edition.MusicLayer))
			m.Texts = append(m.Texts, note.Token.Value(edition.TextLayer))
			m.Anchors = append(m.Anchors, note.Token.ID)
		}
		records = append(records, m)
	}
	return records
}

// section returns the words that a transcription has in a role, syllable by syllable.
func (r record) section(t *edition.Transcription, role edition.Role) record {
	r.ID, r.Role = r.ID+"#"+string(role), string(role)
	for _, section := range t.Sections {
		if section.Role != role {
			continue
		}
		for _, token := range section.Tokens {
			if text := token.Before + token.Value(edition.TextLayer) + token.After; text != "" {
				r.noteStatus(token.Text)
				r.Texts, r.Anchors = append(r.Texts, text), append(r.Anchors, token.ID)
			}
			if token.Break {
				r.endLine()
			}
		}
		r.endLine()
	}
	return r
}

// cues returns the speech and the rubrics among the lyrics, each linked to the token after it.
func (r record) cues(t *edition.Transcription) record {
	r.ID, r.Role = r.ID+"#cues", string(edition.Other)
	for token := range t.Tokens() {
		for _, cue := range token.Cues {
			for _, word := range edition.Tokenize(cue.Text) {
				r.noteStatus(token.Text)
				r.Texts, r.Anchors = append(r.Texts, word.Before+word.Text.Value+word.After), append(r.Anchors, token.ID)
			}
			r.endLine()
		}
	}
	return r
}

// noteStatus takes the sign of the entry that is about to be added.
func (r *record) noteStatus(sign *edition.Sign) {
	if sign != nil && sign.Status == edition.Machine {
		r.Machine = append(r.Machine, len(r.Texts))
	}
}

func (r *record) endLine() {
	if last := len(r.Texts) - 1; last >= 0 && !strings.HasSuffix(r.Texts[last], "\n") {
		r.Texts[last] += "\n"
	}
}

// prose returns a text that is the editor's, and so has no syllables to link to.
func (r record) prose(name, role string, lines ...string) *record {
	r.ID, r.Role = r.ID+"#"+name, role
	if lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" }); len(lines) > 0 {
		r.Texts = []string{strings.Join(lines, "\n")}
	}
	return &r
}

func editorsNotes(collation *edition.Collation) []string {
	if collation == nil {
		return nil
	}
	var notes []string
	for _, passage := range collation.Passages {
		for _, entry := range passage.Apparatus {
			notes = append(notes, entry.Notes...)
		}
	}
	return notes
}
