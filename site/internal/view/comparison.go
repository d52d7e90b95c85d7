package view

import (
	"slices"

	"variorum/edition"
)

// Comparison is a work's witnesses side by side.
type Comparison struct {
	// Kinds are those that occur.
	Kinds    []KindCount
	Passages []ComparedPassage
}

// ComparedPassage is a passage in blocks that are narrow enough for a phone.
type ComparedPassage struct {
	Role   edition.Role
	Voice  int
	Music  bool
	Blocks []Block
}

// Block is a few columns.
type Block struct {
	Columns []ColumnHead
	// Rows starts with the edited text.
	Rows []Row
}

// ColumnHead names a column.
type ColumnHead struct{ ID, Place string }

// Row is one text's part of a [Block]. Siglum is empty for the edited text.
type Row struct {
	Siglum string
	Cells  []Pair
}

// Pair is a syllable and its note. A mark without a value is an omission.
type Pair struct{ Text, Note *Mark }

// Comparison arranges a collated work's witnesses side by side.
func (p Page) Comparison(work *edition.Work) Comparison {
	c := Comparison{Kinds: CountKinds(work)}
	for i := range work.Collation.Passages {
		c.Passages = append(c.Passages, p.compare(work.Collation.Witnesses, &work.Collation.Passages[i]))
	}
	// The piece comes first: that is what a reader compares.
	slices.SortStableFunc(c.Passages, func(a, b ComparedPassage) int { return rank(a) - rank(b) })
	return c
}

func rank(passage ComparedPassage) int {
	if passage.Role == edition.Lyrics {
		return 0
	}
	return 1
}

func (p Page) compare(witnesses []string, passage *edition.Passage) ComparedPassage {
	compared := ComparedPassage{Role: passage.Role, Voice: passage.Voice}
	compared.Music = slices.ContainsFunc(passage.Columns, func(column edition.Column) bool {
		return slices.ContainsFunc(column.Cells, func(t *edition.Token) bool { return t != nil && t.Note != nil })
	})
	width := 8
	if compared.Music {
		width = 4
	}
	entries, places := entriesByColumn(passage), placeNames(passage)
	for start := 0; start < len(passage.Columns); start += width {
		block := Block{Rows: make([]Row, 1+len(witnesses))}
		for w, id := range witnesses {
			block.Rows[1+w].Siglum = p.Edition.Witness(id).Siglum
		}
		for i := start; i < min(start+width, len(passage.Columns)); i++ {
			column := &passage.Columns[i]
			block.Columns = append(block.Columns, ColumnHead{column.ID, places[i]})
			block.Rows[0].Cells = append(block.Rows[0].Cells, p.pair(column.Edited, "", nil))
			for w, id := range witnesses {
				block.Rows[1+w].Cells = append(block.Rows[1+w].Cells, p.pair(column.Cells[w], id, entries[i]))
			}
		}
		compared.Blocks = append(compared.Blocks, block)
	}
	return compared
}

func (p Page) pair(token *edition.Token, witness string, entries []*edition.Entry) Pair {
	mark := func(layer edition.Layer) *Mark {
		m := p.mark(token.Sign(layer))
		for _, entry := range entries {
			if reading := readingOf(entry, witness); reading != nil && entry.Layer == layer {
				if m == nil {
					m = &Mark{}
				}
				m.Kind = reading.Kind
			}
		}
		return m
	}
	return Pair{mark(edition.TextLayer), mark(edition.MusicLayer)}
}
