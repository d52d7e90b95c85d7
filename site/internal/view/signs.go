package view

import (
	"encoding/json"
	"slices"

	"variorum/edition"
	"variorum/internal/iiif"
)

// The types of signs.json, which themes/scripts/data.js mirrors.
type (
	signsFile struct {
		Format    int           `json:"format"`
		ID        string        `json:"id"`
		Title     string        `json:"title"`
		Witnesses []witnessData `json:"witnesses"`
		Columns   []columnData  `json:"columns"`
	}
	witnessData struct {
		ID     string                `json:"id"`
		Siglum string                `json:"siglum"`
		Name   string                `json:"name"`
		Pages  map[string]iiif.Image `json:"pages"`
	}
	columnData struct {
		ID      string       `json:"id"`
		Role    edition.Role `json:"role"`
		Voice   int          `json:"voice,omitempty"`
		Place   string       `json:"place"`
		Entries []string     `json:"entries,omitempty"`
		Edited  *tokenData   `json:"edited"`
		Cells   []*tokenData `json:"cells"`
	}
	tokenData struct {
		Text   *signData   `json:"text,omitempty"`
		Note   *signData   `json:"note,omitempty"`
		Pitch  string      `json:"pitch,omitempty"`
		Sounds []soundData `json:"sounds,omitempty"`
	}
	signData struct {
		Value        string                `json:"value"`
		Glyph        string                `json:"glyph,omitempty"`
		Page         string                `json:"page,omitempty"`
		Box          edition.Box           `json:"box,omitzero"`
		Status       edition.Status        `json:"status,omitempty"`
		Percent      int                   `json:"percent,omitempty"`
		Doubtful     bool                  `json:"doubtful,omitempty"`
		Kind         edition.Variant       `json:"kind,omitempty"`
		Alternatives []edition.Alternative `json:"alternatives,omitempty"`
		Edit         string                `json:"edit,omitempty"`
	}
	soundData struct {
		Keys     []int   `json:"keys"`
		Quarters float64 `json:"quarters"`
		Tie      bool    `json:"tie,omitempty"`
	}
)

// Signs returns signs.json: every sign of a work with its place and sound. Its glyphs are added
// to the sprite. EditLink gives the address at which a witness's sign is corrected, or "".
func (p Page) Signs(work *edition.Work, editLink func(witness string, sign *edition.Sign) string) ([]byte, error) {
	file := signsFile{Format: 1, ID: work.ID, Title: work.Title}
	for _, id := range work.Collation.Witnesses {
		w := p.Edition.Witness(id)
		pages := map[string]iiif.Image{}
		for _, name := range PagesOf(work.Transcription(id)) {
			if page := w.Page(name); page != nil {
				pages[name] = iiif.Describe(id, *page)
			}
		}
		file.Witnesses = append(file.Witnesses, witnessData{id, w.Siglum, w.Name, pages})
	}
	for i := range work.Collation.Passages {
		passage := &work.Collation.Passages[i]
		entries, places := entriesByColumn(passage), placeNames(passage)
		for c, column := range passage.Columns {
			data := columnData{ID: column.ID, Role: passage.Role, Voice: passage.Voice, Place: places[c]}
			data.Edited = p.tokenData(column.Edited, "", nil, editLink)
			for _, entry := range entries[c] {
				data.Entries = append(data.Entries, entry.ID)
			}
			for w, id := range work.Collation.Witnesses {
				data.Cells = append(data.Cells, p.tokenData(column.Cells[w], id, entries[c], editLink))
			}
			file.Columns = append(file.Columns, data)
		}
	}
	return json.Marshal(file)
}

func (p Page) tokenData(token *edition.Token, witness string, entries []*edition.Entry, editLink func(string, *edition.Sign) string) *tokenData {
	if token == nil {
		return nil
	}
	describe := func(sign *edition.Sign, mark *Mark) *signData {
		if sign == nil {
			return nil
		}
		data := &signData{sign.Value, mark.Glyph, sign.Page, sign.Box, sign.Status, mark.Percent, mark.Doubtful, mark.Kind, nil, ""}
		if mark.Machine {
			data.Alternatives = sign.Alternatives
		}
		if witness != "" {
			data.Edit = editLink(witness, sign)
		}
		return data
	}
	pair := p.pair(token, witness, entries)
	data := &tokenData{Text: describe(token.Text, pair.Text), Note: describe(token.Note, pair.Note), Pitch: pitchNames(token)}
	for _, event := range token.Events {
		sound := soundData{Keys: []int{}, Quarters: float64(event.Ticks) / edition.Quarter, Tie: event.Tie}
		for _, pitch := range event.Pitches {
			sound.Keys = append(sound.Keys, pitch.MIDI())
		}
		data.Sounds = append(data.Sounds, sound)
	}
	return data
}

// PagesOf lists the pages that a transcription lies on, as they first occur in it.
func PagesOf(t *edition.Transcription) []string {
	var pages []string
	for sign := range t.Signs() {
		if sign.Page != "" && !slices.Contains(pages, sign.Page) {
			pages = append(pages, sign.Page)
		}
	}
	return pages
}

// DrawSigns adds every witness's signs to the sprite, for scripts to show.
func (p Page) DrawSigns(work *edition.Work) {
	for _, t := range work.Transcriptions {
		for token := range t.Tokens() {
			if token.Note != nil {
				p.Sprite.Glyph(token.Note.Notation, token.Note.Value)
			}
		}
	}
}
