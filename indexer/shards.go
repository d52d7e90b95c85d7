package indexer

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"maps"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"variorum/indexer/internal/part"
)

const (
	// shardSize is the most that a field's shards hold on average, in bytes before packing.
	shardSize = 4096
	// recordsPerFile weighs the bytes fetched for one result against the number of files.
	recordsPerFile = 16
)

var exportedFields = []part.Field{stepsField, semitonesField, shortField, contourField, wordsField, charsField, facetsField, part.IDField}

// groupLayout tells the search page where a group's terms and records are. A term is in
// <field>/<n>.bin, where n is its FNV-1a hash modulo the field's number of shards; a record is in
// records/<n>.bin; and sizes.bin has each document's number of absent words. All are zlib streams.
type groupLayout struct {
	Collection string `json:"collection,omitempty"`
	Folder     string `json:"folder"`
	// Version changes with any file, so that a browser never mixes those of two builds.
	Version        string         `json:"version"`
	Documents      int            `json:"documents"`
	RecordsPerFile int            `json:"recordsPerFile"`
	Shards         map[string]int `json:"shards"`
	// Facets lists the terms that the page's filters offer.
	Facets []string `json:"facets,omitempty"`
}

// contents is a group as Bleve has it, with its parts joined.
type contents struct {
	records  [][]byte
	sizes    []int32
	postings map[part.Field]map[string][]part.Posting
}

func gather(parts []*part.Part) (*contents, error) {
	c := &contents{postings: map[part.Field]map[string][]part.Posting{}}
	var fields errgroup.Group
	for _, field := range append([]part.Field{phrasesField}, exportedFields...) {
		terms := map[string][]part.Posting{}
		c.postings[field] = terms
		fields.Go(func() error { return gatherField(parts, field, terms) })
	}
	if err := fields.Wait(); err != nil {
		return nil, err
	}
	for _, p := range parts {
		for number := range p.Len() {
			record, err := p.Record(number)
			if err != nil {
				return nil, err
			}
			c.records = append(c.records, record)
		}
		c.sizes = append(c.sizes, p.Sizes...)
	}
	return c, nil
}

func gatherField(parts []*part.Part, field part.Field, terms map[string][]part.Posting) error {
	var first part.Posting
	for _, p := range parts {
		err := p.Walk(field, "", func(term string, postings []part.Posting) {
			for i := range postings {
				postings[i] += first
			}
			terms[term] = append(terms[term], postings...)
		})
		if err != nil {
			return err
		}
		first += part.At(p.Len(), 0)
	}
	return nil
}

func (c *contents) shard() bundle {
	b := bundle{Layout: groupLayout{Documents: len(c.records), RecordsPerFile: recordsPerFile, Shards: map[string]int{}}}
	// Postings have no repeats worth looking for, and not looking is much quicker.
	forNumbers, forText, version := newPacker(zlib.HuffmanOnly), newPacker(zlib.DefaultCompression), fnv.New64a()
	add := func(path string, packer packer, data []byte) {
		b.Files = append(b.Files, file{path, packer.pack(data)})
		_, _ = version.Write(data) // a hash cannot fail
	}
	for _, field := range exportedFields {
		shards := shardField(field, c.postings[field])
		name := strings.TrimPrefix(field.Name, "_") // some hosts hide what starts with _
		b.Layout.Shards[name] = len(shards)
		for n, shard := range shards {
			add(fmt.Sprintf("%s/%d.bin", name, n), forNumbers, shard)
		}
	}
	for n, records := range slices.Collect(slices.Chunk(c.records, recordsPerFile)) {
		add(fmt.Sprintf("records/%d.bin", n), forText, bytes.Join(records, []byte("\n")))
	}
	var sizes []byte
	for _, size := range c.sizes {
		sizes = binary.AppendUvarint(sizes, uint64(size))
	}
	add("sizes.bin", forNumbers, sizes)
	b.Layout.Version = fmt.Sprintf("%x", version.Sum64())
	for _, facet := range slices.Sorted(maps.Keys(c.postings[facetsField])) {
		if strings.HasPrefix(facet, "witness:") || strings.HasPrefix(facet, "notation:") || strings.HasPrefix(facet, "mode:") {
			b.Layout.Facets = append(b.Layout.Facets, facet)
		}
	}
	return b
}

// shardField deals terms out by hash, so that an edit changes only the shards of its own terms.
// Their number is a power of two, so that it seldom changes.
func shardField(field part.Field, postings map[string][]part.Posting) [][]byte {
	if len(postings) == 0 {
		return nil
	}
	terms := slices.Sorted(maps.Keys(postings))
	entries, total := make([][]byte, len(terms)), 0
	for i, term := range terms {
		entries[i] = encodeEntry(term, postings[term], field.Positional)
		total += len(entries[i])
	}
	count := 1
	for count*shardSize < total {
		count *= 2
	}
	shards := make([][]byte, count)
	hash := fnv.New32a()
	for i, term := range terms {
		hash.Reset()
		_, _ = hash.Write([]byte(term))
		n := hash.Sum32() % uint32(count)
		shards[n] = append(shards[n], entries[i]...)
	}
	return shards
}

// encodeEntry writes varints: the term's length, the term, the number of postings, how far each
// one's document is from the last's, and then each one's position. A position is counted from
// the one before it in the same document.
func encodeEntry(term string, postings []part.Posting, positional bool) []byte {
	entry := append(binary.AppendUvarint(nil, uint64(len(term))), term...)
	entry = binary.AppendUvarint(entry, uint64(len(postings)))
	var positions []byte
	var last part.Posting
	for _, posting := range postings {
		entry = binary.AppendUvarint(entry, uint64(posting.Document()-last.Document()))
		if posting.Document() != last.Document() {
			last = 0
		}
		if positional {
			positions = binary.AppendUvarint(positions, uint64(posting.Position()-last.Position()))
		}
		last = posting
	}
	return append(entry, positions...)
}

// packer compresses files, since a plain file server does not.
type packer struct{ writer *zlib.Writer }

func newPacker(level int) packer {
	writer, _ := zlib.NewWriterLevel(nil, level) // only an unknown level fails
	return packer{writer}
}

func (p packer) pack(data []byte) []byte {
	var packed bytes.Buffer
	p.writer.Reset(&packed)
	_, _ = p.writer.Write(data) // writing to memory cannot fail
	_ = p.writer.Close()
	return packed.Bytes()
}
