package stemma

import (
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/hanzi"
)

// Tabulate draws the table of one layer from a work's collation. It goes by the witnesses' own
// signs and never by the edited text, so that the editor's choices do not shape the tree.
func Tabulate(ed *edition.Edition, work *edition.Work, layer edition.Layer) *Table {
	c := coder{work: work, layer: layer, doubtBelow: ed.Config.Recognition.DoubtBelow}
	if work.Collation == nil {
		return NewTable(nil)
	}
	var ids []string
	for w, id := range work.Collation.Witnesses {
		if !ed.Witness(id).Modern {
			c.witnesses, ids = append(c.witnesses, w), append(ids, id)
		}
	}
	c.table = NewTable(ids)
	for p := range work.Collation.Passages {
		c.passage = &work.Collation.Passages[p]
		rows := c.rows()
		c.substitutions(rows)
		c.omissions(rows)
	}
	return c.table
}

type coder struct {
	work       *edition.Work
	layer      edition.Layer
	doubtBelow float64
	// witnesses are indices into the collation's.
	witnesses []int
	passage   *edition.Passage
	table     *Table
}

// row is a column of the passage in which some witness has a sign that can be trusted.
type row struct {
	column int
	// readings is "" for a witness without such a sign; lacks says that it surely has none.
	readings []string
	lacks    []bool
}

func (c *coder) rows() []row {
	n := len(c.witnesses)
	attests, worded := make([]bool, n), make([]bool, n)
	for i, w := range c.witnesses {
		// That the machine found no sign is no evidence, nor is a passage that is wanting altogether.
		attests[i] = c.has(w, c.layer) && c.work.Transcriptions[w].File != ""
		worded[i] = c.layer == edition.MusicLayer && c.has(w, edition.TextLayer)
	}
	var rows []row
	for at := range c.passage.Columns {
		cells := c.passage.Columns[at].Cells
		if !slices.ContainsFunc(c.witnesses, func(w int) bool { return c.trusts(cells[w].Sign(c.layer)) }) {
			continue
		}
		r := row{at, c.readings(cells), make([]bool, n)}
		sung := slices.ContainsFunc(c.witnesses, func(w int) bool { return cells[w].Sign(edition.TextLayer) != nil })
		for i, w := range c.witnesses {
			// A syllable that is lost with its note counts among the words alone.
			r.lacks[i] = attests[i] && cells[w].Sign(c.layer) == nil && (cells[w] != nil || !sung || !worded[i])
		}
		rows = append(rows, r)
	}
	return rows
}

func (c *coder) has(w int, layer edition.Layer) bool {
	return slices.ContainsFunc(c.passage.Columns, func(column edition.Column) bool { return column.Cells[w].Sign(layer) != nil })
}

// trusts refuses a doubtful reading, and a sign that is illegible in whole or in part.
func (c *coder) trusts(sign *edition.Sign) bool {
	return sign != nil && sign.Value != "" && !sign.Doubtful(c.doubtBelow) && !strings.ContainsAny(sign.Value, "□?")
}

// readings spells all forms of a word as the first of them. Signs of different notations are
// compared by their sound.
func (c *coder) readings(cells []*edition.Token) []string {
	readings, notation, mixed := make([]string, len(c.witnesses)), "", false
	for i, w := range c.witnesses {
		sign := cells[w].Sign(c.layer)
		if !c.trusts(sign) {
			continue
		}
		readings[i], mixed, notation = sign.Value, mixed || notation != "" && sign.Notation != notation, sign.Notation
		if c.layer == edition.TextLayer {
			readings[i] = readings[slices.IndexFunc(readings, func(other string) bool {
				return other == sign.Value || other != "" && hanzi.Word(other) == hanzi.Word(sign.Value)
			})]
		}
	}
	for i, w := range c.witnesses {
		if mixed && readings[i] != "" {
			readings[i] = sound(cells[w])
		}
	}
	return readings
}

func sound(token *edition.Token) string {
	if len(token.Events) == 0 {
		return ""
	}
	var names []string
	for _, pitch := range token.Events[0].Pitches {
		key := pitch.MIDI() // one name for C♯ and D♭
		names = append(names, strings.Fields("C C♯ D E♭ E F F♯ G A♭ A B♭ B")[(key%12+12)%12]+strconv.Itoa(key/12-1))
	}
	return strings.Join(names, " ")
}

// substitutions counts a run of signs that part the witnesses in the same way once, as a
// transposition or a slipped underlay is one mistake. A slipped run agrees by chance wherever a
// sign is repeated, so that does not end it.
func (c *coder) substitutions(rows []row) {
	var run []string
	for i, r := range rows {
		switch {
		case !differ(r.readings):
			c.table.Add(Place{Readings: r.readings})
			if run != nil && !slices.Contains(rows[i-1].readings, slices.Max(r.readings)) {
				run = nil
			}
		case run == nil || !partAlike(run, r.readings):
			c.table.Add(c.place(r.column, r.readings))
			run = r.readings
		}
	}
}

// partAlike reports whether two places divide the witnesses that both know in the same way.
func partAlike(first, second []string) bool {
	parted := false
	for a := range first {
		for b := range a {
			if first[a] == "" || first[b] == "" || second[a] == "" || second[b] == "" {
				continue
			}
			if (first[a] == first[b]) != (second[a] == second[b]) {
				return false
			}
			parted = parted || first[a] != first[b]
		}
	}
	return parted
}

// omissions makes one place of each gap, however long. Witnesses share it only if theirs has the
// same ends; one whose gap is wider is unknown there.
func (c *coder) omissions(rows []row) {
	for from := range rows {
		var ends []int
		end := make([]int, len(c.witnesses))
		for w := range end {
			if rows[from].lacks[w] && (from == 0 || !rows[from-1].lacks[w]) {
				for end[w] = from; end[w] < len(rows) && rows[end[w]].lacks[w]; {
					end[w]++
				}
				ends = append(ends, end[w])
			}
		}
		slices.Sort(ends)
		for _, to := range slices.Compact(ends) {
			readings := make([]string, len(end))
			for w := range readings {
				if end[w] == to {
					readings[w] = Absent
				} else if slices.ContainsFunc(rows[from:to], func(r row) bool { return r.readings[w] != "" }) {
					readings[w] = Present
				}
			}
			c.table.Add(c.place(rows[from].column, readings))
		}
	}
}

// place cites a column as the apparatus does, and links to its entry there.
func (c *coder) place(at int, readings []string) Place {
	column := &c.passage.Columns[at]
	place := Place{Work: c.work.ID, Href: "#" + column.ID, Label: strconv.Itoa(column.Number), Bar: column.Bar, Role: c.passage.Role, Readings: readings}
	entries := c.passage.Apparatus
	next, _ := slices.BinarySearchFunc(entries, at+1, func(e edition.Entry, from int) int { return e.From - from })
	for _, entry := range slices.Backward(entries[:next]) {
		if entry.Layer == c.layer {
			if at < entry.To {
				place.Href = "#" + entry.ID
			}
			break
		}
	}
	return place
}
