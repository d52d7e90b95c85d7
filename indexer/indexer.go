// Package indexer searches an edition's melodies and texts.
//
// [Update] brings the index up to date during a build, and [Open] opens what the last build
// left. [Index.Search] finds a motif, a like melody or words; [Index.Export] writes the static
// files from which the site's search page gives the same answers.
//
// The index is a list of parts, each a small Bleve index of a few works or a few thousand pages.
// A part is never changed: a build writes new ones and then replaces the list. So searching takes
// no lock that a build needs, and a killed build leaves the last index whole.
package indexer

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	"variorum/indexer/internal/part"
	"variorum/indexer/internal/shelf"
)

const (
	// format rises with any change to terms, records or shards, which makes builds index afresh.
	format       = 1
	manifestFile = "index.json"
)

// ErrNoIndex says that no build has left an index that this release can read.
var ErrNoIndex = errors.New("there is no search index; run `variorum build` first")

// Index is the index as one build left it. It is safe for concurrent use.
type Index struct {
	shelf    shelf.Shelf
	manifest []byte
	program  string
	groups   []*group
}

type manifest struct {
	Format  int      `json:"format"`
	Program string   `json:"program"`
	Groups  []*group `json:"groups"`
}

// group is the edition's works, which come first, or one collection. Its documents are numbered
// through its parts, and that order settles every tie in a ranking.
type group struct {
	Collection string `json:"collection,omitempty"`
	// Source is the key of all that went into the group.
	Source string `json:"source"`
	// Pages counts the pages of a collection.
	Pages int      `json:"pages,omitempty"`
	Keys  []string `json:"parts"`

	opening sync.Once
	parts   []*part.Part
	err     error
}

func readManifest(s shelf.Shelf) (*Index, error) {
	data, err := os.ReadFile(s.Path(manifestFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var m manifest
	if json.Unmarshal(data, &m) != nil || m.Format != format || len(m.Groups) == 0 {
		return nil, ErrNoIndex
	}
	return &Index{s, data, m.Program, m.Groups}, nil
}

// Open opens the index in a folder. It goes on answering as it did while later builds run.
func Open(dir string) (*Index, error) {
	for {
		index, err := readManifest(shelf.Shelf(dir))
		if err != nil {
			return nil, err
		}
		if _, err = index.parts(); err == nil {
			return index, nil
		}
		// A build may have tidied a part away since the list was read.
		if err = errors.Join(err, index.Close()); index.Current() {
			return nil, err
		}
	}
}

// Current reports whether the index is still that of the last build.
func (x *Index) Current() bool {
	data, err := os.ReadFile(x.shelf.Path(manifestFile))
	return err == nil && string(data) == string(x.manifest)
}

// Key changes whenever the answers or the exported files may.
func (x *Index) Key() string { return keyOf(x.manifest) }

// Close releases the index's files. No search may be under way.
func (x *Index) Close() error {
	var errs []error
	for _, g := range x.groups {
		for _, p := range g.parts {
			errs = append(errs, p.Close())
		}
		g.parts = nil
	}
	return errors.Join(errs...)
}

// open opens a group's parts on first use, so that a build with nothing to do opens none.
func (x *Index) open(g *group) ([]*part.Part, error) {
	g.opening.Do(func() {
		for _, key := range g.Keys {
			if !x.shelf.Has(key) {
				g.err = errors.New("the search index is damaged; run `variorum build` to mend it")
				return
			}
			p, err := part.Open(x.shelf.Path(key))
			if err != nil {
				g.err = fmt.Errorf("the search index does not open (%w); delete %s and run `variorum build`", err, x.shelf)
				return
			}
			g.parts = append(g.parts, p)
		}
	})
	return g.parts, g.err
}

// parts returns the parts of all groups, in order.
func (x *Index) parts() ([]*part.Part, error) {
	var all []*part.Part
	for _, g := range x.groups {
		parts, err := x.open(g)
		if err != nil {
			return nil, err
		}
		all = append(all, parts...)
	}
	return all, nil
}
