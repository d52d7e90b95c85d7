package part

import (
	"github.com/blevesearch/bleve/v2/document"
	index "github.com/blevesearch/bleve_index_api"
)

// termsField hands Bleve one document's terms, ready made.
type termsField struct {
	*counter
	terms []string
}

func (f *termsField) Analyze() {}

func (f *termsField) AnalyzedLength() int { return len(f.terms) }

func (f *termsField) AnalyzedTokenFrequencies() index.TokenFrequencies { return f.count(f.terms) }

// counter counts the terms of one field, for all the documents in turn. Bleve copies what it
// needs from one document before it asks for the next, so they can share this memory; a table for
// each would take more than the rest of the build together.
type counter struct {
	*document.TextField
	positional bool
	table      index.TokenFrequencies
	// once is the entry of every term in a field without positions.
	once      index.TokenFreq
	entries   []index.TokenFreq
	locations []index.TokenLocation
}

func newCounter(field Field) *counter {
	options := index.IndexField
	if field.Positional {
		options |= index.IncludeTermVectors
	}
	c := &counter{
		TextField:  document.NewTextFieldCustom(field.Name, nil, nil, options, nil),
		positional: field.Positional, table: index.TokenFrequencies{},
	}
	c.once.SetFrequency(1)
	return c
}

func (c *counter) count(terms []string) index.TokenFrequencies {
	clear(c.table)
	if !c.positional {
		for _, term := range terms {
			c.table[term] = &c.once
		}
		return c.table
	}
	for len(c.locations) < len(terms) {
		c.locations = append(c.locations, index.TokenLocation{Position: len(c.locations) + 1}) // Bleve counts from 1
		c.entries = append(c.entries, index.TokenFreq{})
	}
	for i, term := range terms {
		entry := c.table[term]
		if entry == nil {
			entry = &c.entries[len(c.table)]
			entry.Locations, c.table[term] = entry.Locations[:0], entry
		}
		entry.Locations = append(entry.Locations, &c.locations[i])
		entry.SetFrequency(len(entry.Locations))
	}
	return c.table
}
