package build

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"

	"variorum/internal/cache"
	"variorum/internal/publish"
)

// manifest says which files each job made, by the job's key: their hashes by their paths.
type manifest map[string]map[string]string

// produce runs the jobs whose files the cache lacks, publishes the site, and returns its files.
func (r *Report) produce(ctx context.Context, jobs []job) (map[string]string, error) {
	state, store := r.cache("state"), r.cache("files")
	var before manifest
	state.Get("outputs", &before)
	made := maps.Clone(before)
	for mended := false; ; mended = true {
		var files map[string]string
		var err error
		if made, files, err = r.run(ctx, jobs, made); err != nil {
			return nil, err
		}
		err = r.publish(ctx, r.Prepared, files)
		if errors.Is(err, errDamaged) && !mended {
			made.dropDamaged(store)
			continue
		}
		if err == nil && !maps.EqualFunc(made, before, maps.Equal) {
			keep := map[string]bool{}
			for _, hash := range files {
				keep[hash] = true
			}
			err = state.Put("outputs", made)
			store.Prune(keep)
		}
		return files, err
	}
}

// publish makes the destination hold these files, which the cache has by their hashes.
func (r *Report) publish(ctx context.Context, p *Prepared, files map[string]string) (err error) {
	hasher := p.cache("state").Hasher("site-" + cache.Key(r.Destination))
	r.Files = len(files)
	r.Result, err = publish.To(ctx, r.Destination, publish.Site{Files: files, Read: func(hash string) ([]byte, error) {
		if data, sound := p.cache("files").Blob(hash); sound {
			return data, nil
		}
		return nil, errDamaged
	}}, hasher)
	return errors.Join(err, hasher.Save())
}

// run returns the manifest of these jobs, and all their files.
func (r *Report) run(ctx context.Context, jobs []job, known manifest) (manifest, map[string]string, error) {
	made := manifest{}
	key := func(job job) string { return cache.Key(r.program, job.Name, job.Key) }
	var due []job
	for _, job := range jobs {
		if files, ok := known[key(job)]; ok {
			made[key(job)] = files
		} else {
			made[key(job)], due = map[string]string{}, append(due, job)
		}
	}
	var mu sync.Mutex
	err := r.each(ctx, "Making the site", len(due), func(ctx context.Context, i int) error {
		files := made[key(due[i])]
		err := due[i].Run(ctx, func(path string, data []byte) error {
			if !fs.ValidPath(path) || strings.ContainsAny(path, "\\\n") {
				return fmt.Errorf("%q cannot be the path of a file in the site; rename it", path)
			}
			hash, err := r.cache("files").PutBlob(data)
			mu.Lock()
			defer mu.Unlock()
			files[path] = hash
			return err
		})
		if err != nil && ctx.Err() == nil {
			err = fmt.Errorf("%s: %w", due[i].Name, err)
		}
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	files := map[string]string{}
	for _, job := range jobs {
		for path, hash := range made[key(job)] {
			if other, taken := files[path]; taken && other != hash {
				return nil, nil, fmt.Errorf("%s: two parts of the site both want the address %s; rename the page, work or witness behind one of them", job.Name, path)
			}
			files[path] = hash
		}
	}
	return made, files, nil
}

// dropDamaged forgets each job that has lost a file, so that it runs again.
func (m manifest) dropDamaged(store cache.Dir) {
	maps.DeleteFunc(m, func(_ string, files map[string]string) bool {
		return slices.ContainsFunc(slices.Collect(maps.Values(files)), func(hash string) bool {
			_, sound := store.Blob(hash)
			return !sound
		})
	})
}
