package review

import (
	"fmt"
	"net/url"
	"slices"

	"variorum/edition"
)

// detail is all that the screen shows of one spot.
type detail struct {
	// Here is the index of the spot's own witness among the Cells.
	Here   int          `json:"here"`
	Cells  []cell       `json:"cells"`
	Title  string       `json:"title"`
	Role   edition.Role `json:"role"`
	Number int          `json:"number"`
	// Bar is 0 in music that does not go by bars.
	Bar int `json:"bar"`
	// Phrase is the edited text before the spot, at it and after it.
	Phrase [3]string `json:"phrase"`
	// Lemma is what the edition prints here, and Entry its item in the apparatus, if any.
	Lemma    string         `json:"lemma"`
	Notation string         `json:"notation"`
	Entry    *edition.Entry `json:"entry"`
	// Previous and Next are the witness's neighbouring signs; Partner is the token's other layer.
	Previous *spot `json:"previous"`
	Next     *spot `json:"next"`
	Partner  item  `json:"partner"`
}

// cell is what one witness has at the spot.
type cell struct {
	item
	// Scan shows the sign or, where there is none, the nearest one; Frame takes in its syllable too.
	Scan      *clipping   `json:"scan"`
	Frame     edition.Box `json:"frame"`
	Pitch     string      `json:"pitch"`
	OutOfMode bool        `json:"outOfMode"`
	Uneven    bool        `json:"uneven"`
	// Origin is the file and line that state the reading.
	Origin string `json:"origin"`
}

// clipping is a region of a page, and where to get the page.
type clipping struct {
	edition.Place
	Image  string `json:"image"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
}

func clip(ed *edition.Edition, witness string, sign *edition.Sign) *clipping {
	if sign == nil {
		return nil
	}
	page := ed.Witness(witness).Page(sign.Page)
	if page == nil {
		return nil
	}
	query := url.Values{"witness": {witness}, "page": {page.ID}, "hash": {page.Hash}}
	return &clipping{sign.Place, Path + "scan?" + query.Encode(), page.Width, page.Height}
}

func describe(ed *edition.Edition, at cursor) detail {
	column := at.passage.Columns[at.column]
	d := detail{
		Here: at.witness, Title: at.work.Title, Role: at.passage.Role, Number: column.Number, Bar: column.Bar, Phrase: at.phrase(),
		Lemma: column.Edited.Value(at.layer), Notation: at.work.Edited.Notation, Entry: at.entry(),
		Previous: at.neighbour(-1), Next: at.neighbour(1), Partner: at.partner().item(ed),
	}
	for witness := range column.Cells {
		other := at
		other.witness = witness
		d.Cells = append(d.Cells, other.cell(ed))
	}
	return d
}

func (c cursor) partner() cursor {
	c.layer = layers[1-slices.Index(layers, c.layer)]
	return c
}

func (c cursor) cell(ed *edition.Edition) cell {
	out := cell{item: c.item(ed), Scan: c.nearestScan(ed)}
	if out.Scan != nil {
		out.Frame = out.Scan.Box
		if other := c.partner().sign(); other != nil && other.Page == out.Scan.Page {
			out.Frame = edition.Box{min(out.Frame[0], other.Box[0]), min(out.Frame[1], other.Box[1]), max(out.Frame[2], other.Box[2]), max(out.Frame[3], other.Box[3])}
		}
	}
	if out.Sign == nil {
		return out
	}
	if origin := out.Sign.Origin; origin.File != "" {
		out.Origin = fmt.Sprintf("%s:%d", origin.File, origin.Line)
	}
	if events := c.token().Events; c.layer == edition.MusicLayer && len(events) > 0 {
		out.OutOfMode, out.Uneven = events[0].OutOfMode, events[0].Uneven
		for _, pitch := range events[0].Pitches {
			out.Pitch = oneLine(out.Pitch + " " + pitch.String())
		}
	}
	return out
}

func (c cursor) nearestScan(ed *edition.Edition) *clipping {
	for distance := range len(c.passage.Columns) {
		for _, column := range []int{c.column - distance, c.column + distance} {
			if column < 0 || column >= len(c.passage.Columns) {
				continue
			}
			near := c
			near.column = column
			for _, sign := range []*edition.Sign{near.sign(), near.partner().sign()} {
				if scan := clip(ed, c.witnessID(), sign); scan != nil {
					return scan
				}
			}
		}
	}
	return nil
}

func (c cursor) neighbour(step int) *spot {
	for c.column += step; c.column >= 0 && c.column < len(c.passage.Columns); c.column += step {
		if c.token() != nil {
			return new(c.spot())
		}
	}
	return nil
}

func (c cursor) phrase() (phrase [3]string) {
	const reach = 6
	for i := max(0, c.column-reach); i < min(len(c.passage.Columns), c.column+reach+1); i++ {
		token := c.passage.Columns[i].Edited
		switch {
		case token == nil:
		case i < c.column:
			phrase[0] += token.Before + token.Value(edition.TextLayer) + token.After
		case i > c.column:
			phrase[2] += token.Before + token.Value(edition.TextLayer) + token.After
		default:
			phrase = [3]string{phrase[0] + token.Before, token.Value(edition.TextLayer), token.After}
		}
	}
	return phrase
}
