package build

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"
)

// Shard is one of several equal shares of an edition's pages.
type Shard struct{ Number, Of int }

// ParseShard reads I/N, where I counts from 1.
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	number, _ := strconv.Atoi(first) // what is no number counts as 0, and is refused
	of, _ := strconv.Atoi(second)
	if number < 1 || number > of {
		return Shard{}, fmt.Errorf("%q is not a share; write I/N with I from 1 to N, such as 2/8", text)
	}
	return Shard{number, of}, nil
}

// ReadShare has the recognizer read one share of the pages into the cache, and makes no site. It
// writes nothing but whole entries under readings/, so any number of shares may run at once, in one
// folder or in many. It opens no scan of another share.
func (b *Builder) ReadShare(ctx context.Context, shard Shard) (*Prepared, error) {
	scratch, err := os.MkdirTemp("", "variorum-share-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	p, err := b.start(scratch)
	if err != nil {
		return nil, err
	}
	if p.load(b.BaseURL) {
		p.deal(shard)
		err = p.measure(ctx)
	}
	if err == nil {
		err = p.Faults.Err()
	}
	if err == nil {
		err = p.recognize(ctx)
	}
	return p, err
}

// deal hands out the pages like cards, so that each share has some of every witness.
func (p *Prepared) deal(shard Shard) {
	p.elsewhere = map[string]bool{}
	n := 0
	for _, w := range p.Witnesses {
		for _, page := range w.Pages {
			p.elsewhere[page.File] = n%shard.Of != shard.Number-1
			n++
		}
	}
}
