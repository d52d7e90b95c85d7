package build

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/cache"
	"variorum/internal/gitlog"
)

// ownFiles is all that a build reads in an edition's folder, bar what the configuration names.
var ownFiles = []string{edition.ConfigFile, "collections", "content", "models", "sources", "themes"}

// receipt lets a build whose inputs are those of the last one go straight to publishing.
type receipt struct {
	// Inputs covers the edition's own files, its history, the program and the flags.
	Inputs string
	// Others lists the index and the configured models, and Stamp covers them.
	Others []string
	Stamp  string

	Files   map[string]string
	Summary Summary
}

const receiptEntry = "receipt"

// inputs returns a key that changes with anything that the site is made from.
func (p *Prepared) inputs(baseURL string) string {
	history := make(chan []gitlog.Commit, 1)
	go func() { history <- gitlog.Read(p.Dir) }()
	within, _ := gitlog.Prefix(p.Dir)
	return cache.Key(p.program, baseURL, within, p.stamp(ownFiles), fmt.Sprint(<-history))
}

// stamp covers files and folders. It takes in each file's time as well as its bytes, so that an
// edit that is made and undone while a build reads the file does not pass for none.
func (p *Prepared) stamp(roots []string) string {
	// Up to this size a file that people edit is read, whatever its time says.
	const small = 1 << 20
	var lines []string
	for _, root := range roots {
		_ = filepath.WalkDir(p.path(root), func(path string, entry fs.DirEntry, err error) error { // errors are part of the stamp
			if err != nil || entry.IsDir() {
				lines = append(lines, fmt.Sprint(path, err))
				return nil
			}
			info, err := os.Stat(path)
			var hash string
			switch {
			case err != nil || !info.Mode().IsRegular():
				// A linked folder is not walked, so nothing is known of it.
				lines = append(lines, fmt.Sprint(path, p.started))
				return nil
			case info.Size() <= small && !strings.Contains(filepath.ToSlash(path), "/pages/") && !strings.HasPrefix(path, p.cacheDir):
				hash, err = cache.HashFile(path)
			default:
				hash, err = p.hasher.File(path)
			}
			lines = append(lines, fmt.Sprint(path, entry.Type(), info.ModTime().UnixNano(), hash, err))
			return nil
		})
	}
	return cache.Key(lines...)
}

// republish makes sure that the destination holds the last build's site, if that is still the
// right one. It reports whether it was.
func (r *Report) republish(ctx context.Context, p *Prepared, inputs string) bool {
	var last receipt
	if !p.cache("state").Get(receiptEntry, &last) || last.Inputs != inputs || last.Stamp != p.stamp(last.Others) {
		return false
	}
	r.Summary = last.Summary
	return r.publish(ctx, p, last.Files) == nil
}

func (r *Report) keepReceipt(inputs string, files map[string]string) error {
	others := append(slices.Sorted(maps.Values(r.Config.Recognition.Models)), CacheFolder+"/"+indexFolder)
	return r.cache("state").Put(receiptEntry, receipt{inputs, others, r.stamp(others), files, r.Summary})
}
