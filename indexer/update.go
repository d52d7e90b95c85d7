package indexer

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"variorum/edition"
	"variorum/indexer/internal/part"
	"variorum/indexer/internal/shelf"
	"variorum/internal/ftempo"
	"variorum/internal/textfile"
)

const (
	// worksPerPart is an average. Small parts keep a rebuild after one correction short.
	worksPerPart = 8
	// A part of this many pages takes up to 1 GB to build, and so many are built at once.
	pagesPerPart = 8192
	mostBuilders = 2
)

// Options are the settings of [Update]. The zero value will do.
type Options struct {
	// Program tells apart the programs that update one index, since they may fold characters or
	// sound signs differently. When it changes the works are indexed afresh.
	Program string
	// Progress gets a line now and then while a collection is indexed.
	Progress io.Writer
}

// Update brings the index in a folder up to date with an edition whose works have been collated,
// and with its collections. It indexes only what has changed or been damaged. Faults in
// collections come as [edition.Faults].
func Update(ctx context.Context, dir string, ed *edition.Edition, options Options) (*Index, error) {
	u := updater{Options: options, shelf: shelf.Shelf(dir)}
	if last, err := readManifest(u.shelf); err == nil {
		u.last = last.groups
	}
	groups := []*group{u.works(ed.Works)}
	names, faults := ftempo.Names(ed.Dir)
	for _, name := range names {
		g, more := u.collection(ed.Dir, name)
		groups, faults = append(groups, g), append(faults, more...)
	}
	if err := faults.Err(); err != nil {
		return nil, err
	}
	if err := u.build(ctx); err != nil {
		return nil, err
	}
	return u.publish(groups)
}

type updater struct {
	Options
	shelf   shelf.Shelf
	last    []*group
	missing []missingPart
}

type missingPart struct {
	key       string
	documents func() []part.Document
	// news is said when the work starts, if it is long.
	news string
}

func (u *updater) need(g *group, p missingPart) {
	g.Keys = append(g.Keys, p.key)
	if !u.shelf.Has(p.key) {
		u.missing = append(u.missing, p)
	}
}

// works cuts the works into parts where their ids say, so that adding one leaves the other parts
// as they were.
func (u *updater) works(works []*edition.Work) *group {
	g := &group{}
	from := 0
	for i, work := range works {
		if i < len(works)-1 && crc32.ChecksumIEEE([]byte(work.ID))%worksPerPart != 0 {
			continue
		}
		run := works[from : i+1]
		from = i + 1
		hashes := []string{u.Program}
		for _, work := range run {
			hashes = append(hashes, work.ID, hashOf(work))
		}
		u.need(g, missingPart{key: keyOf(hashes), documents: func() (documents []part.Document) {
			for _, work := range run {
				documents = append(documents, workDocuments(work)...)
			}
			return documents
		}})
	}
	g.Source = keyOf(g.Keys)
	return g
}

// hashOf also serves a work that did not come through a build, and so has no hash.
func hashOf(work *edition.Work) string {
	if work.Hash != "" {
		return work.Hash
	}
	var records [][]byte
	for _, document := range workDocuments(work) {
		records = append(records, document.Record)
	}
	return keyOf(records)
}

func (u *updater) collection(dir, name string) (*group, edition.Faults) {
	// A file that cannot be read has no sum, and loading it reports why.
	sum, err := fileSum(filepath.Join(dir, filepath.FromSlash(ftempo.File(name))))
	source := keyOf([]string{name, sum})
	for _, g := range u.last {
		if err == nil && g.Source == source && !slices.ContainsFunc(g.Keys, func(key string) bool { return !u.shelf.Has(key) }) {
			return g, nil
		}
	}
	pages, faults := ftempo.Load(dir, name)
	g := &group{Collection: name, Source: source, Pages: len(pages)}
	for run := range slices.Chunk(pages, pagesPerPart) {
		from := len(g.Keys) * pagesPerPart
		u.need(g, missingPart{
			key:       keyOf([]any{name, run}),
			documents: func() []part.Document { return pageDocuments(name, run) },
			news:      fmt.Sprintf("Indexing %s: pages %d to %d of %d\n", name, from+1, from+len(run), len(pages)),
		})
	}
	return g, faults
}

func (u *updater) build(ctx context.Context) error {
	builders, ctx := errgroup.WithContext(ctx)
	builders.SetLimit(min(mostBuilders, runtime.GOMAXPROCS(0)))
	for _, p := range u.missing {
		if u.Progress != nil && p.news != "" && ctx.Err() == nil {
			_, _ = io.WriteString(u.Progress, p.news)
		}
		builders.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return u.shelf.Put(p.key, func(dir string) error { return part.Build(dir, p.documents()) })
		})
	}
	return builders.Wait()
}

// publish replaces the list of parts, and then removes what is no longer on it.
func (u *updater) publish(groups []*group) (*Index, error) {
	data, err := json.Marshal(manifest{format, u.Program, groups})
	if err != nil {
		return nil, err
	}
	index := &Index{u.shelf, data, u.Program, groups}
	if index.Current() {
		return index, nil
	}
	keep := []string{manifestFile, index.formsKey()}
	for _, g := range groups {
		keep = append(append(keep, index.bundleKey(g)), g.Keys...)
	}
	if err := textfile.Write(u.shelf.Path(manifestFile), data); err != nil {
		return nil, err
	}
	u.shelf.Tidy(keep)
	return index, nil
}

// keyOf names what is made from plain data.
func keyOf(data any) string {
	sum := sha256.New()
	_ = json.NewEncoder(sum).Encode([]any{format, data}) // neither plain data nor a hash can fail
	return hex.EncodeToString(sum.Sum(nil)[:12])
}

func fileSum(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	sum := sha256.New()
	_, err = io.Copy(sum, file)
	return hex.EncodeToString(sum.Sum(nil)), err
}
