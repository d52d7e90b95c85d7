package collation

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded/score"
)

// emendation is a ruling at the edited text's notes.
type emendation struct {
	ruling
	chord *chord
	// places are the notes that the ruling may mean.
	places []score.Place
}

func articulationsNamed(names string) ([]string, bool) {
	var found []string
	for name := range strings.SplitSeq(names, " and ") {
		for key, english := range score.Articulations {
			if english == name {
				found = append(found, key)
			}
		}
	}
	slices.Sort(found)
	return found, len(found) == strings.Count(names, " and ")+1
}

// kindOf says what an emendation is of, from its reading unless its place says so.
func kindOf(r ruling) edition.Variant {
	_, notPitch := edition.ParsePitch(r.Value)
	_, isValue := score.ParseValue(r.Value)
	_, isArticulation := articulationsNamed(r.Value)
	switch {
	case r.kind != "":
		return r.kind
	case r.Layer == edition.TextLayer:
		return score.Text
	case notPitch == nil || r.Value == "":
		return score.Pitch
	case isValue:
		return score.Rhythm
	case isArticulation:
		return score.Articulation
	case r.Value == "tie" || strings.HasPrefix(r.Value, "slur to "):
		return score.Slur
	case (&score.Control{Name: "dir", Text: r.Value}).Kind() == score.Dynamics:
		return score.Dynamics
	}
	return score.Ornament
}

func (c *collator) emend(r ruling) error {
	if r.staff < 0 || r.beat == 0 {
		return fmt.Errorf("an emendation needs a staff and a beat, such as m%s/s1/b1", c.witnesses[r.witness].Score.Measures[c.measures[r.measure][r.witness]].Label)
	}
	e := emendation{ruling: r}
	if r.Value == "" && r.kind != "" || r.Value == "" && r.Layer == edition.TextLayer {
		if e.kind = kindOf(r); c.strikeMarks(e.ruling) {
			return nil
		}
	}
	e.kind = kindOf(r)
	for _, ch := range c.chordsAt(r) {
		places := slices.DeleteFunc(c.inEdited(ch), func(p score.Place) bool { return r.pitch != nil && !r.names(c.units[p.Note.ID]) })
		if len(places) > 0 && (e.chord == nil || silent(e.places[0].Event) && !silent(places[0].Event)) {
			e.chord, e.places = ch, places
		} else if len(places) > 0 && !silent(places[0].Event) && places[0].Event.Grace == "" && (e.kind == score.Pitch || e.kind == score.Accidental) {
			e.places = append(e.places, places...)
		}
	}
	if e.chord == nil {
		return r.nothingThere()
	}
	event := e.places[0].Event
	value, isValue := score.ParseValue(r.Value)
	names, isArticulation := articulationsNamed(r.Value)
	switch {
	case e.kind == score.Pitch || e.kind == score.Accidental:
		return c.emendPitch(e)
	case e.kind == score.Rhythm && isValue:
		if event.Value, event.Counted = value, value; event.Sort == score.MeasureRest {
			event.Sort = score.Rest
		}
		c.emended(e, c.timeOf(e.chord, map[pair]bool{}), describe([]*score.Event{event}))
	case e.kind == score.Articulation && (isArticulation || r.Value == "") && !silent(event):
		takeMarkings(ofArticulation, c.inEdited(e.chord), []*score.Event{{Articulations: names}})
		c.emended(e, c.articulationOf(e.chord), cmp.Or(r.Value, "no articulation"))
	case e.kind == score.Slur && (r.Value == "tie" || r.Value == "") && !silent(event):
		return c.emendTie(e)
	case e.kind == score.Text && !c.wordsOf(e.chord).blank() && !silent(event):
		c.emendSyllable(e, event)
	default:
		return c.emendMark(e)
	}
	return nil
}

// emended enters an emendation at the difference that the apparatus has there, or else at the one given.
func (c *collator) emended(e emendation, d *difference, lemma string) {
	if i := slices.IndexFunc(c.differences[e.measure], func(other *difference) bool {
		return other.facet == d.facet && other.mark == d.mark && (d.mark != nil || slices.Equal(other.units, d.units))
	}); i >= 0 {
		d = c.differences[e.measure][i]
	} else {
		if !slices.ContainsFunc(d.groups, func(g int) bool { return g >= 0 }) { // all have a rest
			d.groups, d.value = c.group(func(w int) bool { return len(e.chord.events[w]) > 0 }, func(_, _ int) bool { return true }), func(int) string { return "rest" }
		}
		c.record(d).kind = e.kind
	}
	d.emendation, d.chosen = lemma, false
	d.remark(e.Note)
}

func (e emendation) one() (score.Place, error) {
	if len(e.places) == 1 {
		return e.places[0], nil
	}
	return score.Place{}, fmt.Errorf("several notes begin at %s; name the one that is meant, such as %[1]s/%s%d", e.Anchor.Measure, e.places[0].Note.Step, e.places[0].Note.Octave)
}

func (c *collator) emendPitch(e emendation) error {
	p, err := e.one()
	if err != nil {
		return err
	}
	u := c.units[p.Note.ID]
	d := c.pitchOf(u)
	if e.kind = score.Pitch; e.Value == "" {
		lemma := "no " + p.Note.Name()
		remove(p, score.Rest)
		c.emended(e, d, lemma)
		return nil
	}
	pitch, err := edition.ParsePitch(strings.ReplaceAll(e.Value, "♮", ""))
	if err != nil {
		return err
	}
	if p.Event.Sort == score.MeasureRest {
		var ok bool
		if p.Event.Value, ok = score.ValueOf(p.Event.Length); !ok {
			return fmt.Errorf("no one note fills the measure at %s; emend its value first", e.Anchor.Measure)
		}
		p.Event.Counted = p.Event.Value
	}
	lemma := pitch.String()
	if !silent(p.Event) && pitch.Diatonic() == p.Note.Diatonic() {
		if e.kind = score.Accidental; pitch.Alter == 0 {
			lemma = fmt.Sprintf("%s♮%d", pitch.Step, pitch.Octave)
		}
	}
	// Made regular, the note gets an accidental when the text is settled if it needs one.
	p.Event.Sort, p.Note.Pitch, p.Note.Implied, p.Note.Accidental, p.Note.Editorial = score.Sound, pitch, pitch.Alter, "", false
	delete(c.contextual, u.id)
	p.Event.SortNotes()
	c.emended(e, d, lemma)
	return nil
}

func (c *collator) emendTie(e emendation) error {
	p, err := e.one()
	if err != nil {
		return err
	}
	if e.Value == "" {
		p.Note.Tie = false
		c.emended(e, c.tieOf(c.units[p.Note.ID]), "no tie from "+p.Note.Name())
		return nil
	}
	for m := p.Measure; m < min(p.Measure+2, len(c.measures)); m++ {
		for next := range c.Edited.NotesOf(m, p.Staff) {
			follows := m == p.Measure && next.Event.Onset == p.Event.Onset+p.Event.Length && next.Event != p.Event ||
				m > p.Measure && next.Event.Onset == 0 && p.Event.Onset+p.Event.Length >= c.Edited.Measures[p.Measure].Length()
			if follows && next.Note.Pitch == p.Note.Pitch {
				p.Note.Tie, next.Note.Tied, c.tiedByEditor[next.Note.ID] = true, true, true
				c.emended(e, c.tieOf(c.units[p.Note.ID]), "tie from "+p.Note.Name())
				return nil
			}
		}
	}
	return fmt.Errorf("no %s follows the one at %s, so it cannot be tied", p.Note.Name(), e.Anchor.Measure)
}

func (c *collator) emendSyllable(e emendation, event *score.Event) {
	lemma, first, others := "no words", score.Syllable{Verse: 1}, []score.Syllable(nil)
	if len(event.Syllables) > 0 {
		first, others = event.Syllables[0], event.Syllables[1:]
	}
	if event.Syllables = others; e.Value != "" {
		first.Text, first.Hyphen = strings.Trim(e.Value, "-"), first.Hyphen || strings.HasSuffix(e.Value, "-")
		event.Syllables, lemma = append([]score.Syllable{first}, others...), "“"+first.String()+"”"
	}
	c.emended(e, c.wordsOf(e.chord), lemma)
}

// printed returns the index of the edited text's control that a mark gave it, or -1.
func (c *collator) printed(k *mark) int {
	return slices.IndexFunc(c.Edited.Measures[k.first.Start.Measure].Controls, func(control score.Control) bool {
		return slices.ContainsFunc(k.cells, func(cell *score.Control) bool { return cell != nil && *cell == control })
	})
}

// strikeMarks leaves out the marks of a kind that begin at a place, and reports whether there were any.
func (c *collator) strikeMarks(r ruling) (struck bool) {
	controls := &c.Edited.Measures[r.measure].Controls
	for _, k := range c.marks[r.measure] {
		if at := c.printed(k); at >= 0 && c.covers(r, k.difference) {
			c.emended(emendation{ruling: r}, k.difference, "no "+k.first.Noun())
			*controls, struck, r.Note = slices.Delete(*controls, at, at+1), true, ""
		}
	}
	return struck
}

// emendMark puts a mark in the place of one of its family, or adds it.
func (c *collator) emendMark(e emendation) error {
	top := e.places[len(e.places)-1]
	added := score.Control{Staff: top.Staff, Start: score.Point{Measure: e.measure, Onset: top.Event.Onset}}
	switch end, isSlur := strings.CutPrefix(e.Value, "slur to "); {
	case isSlur:
		to := e.ruling
		if to.pitch = nil; c.locate(&to, end) != nil {
			return fmt.Errorf("%q is not where a slur can end; write it such as \"slur to m13/b1\"", end)
		}
		to.staff = cmp.Or(to.staff+1, e.staff+1) - 1
		chords := c.chordsAt(to)
		if len(chords) == 0 || to.measure < e.measure || to.measure == e.measure && to.beat <= e.beat {
			return fmt.Errorf("no later note begins at %s, so the slur cannot end there", end)
		}
		added.Name, added.Spans, added.Start.Note = "slur", true, top.Note.ID
		added.End = score.Point{Measure: to.measure, Onset: chords[0].first().Event.Onset, Note: chords[0].units[0].id}
	case slices.Contains([]string{"trill", "mordent", "turn", "fermata"}, e.Value) && e.Layer != edition.TextLayer:
		added.Name, added.Start.Note, added.Form = e.Value, top.Note.ID, map[string]string{"mordent": "lower", "turn": "upper"}[e.Value]
		e.kind = added.Kind()
	case e.Value == "":
		return fmt.Errorf("the edited text has no %s at %s to leave out; copy the place from the apparatus", e.kind, e.Anchor.Measure)
	case e.kind == score.Dynamics || e.kind == score.Text || e.kind == score.Fingering:
		added.Name, added.Text = map[edition.Variant]string{score.Dynamics: "dynam", score.Text: "dir", score.Fingering: "fing"}[e.kind], e.Value
	default:
		return fmt.Errorf(`%q is not a reading; write a pitch (F#4), a value ("dotted quarter"), an articulation (staccato), a dynamic (pp), an ornament (trill), tie, "slur to m13/b1", or _ for nothing`, e.Value)
	}
	controls := &c.Edited.Measures[e.measure].Controls
	at := slices.IndexFunc(c.marks[e.measure], func(k *mark) bool { return Family(k.first) == Family(&added) && c.covers(e.ruling, k.difference) })
	var k *mark
	if at >= 0 {
		k = c.marks[e.measure][at]
		if old := c.printed(k); old >= 0 {
			added.Place = (*controls)[old].Place
			*controls = slices.Delete(*controls, old, old+1)
		}
	} else {
		k = &mark{cells: make([]*score.Control, len(c.Texts)), first: &added}
		k.difference = c.markOf(k)
		k.difference.chords, k.difference.units = []*chord{e.chord}, e.chord.units
		c.marks[e.measure] = append(c.marks[e.measure], k)
	}
	if k.emended != nil {
		*controls = slices.DeleteFunc(*controls, func(control score.Control) bool { return control == *k.emended })
	}
	k.emended, *controls = &added, append(*controls, added)
	c.emended(e, k.difference, c.Edited.Describe(&added))
	return nil
}
