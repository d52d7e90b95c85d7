package encoded

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/score"
)

// cell is a note or a rest in collation.json.
type cell struct {
	// Value is spelled as staff notation is, such as note-F#4_quarter.
	Value        string         `json:"value"`
	Text         string         `json:"text"`
	Status       edition.Status `json:"status"`
	Measure      string         `json:"measure"`
	Staff        int            `json:"staff"`
	Beat         float64        `json:"beat"`
	Tuplet       [2]int         `json:"tuplet,omitzero"`
	Tie          bool           `json:"tie,omitempty"`
	Articulation []string       `json:"articulation,omitempty"`
}

type jsonReading struct {
	Value     string          `json:"value"`
	Witnesses []string        `json:"witnesses"`
	Kind      edition.Variant `json:"kind,omitempty"`
}

type jsonEntry struct {
	ID       string          `json:"id"`
	Layer    edition.Layer   `json:"layer"`
	Kind     edition.Variant `json:"kind"`
	Place    string          `json:"place"`
	Anchor   string          `json:"anchor,omitempty"`
	Measure  string          `json:"measure"`
	Staff    int             `json:"staff,omitempty"`
	Beat     float64         `json:"beat,omitempty"`
	From     int             `json:"from"`
	To       int             `json:"to"`
	Lemma    jsonReading     `json:"lemma"`
	Readings []jsonReading   `json:"readings"`
	Chosen   bool            `json:"chosen,omitempty"`
	Emended  bool            `json:"emended,omitempty"`
	Notes    []string        `json:"notes,omitempty"`
}

var valueNames = strings.Fields("octuple_whole quadruple_whole double_whole whole half quarter eighth sixteenth thirty_second sixty_fourth hundred_twenty_eighth two_hundred_fifty_sixth")

// sign spells a note or a rest.
func sign(p score.Place) string {
	own := p.Event.For(p.Note).Value
	value := valueNames[own.Log-score.Maxima] + strings.Repeat(".", own.Dots)
	switch p.Event.Sort {
	case score.MeasureRest:
		return "multirest-1"
	case score.Rest:
		return "rest-" + value
	}
	kind := "note-"
	if p.Event.Grace != "" {
		kind = "gracenote-"
	}
	return kind + strings.NewReplacer("♯", "#", "♭", "b").Replace(p.Note.String()) + "_" + value
}

// cells returns a measure's notes and rests by their ids.
func cells(s *score.Score, m int) map[string]*cell {
	found, beats := map[string]*cell{}, map[score.Time]float64{}
	for staff := range s.Staves {
		for p := range s.NotesOf(m, staff) {
			if beats[p.Event.Onset] == 0 {
				beats[p.Event.Onset] = s.Beat(m, p.Event.Onset)
			}
			c := &cell{Value: sign(p), Status: edition.Imported, Measure: s.Measures[m].Label, Staff: staff + 1, Beat: beats[p.Event.Onset], Tie: p.Note.Tie, Articulation: p.Event.Articulations}
			if num, base := p.Event.Ratio(); num != base {
				c.Tuplet = [2]int{num, base}
			}
			if len(p.Event.Syllables) > 0 && p.Note == p.Event.Top() {
				c.Text = p.Event.Syllables[0].Text
			}
			found[p.Note.ID] = c
		}
	}
	return found
}

// collationJSON has a column for each note and rest, by measure, staff and beat.
func (w *Work) collationJSON() ([]byte, error) {
	body := w.Body()
	out := struct {
		Format    int                `json:"format"`
		Work      string             `json:"work"`
		Witnesses []string           `json:"witnesses"`
		Columns   []map[string]*cell `json:"columns"`
		IDs       []string           `json:"ids"`
		Edited    []*cell            `json:"edited"`
		Apparatus []jsonEntry        `json:"apparatus"`
	}{1, w.work.ID, body.Witnesses, []map[string]*cell{}, []string{}, []*cell{}, []jsonEntry{}}
	columns, starts := map[string]int{}, []int{}
	for m := range body.Edited.Measures {
		var ids []string
		texts, first := make([]map[string]*cell, len(body.Texts)), map[string]*cell{}
		for i, text := range body.Texts {
			texts[i] = cells(text, m)
			for s := range text.Staves {
				for p := range text.NotesOf(m, s) {
					if first[p.Note.ID] == nil {
						ids, first[p.Note.ID] = append(ids, p.Note.ID), texts[i][p.Note.ID]
					}
				}
			}
		}
		slices.SortStableFunc(ids, func(a, b string) int {
			return cmp.Or(first[a].Staff-first[b].Staff, cmp.Compare(first[a].Beat, first[b].Beat))
		})
		edited := cells(body.Edited, m)
		starts = append(starts, len(out.IDs))
		for _, id := range ids {
			column := map[string]*cell{}
			for i, witness := range body.Witnesses {
				column[witness] = texts[i][id]
			}
			columns[id] = len(out.IDs)
			out.Columns, out.IDs, out.Edited = append(out.Columns, column), append(out.IDs, id), append(out.Edited, edited[id])
		}
	}
	starts = append(starts, len(out.IDs))
	reading := func(r collation.Reading) jsonReading {
		return jsonReading{r.Value, append([]string{}, r.Witnesses...), r.Kind}
	}
	for _, e := range body.Printed() {
		entry := jsonEntry{
			ID: e.ID, Layer: edition.MusicLayer, Kind: e.Kind, Place: e.Place, Anchor: e.Anchor, Measure: body.Edited.Measures[e.Measure].Label, Staff: e.Staff + 1, Beat: e.Beat,
			From: starts[e.Measure], To: starts[e.Until+1], Lemma: reading(e.Lemma), Readings: []jsonReading{}, Chosen: e.Chosen, Emended: e.Emended, Notes: e.Remarks,
		}
		if e.Kind == score.Text {
			entry.Layer = edition.TextLayer
		}
		for i, id := range e.Notes {
			if i == 0 {
				entry.From, entry.To = columns[id], columns[id]
			}
			entry.From, entry.To = min(entry.From, columns[id]), max(entry.To, columns[id]+1)
		}
		for _, r := range e.Readings {
			entry.Readings = append(entry.Readings, reading(r))
		}
		out.Apparatus = append(out.Apparatus, entry)
	}
	return json.Marshal(out)
}
