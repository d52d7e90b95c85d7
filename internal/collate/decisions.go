package collate

import (
	"errors"
	"slices"

	"variorum/edition"
	"variorum/internal/notation/notations"
)

var errNoMusic = errors.New("no witness has music for this work; to emend a syllable write text instead of music")

// spot is one layer of one column.
type spot struct {
	column string
	layer  edition.Layer
}

// ruling is the sum of the editor's decisions at a spot. The last choice or emendation stands.
type ruling struct {
	action edition.Action
	// witness is the chosen one's index, and emended the editor's own sign, nil to print nothing.
	witness int
	emended *edition.Sign
	notes   []string
}

func (c *collator) placeDecisions() {
	c.rulings = map[spot]*ruling{}
	reasons := map[spot]string{}
	for _, d := range c.work.Decisions {
		token := c.anchor(d)
		if token == nil {
			continue
		}
		at := spot{token.ID, d.Layer}
		var r ruling
		if earlier := c.rulings[at]; earlier != nil {
			r = *earlier
		}
		if !c.rule(d, &r) {
			continue
		}
		if d.Action != edition.Annotate {
			// The reason for an overruled decision would mislead beside the new one.
			r.notes = slices.DeleteFunc(r.notes, func(note string) bool { return note == reasons[at] })
			reasons[at] = d.Note
		}
		if d.Note != "" {
			r.notes = append(r.notes, d.Note)
		}
		c.rulings[at] = &r
	}
}

func (c *collator) anchor(d edition.Decision) *edition.Token {
	t := c.work.Transcription(d.Anchor.Witness)
	if t == nil {
		c.faults.Warn(d.Origin, "this decision is not applied: %s does not have this work; anchor it in a witness that does", d.Anchor.Witness)
		return nil
	}
	token, err := d.Anchor.Find(t)
	if err != nil {
		c.faults.Warn(d.Origin, "this decision is not applied: %v", err)
	}
	return token
}

// rule applies a decision to r, and reports whether it could.
func (c *collator) rule(d edition.Decision, r *ruling) bool {
	switch d.Action {
	case edition.Choose:
		w := slices.Index(c.work.Collation.Witnesses, d.Value)
		if !slices.Contains(c.compared[d.Layer], w) {
			c.faults.Warn(d.Origin, "this decision is not applied: %s has no %s for this work; choose another witness", d.Value, d.Layer)
			return false
		}
		if other := c.work.Transcriptions[w].Notation; d.Layer == edition.MusicLayer && other != c.notation {
			c.faults.Add(d.Origin, "%s is in %s and the edited text in %s; emend with the %[3]s sign instead", d.Value, other, c.notation)
			return false
		}
		r.action, r.witness = d.Action, w
	case edition.Emend:
		sign, err := c.emendation(d)
		if err != nil {
			c.faults.Add(d.Origin, "%v", err)
			return false
		}
		r.action, r.emended = d.Action, sign
	}
	return true
}

func (c *collator) emendation(d edition.Decision) (*edition.Sign, error) {
	if d.Value == "" {
		return nil, nil
	}
	sign := &edition.Sign{Kind: edition.Text, Value: d.Value, Status: edition.Checked, Origin: d.Origin}
	if d.Layer == edition.TextLayer {
		return sign, nil
	}
	if c.notation == "" {
		return nil, errNoMusic
	}
	var err error
	sign.Kind, sign.Notation = edition.Note, c.notation
	sign.Value, err = notations.Spell(c.notation, d.Value)
	return sign, err
}
