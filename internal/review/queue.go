package review

import (
	"cmp"
	"slices"

	"variorum/edition"
	"variorum/internal/collate"
)

// queueLength is how many items are sent at once; the screen asks again when they are done.
const queueLength = 200

// filter narrows the queue. Empty fields let everything pass.
type filter struct {
	// list is "doubts" (machine readings, the most worth checking first), "variants" (the
	// apparatus) or "signs" (all of them, in reading order).
	list, work, witness string
	layer               edition.Layer
}

func (f filter) passes(work, witness string, layer edition.Layer) bool {
	return cmp.Or(f.work, work) == work && cmp.Or(f.witness, witness) == witness && cmp.Or(f.layer, layer) == layer
}

type queue struct {
	Total int    `json:"total"`
	Items []item `json:"items"`
	// skip is the number of items before the first that is sent.
	skip int
}

// item is a sign in a list, or a zone on a page.
type item struct {
	Spot     spot          `json:"spot"`
	Sign     *edition.Sign `json:"sign"`
	Doubtful bool          `json:"doubtful"`
	Syllable string        `json:"syllable"`
}

func (c cursor) item(ed *edition.Edition) item {
	column := c.passage.Columns[c.column]
	return item{
		Spot: c.spot(), Sign: c.sign(), Doubtful: c.sign().Doubtful(ed.Config.Recognition.DoubtBelow),
		Syllable: cmp.Or(c.token().Value(edition.TextLayer), column.Edited.Value(edition.TextLayer)),
	}
}

// wants counts one more item, and reports whether it is among those to be sent.
func (q *queue) wants() bool {
	q.Total++
	return q.Total > q.skip && len(q.Items) < queueLength
}

func list(ed *edition.Edition, f filter, skip int) queue {
	q := queue{skip: skip}
	if f.list == "doubts" {
		for _, doubt := range collate.Doubts(ed) {
			if f.passes(doubt.Work.ID, doubt.Work.Collation.Witnesses[doubt.Witness], doubt.Layer) && q.wants() {
				alone := &edition.Passage{Columns: []edition.Column{*doubt.Column}}
				q.Items = append(q.Items, cursor{doubt.Work, alone, 0, doubt.Witness, doubt.Layer}.item(ed))
			}
		}
		return q
	}
	var listed *edition.Entry
	walk(ed.Works, func(c cursor) bool {
		if !f.passes(c.work.ID, c.witnessID(), c.layer) {
			return true
		}
		due := c.sign() != nil
		if f.list == "variants" {
			entry := c.entry()
			if due = entry != nil && entry != listed && entry.From == c.column && dissents(entry, c.witnessID()); due {
				listed = entry
			}
		}
		if due && q.wants() {
			q.Items = append(q.Items, c.item(ed))
		}
		return true
	})
	return q
}

// dissents reports whether a witness differs from the lemma. If none does, all count.
func dissents(entry *edition.Entry, witness string) bool {
	return len(entry.Readings) == 0 || slices.ContainsFunc(entry.Readings, func(r edition.Reading) bool { return slices.Contains(r.Witnesses, witness) })
}

// zones returns every sign on a page.
func zones(ed *edition.Edition, witness, page string) []item {
	var items []item
	walk(ed.Works, func(c cursor) bool {
		if sign := c.sign(); sign != nil && sign.Page == page && c.witnessID() == witness {
			items = append(items, c.item(ed))
		}
		return true
	})
	return items
}
