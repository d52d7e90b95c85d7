package build

import (
	"context"
	"path/filepath"

	"variorum/indexer"
)

// IndexFolder returns where the edition in a folder keeps its search index.
func IndexFolder(source string) string { return filepath.Join(source, CacheFolder, "index") }

// index brings the search index up to date. The caller closes it once the jobs have run.
func (p *Prepared) index(ctx context.Context) (*indexer.Index, error) {
	return indexer.Update(ctx, IndexFolder(p.Dir), p.Edition, indexer.Options{Program: p.program, Progress: p.progress})
}

// searchJob writes the files that the search page reads.
func searchJob(index *indexer.Index) job {
	return job{"the search files", index.Key(), func(_ context.Context, write func(string, []byte) error) error {
		return index.Export(write)
	}}
}
