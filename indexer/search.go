package indexer

import (
	"context"
	"encoding/json"
	"slices"

	"variorum/indexer/internal/part"
)

// search is one query being answered. It gathers one result more than the limit.
type search struct {
	Query
	ctx   context.Context
	parts []*part.Part
	// filters holds lists of facets; a result has one from each.
	filters [][]string
	answer  Answer
}

// place is a document: the index of its part and its number there.
type place struct{ part, number int }

var nowhere = place{-1, -1}

func readRecord(p *part.Part, number int) (*record, error) {
	data, err := p.Record(number)
	if err != nil {
		return nil, err
	}
	r := &record{}
	return r, json.Unmarshal(data, r)
}

// find returns the melody with an id. A work with several voices stands for its first.
func find(parts []*part.Part, id string) (place, *record, error) {
	for _, candidate := range []string{id, id + ":1"} {
		for i, p := range parts {
			number, err := p.Find(candidate)
			if err != nil {
				return nowhere, nil, err
			}
			if number < 0 {
				continue
			}
			if r, err := readRecord(p, number); err != nil || r.Role == "" {
				return place{i, number}, r, err
			}
		}
	}
	return nowhere, nil, refuse("%w as %q; give the id of a work that has music, WORK/WITNESS, or a page of a collection", ErrUnknownID, id)
}

// clue is a term that a matching document has. In a positional field, it has it at an offset
// from the start of the match.
type clue struct {
	field  part.Field
	term   string
	offset int
}

// pass finds the results of one rank. The index proposes the documents that have all the clues
// of any one lead, and locate looks in each for the passages, if there are any.
type pass struct {
	leads  [][]clue
	locate func(*record) []match
}

// scan runs passes until it has enough results. A document is given once, in its best rank.
func (s *search) scan(passes []pass) error {
	found := map[place]bool{}
	for _, pass := range passes {
		for i, p := range s.parts {
			candidates, err := s.candidates(p, pass.leads)
			if err != nil {
				return err
			}
			for number, proposed := range candidates {
				if !proposed || found[place{i, number}] {
					continue
				}
				r, err := readRecord(p, number)
				if err != nil {
					return err
				}
				if matches := pass.locate(r); len(matches) > 0 {
					found[place{i, number}] = true
					if s.answer.Results = append(s.answer.Results, r.result(matches)); len(s.answer.Results) > s.Limit {
						return nil
					}
				}
			}
		}
	}
	return nil
}

func (s *search) candidates(p *part.Part, leads [][]clue) ([]bool, error) {
	allowed, err := s.allowed(p)
	if err != nil {
		return nil, err
	}
	candidates := make([]bool, p.Len())
	read := map[clue][]part.Posting{}
	for _, lead := range leads {
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
		starts, err := follow(p, lead, read)
		if err != nil {
			return nil, err
		}
		for _, start := range starts {
			candidates[start.Document()] = allowed == nil || allowed[start.Document()]
		}
	}
	return candidates, nil
}

// follow returns the places from which every clue is found at its offset. Positional clues come
// first in a lead. Postings are kept in read, since leads share most of their clues.
func follow(p *part.Part, lead []clue, read map[clue][]part.Posting) ([]part.Posting, error) {
	var starts []part.Posting
	for i, c := range lead {
		key := clue{field: c.field, term: c.term}
		postings, have := read[key]
		if !have {
			var err error
			if postings, err = p.Postings(c.field, c.term); err != nil {
				return nil, err
			}
			read[key] = postings
		}
		if i == 0 {
			for _, posting := range postings {
				if posting.Position() >= c.offset {
					starts = append(starts, posting-part.Posting(c.offset))
				}
			}
			continue
		}
		starts = slices.DeleteFunc(starts, func(start part.Posting) bool {
			wanted := part.At(start.Document(), 0)
			if c.field.Positional {
				wanted = start + part.Posting(c.offset)
			}
			_, there := slices.BinarySearch(postings, wanted)
			return !there
		})
		if len(starts) == 0 {
			break
		}
	}
	return starts, nil
}
