package part

import (
	"slices"

	segment "github.com/blevesearch/scorch_segment_api/v2"
)

// Posting is a document and a position in it, packed so that postings sort by both. The
// position is 0 in a field that keeps none.
type Posting uint64

// At returns the posting of a position in a document.
func At(document, position int) Posting { return Posting(document)<<32 | Posting(position) }

// Document is the document's number.
func (p Posting) Document() int { return int(p >> 32) }

// Position counts from 0.
func (p Posting) Position() int { return int(uint32(p)) }

// cursor reads the postings of one field, term after term, with the same buffers.
type cursor struct {
	field      Field
	dictionary segment.TermDictionary
	list       segment.PostingsList
	iterator   segment.PostingsIterator
}

func (p *Part) cursor(field Field) (*cursor, error) {
	dictionary, err := p.segment.Dictionary(field.Name)
	return &cursor{field: field, dictionary: dictionary}, err
}

func (c *cursor) seek(term string) (err error) {
	if c.list, err = c.dictionary.PostingsList([]byte(term), nil, c.list); err == nil {
		c.iterator = c.list.Iterator(false, false, c.field.Positional, c.iterator)
	}
	return err
}

func (p *Part) read(c *cursor, term string, postings []Posting) ([]Posting, error) {
	if err := c.seek(term); err != nil {
		return nil, err
	}
	for {
		next, err := c.iterator.Next()
		if next == nil || err != nil {
			slices.Sort(postings)
			return postings, err
		}
		document := int(p.ours[next.Number()])
		if !c.field.Positional {
			postings = append(postings, At(document, 0))
		}
		for _, location := range next.Locations() {
			postings = append(postings, At(document, int(location.Pos())-1))
		}
	}
}

// Postings returns the places of a term, in order.
func (p *Part) Postings(field Field, term string) ([]Posting, error) {
	c, err := p.cursor(field)
	if err != nil {
		return nil, err
	}
	return p.read(c, term, nil)
}

// Walk visits each term of a field that has a prefix. The places are valid during that visit only.
func (p *Part) Walk(field Field, prefix string, visit func(term string, postings []Posting)) error {
	c, err := p.cursor(field)
	if err != nil {
		return err
	}
	var postings []Posting
	for terms := c.dictionary.AutomatonIterator(nil, []byte(prefix), []byte(prefix+"\xff")); ; {
		entry, err := terms.Next()
		if entry == nil || err != nil {
			return err
		}
		if postings, err = p.read(c, entry.Term, postings[:0]); err != nil {
			return err
		}
		visit(entry.Term, postings)
	}
}

// Frequencies adds the number of documents that have each term to counts.
func (p *Part) Frequencies(field Field, terms []string, counts []int) error {
	c, err := p.cursor(field)
	if err != nil {
		return err
	}
	for i, term := range terms {
		if err := c.seek(term); err != nil {
			return err
		}
		counts[i] += int(c.list.Count())
	}
	return nil
}

// Tally returns, for each document, the sum of the weights of the terms that it has.
//
// This is the inner loop of a search by likeness. It takes each term's bitmap from Bleve and
// unpacks it in bulk, into sums that fit the processor's cache; Bleve's own searchers would make
// several calls and a heap operation for every posting.
func (p *Part) Tally(field Field, terms []string, weights []float32) ([]float32, error) {
	c, err := p.cursor(field)
	if err != nil {
		return nil, err
	}
	sums := make([]float32, p.Len())
	numbers := make([]uint32, p.Len())
	for i, term := range terms {
		if err := c.seek(term); err != nil {
			return nil, err
		}
		n, err := c.numbers(numbers)
		if err != nil {
			return nil, err
		}
		weight := weights[i]
		for _, number := range numbers[:n] {
			sums[p.ours[number]] += weight
		}
	}
	return sums, nil
}

// numbers writes Bleve's numbers of the documents at the cursor into a buffer, and counts them.
func (c *cursor) numbers(buffer []uint32) (int, error) {
	if direct, ok := c.iterator.(segment.OptimizablePostingsIterator); ok && direct.ActualBitmap() != nil {
		return direct.ActualBitmap().ManyIterator().NextMany(buffer), nil
	}
	for n := 0; ; n++ {
		next, err := c.iterator.Next()
		if next == nil || err != nil {
			return n, err
		}
		buffer[n] = uint32(next.Number())
	}
}
