package collation

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded/score"
)

// facet says what a difference is a difference of, and so how the edited text takes a reading.
type facet int

const (
	ofMeasures facet = iota
	ofStaff
	ofSignature // or of a bar line: something that a measure has
	// ofTime is a difference in which events there are, or in their values. A staff's measure takes
	// all of these from one witness, so that it adds up.
	ofTime
	ofPitch
	ofTie
	ofArticulation
	ofWords
	ofMark
	ofNothing // an editor's note
)

// difference is a place where the witnesses may differ.
type difference struct {
	facet facet
	kind  edition.Variant
	// staff is -1 for whole measures.
	measure, until, staff int
	// groups has, for each witness, the first that reads as it does; or -1 if it has no say.
	groups []int
	// value says what a witness has. It is asked only of those in a group.
	value func(w int) string

	chords []*chord
	units  []*unit
	mark   *mark
	// take copies a signature from one measure to another.
	take func(to, from *score.Measure)

	// source is the witness whose reading the edited text has, or -1.
	source     int
	chosen     bool
	chosenAt   edition.Location
	emendation string
	remarks    []string
}

// group sorts the witnesses that have a say by whether they read alike.
func (c *collator) group(has func(w int) bool, same func(a, b int) bool) []int {
	groups := slices.Repeat([]int{-1}, len(c.Texts))
	for w := range groups {
		if !has(w) {
			continue
		}
		groups[w] = w
		for other := range w {
			if groups[other] == other && same(other, w) {
				groups[w] = other
				break
			}
		}
	}
	return groups
}

func (d *difference) varies() bool {
	first := slices.IndexFunc(d.groups, func(g int) bool { return g >= 0 })
	return slices.ContainsFunc(d.groups, func(g int) bool { return g >= 0 && g != first })
}

func (c *collator) record(d *difference) *difference {
	d.until, d.source = max(d.until, d.measure), -1
	c.differences[d.measure] = append(c.differences[d.measure], d)
	return d
}

// compareStructure finds the measures and staves that some witnesses lack, and the signatures,
// repeats and endings in which they differ. One that lasts for several measures is one difference.
func (c *collator) compareStructure() {
	for s, row := range c.staves {
		d := &difference{facet: ofStaff, kind: score.Structure, staff: s, value: func(w int) string {
			return map[bool]string{true: "the staff", false: "no such staff"}[row[w] >= 0]
		}}
		if d.groups = c.group(func(int) bool { return true }, func(a, b int) bool { return (row[a] < 0) == (row[b] < 0) }); d.varies() {
			c.record(d)
		}
	}
	var open *difference
	for m, row := range c.measures {
		d := &difference{facet: ofMeasures, kind: score.Structure, measure: m, staff: -1}
		d.groups = c.group(func(int) bool { return true }, func(a, b int) bool { return (row[a] < 0) == (row[b] < 0) })
		d.value = func(w int) string {
			switch n := d.until - d.measure + 1; {
			case row[w] < 0:
				return map[bool]string{true: "no such measure", false: "no such measures"}[n == 1]
			case n == 1:
				return "one measure"
			default:
				return strconv.Itoa(n) + " measures"
			}
		}
		switch {
		case !d.varies():
			open = nil
		case open != nil && slices.Equal(open.groups, d.groups) && (row[0] < 0) == (c.measures[m-1][0] < 0):
			open.until = m
		default:
			open = c.record(d)
		}
	}
	sign := func(has bool, name string) string { return map[bool]string{false: "no "}[has] + name }
	c.compareSignature(score.Rhythm, true, func(m, w int) string { return c.Texts[w].Measures[m].Meter.String() },
		func(to, from *score.Measure) { to.Meter = from.Meter })
	c.compareSignature(score.Accidental, true, c.keys, func(to, from *score.Measure) {
		for s := range to.Staves {
			if from.Staves[s].Clef.Shape != "" { // it has the staff
				to.Staves[s].Key = from.Staves[s].Key
			}
		}
	})
	c.compareSignature(score.Structure, false, func(m, w int) string { return sign(c.Texts[w].Measures[m].Left == "rptstart", "start of a repeat") },
		func(to, from *score.Measure) { to.Left = from.Left })
	c.compareSignature(score.Structure, false, func(m, w int) string { return sign(c.Texts[w].Measures[m].Right == "rptend", "end of a repeat") },
		func(to, from *score.Measure) { to.Right = from.Right })
	c.compareSignature(score.Structure, true, func(m, w int) string {
		ending := c.Texts[w].Measures[m].Ending
		return strings.TrimSpace(sign(ending != "", "ending ") + ending)
	}, func(to, from *score.Measure) { to.Ending = from.Ending })
}

// keys names a witness's key signatures on the staves where the witnesses differ in them.
func (c *collator) keys(m, w int) string {
	var names []string
	for s := range c.staves {
		key := c.Texts[w].Measures[m].Staves[s].Key
		for other, text := range c.Texts {
			if c.extant(w, m, s) && c.extant(other, m, s) && text.Measures[m].Staves[s].Key != key && !slices.Contains(names, score.KeyName(key)) {
				names = append(names, score.KeyName(key))
			}
		}
	}
	return strings.Join(names, " and ")
}

func (c *collator) compareSignature(kind edition.Variant, lasts bool, name func(m, w int) string, take func(to, from *score.Measure)) {
	var open *difference
	for m := range c.measures {
		d := &difference{facet: ofSignature, kind: kind, measure: m, staff: -1, take: take, value: func(w int) string { return name(m, w) }}
		has := func(w int) bool { return c.extant(w, m, -1) && name(m, w) != "" }
		d.groups = c.group(has, func(a, b int) bool { return name(m, a) == name(m, b) })
		goesOn := open != nil && lasts
		for w := range c.Texts {
			goesOn = goesOn && (!c.extant(w, m, -1) || open.groups[w] >= 0 && name(m, w) == open.value(w) || open.groups[w] < 0 && !has(w))
		}
		if goesOn {
			open.until = m
		} else if open = nil; d.varies() {
			open = c.record(d)
		}
	}
}

// compareNotes goes through an instrument's measure. Neighbouring chords in which the same
// witnesses differ in the same way are one difference.
func (c *collator) compareNotes(m int, chords []*chord) {
	type track struct {
		facet        facet
		staff, layer int
	}
	runs := map[track]*difference{}
	disturbed := map[pair]bool{}
	for _, ch := range chords {
		for _, d := range []*difference{c.timeOf(ch, disturbed), c.articulationOf(ch), c.wordsOf(ch)} {
			on := track{d.facet, d.staff, ch.first().Layer}
			switch run := runs[on]; {
			case !d.varies() && (d.facet == ofWords && d.blank() || d.facet == ofArticulation && silent(ch.first().Event)):
			case !d.varies():
				delete(runs, on)
			case run != nil && slices.Equal(run.groups, d.groups) && (d.facet != ofArticulation || run.sameValues(d)):
				if run.chords, run.units = append(run.chords, ch), append(run.units, ch.units...); run.kind != d.kind {
					run.kind = score.Rhythm
				}
			default:
				d.measure, runs[on] = m, d
				c.record(d)
			}
		}
		for _, of := range []func(*unit) *difference{c.pitchOf, c.tieOf} {
			var found []*difference
			for _, u := range ch.units {
				d := of(u)
				if !d.varies() {
					continue
				}
				if i := slices.IndexFunc(found, func(other *difference) bool { return other.kind == d.kind && slices.Equal(other.groups, d.groups) }); i >= 0 {
					found[i].units = append(found[i].units, u)
				} else {
					found = append(found, c.record(d))
				}
			}
		}
	}
}

func (d *difference) sameValues(other *difference) bool {
	for w, group := range d.groups {
		if group == w && articulations(d.chords[0].events[w]) != articulations(other.chords[0].events[w]) {
			return false
		}
	}
	return true
}

// blank reports whether no witness has words here.
func (d *difference) blank() bool {
	return !slices.ContainsFunc(d.chords[0].events, func(events []*score.Event) bool { return len(syllables(events)) > 0 })
}

func (c *collator) about(ch *chord, of facet, kind edition.Variant, units ...*unit) *difference {
	first := units[0].first
	return &difference{facet: of, kind: kind, measure: first.Measure, staff: first.Staff, chords: []*chord{ch}, units: slices.Clone(units)}
}

// timeOf compares whether a chord is there, and how long it is. A note that comes at another time
// is a difference only if nothing before it has disturbed the two witnesses' step.
func (c *collator) timeOf(ch *chord, disturbed map[pair]bool) *difference {
	d := c.about(ch, ofTime, score.Rhythm, ch.units...)
	moved, valued := false, false
	same := func(a, b int) bool {
		alike, late := (len(ch.events[a]) == 0) == (len(ch.events[b]) == 0), false
		for _, u := range ch.units {
			if x, y := u.cells[a], u.cells[b]; x.Note != nil && y.Note != nil {
				equal := sameValue(x.Event.For(x.Note), y.Event.For(y.Note))
				valued = valued || !equal
				alike = alike && equal && silent(x.Event) == silent(y.Event)
				late = late || x.Event.Onset != y.Event.Onset && !disturbed[pair{a, b}]
				disturbed[pair{a, b}] = disturbed[pair{a, b}] || x.Event.Length != y.Event.Length
			}
		}
		if alike && late {
			alike, moved = false, true
		}
		disturbed[pair{a, b}] = disturbed[pair{a, b}] || !alike
		return alike
	}
	for a := range c.Texts {
		for b := a + 1; b < len(c.Texts); b++ {
			if len(ch.events[a]) != len(ch.events[b]) && min(len(ch.events[a]), len(ch.events[b])) == 0 {
				disturbed[pair{a, b}] = true
			}
		}
	}
	d.groups = c.group(func(w int) bool { return c.extant(w, d.measure, d.staff) }, same)
	sounds := slices.ContainsFunc(slices.Concat(ch.events...), func(e *score.Event) bool { return !silent(e) })
	if ch.first().Event.Grace != "" && !valued {
		d.kind = score.Ornament
	} else if sounds && !valued && !moved {
		d.kind = score.Pitch // a note against a rest, or against nothing
	}
	d.value = func(w int) string {
		var events []*score.Event
		for _, ch := range d.chords {
			events = append(events, ch.events[w]...)
		}
		slices.SortStableFunc(events, func(a, b *score.Event) int { return cmp.Compare(a.Onset, b.Onset) })
		if len(events) == 0 {
			return "nothing"
		} else if moved {
			return describe(events) + " on " + c.Texts[w].Moment(score.Point{Measure: d.measure, Onset: events[0].Onset}, d.measure)
		}
		return describe(events)
	}
	return d
}

// describe lists events, and counts those that repeat.
func describe(events []*score.Event) string {
	var names []string
	last, times := "", 0
	for _, e := range events {
		var notes []*score.Note
		for i := range e.Notes {
			notes = append(notes, &e.Notes[i])
		}
		if name := e.Describe(notes...); name == last {
			times++
			names[len(names)-1] = strconv.Itoa(times) + " × " + name
		} else {
			last, times, names = name, 1, append(names, name)
		}
	}
	return strings.Join(names, ", ")
}

// sounds reports whether a witness has the chord, and has notes for it.
func (ch *chord) sounds(w int) bool {
	return slices.ContainsFunc(ch.events[w], func(e *score.Event) bool { return !silent(e) })
}

// samePitch passes over what only follows from an accidental or a key signature before the note.
func samePitch(a, b *score.Note) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case a.Diatonic() != b.Diatonic():
		return false
	case a.Alter != b.Alter:
		return contextual(a) && contextual(b)
	}
	return a.Written() == b.Written() || (a.Regular() || a.Courtesy) && (b.Regular() || b.Courtesy)
}

func contextual(n *score.Note) bool { return n.Accidental == "" && n.Alter == n.Implied }

func (c *collator) pitchOf(u *unit) *difference {
	d := c.about(u.chord, ofPitch, score.Accidental, u)
	note := func(u *unit, w int) *score.Note {
		if cell := u.cells[w]; cell.Note != nil && !silent(cell.Event) {
			return cell.Note
		}
		return nil
	}
	d.groups = c.group(u.chord.sounds, func(a, b int) bool {
		x, y := note(u, a), note(u, b)
		if !sameStep(x, y) {
			d.kind = score.Pitch
		} else if x != nil && x.Alter != y.Alter && samePitch(x, y) {
			c.contextual[u.id] = true
		}
		return samePitch(x, y)
	})
	d.value = func(w int) string {
		var names, lacking []string
		for _, u := range slices.SortedStableFunc(slices.Values(d.units), func(a, b *unit) int { return a.first.Note.Diatonic() - b.first.Note.Diatonic() }) {
			if n := note(u, w); n != nil {
				names = append(names, c.spell(u, n))
			} else if other := slices.IndexFunc(u.cells, func(p score.Place) bool { return p.Note != nil && p.Note.Step != "" }); other >= 0 {
				lacking = append(lacking, u.cells[other].Note.Name())
			}
		}
		if len(names) == 0 {
			return "no " + strings.Join(lacking, "+")
		}
		return strings.Join(names, "+")
	}
	return d
}

// sameStep reports whether two notes differ in their accidentals at most, or are one sound spelled in two ways.
func sameStep(a, b *score.Note) bool {
	return a == b || a != nil && b != nil && (a.Diatonic() == b.Diatonic() || a.MIDI() == b.MIDI())
}

// spell names a note, and says how it is written if another witness writes the same pitch otherwise.
func (c *collator) spell(u *unit, n *score.Note) string {
	name := n.Name()
	for _, cell := range u.cells {
		switch other := cell.Note; {
		case other == nil || other.Diatonic() != n.Diatonic():
		case other.Alter != n.Alter && n.Alter == 0:
			name = n.Step + "♮" + strconv.Itoa(n.Octave)
		case other.Alter == n.Alter && !samePitch(n, other) && !n.Written():
			return name + " without an accidental"
		case other.Alter == n.Alter && !samePitch(n, other) && !n.Regular():
			return name + " with a cautionary accidental"
		case other.Alter == n.Alter && !samePitch(n, other):
			return name + " with its accidental"
		}
	}
	return name
}

func (c *collator) tieOf(u *unit) *difference {
	d := c.about(u.chord, ofTie, score.Slur, u)
	d.groups = c.group(func(w int) bool { return u.cells[w].Note != nil && !silent(u.cells[w].Event) },
		func(a, b int) bool { return u.cells[a].Note.Tie == u.cells[b].Note.Tie })
	d.value = func(w int) string {
		var tied, untied []string
		for _, u := range d.units {
			if n := u.cells[w].Note; n.Tie {
				tied = append(tied, n.Name())
			} else {
				untied = append(untied, n.Name())
			}
		}
		if len(tied) == 0 {
			return "no tie from " + strings.Join(untied, "+")
		}
		return "tie from " + strings.Join(tied, "+")
	}
	return d
}

// articulations is what events must share to agree. A dot and a stroke are the signs that other
// files call staccato and staccatissimo.
func articulations(events []*score.Event) string {
	var names []string
	for _, e := range events {
		for _, a := range e.Articulations {
			names = append(names, cmp.Or(map[string]string{"dot": "stacc", "stroke": "stacciss"}[a], a))
		}
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), " ")
}

func (c *collator) articulationOf(ch *chord) *difference {
	d := c.about(ch, ofArticulation, score.Articulation, ch.units...)
	d.groups = c.group(ch.sounds, func(a, b int) bool { return articulations(ch.events[a]) == articulations(ch.events[b]) })
	name := func(w int) string {
		var joint score.Event
		for _, e := range ch.events[w] {
			joint.Articulations = append(joint.Articulations, e.Articulations...)
		}
		slices.Sort(joint.Articulations)
		joint.Articulations = slices.Compact(joint.Articulations)
		return joint.Articulation()
	}
	d.value = func(w int) string {
		if name(w) != "" {
			return name(w)
		}
		return "no " + d.lacked(name, "articulation")
	}
	return d
}

// lacked names what the other witnesses have, if they all have the same.
func (d *difference) lacked(name func(w int) string, otherwise string) string {
	var names []string
	for w, group := range d.groups {
		if group == w && name(w) != "" && !slices.ContainsFunc(names, func(other string) bool { return Bare(other) == Bare(name(w)) }) {
			names = append(names, name(w))
		}
	}
	if len(names) == 1 {
		return names[0]
	}
	return otherwise
}

func syllables(events []*score.Event) []score.Syllable {
	var all []score.Syllable
	for _, e := range events {
		all = append(all, e.Syllables...)
	}
	return all
}

func (c *collator) wordsOf(ch *chord) *difference {
	d := c.about(ch, ofWords, score.Text, ch.units...)
	sung := func(w int) []string {
		var words []string
		for _, s := range syllables(ch.events[w]) {
			if bare := Bare(s.Text); bare != "" {
				words = append(words, bare)
			}
		}
		return words
	}
	d.groups = c.group(ch.sounds, func(a, b int) bool { return slices.Equal(sung(a), sung(b)) })
	d.value = func(w int) string {
		var verses []string
		for _, ch := range d.chords {
			for i, s := range syllables(ch.events[w]) {
				if i == len(verses) {
					verses = append(verses, "")
				}
				if s.Within = s.Within && verses[i] == ""; verses[i] != "" && !strings.HasSuffix(verses[i], "-") {
					verses[i] += " "
				}
				verses[i] += s.String()
			}
		}
		if len(verses) == 0 {
			return "no words"
		}
		return "“" + strings.Join(verses, "” / “") + "”"
	}
	return d
}
