package collation

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded/score"
)

// onsets returns when a difference begins and ends in a witness, if that has anything there.
func (d *difference) onsets(w int) (first, last score.Time, ok bool) {
	if d.mark != nil {
		if cell := d.mark.cells[w]; cell != nil {
			return cell.Start.Onset, cell.Start.Onset, true
		} else if d.mark.emended != nil {
			return d.mark.emended.Start.Onset, d.mark.emended.Start.Onset, true
		}
		return 0, 0, false
	}
	first = score.Longest
	for _, ch := range d.chords {
		for _, e := range ch.events[w] {
			first, last, ok = min(first, e.Onset), max(last, e.Onset), true
		}
	}
	return first, last, ok
}

// beats returns them as the first of some witnesses that has anything there counts them, or zeros.
func (c *collator) beats(d *difference, witnesses ...int) (first, last float64) {
	for _, w := range append(witnesses, c.order...) {
		if w < 0 {
			continue
		}
		if from, to, ok := d.onsets(w); ok {
			text := c.textWith(d.measure)
			return text.Beat(d.measure, from), text.Beat(d.measure, to)
		}
	}
	return 0, 0
}

// list turns the differences into the apparatus.
func (c *collator) list() {
	for _, differences := range c.differences {
		var entries []Entry
		for _, d := range differences {
			// Two voices that differ alike make one entry.
			e := c.entry(d)
			if i := slices.IndexFunc(entries, e.repeats); i >= 0 {
				entries[i].Notes, entries[i].Marks = append(entries[i].Notes, e.Notes...), append(entries[i].Marks, e.Marks...)
			} else {
				entries = append(entries, e)
			}
		}
		slices.SortStableFunc(entries, func(a, b Entry) int {
			return cmp.Or(cmp.Compare(a.Staff, b.Staff), cmp.Compare(a.Beat, b.Beat), slices.Index(score.Kinds, a.Kind)-slices.Index(score.Kinds, b.Kind))
		})
		for i := range entries {
			entries[i].ID = c.ids.claim(EntryID(c.Edited, &entries[i]))
		}
		c.Entries = append(c.Entries, entries...)
	}
}

func (e *Entry) repeats(other Entry) bool {
	same := func(a, b Reading) bool { return a.Value == b.Value && slices.Equal(a.Witnesses, b.Witnesses) }
	return e.Place == other.Place && e.Kind == other.Kind && e.Chosen == other.Chosen && len(e.Remarks) == 0 && same(e.Lemma, other.Lemma) && slices.EqualFunc(e.Readings, other.Readings, same)
}

// EntryID makes an id such as app-m12-s1-b3-pitch, which the caller must make unique.
func EntryID(text *score.Score, e *Entry) string {
	return "app-" + strings.ReplaceAll(where(text.Measures[e.Measure].Label, e.Staff, e.Beat), "/", "-") + "-" + string(e.Kind)
}

// where spells a place as a decision does.
func where(measure string, staff int, beat float64) string {
	place := "m" + measure
	if staff >= 0 {
		place += "/s" + strconv.Itoa(staff+1)
	}
	if beat > 0 {
		place += "/b" + beatID(beat)
	}
	return place
}

func (c *collator) entry(d *difference) Entry {
	e := Entry{Kind: d.kind, Measure: d.measure, Until: d.until, Staff: d.staff, Chosen: d.chosen, Emended: d.emendation != "", Remarks: d.remarks}
	e.Beat, e.LastBeat = c.beats(d, d.source)
	for _, u := range d.units {
		e.Notes = append(e.Notes, u.id)
	}
	if e.InNotes = d.facet >= ofTime && d.facet < ofMark; d.mark != nil {
		for _, cell := range append(slices.Clone(d.mark.cells), d.mark.emended) {
			if cell != nil {
				e.Marks = append(e.Marks, *cell)
			}
		}
	}
	e.Lemma.Value = cmp.Or(d.emendation, "nothing")
	for w, group := range d.groups {
		if group != w {
			continue
		}
		reading := Reading{Value: d.value(w), Kind: c.kindAgainst(d, w)}
		for other := range d.groups {
			if d.groups[other] == w {
				reading.Witnesses = append(reading.Witnesses, c.Witnesses[other])
			}
		}
		if !e.Emended && d.source >= 0 && d.groups[d.source] == w {
			e.Lemma = Reading{Value: d.value(d.source), Witnesses: reading.Witnesses}
		} else {
			e.Readings = append(e.Readings, reading)
		}
	}
	anchor := c.order[slices.IndexFunc(c.order, func(w int) bool {
		return d.groups[w] >= 0 && (d.facet == ofStaff || c.extant(w, d.measure, d.staff)) && (d.staff < 0 || c.staves[d.staff][w] >= 0)
	})]
	own, staff := c.witnesses[anchor].Score.Measures[max(0, c.measures[d.measure][anchor])].Label, -1
	if d.staff >= 0 {
		staff = c.staves[d.staff][anchor]
	}
	beat, _ := c.beats(d, anchor)
	e.Anchor = c.Witnesses[anchor] + " " + where(own, staff, beat)
	if d.kind != Editorial {
		e.Anchor += "/" + string(d.kind)
	}
	switch e.Place = Cite(c.Edited, &e); {
	case d.facet == ofStaff:
		e.Place = "throughout, " + c.Edited.StaffName(d.staff)
	case d.facet == ofMeasures && c.Edited.Measures[d.measure].Absent:
		e.Place = "at the start"
		for m := range d.measure {
			if !c.Edited.Measures[m].Absent {
				e.Place = "after m. " + c.Edited.Measures[m].Label
			}
		}
	case d.facet == ofMark && (d.kind == score.Pedal || d.mark.first.Place == "between"):
		e.Place = cite(c.Edited, &e, c.Edited.PartName(d.staff))
	}
	return e
}

// kindAgainst tells a change of accidental from one of pitch, where three witnesses have both.
func (c *collator) kindAgainst(d *difference, w int) edition.Variant {
	if d.facet != ofPitch || d.source < 0 || d.emendation != "" {
		return d.kind
	}
	if slices.ContainsFunc(d.units, func(u *unit) bool { return !sameStep(u.cells[w].Note, u.cells[d.source].Note) }) {
		return score.Pitch
	}
	return score.Accidental
}

// Cite names an entry's place as an editor does, such as "m. 12, upper staff, beat 3".
func Cite(text *score.Score, e *Entry) string {
	if e.Staff < 0 {
		return cite(text, e, "")
	}
	return cite(text, e, text.StaffName(e.Staff))
}

func cite(text *score.Score, e *Entry, staff string) string {
	parts := []string{"m. " + text.Measures[e.Measure].Label}
	if e.Until > e.Measure {
		parts[0] = "m" + parts[0] + "–" + text.Measures[e.Until].Label
	}
	if staff != "" {
		parts = append(parts, staff)
	}
	if e.LastBeat > e.Beat {
		parts = append(parts, "beats "+score.BeatName(e.Beat)+"–"+score.BeatName(e.LastBeat))
	} else if e.Beat > 0 {
		parts = append(parts, "beat "+score.BeatName(e.Beat))
	}
	return strings.Join(parts, ", ")
}

// Departs returns the kind of variant that a witness has at the entry, or "" if it reads as the lemma.
// For the edited text, whose id is empty, it is the entry's own kind.
func (e *Entry) Departs(witness string) edition.Variant {
	if witness == "" {
		return e.Kind
	}
	for _, r := range e.Readings {
		if slices.Contains(r.Witnesses, witness) {
			return r.Kind
		}
	}
	return ""
}
