// Package publish replaces the site in a folder in one step.
//
// The new site is put together in a folder beside the old one, with hard links to the files that
// stay the same, and the two then change places. So a build that fails or is killed leaves the
// old site whole, and a file that did not change is not written.
package publish

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"variorum/internal/cache"
)

// marker lists the files that a build made. Only those may be replaced or removed.
const marker = ".variorum-site"

// Site is what is to be published.
type Site struct {
	// Files gives the hash of each file, by its path with slashes.
	Files map[string]string
	// Read returns the bytes with a hash.
	Read func(hash string) ([]byte, error)
}

// Result counts the files that changed.
type Result struct{ Written, Removed int }

// Check refuses a destination that holds something other than a site built here.
func Check(destination string) error {
	entries, err := os.ReadDir(destination)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return fmt.Errorf("the destination cannot be used: %w", err)
	}
	built := slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == marker })
	if !built && slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return !strings.HasPrefix(e.Name(), ".") }) {
		return fmt.Errorf("%s holds files that Variorum did not put there, so it is left alone; name an empty or new folder with --destination", destination)
	}
	return nil
}

// To makes the destination hold the site. Files that a person has added to it stay.
func To(ctx context.Context, destination string, site Site, hasher *cache.Hasher) (Result, error) {
	if real, err := filepath.EvalSymlinks(destination); err == nil {
		destination = real
	}
	lock := flock.New(filepath.Join(os.TempDir(), "variorum-"+cache.Key(destination, fmt.Sprint(os.Getuid()))+".lock"))
	if _, err := lock.TryLockContext(ctx, 50*time.Millisecond); err != nil {
		return Result{}, err
	}
	defer func() { _ = lock.Unlock() }()
	staging := filepath.Join(filepath.Dir(destination), "."+filepath.Base(destination)+".variorum-next")
	if err := errors.Join(recoverSwap(staging, destination), Check(destination), os.RemoveAll(staging)); err != nil {
		return Result{}, err
	}
	site = withMarker(site)
	keep, removed, err := survey(destination, site, hasher)
	if err != nil {
		return Result{}, err
	}
	fresh := maps.Clone(site.Files)
	for _, path := range keep {
		delete(fresh, path)
	}
	if len(fresh) == 0 && removed == 0 {
		return Result{}, nil
	}
	// After the swap, this is the old site.
	defer func() { _ = os.RemoveAll(staging) }()
	if err := stage(ctx, staging, destination, keep, Site{fresh, site.Read}); err != nil {
		return Result{}, err
	}
	if err := swap(staging, destination); err != nil {
		return Result{}, fmt.Errorf("the new site cannot take the place of %s (%w); if that is a mounted volume or is in use, name a folder inside it", destination, err)
	}
	delete(fresh, marker)
	return Result{len(fresh), removed}, nil
}

func withMarker(site Site) Site {
	list := []byte("# Built by Variorum, which replaces these files.\n" + strings.Join(slices.Sorted(maps.Keys(site.Files)), "\n") + "\n")
	listHash := cache.Hash(list)
	files := maps.Clone(site.Files)
	files[marker] = listHash
	return Site{files, func(hash string) ([]byte, error) {
		if hash == listHash {
			return list, nil
		}
		return site.Read(hash)
	}}
}

// survey lists what can stay as it is, and counts the files of the old site that must go.
func survey(destination string, site Site, hasher *cache.Hasher) (keep []string, removed int, err error) {
	list, _ := os.ReadFile(filepath.Join(destination, marker))
	ours := map[string]bool{}
	for line := range strings.Lines(string(list)) {
		ours[strings.TrimRight(line, "\r\n")] = true
	}
	err = filepath.WalkDir(destination, func(full string, entry fs.DirEntry, err error) error {
		if full == destination && errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		if err != nil || full == destination {
			return err
		}
		path := filepath.ToSlash(full[len(destination)+1:])
		want, wanted := site.Files[path]
		switch {
		case entry.IsDir():
			// A repository needs its empty folders.
			if strings.HasPrefix(path, ".git/") {
				keep = append(keep, path+"/")
			}
		case wanted:
			if hash, err := hasher.File(full); err == nil && hash == want {
				keep = append(keep, path)
			}
		case ours[path]:
			removed++
		default:
			keep = append(keep, path)
		}
		return nil
	})
	return keep, removed, err
}
