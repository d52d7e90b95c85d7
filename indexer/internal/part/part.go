package part

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/blevesearch/bleve/v2/index/scorch"
	index "github.com/blevesearch/bleve_index_api"
	segment "github.com/blevesearch/scorch_segment_api/v2"
)

// Part is an open part. It numbers its documents from 0 in the order in which they were given
// to [Build]. It is safe for concurrent use.
type Part struct {
	// Sizes holds the size of each document.
	Sizes []int32

	store   index.Index
	reader  index.IndexReader
	segment segment.Segment
	// ours turns Bleve's number for a document into ours, and bleves turns it back.
	ours, bleves []uint32
}

// Open opens a part for reading. Any number of processes may do so at once.
func Open(dir string) (*Part, error) {
	table, err := os.ReadFile(filepath.Join(dir, tableFile))
	if err != nil {
		return nil, err
	}
	p, err := openSegment(dir)
	if err != nil {
		return nil, err
	}
	n := len(table) / 8
	p.Sizes, p.ours, p.bleves = make([]int32, n), make([]uint32, n), make([]uint32, n)
	for i := range n {
		number := binary.LittleEndian.Uint32(table[8*i:])
		p.ours[i], p.bleves[number], p.Sizes[number] = number, uint32(i), int32(binary.LittleEndian.Uint32(table[8*i+4:]))
	}
	return p, nil
}

func openSegment(dir string) (*Part, error) {
	store, err := scorch.NewScorch(scorch.Name, map[string]any{"path": filepath.Join(dir, storeFolder), "read_only": true}, nil)
	if err != nil {
		return nil, err
	}
	if err := store.Open(); err != nil {
		return nil, err
	}
	reader, err := store.Reader()
	if err != nil {
		return nil, errors.Join(err, store.Close())
	}
	p := &Part{store: store, reader: reader}
	snapshot, ok := reader.(*scorch.IndexSnapshot)
	if !ok || len(snapshot.Segments()) != 1 {
		return nil, errors.Join(fmt.Errorf("%s is not an index of one segment", dir), p.Close())
	}
	p.segment = snapshot.Segments()[0].Segment()
	return p, nil
}

// Close releases the part's files.
func (p *Part) Close() error { return errors.Join(p.reader.Close(), p.store.Close()) }

// Len is the number of documents.
func (p *Part) Len() int { return len(p.Sizes) }

// Record returns what was stored with a document.
func (p *Part) Record(number int) ([]byte, error) {
	var record []byte
	err := p.segment.VisitStoredFields(uint64(p.bleves[number]), func(field string, _ byte, value []byte, _ []uint64) bool {
		if field == recordField {
			record = bytes.Clone(value)
		}
		return record == nil
	})
	return record, err
}

// Find returns the number of the document with an id, or -1.
func (p *Part) Find(id string) (int, error) {
	found, err := p.Postings(IDField, id)
	if err != nil || len(found) == 0 {
		return -1, err
	}
	return found[0].Document(), nil
}
