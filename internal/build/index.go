package build

import (
	"context"
	"errors"
	"path/filepath"

	"variorum/edition"
	"variorum/indexer"
	"variorum/internal/ftempo"
)

const indexFolder = "index"

// IndexFolder returns where the edition in a folder keeps its search index.
func IndexFolder(source string) string { return filepath.Join(source, CacheFolder, indexFolder) }

// index brings the search index up to date. The caller closes it once the jobs have run. If
// the edition has faults, the index stays as it was and the error holds them all.
func (p *Prepared) index(ctx context.Context) (*indexer.Index, error) {
	_, strays := ftempo.Names(p.Dir)
	if p.Faults = append(p.Faults, strays...); p.Faults.Err() != nil {
		p.checkCollections()
		return nil, p.Faults
	}
	index, err := indexer.Update(ctx, IndexFolder(p.Dir), p.Edition, indexer.Options{Program: p.program, Progress: p.progress})
	if faults, ok := errors.AsType[edition.Faults](err); ok {
		return nil, append(p.Faults, faults...)
	}
	return index, err
}

func (p *Prepared) checkCollections() { p.Faults = append(p.Faults, ftempo.Check(p.Dir)...) }

// searchJob writes the files that the search page reads.
func searchJob(index *indexer.Index) job {
	return job{"the search files", index.Key(), func(_ context.Context, write func(string, []byte) error) error {
		return index.Export(write)
	}}
}
