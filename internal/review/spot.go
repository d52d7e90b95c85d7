package review

import (
	"cmp"
	"slices"

	"variorum/edition"
)

// spot names one witness's sign, or the gap where it has none.
type spot struct {
	Work    string        `json:"work"`
	Witness string        `json:"witness"`
	Layer   edition.Layer `json:"layer"`
	// Place is the sign's, if it has one. It counts before Column, whose id a corrected syllable
	// can change.
	Place  string `json:"place"`
	Column string `json:"column"`
}

// cursor is a spot as found in the collation.
type cursor struct {
	work    *edition.Work
	passage *edition.Passage
	column  int
	witness int
	layer   edition.Layer
}

var layers = []edition.Layer{edition.MusicLayer, edition.TextLayer}

func (c cursor) token() *edition.Token { return c.passage.Columns[c.column].Cells[c.witness] }
func (c cursor) sign() *edition.Sign   { return c.token().Sign(c.layer) }
func (c cursor) witnessID() string     { return c.work.Collation.Witnesses[c.witness] }

func (c cursor) spot() spot {
	s := spot{Work: c.work.ID, Witness: c.witnessID(), Layer: c.layer, Column: c.passage.Columns[c.column].ID}
	if sign := c.sign(); sign != nil && sign.Page != "" {
		s.Place = sign.Spell()
	}
	return s
}

// entry returns the item of the apparatus that covers the spot, or nil.
func (c cursor) entry() *edition.Entry {
	for i, entry := range c.passage.Apparatus {
		if entry.Layer == c.layer && entry.From <= c.column && c.column < entry.To {
			return &c.passage.Apparatus[i]
		}
	}
	return nil
}

// walk visits each layer of each cell of the works, until visit returns false.
func walk(works []*edition.Work, visit func(cursor) bool) {
	for _, work := range works {
		if work.Collation == nil {
			continue
		}
		for p := range work.Collation.Passages {
			passage := &work.Collation.Passages[p]
			for column := range passage.Columns {
				for witness := range work.Collation.Witnesses {
					for _, layer := range layers {
						if !visit(cursor{work, passage, column, witness, layer}) {
							return
						}
					}
				}
			}
		}
	}
}

func first(works []*edition.Work, fits func(cursor) bool) (found cursor, ok bool) {
	walk(works, func(c cursor) bool {
		found, ok = c, fits(c)
		return !ok
	})
	return found, ok
}

// locate finds a spot. A sign that was just added has no work yet, and is sought in all.
func locate(ed *edition.Edition, s spot) (cursor, error) {
	works := slices.DeleteFunc(slices.Clone(ed.Works), func(w *edition.Work) bool { return w.ID != cmp.Or(s.Work, w.ID) })
	ours := func(c cursor) bool { return c.layer == s.Layer && c.witnessID() == s.Witness }
	if place, err := edition.ParsePlace(s.Place); err == nil {
		if c, ok := first(works, func(c cursor) bool { return ours(c) && c.sign() != nil && c.sign().Place == place }); ok {
			return c, nil
		}
	}
	if c, ok := first(works, func(c cursor) bool { return ours(c) && c.passage.Columns[c.column].ID == s.Column }); ok {
		return c, nil
	}
	return cursor{}, missing("This sign is no longer in the edition.")
}
