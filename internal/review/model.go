package review

import (
	"path/filepath"

	"variorum/internal/build"
	"variorum/internal/cache"
	"variorum/internal/review/likeness"
	"variorum/recognizer"
)

// embedding returns a job, as yet without pages, for the model that the edition is read with.
func embedding(p *build.Prepared, notation string) (likeness.Job, error) {
	options := build.RecognizerOptions(p.Edition)
	fingerprint, err := recognizer.Fingerprint(options)
	if err != nil {
		return likeness.Job{}, err
	}
	return likeness.Job{
		Key: cache.Key(fingerprint, notation), Cache: cache.Dir(filepath.Join(p.Dir, build.CacheFolder, "embeddings")),
		Open: func() (_ likeness.Model, err error) {
			if options.Library, err = p.Tools.Library(); err != nil {
				return nil, err
			}
			return recognizer.Open(options)
		},
	}, nil
}
