// Package collation collates encoded scores by aligning their trees: measures, then staves, then
// layers, then events and the notes of chords. From that it draws an edited text and an apparatus.
package collation

import (
	"slices"

	"variorum/edition"
	"variorum/internal/encoded/score"
)

// Witness is one text to collate. A modern one has no vote.
type Witness struct {
	ID     string
	Modern bool
	// Kin says that it is known to be the same piece as a witness before it.
	Kin   bool
	Score *score.Score
}

// Collation is a work's texts on one grid of measures and staves. A note has the same id in each
// text that has it.
type Collation struct {
	// Witnesses are ids, and Texts runs parallel to them.
	Witnesses []string
	Texts     []*score.Score
	Edited    *score.Score
	// Entries are in the order of the score.
	Entries []Entry
}

// Entry is one item of the apparatus.
type Entry struct {
	ID   string
	Kind edition.Variant
	// Measure and Staff are indexes, and Until that of the last measure concerned. Staff is -1 in an
	// entry for whole measures, and the beats are 0 in one that is not for a moment.
	Measure, Until, Staff int
	Beat, LastBeat        float64
	// Place cites the entry, such as "m. 12, upper staff, beat 3".
	Place string
	// Anchor names it in a decisions file, witness first.
	Anchor string
	// Notes are the ids of those that it is about.
	Notes []string
	// InNotes says that the notes themselves differ. Otherwise Marks has what the texts have beside them, if that does.
	InNotes bool
	Marks   []score.Control
	// Lemma is what the edited text has. An emendation has no witnesses.
	Lemma    Reading
	Readings []Reading
	// Chosen and Emended say that the lemma is the editor's decision, and Remarks are the editor's notes.
	Chosen, Emended bool
	Remarks         []string
}

// Reading is what some witnesses have at an [Entry].
type Reading struct {
	Value string
	// Witnesses are ids. Label stands in for them in a file's own apparatus, where a reading names none.
	Witnesses []string
	Label     string
	// Kind is empty in a lemma.
	Kind edition.Variant
}

// Editorial is the kind of an entry that has only an editor's note.
const Editorial edition.Variant = "editorial"

type collator struct {
	*Collation
	witnesses []Witness
	// follow is the witness that the edited text follows, or -1 for the majority.
	follow int
	// order lists the witnesses with the reference first, whose numbers the measures get.
	order            []int
	measures, staves grid
	// parts lists the staves of each instrument.
	parts [][]int

	ids   identifiers
	units map[string]*unit
	// renamed gives the ids of each witness's notes by those that it came with.
	renamed []map[string]string
	// chords and marks are by measure and part.
	chords [][][]*chord
	marks  [][]*mark
	// differences are by their first measure.
	differences   [][]*difference
	abbreviations []abbreviation
	// bases has the witness that each measure and staff of the edited text started as.
	bases map[[2]int]int
	// contextual has the notes that differ only by an accidental or a key signature before them.
	contextual map[string]bool
	// tiedByEditor has the notes at which an emendation ends a tie.
	tiedByEditor map[string]bool
	faults       edition.Faults
}

// Collate aligns the witnesses, which it leaves as they are. The edited text follows the one whose id
// is follow or else the majority, and then the decisions. Those that find no place are warnings.
// The error is a [*Strangers].
func Collate(witnesses []Witness, follow string, decisions []edition.Decision) (*Collation, edition.Faults, error) {
	c := &collator{
		Collation: &Collation{}, witnesses: witnesses, follow: slices.IndexFunc(witnesses, func(w Witness) bool { return w.ID == follow }),
		ids: identifiers{}, units: map[string]*unit{}, contextual: map[string]bool{}, tiedByEditor: map[string]bool{}, bases: map[[2]int]int{},
	}
	var err error
	if c.measures, err = alignMeasures(witnesses); err != nil {
		return nil, nil, err
	}
	c.staves = alignStaves(witnesses, c.measures)
	c.layOut()
	c.alignNotes()
	c.differences, c.marks = make([][]*difference, len(c.measures)), make([][]*mark, len(c.measures))
	c.compareStructure()
	for m := range c.measures {
		for p := range c.parts {
			c.compareNotes(m, c.chords[m][p])
			c.compareMarks(m, c.parts[p])
		}
	}
	rulings := c.place(decisions)
	c.choose(rulings)
	c.edit()
	c.intervene(rulings)
	c.abbreviate()
	c.settle()
	c.list()
	return c.Collation, c.faults, nil
}

// reference returns the witness that the edited text follows, or else the first of those whose
// measures are most nearly the majority's.
func (c *collator) reference() int {
	if c.follow >= 0 {
		return c.follow
	}
	agreed := make([]int, len(c.witnesses))
	for _, row := range c.measures {
		groups := make([]int, len(row))
		for w, at := range row {
			groups[w] = min(at+1, 1)
		}
		winner := c.vote(groups)
		for w := range row {
			if groups[w] == groups[winner] {
				agreed[w]++
			}
		}
	}
	return slices.Index(agreed, slices.Max(agreed))
}

func (c *collator) layOut() {
	c.order = []int{c.reference()}
	for w := range c.witnesses {
		if w != c.order[0] {
			c.order = append(c.order, w)
		}
	}
	numbers := labels(c.measures, c.witnesses, c.order[0])
	defs, groups := frame(c.witnesses, c.staves, c.order)
	for w, witness := range c.witnesses {
		c.Witnesses, c.Texts = append(c.Witnesses, witness.ID), append(c.Texts, c.lay(w, witness.Score, numbers, defs, groups))
		c.renamed = append(c.renamed, map[string]string{})
	}
	for s, def := range defs {
		if p := slices.IndexFunc(c.parts, func(staves []int) bool { return staves[0] == def.Part }); p >= 0 {
			c.parts[p] = append(c.parts[p], s)
		} else {
			c.parts = append(c.parts, []int{s})
		}
	}
}

func (c *collator) alignNotes() {
	c.chords = make([][][]*chord, len(c.measures))
	for m := range c.measures {
		for s := range c.staves {
			c.spellOut(m, s)
		}
		for _, staves := range c.parts {
			c.chords[m] = append(c.chords[m], c.unite(m, staves))
		}
	}
	for w, text := range c.Texts {
		for m := range text.Measures {
			for i := range text.Measures[m].Controls {
				mark := &text.Measures[m].Controls[i]
				mark.Start.Note, mark.End.Note = c.renamed[w][mark.Start.Note], c.renamed[w][mark.End.Note]
			}
		}
	}
}

// extant reports whether a witness has a measure and, unless staff is -1, a staff.
func (c *collator) extant(w, measure, staff int) bool {
	return c.measures[measure][w] >= 0 && (staff < 0 || c.staves[staff][w] >= 0)
}

// textWith returns the first text that has a measure.
func (c *collator) textWith(measure int) *score.Score {
	return c.Texts[c.order[slices.IndexFunc(c.order, func(w int) bool { return c.extant(w, measure, -1) })]]
}

// vote returns the first witness of the largest group. Modern witnesses count only among themselves.
func (c *collator) vote(groups []int) int {
	winner, most := -1, -1
	for w, group := range groups {
		votes := 0
		for other := range groups {
			if groups[other] == group && !c.witnesses[other].Modern {
				votes += 2
			}
		}
		if !c.witnesses[w].Modern {
			votes++
		}
		if group >= 0 && votes > most {
			winner, most = w, votes
		}
	}
	return winner
}
