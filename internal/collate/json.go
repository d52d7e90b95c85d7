package collate

import (
	"encoding/json"

	"variorum/edition"
)

// document is works/<id>/collation.json. Its field names are public.
type document struct {
	Format    int      `json:"format"`
	Work      string   `json:"work"`
	Witnesses []string `json:"witnesses"`
	// The piece itself, voice after voice.
	table
	// Paratext holds the title, mode, preface and other matter.
	Paratext map[edition.Role]*table `json:"paratext"`
}

// table's IDs and Edited run parallel to its Columns.
type table struct {
	Columns   []map[string]*cell `json:"columns"`
	IDs       []string           `json:"ids"`
	Edited    []*cell            `json:"edited"`
	Apparatus []edition.Entry    `json:"apparatus"`
}

// cell's status, confidence and place are those of its note, or of its text if it has no note.
type cell struct {
	Value          string                `json:"value"`
	Text           string                `json:"text"`
	Status         edition.Status        `json:"status"`
	Confidence     *float64              `json:"confidence,omitempty"`
	Alternatives   []edition.Alternative `json:"alternatives,omitempty"`
	Page           string                `json:"page,omitempty"`
	Box            edition.Box           `json:"box,omitzero"`
	TextStatus     edition.Status        `json:"text_status,omitempty"`
	TextConfidence *float64              `json:"text_confidence,omitempty"`
	Before         string                `json:"before,omitempty"`
	After          string                `json:"after,omitempty"`
	Voice          int                   `json:"voice,omitempty"`
	Bar            int                   `json:"bar,omitempty"`
	Uneven         bool                  `json:"uneven,omitempty"`
	Melisma        bool                  `json:"melisma,omitempty"`
	Break          bool                  `json:"break,omitempty"`
}

// JSON returns a collated work's collation.json.
func JSON(work *edition.Work) ([]byte, error) {
	doc := document{Format: edition.Format, Work: work.ID, Witnesses: work.Collation.Witnesses, table: *newTable(), Paratext: map[edition.Role]*table{}}
	for _, passage := range work.Collation.Passages {
		into := &doc.table
		if passage.Role != edition.Lyrics {
			if doc.Paratext[passage.Role] == nil {
				doc.Paratext[passage.Role] = newTable()
			}
			into = doc.Paratext[passage.Role]
		}
		for _, entry := range passage.Apparatus {
			entry.From, entry.To = entry.From+len(into.Columns), entry.To+len(into.Columns)
			entry.Lemma.Witnesses = append([]string{}, entry.Lemma.Witnesses...)
			into.Apparatus = append(into.Apparatus, entry)
		}
		for _, column := range passage.Columns {
			cells := map[string]*cell{}
			for w, token := range column.Cells {
				cells[doc.Witnesses[w]] = newCell(token, passage.Voice, column.Bar)
			}
			into.Columns, into.IDs = append(into.Columns, cells), append(into.IDs, column.ID)
			into.Edited = append(into.Edited, newCell(column.Edited, passage.Voice, column.Bar))
		}
	}
	return json.Marshal(doc)
}

// newTable has empty lists, which JSON writes as [] and not as null.
func newTable() *table {
	return &table{[]map[string]*cell{}, []string{}, []*cell{}, []edition.Entry{}}
}

func newCell(token *edition.Token, voice, bar int) *cell {
	if token == nil {
		return nil
	}
	c := &cell{
		Value: token.Value(edition.MusicLayer), Text: token.Value(edition.TextLayer),
		Before: token.Before, After: token.After, Voice: voice, Bar: bar, Uneven: isUneven(token), Melisma: token.Melisma, Break: token.Break,
	}
	main := token.Note
	if main == nil {
		main = token.Text
	} else if text := token.Text; text != nil && (text.Status != main.Status || text.Status == edition.Machine) {
		c.TextStatus, c.TextConfidence = text.Status, confidence(text)
	}
	c.Status, c.Confidence, c.Alternatives, c.Page, c.Box = main.Status, confidence(main), main.Alternatives, main.Page, main.Box
	return c
}

func confidence(sign *edition.Sign) *float64 {
	if sign.Status != edition.Machine {
		return nil
	}
	return &sign.Confidence
}
