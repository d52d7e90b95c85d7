package publish

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
)

// stage fills the staging folder with what is kept from the old site and what is fresh, a folder
// to each core.
func stage(ctx context.Context, staging, old string, keep []string, fresh Site) error {
	folders := map[string][]string{}
	for _, file := range slices.AppendSeq(slices.Clone(keep), maps.Keys(fresh.Files)) {
		folders[path.Dir(file)] = append(folders[path.Dir(file)], file)
	}
	place := func(file string) error {
		to := filepath.Join(staging, filepath.FromSlash(file))
		if hash, ok := fresh.Files[file]; ok {
			data, err := fresh.Read(hash)
			if err != nil {
				return err
			}
			return os.WriteFile(to, data, 0o644)
		}
		if strings.HasSuffix(file, "/") {
			return nil
		}
		return linkOrCopy(filepath.Join(old, filepath.FromSlash(file)), to)
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for folder, files := range folders {
		group.Go(func() error {
			err := os.MkdirAll(filepath.Join(staging, filepath.FromSlash(folder)), 0o755)
			for i := 0; i < len(files) && err == nil; i++ {
				err = cmp.Or(ctx.Err(), place(files[i]))
			}
			return err
		})
	}
	return group.Wait()
}

// linkOrCopy copies on file systems that have no hard links.
func linkOrCopy(from, to string) error {
	if os.Link(from, to) == nil {
		return nil
	}
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o644)
}

// swap puts the staging folder in the destination's place.
func swap(staging, destination string) error {
	if _, err := os.Lstat(destination); errors.Is(err, fs.ErrNotExist) {
		return os.Rename(staging, destination)
	}
	if exchange(staging, destination) == nil {
		return nil
	}
	// This system cannot exchange two folders, so for an instant there is none.
	aside := staging + "-old"
	if err := os.Rename(destination, aside); err != nil {
		return err
	}
	return errors.Join(os.Rename(staging, destination), recoverSwap(staging, destination))
}

// recoverSwap puts back an old site that a killed swap left aside, or drops it if the new one
// is in place.
func recoverSwap(staging, destination string) error {
	aside := staging + "-old"
	if _, err := os.Lstat(aside); err != nil {
		return nil
	}
	if _, err := os.Lstat(destination); err != nil {
		return os.Rename(aside, destination)
	}
	return os.RemoveAll(aside)
}
