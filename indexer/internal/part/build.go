// Package part writes and reads one part of the index: a Bleve index of a single segment, which
// is built once and only read from then on.
package part

import (
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"

	"github.com/blevesearch/bleve/v2/document"
	"github.com/blevesearch/bleve/v2/index/scorch"
	index "github.com/blevesearch/bleve_index_api"
)

// Document is one melody or text.
type Document struct {
	ID string
	// Record is stored, and Size is the number of words by which likeness is measured.
	Record []byte
	Size   int
	Terms  map[Field][]string
}

// Field is a kind of term.
type Field struct {
	Name string
	// Positional keeps the place of each term in its document's list.
	Positional bool
}

// IDField is Bleve's own, with each document's id as its one term.
var IDField = Field{Name: "_id"}

const (
	storeFolder = "store"
	recordField = "record"
	// tableFile holds two numbers for each document as Bleve numbers them, which is at random:
	// its number in the order given to [Build], and its size.
	tableFile = "documents.bin"
)

// Build writes a part with at least one document into an empty folder. Ids must differ.
func Build(dir string, documents []Document) error {
	builder, err := scorch.NewBuilder(map[string]any{
		"path":            filepath.Join(dir, storeFolder),
		"buildPathPrefix": dir,
		"batchSize":       len(documents) + 1, // one segment, so that nothing is merged
		// With a mapping and index_meta.json, bleve.Open and Bleve's own tool can read the part.
		"internal": map[string][]byte{"_mapping": []byte("{}")},
	})
	if err != nil {
		return err
	}
	counters := map[Field]*counter{}
	for _, d := range documents {
		doc := document.NewDocument(d.ID)
		doc.AddField(document.NewTextFieldCustom(recordField, nil, d.Record, index.StoreField, nil))
		for field, terms := range d.Terms {
			if counters[field] == nil {
				counters[field] = newCounter(field)
			}
			doc.AddField(&termsField{counters[field], terms})
		}
		if err := builder.Index(doc); err != nil {
			return err
		}
	}
	if err := builder.Close(); err != nil {
		return err
	}
	meta := []byte(`{"storage":"scorch","index_type":"scorch"}`)
	return errors.Join(os.WriteFile(filepath.Join(dir, "index_meta.json"), meta, 0o644), writeTable(dir, documents))
}

func writeTable(dir string, documents []Document) error {
	p, err := openSegment(dir)
	if err != nil {
		return err
	}
	numbers := make(map[string]int, len(documents))
	for i, d := range documents {
		numbers[d.ID] = i
	}
	var table []byte
	for inBleve := range p.segment.Count() {
		id, err := p.segment.DocID(inBleve)
		if err != nil {
			return errors.Join(err, p.Close())
		}
		number := numbers[string(id)]
		table = binary.LittleEndian.AppendUint32(table, uint32(number))
		table = binary.LittleEndian.AppendUint32(table, uint32(documents[number].Size))
	}
	return errors.Join(p.Close(), os.WriteFile(filepath.Join(dir, tableFile), table, 0o644))
}
