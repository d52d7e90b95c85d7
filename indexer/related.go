package indexer

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"variorum/indexer/internal/part"
	"variorum/internal/melody"
)

// Relation is a work that resembles another.
type Relation struct {
	Work string
	// By is "melody" or "words".
	By string
	// Jaccard is the distance between the two, and Shared counts what they have in common:
	// minimal absent words, or pairs of characters and words.
	Jaccard float64
	Shared  int
}

const (
	mostRelated = 5
	leastShared = 2
)

// Related returns, by the id of each work, the five nearest to it, nearest first. Edited texts
// are compared by melody; a work that has no relations that way is compared by its words.
func (x *Index) Related() (map[string][]Relation, error) {
	b, err := x.bundle(x.groups[0])
	return b.Related, err
}

func (c *contents) related() (map[string][]Relation, error) {
	// works holds the work of each document that belongs to an edited text.
	works := make([]string, len(c.records))
	for _, posting := range c.postings[facetsField]["witness:"+edited] {
		var r struct{ Work string }
		if err := json.Unmarshal(c.records[posting.Document()], &r); err != nil {
			return nil, err
		}
		works[posting.Document()] = r.Work
	}
	related := c.nearest(works, phrasesField, "words")
	maps.Copy(related, c.nearest(works, wordsField, "melody"))
	return related, nil
}

// nearest compares documents by the terms of a field. Two works are as near as their nearest voices.
func (c *contents) nearest(works []string, field part.Field, by string) map[string][]Relation {
	// holders lists, for each document, who has each of its terms.
	holders := make([][][]part.Posting, len(works))
	for _, postings := range c.postings[field] {
		postings = slices.DeleteFunc(slices.Clone(postings), func(p part.Posting) bool { return works[p.Document()] == "" })
		for _, posting := range postings {
			holders[posting.Document()] = append(holders[posting.Document()], postings)
		}
	}
	related := map[string][]Relation{}
	for document, lists := range holders {
		shared := map[int]int{}
		for _, postings := range lists {
			for _, posting := range postings {
				shared[posting.Document()]++
			}
		}
		work := works[document]
		relations := related[work]
		for other, n := range shared {
			if n >= leastShared && works[other] != work {
				relations = append(relations, Relation{works[other], by, melody.Jaccard(n, int(c.sizes[document]), int(c.sizes[other])), n})
			}
		}
		if len(relations) > 0 {
			related[work] = nearestFew(relations)
		}
	}
	return related
}

func nearestFew(relations []Relation) []Relation {
	slices.SortFunc(relations, func(a, b Relation) int {
		return cmp.Or(cmp.Compare(a.Jaccard, b.Jaccard), cmp.Compare(a.Work, b.Work), cmp.Compare(b.Shared, a.Shared))
	})
	var few []Relation
	for _, relation := range relations {
		if len(few) < mostRelated && !slices.ContainsFunc(few, func(r Relation) bool { return r.Work == relation.Work }) {
			few = append(few, relation)
		}
	}
	return few
}
