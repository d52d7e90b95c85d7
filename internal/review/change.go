package review

import (
	"slices"
	"strings"
	"unicode/utf8"

	"variorum/edition"
	"variorum/internal/notation/notations"
)

// change is what the editor asks for.
type change struct {
	Action edition.Action `json:"action"`
	// Spot is the sign meant; for Add, only its witness and layer count.
	Spot spot `json:"spot"`
	// Seen is the reading that was on the screen.
	Seen string `json:"seen"`
	// Value is a reading, or for Choose a witness. To is the zone for Add and Move.
	Value string `json:"value"`
	To    string `json:"to"`
	Note  string `json:"note"`
	// Onward says that the screen has gone on to another sign, and need not see the result.
	Onward bool `json:"onward"`
}

// longestReading is in characters; anything longer was pasted by mistake.
const longestReading = 60

// draft works out the line that a change adds, and its file.
func draft(ed *edition.Edition, ch change) (entry, error) {
	ch.Value, ch.Note = strings.TrimSpace(ch.Value), oneLine(ch.Note)
	switch {
	case ed.Witness(ch.Spot.Witness) == nil || !slices.Contains(layers, ch.Spot.Layer):
		return entry{}, missing("The edition has no such witness or layer.")
	case utf8.RuneCountInString(ch.Value) > longestReading && ch.Action != edition.Choose:
		return entry{}, invalid("This is too long for one sign; put a remark in a note.")
	case ch.Value == "" && (ch.Action == edition.Read || ch.Action == edition.Add):
		return entry{}, invalid("Type a reading, or □ if the sign is illegible.")
	case ch.Action == edition.Add:
		return draftAddition(ed, ch)
	}
	at, err := locate(ed, ch.Spot)
	if err != nil {
		return entry{}, err
	}
	if at.token().Value(at.layer) != ch.Seen || at.spot().Place != ch.Spot.Place {
		return entry{}, conflict("This sign was changed meanwhile, so nothing was written. Look at it again.")
	}
	switch ch.Action {
	case edition.Read, edition.Move, edition.Delete:
		return draftCorrection(ed, at, ch)
	case edition.Choose, edition.Emend, edition.Annotate:
		return draftDecision(at, ch)
	}
	return entry{}, invalid("%q is not an action.", ch.Action)
}

func correctionEntry(witness string, c edition.Correction) entry {
	return entry{File: edition.CorrectionsFile(witness), Line: c.Line(), header: edition.CorrectionsHeader}
}

func draftAddition(ed *edition.Edition, ch change) (entry, error) {
	place, err := zone(ed, ch)
	if err != nil {
		return entry{}, err
	}
	// The piece that the sign joins decides its notation; until then the one on screen is the guess.
	if at, err := locate(ed, ch.Spot); err == nil && at.layer == edition.MusicLayer {
		if spelled, err := notations.Spell(at.work.Transcription(ch.Spot.Witness).Notation, ch.Value); err == nil {
			ch.Value = spelled
		}
	}
	e := correctionEntry(ch.Spot.Witness, edition.Correction{Place: place, Action: edition.Add, Layer: ch.Spot.Layer, Value: ch.Value})
	e.before, e.after = ch.Spot, spot{Witness: ch.Spot.Witness, Layer: ch.Spot.Layer, Place: place.Spell()}
	return e, nil
}

func draftCorrection(ed *edition.Edition, at cursor, ch change) (entry, error) {
	sign := at.sign()
	if sign == nil {
		return entry{}, invalid("This witness has nothing here. To add a sign that was missed, draw its zone.")
	}
	if sign.Page == "" {
		return entry{}, invalid("This sign was typed without a place on a page; change it in %s, line %d.", sign.Origin.File, sign.Origin.Line)
	}
	c, after := edition.Correction{Place: sign.Place, Action: ch.Action, Layer: at.layer, Value: ch.Value}, at.spot()
	var err error
	switch {
	case ch.Action == edition.Move:
		c.To, err = zone(ed, ch)
		after.Place = c.To.Spell()
	case ch.Action == edition.Read && at.layer == edition.MusicLayer:
		c.Value, err = spell(sign.Notation, ch.Value)
	}
	if err != nil {
		return entry{}, err
	}
	// Pixels mean little in a diff, so a remark says which sign this is.
	remark := at.work.ID
	if at.layer == edition.MusicLayer {
		remark += " " + at.token().Value(edition.TextLayer)
	}
	if remark = oneLine(remark); ch.Action == edition.Delete || ch.Action == edition.Read && c.Value != sign.Value {
		remark += ", was " + oneLine(sign.Value)
	}
	e := correctionEntry(at.witnessID(), c)
	e.Line, e.before, e.after = e.Line+"  # "+remark, at.spot(), after
	return e, nil
}

func draftDecision(at cursor, ch change) (entry, error) {
	d := edition.Decision{Layer: at.layer, Action: ch.Action, Value: ch.Value, Note: ch.Note}
	var err error
	switch {
	case ch.Action == edition.Annotate && ch.Note == "":
		err = invalid("The note is empty.")
	case ch.Action == edition.Choose && at.work.Transcription(ch.Value) == nil:
		err = invalid("%q does not have this work.", ch.Value)
	case ch.Action == edition.Emend && at.layer == edition.MusicLayer && ch.Value != "":
		d.Value, err = spell(at.work.Edited.Notation, ch.Value)
	}
	if err != nil {
		return entry{}, err
	}
	var ok bool
	if d.Anchor, ok = anchor(at); !ok {
		return entry{}, invalid("No witness has a zone or a phrase that names this place alone.")
	}
	return entry{File: edition.DecisionsFile(at.work.ID), Line: d.Line(), header: edition.DecisionsHeader, before: at.spot(), after: at.spot()}, nil
}

// anchor prefers a witness that is transcribed in a file, since a new model may miss a sign that
// this one found.
func anchor(at cursor) (edition.Anchor, bool) {
	for _, transcribed := range []bool{true, false} {
		for w, token := range at.passage.Columns[at.column].Cells {
			t := at.work.Transcription(at.work.Collation.Witnesses[w])
			if token == nil || (t.File != "") != transcribed {
				continue
			}
			if a, ok := edition.AnchorAt(t, token, at.layer); ok {
				return a, true
			}
		}
	}
	return edition.Anchor{}, false
}

func zone(ed *edition.Edition, ch change) (edition.Place, error) {
	place, err := edition.ParsePlace(ch.To)
	if err != nil {
		return place, invalid("%v", err)
	}
	if page := ed.Witness(ch.Spot.Witness).Page(place.Page); page == nil || place.Box[2] > page.Width || place.Box[3] > page.Height {
		return place, invalid("%s does not lie on a page of this witness.", place.Spell())
	}
	return place, nil
}

func spell(notation, typed string) (string, error) {
	sign, err := notations.Spell(notation, typed)
	if err != nil {
		return "", invalid("%v", err)
	}
	return sign, nil
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
