package view

import (
	"slices"
	"strings"

	"variorum/edition"
)

// Apparatus is a work's entries in three registers.
type Apparatus struct{ Music, Words, Forms []*Entry }

// Entry is an [edition.Entry] as it is printed.
type Entry struct {
	ID   string
	Role edition.Role
	// Column is the id of the first column, and From and To cite the first and the last.
	Column   string
	From, To string
	// Voice is 0 in music for one voice, and Bar in music without bars.
	Voice, Bar int
	// Syllable is the one that a sign stands over, or that an addition follows.
	Syllable string
	Kind     string
	// Readings starts with the lemma.
	Readings        []Variant
	Chosen, Emended bool
	Notes           []string
}

// Variant is a reading of an [Entry].
type Variant struct {
	Value, Glyph, Pitch string
	Kind                edition.Variant
	Doubtful            bool
	Sigla               []Siglum
}

// Siglum cites a witness for a reading.
type Siglum struct {
	Witness
	Certainty
	// Unfound says that the machine found no sign here, so there is no confidence.
	Unfound bool
}

// Apparatus arranges a collated work's entries.
func (p Page) Apparatus(work *edition.Work) Apparatus {
	var a Apparatus
	for i := range work.Collation.Passages {
		passage := &work.Collation.Passages[i]
		places := placeNames(passage)
		for e := range passage.Apparatus {
			entry := &passage.Apparatus[e]
			register := &a.Words
			if entry.Layer == edition.MusicLayer {
				register = &a.Music
			} else if !Substantive(entry) {
				register = &a.Forms
			}
			*register = append(*register, p.entry(work, passage, entry, places))
		}
	}
	return a
}

func (p Page) entry(work *edition.Work, passage *edition.Passage, entry *edition.Entry, places []string) *Entry {
	columns := passage.Columns[entry.From:entry.To]
	e := &Entry{
		ID: entry.ID, Role: passage.Role, Column: columns[0].ID, From: places[entry.From], To: places[entry.To-1],
		Voice: passage.Voice, Bar: columns[0].Bar, Kind: weightiest(entry), Chosen: entry.Chosen, Emended: entry.Emended, Notes: entry.Notes,
	}
	if entry.Layer == edition.MusicLayer || entry.Lemma.Value == "" {
		for i := entry.From; i >= 0 && e.Syllable == ""; i-- {
			e.Syllable = passage.Columns[i].Edited.Value(edition.TextLayer)
		}
	}
	for _, reading := range slices.Concat([]edition.Reading{entry.Lemma}, entry.Readings) {
		v := Variant{Value: reading.Value, Kind: reading.Kind, Doubtful: reading.Doubtful}
		if entry.Layer == edition.MusicLayer {
			v.Glyph, v.Pitch = p.noteWithValue(&columns[0], reading.Value)
		}
		for _, id := range reading.Witnesses {
			v.Sigla = append(v.Sigla, p.siglum(work, columns, entry.Layer, id))
		}
		e.Readings = append(e.Readings, v)
	}
	e.Readings[0].Value = abridge(e.Readings[0].Value, len(columns))
	return e
}

func (p Page) noteWithValue(column *edition.Column, value string) (glyph, pitch string) {
	for _, token := range slices.Concat([]*edition.Token{column.Edited}, column.Cells) {
		if value != "" && token.Value(edition.MusicLayer) == value {
			return p.Sprite.Glyph(token.Note.Notation, value), pitchNames(token)
		}
	}
	return "", ""
}

// siglum gives the confidence of the least sure of the witness's signs.
func (p Page) siglum(work *edition.Work, columns []edition.Column, layer edition.Layer, id string) Siglum {
	s := Siglum{Witness: NewWitness(p.Edition.Witness(id))}
	w, found := slices.Index(work.Collation.Witnesses, id), false
	for _, column := range columns {
		sign := column.Cells[w].Sign(layer)
		found = found || sign != nil
		if c := NewCertainty(sign, &p.Edition.Config); c.Machine && (!s.Machine || c.Percent < s.Percent) {
			s.Certainty = c
		}
	}
	s.Unfound = !found && work.Transcription(id).File == ""
	return s
}

// abridge gives a long lemma by its ends, as an apparatus does. The text has it in full.
func abridge(lemma string, columns int) string {
	const kept = 3
	tokens := edition.Tokenize(lemma)
	if columns < 3*kept || len(tokens) < 3*kept {
		return lemma
	}
	spell := func(tokens []edition.Token) (text string) {
		for _, token := range tokens {
			text += token.Before + token.Text.Value + token.After
		}
		return strings.TrimSpace(text)
	}
	return spell(tokens[:kept]) + "…" + spell(tokens[len(tokens)-kept:])
}
