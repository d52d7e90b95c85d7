package collation

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded/score"
)

// ruling is a decision with its place on the collation's grid.
type ruling struct {
	edition.Decision
	witness, measure int
	// staff is -1, and beat 0, if the decision names none.
	staff int
	beat  float64
	// kind and pitch narrow the place, if they are given.
	kind  edition.Variant
	pitch *edition.Pitch
}

var (
	staffPart = regexp.MustCompile(`^s(\d{1,3})$`)
	beatPart  = regexp.MustCompile(`^b(\d{1,5}(?:\.\d{1,6})?)$`)
	fractions = strings.NewReplacer("½", ".5", "¼", ".25", "¾", ".75", "⅓", ".333", "⅔", ".667", "⅛", ".125", "⅜", ".375", "⅝", ".625", "⅞", ".875", "⅙", ".167", "⅚", ".833", ",", ".")
)

// place finds each decision's measure and staff, which it names by its witness's own numbers.
func (c *collator) place(decisions []edition.Decision) []ruling {
	var rulings []ruling
	for _, d := range decisions {
		r := ruling{Decision: d, witness: slices.Index(c.Witnesses, d.Anchor.Witness)}
		if r.witness < 0 {
			c.faults.Warn(d.Origin, "%s has no encoding of this work; name one of %s", d.Anchor.Witness, strings.Join(c.Witnesses, ", "))
		} else if err := c.locate(&r, d.Anchor.Measure); err != nil {
			c.faults.Warn(d.Origin, "%v", err)
		} else {
			rulings = append(rulings, r)
		}
	}
	return rulings
}

func (c *collator) locate(r *ruling, place string) error {
	const example = "such as m12/s1/b3 for measure 12, first staff, third beat"
	if !strings.HasPrefix(place, "m") {
		return errors.New("this work is an encoded score; give a place " + example)
	}
	source, parts := c.witnesses[r.witness].Score, strings.Split(place[1:], "/")
	at := slices.IndexFunc(source.Measures, func(m score.Measure) bool { return m.Label == parts[0] })
	if at < 0 {
		return fmt.Errorf("%s has no measure %s; its measures run from %s to %s", r.Anchor.Witness, parts[0], source.Measures[0].Label, source.Measures[len(source.Measures)-1].Label)
	}
	r.measure, r.staff = c.measures.rowsOf(r.witness)[at], -1
	for _, part := range parts[1:] {
		pitch, notPitch := edition.ParsePitch(part)
		if m := staffPart.FindStringSubmatch(part); m != nil {
			n, _ := strconv.Atoi(m[1]) // the pattern has checked it
			if n < 1 || n > len(source.Staves) {
				return fmt.Errorf("%s has no staff %d; count from the top, from 1 to %d", r.Anchor.Witness, n, len(source.Staves))
			}
			r.staff = c.staves.rowsOf(r.witness)[n-1]
		} else if m := beatPart.FindStringSubmatch(fractions.Replace(part)); m != nil {
			r.beat, _ = strconv.ParseFloat(m[1], 64) // likewise
		} else if slices.Contains(score.Kinds, edition.Variant(part)) {
			r.kind = edition.Variant(part)
		} else if notPitch == nil {
			r.pitch = &pitch
		} else {
			return fmt.Errorf("%q is not a staff, a beat, a kind of variant or a pitch; give a place %s", part, example)
		}
	}
	if r.staff < 0 && len(c.staves) == 1 && r.beat > 0 {
		r.staff = 0
	}
	return nil
}

const beatSlack = 0.011

func (c *collator) covers(r ruling, d *difference) bool {
	pitches := []edition.Variant{score.Pitch, score.Accidental}
	switch {
	case r.kind != "" && r.kind != d.kind && (!slices.Contains(pitches, r.kind) || !slices.Contains(pitches, d.kind)):
		return false
	case r.kind == "" && (d.kind == score.Text) != (r.Layer == edition.TextLayer):
		return false
	case d.facet == ofStaff:
		return r.kind == score.Structure && r.staff == d.staff
	case r.measure < d.measure || r.measure > d.until:
		return false
	case d.staff < 0:
		return r.staff < 0 && r.beat == 0
	case r.staff >= 0 && !c.serves(d, r.staff):
		return false
	case r.pitch != nil && !slices.ContainsFunc(d.units, r.names):
		return false
	}
	for _, w := range []int{r.witness, c.order[0]} {
		if first, last := c.beats(d, w); r.beat == 0 || first-beatSlack < r.beat && r.beat < last+beatSlack {
			return true
		}
	}
	return false
}

// serves reports whether a difference is on a staff, or of a mark that serves the whole instrument.
func (c *collator) serves(d *difference, staff int) bool {
	defs := c.Texts[0].Staves
	return d.staff == staff || d.mark != nil && d.mark.first.Start.Note == "" && defs[d.staff].Part == defs[staff].Part
}

func (r ruling) names(u *unit) bool {
	return slices.ContainsFunc(u.cells, func(p score.Place) bool {
		return p.Note != nil && p.Note.Step != "" && p.Note.Diatonic() == r.pitch.Diatonic()
	})
}

func (c *collator) covered(r ruling) []*difference {
	var found []*difference
	for _, differences := range c.differences[:r.measure+1] {
		for _, d := range differences {
			if c.covers(r, d) {
				found = append(found, d)
			}
		}
	}
	return found
}

func (d *difference) remark(note string) {
	if note != "" {
		d.remarks = append(d.remarks, note)
	}
}

// choose marks the readings that the editor has chosen.
func (c *collator) choose(rulings []ruling) {
	for _, r := range rulings {
		if r.Action != edition.Choose {
			continue
		}
		w := slices.Index(c.Witnesses, r.Value)
		if w < 0 {
			c.faults.Warn(r.Origin, "%s has no encoding of this work; choose one of %s", r.Value, strings.Join(c.Witnesses, ", "))
			continue
		}
		found := slices.DeleteFunc(c.covered(r), func(d *difference) bool { return d.groups[w] < 0 })
		if len(found) == 0 {
			c.faults.Warn(r.Origin, "%s has no reading of its own in the %s at %s; copy the place from the apparatus", r.Value, r.Layer, r.Anchor.Measure)
			continue
		}
		for _, d := range found {
			d.source, d.chosen, d.chosenAt = w, true, r.Origin
		}
		found[0].remark(r.Note)
	}
}

// intervene makes the emendations, and then adds the notes.
func (c *collator) intervene(rulings []ruling) {
	for _, action := range []edition.Action{edition.Emend, edition.Annotate} {
		for _, r := range rulings {
			var err error
			if r.Action == action && action == edition.Emend {
				err = c.emend(r)
			} else if r.Action == action {
				err = c.annotate(r)
			}
			if err != nil {
				c.faults.Warn(r.Origin, "%v", err)
			}
		}
	}
}

// chordsAt returns those that begin at a ruling's place, with grace notes last.
func (c *collator) chordsAt(r ruling) []*chord {
	var found []*chord
	for _, ch := range slices.Concat(c.chords[r.measure]...) {
		for _, u := range ch.units {
			cell := u.cells[r.witness]
			if cell.Note != nil && (r.staff < 0 || cell.Staff == r.staff) && (r.pitch == nil || r.names(u)) && !slices.Contains(found, ch) &&
				math.Abs(c.textWith(r.measure).Beat(r.measure, cell.Event.Onset)-r.beat) < beatSlack {
				found = append(found, ch)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b *chord) int { return int(min(b.first().Event.Length, 1) - min(a.first().Event.Length, 1)) })
	return found
}

func (r ruling) nothingThere() error {
	return fmt.Errorf("%s has no note or rest that begins at %s; give the staff and the beat on which one does", r.Anchor.Witness, r.Anchor.Measure)
}

func (c *collator) annotate(r ruling) error {
	if found := c.covered(r); len(found) > 0 && (r.beat > 0 || r.kind != "") {
		found[0].remark(r.Note)
		return nil
	}
	d := &difference{facet: ofNothing, kind: Editorial, measure: r.measure, staff: r.staff, value: func(int) string { return "" }}
	if r.beat > 0 {
		chords := c.chordsAt(r)
		if len(chords) == 0 {
			return r.nothingThere()
		}
		d = c.about(chords[0], ofNothing, Editorial, chords[0].units...)
		d.value = func(int) string { return describe(chords[0].events[r.witness]) }
	}
	d.groups = c.group(func(w int) bool { return w == r.witness }, nil)
	c.record(d).remark(r.Note)
	d.source = r.witness
	return nil
}
