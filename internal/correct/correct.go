// Package correct puts editors' work on top of what was imported or machine-read: it merges
// several transcriptions of one piece, and applies a witness's corrections.
package correct

import (
	"slices"

	"variorum/edition"
	"variorum/internal/notation/notations"
)

// Apply carries out a witness's corrections, in order, on its transcriptions. One that finds no
// sign is reported and changes nothing.
func Apply(w *edition.Witness, transcriptions []*edition.Transcription) edition.Faults {
	if len(w.Corrections) == 0 {
		return nil
	}
	onPage := map[string][]*edition.Transcription{}
	for _, t := range transcriptions {
		for sign := range t.Signs() {
			if there := onPage[sign.Page]; len(there) == 0 || there[len(there)-1] != t {
				onPage[sign.Page] = append(there, t)
			}
		}
	}
	var faults edition.Faults
	for _, c := range w.Corrections {
		candidates := onPage[c.Place.Page]
		if c.Action == edition.Add {
			add(w, candidates, c, &faults)
			continue
		}
		var only edition.Layer
		if c.Action == edition.Read {
			only = c.Layer
		}
		token, layer := edition.Locate(candidates, c.Place, only)
		if token == nil {
			faults.Warn(c.Origin, "this correction is not applied: %s", unplaced(candidates, c))
			continue
		}
		switch sign := token.Sign(layer); c.Action {
		case edition.Read:
			read(sign, c, &faults)
		case edition.Move:
			if hasArea(c.To, c, &faults) {
				onPage[c.To.Page] = append(onPage[c.To.Page], holder(candidates, token))
				sign.Place = c.To
			}
		case edition.Delete:
			token.SetSign(layer, nil)
		}
	}
	for _, t := range transcriptions {
		dropEmpty(t)
	}
	return faults
}

func read(sign *edition.Sign, c edition.Correction, faults *edition.Faults) bool {
	value := c.Value
	if sign.Kind == edition.Note {
		var err error
		if value, err = notations.Spell(sign.Notation, value); err != nil {
			faults.Add(c.Origin, "%v", err)
			return false
		}
	}
	sign.Value, sign.Status, sign.Origin = value, edition.Checked, c.Origin
	sign.Confidence, sign.Alternatives = 0, nil
	return true
}

func unplaced(candidates []*edition.Transcription, c edition.Correction) string {
	switch token, layer := edition.Locate(candidates, c.Place, ""); {
	case token != nil && layer == edition.TextLayer:
		return "the sign there is the character " + token.Text.Value + "; to correct it, write text before the reading"
	case token != nil:
		return "the sign there is the note " + token.Note.Value + "; to correct it, leave out the word text"
	case c.Action == edition.Read:
		return "there is no sign at " + c.Place.Spell() + "; correct the place, or write add before the reading if the sign was missed"
	}
	return "there is no sign at " + c.Place.Spell() + "; correct the place, or remove the line"
}

func hasArea(place edition.Place, c edition.Correction, faults *edition.Faults) bool {
	ok := place.Box.Width() > 0 && place.Box.Height() > 0
	if !ok {
		faults.Add(c.Origin, "%s has no area; give two opposite corners of the sign", place.Spell())
	}
	return ok
}

func holder(transcriptions []*edition.Transcription, token *edition.Token) *edition.Transcription {
	for _, t := range transcriptions {
		for other := range t.Tokens() {
			if other == token {
				return t
			}
		}
	}
	return nil
}

// dropEmpty removes the tokens whose signs were all deleted; their stanza break stays.
func dropEmpty(t *edition.Transcription) {
	for s := range t.Sections {
		kept := t.Sections[s].Tokens[:0]
		for _, token := range t.Sections[s].Tokens {
			if last := len(kept) - 1; token.Melisma && token.Note != nil && last >= 0 && kept[last].Note == nil && !kept[last].Break {
				// The syllable has lost its first note, and the second takes its place.
				kept[last].Note, kept[last].Break = token.Note, token.Break
			} else if token.Text != nil || token.Note != nil {
				kept = append(kept, token)
			} else if token.Break && len(kept) > 0 {
				kept[len(kept)-1].Break = true
			}
		}
		t.Sections[s].Tokens = kept
	}
	t.Sections = slices.DeleteFunc(t.Sections, func(s edition.Section) bool { return len(s.Tokens) == 0 })
}
