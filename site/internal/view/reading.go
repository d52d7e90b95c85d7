package view

import (
	"context"
	"html/template"
	"slices"
	"strings"

	"variorum/edition"
)

// Reading is one text of a work: the edited text or a witness's.
type Reading struct {
	// Lines is all that a quotation from an encoded score has, beside its witness.
	Lines []System
	// Witness is nil for the edited text.
	Witness *Witness
	// Front is the title, mode and preface; Voices is the piece; Back is whatever else stands with it.
	Front, Voices, Back []*Passage
	// Systems is the engraved score of measured music.
	Systems []template.HTML
	// Aria stands in for the other views of the music, where it is gongche.
	Aria *Aria
	// Tablature stands in for the leaf of original signs, where they run across in bars.
	Tablature []TablatureBar
	// Notation is empty if there is no music.
	Notation string
	// SignSize is the multiple of the usual size at which its signs are printed.
	SignSize float64
	// Machine and Doubtful count unchecked signs, and OutOfMode the pitches that the mode lacks.
	Machine, Doubtful, OutOfMode int
	// Uneven counts the signs of voices that do not add up in their bar.
	Uneven int
}

// Passage is the run of cells with one role, in one voice.
type Passage struct {
	Role     edition.Role
	Voice    int
	Language string
	// Music and Words say whether any cell has a note or a syllable.
	Music, Words bool
	// Tonic is the pitch of 1 in cipher notation.
	Tonic   string
	Stanzas []Stanza
}

// Stanza is a stanza or paragraph.
type Stanza struct {
	Cells []*Cell
	// Staff is nil unless the notes are set as movable type.
	Staff *Staff
}

// Cell is one place in a reading. Without Text and Note it is a gap where others have something.
type Cell struct {
	// ID is the column's. It is empty in an excerpt, which may stand beside its original.
	ID string
	// Place is how the apparatus cites it.
	Place         string
	Before, After string
	Text, Note    *Mark
	Melisma       bool
	// MusicLink and TextLink lead to the apparatus.
	MusicLink, TextLink *Link
	// Heads are the ids of the engraved notes in the sprite.
	Heads     []string
	Ciphers   []Cipher
	Pitch     string
	OutOfMode bool
	Uneven    bool

	token      *edition.Token
	bar        int
	endsPhrase bool
}

// Link leads from a cell to an entry of the apparatus.
type Link struct {
	Href string
	// Kind is the weightiest difference in the entry, or "editorial" if there is only a note.
	Kind              string
	Emended, Doubtful bool
}

// Selection says which text of a work to arrange.
type Selection struct {
	// Witness is empty for the edited text.
	Witness string
	// Apparatus is the address of the page that has the apparatus; "" is this page.
	Apparatus string
	// Excerpt keeps only the columns From to To, To excluded, of the first voice.
	Excerpt  bool
	From, To int
}

// Reading arranges one text of a collated work.
func (p Page) Reading(ctx context.Context, work *edition.Work, choice Selection) (*Reading, error) {
	r, t := &Reading{}, work.Edited
	if choice.Witness != "" {
		r.Witness, t = new(NewWitness(p.Edition.Witness(choice.Witness))), work.Transcription(choice.Witness)
	}
	witness := slices.Index(work.Collation.Witnesses, choice.Witness)
	for i := range work.Collation.Passages {
		collated := &work.Collation.Passages[i]
		if choice.Excerpt && collated != FirstVoice(work) {
			continue
		}
		passage := p.passage(collated, witness, choice)
		switch {
		case len(passage.Stanzas) == 0:
		case passage.Role == edition.Lyrics:
			r.Voices = append(r.Voices, passage)
		case passage.Role == edition.Other:
			r.Back = append(r.Back, passage)
		default:
			r.Front = append(r.Front, passage)
		}
		r.count(passage)
	}
	if slices.ContainsFunc(r.Voices, func(v *Passage) bool { return v.Music }) {
		r.Notation, r.SignSize = t.Notation, signSize(t.Notation)
		if isAria(r) && work.ID != "" && !choice.Excerpt {
			var err error
			r.Aria, err = p.aria(ctx, r.Voices[0], work, t)
			return r, err
		}
		r.Tablature = tablature(r)
		return r, p.engrave(ctx, r, t)
	}
	return r, nil
}

// FirstVoice returns the collation of the piece itself, or nil.
func FirstVoice(work *edition.Work) *edition.Passage {
	if work.Collation != nil {
		for i := range work.Collation.Passages {
			if work.Collation.Passages[i].Role == edition.Lyrics {
				return &work.Collation.Passages[i]
			}
		}
	}
	return nil
}

func (r *Reading) count(passage *Passage) {
	tally := func(counter *int, counts bool) {
		if counts {
			*counter++
		}
	}
	for _, cell := range passage.cells() {
		tally(&r.OutOfMode, cell.OutOfMode)
		tally(&r.Uneven, cell.Uneven)
		for _, mark := range []*Mark{cell.Text, cell.Note} {
			tally(&r.Machine, mark != nil && mark.Machine)
			tally(&r.Doubtful, mark != nil && mark.Doubtful)
		}
	}
}

func (p *Passage) cells() []*Cell {
	var cells []*Cell
	for _, stanza := range p.Stanzas {
		cells = append(cells, stanza.Cells...)
	}
	return cells
}

// passage takes the index of a witness in the collation, or -1 for the edited text.
func (p Page) passage(collated *edition.Passage, witness int, choice Selection) *Passage {
	passage := &Passage{Role: collated.Role, Voice: collated.Voice}
	entries, places := entriesByColumn(collated), placeNames(collated)
	var words strings.Builder
	ended := true
	for i := range collated.Columns {
		if choice.Excerpt && (i < choice.From || i >= choice.To) {
			continue
		}
		column := &collated.Columns[i]
		token := column.Edited
		if witness >= 0 {
			token = column.Cells[witness]
		}
		cell := p.cell(column, token)
		cell.Place = places[i]
		cell.link(entries[i], i, choice)
		if token == nil && cell.MusicLink == nil && cell.TextLink == nil {
			continue
		}
		if choice.Excerpt {
			cell.ID = ""
		}
		if ended {
			passage.Stanzas = append(passage.Stanzas, Stanza{})
		}
		stanza := &passage.Stanzas[len(passage.Stanzas)-1]
		stanza.Cells = append(stanza.Cells, cell)
		ended = token != nil && token.Break
		passage.Music, passage.Words = passage.Music || cell.Note != nil, passage.Words || cell.Text != nil
		words.WriteString(token.Value(edition.TextLayer))
	}
	passage.Language = Language(words.String())
	return passage
}

func (p Page) cell(column *edition.Column, token *edition.Token) *Cell {
	// Every text is phrased as the edited one is, so that switching witness moves little.
	cell := &Cell{ID: column.ID, token: token, bar: column.Bar}
	cell.endsPhrase = column.Edited != nil && strings.TrimSpace(column.Edited.After) != ""
	if token != nil {
		cell.Before, cell.After, cell.Melisma = token.Before, token.After, token.Melisma
		cell.Text, cell.Note = p.mark(token.Text), p.mark(token.Note)
		cell.Pitch = pitchNames(token)
		cell.OutOfMode = slices.ContainsFunc(token.Events, func(e edition.Event) bool { return e.OutOfMode })
		cell.Uneven = slices.ContainsFunc(token.Events, func(e edition.Event) bool { return e.Uneven })
	}
	return cell
}

func pitchNames(token *edition.Token) string {
	var names []string
	for _, event := range token.Events {
		for _, pitch := range event.Pitches {
			names = append(names, pitch.String())
		}
	}
	return strings.Join(slices.Compact(names), " ")
}

// link marks every entry in the edited text, and in a witness those where it departs from that.
func (c *Cell) link(entries []*edition.Entry, column int, choice Selection) {
	for _, entry := range entries {
		if c.token.Sign(entry.Layer) == nil && column != entry.From {
			continue // one mark does for a whole gap
		}
		link := &Link{Href: choice.Apparatus + "#" + entry.ID, Kind: weightiest(entry), Emended: entry.Emended, Doubtful: restsOnDoubt(entry)}
		if choice.Witness != "" {
			reading := readingOf(entry, choice.Witness)
			if reading == nil {
				continue
			}
			link.Kind, link.Emended, link.Doubtful = string(reading.Kind), false, reading.Doubtful
		}
		if entry.Layer == edition.MusicLayer {
			c.MusicLink = link
		} else {
			c.TextLink = link
		}
	}
}

// Typed arranges music that belongs to no work. Its tokens must have their events.
func (p Page) Typed(ctx context.Context, t *edition.Transcription) (*Reading, error) {
	passage := edition.Passage{Role: edition.Lyrics}
	for token := range t.Tokens() {
		passage.Columns = append(passage.Columns, edition.Column{Number: len(passage.Columns) + 1, Edited: token})
	}
	return p.Reading(ctx, &edition.Work{Edited: t, Collation: &edition.Collation{Passages: []edition.Passage{passage}}}, Selection{})
}
