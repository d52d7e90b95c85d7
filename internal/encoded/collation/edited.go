package collation

import (
	"slices"

	"variorum/internal/encoded/score"
)

// prefer returns the witness whose reading the editor or the rule gives.
func (c *collator) prefer(d *difference) int {
	switch {
	case d.chosen:
		return d.source
	case c.follow >= 0 && d.groups[c.follow] >= 0:
		return c.follow
	}
	return c.vote(d.groups)
}

// edit makes the edited text. Each measure of a staff starts as one witness's, and then takes
// the other readings that are preferred.
func (c *collator) edit() {
	reference := c.Texts[c.order[0]]
	c.Edited = &score.Score{Staves: slices.Clone(reference.Staves), Groups: reference.Groups, Measures: make([]score.Measure, len(c.measures))}
	for _, w := range slices.Backward(c.order) {
		if text := c.Texts[w]; text.Tempo > 0 {
			c.Edited.Tempo = text.Tempo
		}
	}
	c.Edited.Title, c.Edited.Composer = reference.Title, reference.Composer
	for m := range c.measures {
		from := c.textWith(m).Measures[m]
		from.Staves, from.Controls, from.Zones = make([]score.Staff, len(c.staves)), nil, nil
		c.Edited.Measures[m] = from
	}
	each := func(facets []facet, do func(*difference)) {
		for _, differences := range c.differences {
			for _, d := range differences {
				if slices.Contains(facets, d.facet) {
					d.source = c.prefer(d)
					do(d)
				}
			}
		}
	}
	each([]facet{ofStaff, ofMeasures}, func(d *difference) {
		for m := d.measure; m <= d.until && d.facet == ofMeasures; m++ {
			c.Edited.Measures[m].Absent = !c.extant(d.source, m, -1)
		}
		if d.facet == ofStaff {
			c.Edited.Staves[d.staff].Absent = c.staves[d.staff][d.source] < 0
		}
	})
	for m := range c.measures {
		for p := range c.parts {
			c.startFromOne(m, p)
		}
	}
	each([]facet{ofSignature}, func(d *difference) {
		for m := d.measure; m <= d.until; m++ {
			if c.extant(d.source, m, -1) {
				d.take(&c.Edited.Measures[m], &c.Texts[d.source].Measures[m])
			}
		}
	})
	each([]facet{ofPitch}, c.takeReading)
	each([]facet{ofTie, ofArticulation, ofWords}, c.takeReading)
	for m := range c.measures {
		c.takeMarks(m)
	}
}

// startFromOne gives an instrument's measure the events of the witness that has most of the rhythms
// preferred. Its staves are settled apart, unless the witnesses move notes between them.
func (c *collator) startFromOne(m, part int) {
	sets := slices.Collect(slices.Chunk(c.parts[part], 1))
	for _, ch := range c.chords[m][part] {
		for _, u := range ch.units {
			if slices.ContainsFunc(u.cells, func(cell score.Place) bool { return cell.Note != nil && cell.Staff != ch.first().Staff }) {
				sets = [][]int{c.parts[part]}
			}
		}
	}
	for _, staves := range sets {
		merit := make([]int, len(c.Texts))
		var rhythms []*difference
		for _, d := range c.differences[m] {
			if d.facet < ofTime || d.facet == ofMark || !slices.Contains(staves, d.staff) {
				continue
			}
			weight, preferred := 1, c.prefer(d)
			if d.facet == ofTime {
				if weight, rhythms = 1<<10, append(rhythms, d); d.chosen {
					weight = 1 << 24
				}
			}
			for w, group := range d.groups {
				if group == d.groups[preferred] {
					merit[w] += weight
				}
			}
		}
		for _, s := range staves {
			best := -1
			for _, w := range c.order {
				if c.extant(w, m, s) && (best < 0 || merit[w] > merit[best]) {
					best = w
				}
			}
			edited := &c.Edited.Measures[m].Staves[s]
			if best < 0 || c.Edited.Measures[m].Absent || c.Edited.Staves[s].Absent {
				edited.Clef = score.Clef{Shape: "G", Line: 2}
				if m > 0 {
					edited.Clef, edited.Key = c.Edited.Measures[m-1].Staves[s].Clef, c.Edited.Measures[m-1].Staves[s].Key
				}
				best = -1
			} else {
				*edited, c.bases[[2]int{m, s}] = c.Texts[best].Measures[m].Staves[s].Clone(), best
			}
			for _, d := range rhythms {
				if d.staff != s {
					continue
				}
				if d.chosen && best >= 0 && d.groups[best] != d.groups[d.source] {
					d.chosen = false
					c.faults.Warn(d.chosenAt, "this choice is not followed, since another takes this measure's rhythm from %s; choose one witness for both, or emend", c.Witnesses[best])
				}
				d.source = best
			}
		}
	}
}

// inEdited returns the edited text's notes that belong to a chord.
func (c *collator) inEdited(ch *chord) []score.Place {
	var places []score.Place
	first := ch.first()
	for staff, def := range c.Edited.Staves {
		if def.Part != c.Edited.Staves[first.Staff].Part {
			continue
		}
		for p := range c.Edited.NotesOf(first.Measure, staff) {
			if u := c.units[p.Note.ID]; u != nil && u.chord == ch {
				places = append(places, p)
			}
		}
	}
	return places
}

func (c *collator) takeReading(d *difference) {
	taken := false
	for _, ch := range d.chords {
		places := slices.DeleteFunc(c.inEdited(ch), func(p score.Place) bool { return silent(p.Event) })
		if len(places) == 0 {
			continue
		}
		switch from := ch.events[d.source]; d.facet {
		case ofArticulation, ofWords:
			takeMarkings(d.facet, places, from)
			taken = true
		case ofTie:
			for _, p := range places {
				if u := c.units[p.Note.ID]; slices.Contains(d.units, u) {
					p.Note.Tie, taken = u.cells[d.source].Note.Tie, true
				}
			}
		default:
			c.takePitches(d, ch)
			taken = true
		}
	}
	if !taken {
		d.source = -1
	}
}

// takeMarkings leaves the events as they are if they agree already, since their voices may differ.
func takeMarkings(of facet, places []score.Place, from []*score.Event) {
	var events []*score.Event
	for _, p := range places {
		events = append(events, p.Event)
	}
	events = slices.Compact(events)
	if of == ofArticulation && articulations(events) == articulations(from) {
		return
	}
	for i, e := range events {
		if of == ofWords {
			if e.Syllables = nil; i == 0 {
				e.Syllables = syllables(from)
			}
			continue
		}
		e.Articulations = nil
		for j := 0; i == 0 && j < len(from); j++ {
			e.Articulations = append(e.Articulations, from[j].Articulations...)
		}
		slices.Sort(e.Articulations)
		e.Articulations = slices.Compact(e.Articulations)
	}
}

func (c *collator) takePitches(d *difference, ch *chord) {
	// Notes are added before any is taken away, so that a chord is never left empty.
	for _, adding := range []bool{true, false} {
		for _, u := range d.units {
			places := slices.DeleteFunc(c.inEdited(ch), func(p score.Place) bool { return silent(p.Event) })
			from, at := u.cells[d.source], slices.IndexFunc(places, func(p score.Place) bool { return p.Note.ID == u.id })
			has := from.Note != nil && !silent(from.Event)
			switch {
			case has != adding || len(places) == 0:
			case has && at >= 0:
				n := places[at].Note
				n.Pitch, n.Accidental, n.Editorial, n.Implied = from.Note.Pitch, from.Note.Accidental, from.Note.Editorial, from.Note.Implied
				places[at].Event.SortNotes()
			case has && !slices.ContainsFunc(c.inEdited(ch), func(p score.Place) bool { return p.Note.ID == u.id }):
				added, e := *from.Note, places[0].Event
				added.Cross, added.Shift = places[0].Note.Cross, places[0].Note.Shift
				e.Notes = append(e.Notes, added)
				e.SortNotes()
			case at >= 0:
				remove(places[at], score.Space)
			}
		}
	}
}

// remove takes a note from its chord. The last one leaves a rest or a space.
func remove(p score.Place, leaving score.Sort) {
	e, id := p.Event, p.Note.ID
	if e.Notes = slices.DeleteFunc(e.Notes, func(n score.Note) bool { return n.ID == id }); len(e.Notes) > 0 {
		return
	}
	if e.Grace != "" {
		leaving = score.Space
	}
	if e.Sort, e.Articulations, e.Syllables, e.Tremolo = leaving, nil, nil, 0; leaving == score.Rest {
		e.Notes = []score.Note{{ID: id}}
	}
}

func (c *collator) takeMarks(m int) {
	edited := &c.Edited.Measures[m]
	for _, k := range c.marks[m] {
		d := k.difference
		if d.source = c.prefer(d); edited.Absent || c.Edited.Staves[d.staff].Absent {
			d.source = -1
		} else if cell := k.cells[d.source]; cell != nil {
			if own := k.cells[c.order[0]]; own != nil && d.groups[c.order[0]] == d.groups[d.source] {
				cell = own
			}
			edited.Controls = append(edited.Controls, *cell)
		}
	}
	for _, control := range c.textWith(m).Measures[m].Controls {
		if control.Name == "tempo" && control.Text == "" && !edited.Absent {
			edited.Controls = append(edited.Controls, control)
		}
	}
}

// settle mends what taking readings from several witnesses may have left at odds: the ends of
// ties and marks, and the accidentals that other notes now need or can do without.
func (c *collator) settle() {
	for m := range c.Edited.Measures {
		for s := range c.Edited.Measures[m].Staves {
			for l, layer := range c.Edited.Measures[m].Staves[s].Layers {
				c.Edited.Measures[m].Staves[s].Layers[l] = slices.DeleteFunc(layer, func(e score.Event) bool { return e.Sort == score.Space && e.Grace != "" })
			}
		}
		c.Edited.Measures[m].Retime()
	}
	index := c.Edited.Index()
	// held says whether a note is tied to. Half a tie that is so in the witness stays as it is.
	held := map[string]bool{}
	for w, text := range c.Texts {
		for from, to := range text.Ties() {
			start := index[from.ID]
			if base := c.bases[[2]int{start.Measure, start.Staff}]; start.Note != nil && start.Note.Tie && (base == w || !c.hasTie(base, from.ID) || c.bases[[2]int{to.Measure, to.Staff}] != base) {
				held[to.Note.ID] = true
			} else if _, known := held[to.Note.ID]; !known && c.bases[[2]int{to.Measure, to.Staff}] == w {
				held[to.Note.ID] = false
			}
		}
	}
	regular := map[*score.Note]bool{}
	for id, p := range index {
		if tied, known := held[id]; known && !silent(p.Event) && !c.tiedByEditor[id] {
			p.Note.Tied = tied
		}
		regular[p.Note] = p.Note.Regular() && !p.Note.Editorial
	}
	c.Edited.Imply(func(n *score.Note) {
		switch {
		case c.contextual[n.ID] && n.Accidental == "":
			n.Alter = n.Implied
		case !regular[n] || n.Regular():
		case n.Alter == n.Implied:
			n.Accidental = ""
		default:
			n.Accidental = score.AccidentalFor(n.Alter)
		}
	})
	for m := range c.Edited.Measures {
		for i := range c.Edited.Measures[m].Controls {
			control := &c.Edited.Measures[m].Controls[i]
			if c.settlePoint(&control.Start, index); control.Spans {
				c.settlePoint(&control.End, index)
			}
		}
	}
}

func (c *collator) hasTie(w int, id string) bool {
	n := c.units[id].cells[w].Note
	return n != nil && n.Tie
}

func (c *collator) settlePoint(p *score.Point, index map[string]score.Place) {
	if u := c.units[p.Note]; u != nil {
		if _, there := index[p.Note]; !there {
			p.Note = ""
			if places := c.inEdited(u.chord); len(places) > 0 {
				p.Note = places[len(places)-1].Note.ID
			}
		}
	}
	if place, there := index[p.Note]; there {
		p.Onset = place.Event.Onset
	}
	for c.Edited.Measures[p.Measure].Absent && p.Measure > 0 {
		p.Measure, p.Onset = p.Measure-1, score.Longest
	}
	p.Onset = min(p.Onset, c.Edited.Measures[p.Measure].Length())
}
