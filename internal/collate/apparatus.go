package collate

import (
	"slices"

	"variorum/edition"
	"variorum/internal/hanzi"
	"variorum/internal/notation/notations"
)

// apparatus lists every spot where witnesses differ or the editor has ruled.
func (c *collator) apparatus(passage *edition.Passage) []edition.Entry {
	var entries []edition.Entry
	lastText := -1
	c.displaced = make([][]bool, len(c.work.Transcriptions))
	for _, w := range c.compared[edition.MusicLayer] {
		c.displaced[w] = displaced(passage.Columns, w)
	}
	for i := range passage.Columns {
		for _, layer := range layers {
			entry, ok := c.entry(passage, i, layer)
			switch {
			case !ok:
			case layer == edition.TextLayer && lastText >= 0 && extend(&entries[lastText], entry):
			default:
				if layer == edition.TextLayer {
					lastText = len(entries)
				}
				entries = append(entries, entry)
			}
		}
	}
	return entries
}

func (c *collator) entry(passage *edition.Passage, i int, layer edition.Layer) (edition.Entry, bool) {
	column := &passage.Columns[i]
	lemma, r := column.Edited.Value(layer), c.rulings[spot{column.ID, layer}]
	if r == nil && !slices.ContainsFunc(c.compared[layer], func(w int) bool { return c.reading(column, w, layer) != lemma }) {
		return edition.Entry{}, false
	}
	readings := []edition.Reading{{Value: lemma}}
	for _, w := range c.compared[layer] {
		value := c.reading(column, w, layer)
		at := slices.IndexFunc(readings, func(r edition.Reading) bool { return r.Value == value })
		if at < 0 {
			at, readings = len(readings), append(readings, edition.Reading{Value: value, Kind: c.classify(lemma, value, i, w, layer)})
		}
		machine, doubtful := c.reliability(passage, i, w, layer)
		reading := &readings[at]
		alone := len(reading.Witnesses) == 0
		reading.Machine, reading.Doubtful = machine && (alone || reading.Machine), doubtful && (alone || reading.Doubtful)
		reading.Witnesses = append(reading.Witnesses, c.work.Collation.Witnesses[w])
	}
	entry := edition.Entry{ID: "app-" + column.ID + "-" + string(layer), Layer: layer, From: i, To: i + 1, Lemma: readings[0], Readings: readings[1:]}
	if r != nil {
		entry.Notes = r.notes
		entry.Emended = r.action == edition.Emend && len(entry.Lemma.Witnesses) == 0
		entry.Chosen = r.action != "" && !entry.Emended
	}
	return entry, true
}

// reading is what a witness has in a column. A sign of another notation reads as the edited
// notation's sign of the same sound, if any witness has one.
func (c *collator) reading(column *edition.Column, w int, layer edition.Layer) string {
	cell := column.Cells[w]
	if sign := cell.Sign(layer); layer == edition.MusicLayer && sign != nil && sign.Notation != c.notation {
		for _, other := range column.Cells {
			if other != nil && other.Note != nil && other.Note.Notation == c.notation && sameSound(cell, other) {
				return other.Note.Value
			}
		}
	}
	return cell.Value(layer)
}

func sameSound(a, b *edition.Token) bool {
	return len(a.Events) > 0 && len(b.Events) > 0 &&
		slices.EqualFunc(a.Events[0].Pitches, b.Events[0].Pitches, func(p, q edition.Pitch) bool { return p.MIDI() == q.MIDI() })
}

func (c *collator) classify(lemma, value string, i, w int, layer edition.Layer) edition.Variant {
	switch {
	case value == "":
		return edition.Omission
	case lemma == "":
		return edition.Addition
	case layer == edition.TextLayer && hanzi.Word(lemma) == hanzi.Word(value):
		return edition.FormVariant
	case layer == edition.TextLayer:
		return edition.WordingVariant
	case c.displaced[w][i] && len(c.compared[edition.TextLayer]) > 0:
		return edition.UnderlayVariant
	}
	if n, err := notations.Named(c.notation); err == nil && c.work.Transcriptions[w].Notation == c.notation {
		return n.Compare(lemma, value)
	}
	return edition.PitchVariant
}

// reliability says whether a witness's reading is the machine's, and whether it is doubtful. A
// sign that the machine did not find on a page that it read alone has no confidence to go by,
// and is always doubtful.
func (c *collator) reliability(passage *edition.Passage, i, w int, layer edition.Layer) (machine, doubtful bool) {
	if sign := passage.Columns[i].Cells[w].Sign(layer); sign != nil {
		return sign.Status == edition.Machine, sign.Doubtful(c.edition.Config.Recognition.DoubtBelow)
	}
	unseen := c.work.Transcriptions[w].File == ""
	return unseen, unseen
}

// extend joins next onto the entry before it if the same witnesses go on differing in the same
// way, so that a missing phrase is one entry. It reports whether it did.
func extend(entry *edition.Entry, next edition.Entry) bool {
	ruled := func(e *edition.Entry) bool { return e.Chosen || e.Emended || len(e.Notes) > 0 }
	alike := func(a, b edition.Reading) bool {
		return a.Kind == b.Kind && a.Kind != edition.FormVariant && slices.Equal(a.Witnesses, b.Witnesses)
	}
	if entry.To != next.From || ruled(entry) || ruled(&next) || !alike(entry.Lemma, next.Lemma) || !slices.EqualFunc(entry.Readings, next.Readings, alike) {
		return false
	}
	join := func(r *edition.Reading, more edition.Reading) {
		if r.Value != "" && more.Value != "" && len(edition.Tokenize(r.Value+more.Value)) < len(edition.Tokenize(r.Value))+len(edition.Tokenize(more.Value)) {
			r.Value += " " // two words of an alphabet would otherwise run together
		}
		r.Value += more.Value
		r.Machine, r.Doubtful = r.Machine || more.Machine, r.Doubtful || more.Doubtful
	}
	entry.To = next.To
	join(&entry.Lemma, next.Lemma)
	for i := range entry.Readings {
		join(&entry.Readings[i], next.Readings[i])
	}
	return true
}
