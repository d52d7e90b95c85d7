package encoded

import (
	"slices"

	"variorum/edition"
	"variorum/internal/encoded/score"
	"variorum/internal/stemma"
)

// Voices returns the work as search takes it: each voice of each text as a run of tokens.
func (w *Work) Voices() *edition.Work {
	body, flat := w.Body(), *w.work
	flat.Encoded, flat.Edited = nil, transcribe(body.Edited, w.work.ID, "")
	for i, text := range body.Texts {
		flat.Transcriptions = append(flat.Transcriptions, transcribe(text, w.work.ID, body.Witnesses[i]))
	}
	var noted edition.Passage
	for _, e := range body.Printed() {
		noted.Apparatus = append(noted.Apparatus, edition.Entry{Notes: e.Remarks})
	}
	flat.Collation = &edition.Collation{Witnesses: body.Witnesses, Passages: []edition.Passage{noted}}
	return &flat
}

// transcribe numbers the voices from the top staff down. A staff has one for each of its layers,
// and one more for the lowest notes of its chords, which is how two parts often share a staff.
func transcribe(s *score.Score, work, witness string) *edition.Transcription {
	t := &edition.Transcription{Work: work, Witness: witness, Notation: "staff"}
	var directions []edition.Token
	for staff := range s.Staves {
		layers := 0
		for m := range s.Measures {
			layers = max(layers, len(s.Measures[m].Staves[staff].Layers))
		}
		for layer := range layers + 1 {
			if tokens := voice(s, staff, layer, layer == layers); len(tokens) > 0 {
				t.Sections = append(t.Sections, edition.Section{Role: edition.Lyrics, Voice: len(t.Sections) + 1, Tokens: tokens})
			}
		}
	}
	for m := range s.Measures {
		for _, c := range s.Measures[m].Controls {
			if c.Kind() == score.Text && c.Text != "" {
				token := edition.Token{Text: &edition.Sign{Kind: edition.Text, Value: c.Text, Status: edition.Imported}, Break: true}
				if e := s.Measures[m].Staves[c.Staff].EventAt(c.Start.Onset); e != nil {
					token.ID = e.Top().ID
				}
				directions = append(directions, token)
			}
		}
	}
	t.Sections = append(t.Sections, edition.Section{Role: edition.Other, Tokens: append(directions, furtherVerses(s)...)})
	return t
}

// voice follows a layer. Where it joins the one above, it goes on in that for a measure, and no
// further, so that a passage is not found once for each. Grace notes are no part of the melody.
func voice(s *score.Score, staff, layer int, lowest bool) []edition.Token {
	var tokens []edition.Token
	sounds := false
	apart := func(m int) bool {
		if m < 0 || m >= len(s.Measures) {
			return false
		}
		layers := s.Measures[m].Staves[staff].Layers
		return layer < len(layers) || lowest && len(layers) > 0 && slices.ContainsFunc(layers[len(layers)-1], func(e score.Event) bool { return len(e.Notes) > 1 })
	}
	for m := range s.Measures {
		layers := s.Measures[m].Staves[staff].Layers
		if len(layers) == 0 || !apart(m-1) && !apart(m) && !apart(m+1) {
			continue
		}
		own := layers[min(layer, len(layers)-1)]
		for i := range own {
			e := &own[i]
			if e.Sort == score.Space || e.Grace != "" {
				continue
			}
			n := e.Top()
			if lowest {
				n = &e.Notes[0]
			}
			token := edition.Token{ID: n.ID, Note: &edition.Sign{Kind: edition.Note, Notation: "staff", Value: sign(score.Place{Event: e, Note: n}), Status: edition.Imported}}
			token.Events = []edition.Event{{Ticks: e.Length.Ticks(), Tie: n.Tie}}
			if e.Sort == score.Sound {
				token.Events[0].Pitches, sounds = []edition.Pitch{n.Pitch}, true
			}
			if len(e.Syllables) > 0 && !lowest && layer < len(layers) {
				token.Text, token.After = sung(e.Syllables[0])
			}
			tokens = append(tokens, token)
		}
	}
	if !sounds {
		return nil
	}
	return tokens
}

func sung(s score.Syllable) (text *edition.Sign, after string) {
	if !s.Hyphen {
		after = " "
	}
	return &edition.Sign{Kind: edition.Text, Value: s.Text, Status: edition.Imported}, after
}

// furtherVerses returns the words under the first, one verse of one staff after another.
func furtherVerses(s *score.Score) []edition.Token {
	verses := map[[2]int][]edition.Token{}
	var order [][2]int
	for p := range s.Notes() {
		for i := 1; i < len(p.Event.Syllables) && p.Note == p.Event.Top(); i++ {
			line, token := [2]int{p.Staff, p.Event.Syllables[i].Verse}, edition.Token{ID: p.Note.ID}
			if verses[line] == nil {
				order = append(order, line)
			}
			token.Text, token.After = sung(p.Event.Syllables[i])
			verses[line] = append(verses[line], token)
		}
	}
	var tokens []edition.Token
	for _, line := range order {
		tokens = append(tokens, verses[line]...)
		tokens[len(tokens)-1].Break = true
	}
	return tokens
}

// Table returns the variants as evidence for how the witnesses are related. It has only the
// edition's own witnesses, and not the sources within a file.
func (w *Work) Table(workID string) *stemma.Table {
	body, ids := w.Body(), w.Owners()
	table := stemma.NewTable(ids)
	varying := map[[2]int]int{}
	for _, e := range body.Entries {
		place := stemma.Place{Work: workID, Href: "./#" + e.ID, Label: e.Place, Readings: make([]string, len(ids))}
		for _, r := range append(slices.Clone(e.Readings), e.Lemma) {
			for _, id := range r.Witnesses {
				if i := slices.Index(ids, id); i >= 0 {
					place.Readings[i] = r.Value
				}
			}
		}
		table.Add(place)
		varying[[2]int{e.Measure, e.Staff}]++
	}
	for m := range body.Edited.Measures {
		for s := range body.Edited.Staves {
			present, events := make([]bool, len(ids)), 0
			for i, id := range ids {
				text, count := body.Text(id), 0
				for range text.Measures[m].Staves[s].Events() {
					count++
				}
				present[i], events = !text.Measures[m].Absent && !text.Staves[s].Absent, max(events, count)
			}
			table.Agree(max(0, events-varying[[2]int{m, s}]), present)
		}
	}
	return table
}
