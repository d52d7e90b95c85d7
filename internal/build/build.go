// Package build turns an edition's files into its site. It alone knows the order of the stages.
package build

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"variorum/edition"
	"variorum/internal/cache"
	"variorum/internal/publish"
	"variorum/internal/toolchain"
)

// CacheFolder is where an edition keeps what a build derives. It is safe to delete.
const CacheFolder = ".variorum"

// Builder builds one edition. It holds no state, so each call sees the files as they then are.
type Builder struct {
	// Source is the edition's folder.
	Source string
	// Destination defaults to public/ in the edition's folder.
	Destination string
	// BaseURL overrides the configuration's.
	BaseURL string
	// Progress gets a line now and then during long steps. It may be nil.
	Progress io.Writer
	// Brief says that the caller has no use for the edition itself. If nothing has changed since the
	// last build, no stage runs, and the report's Prepared is nil.
	Brief bool
}

// Prepared is an edition that has been read, corrected and collated.
type Prepared struct {
	*edition.Edition
	// Faults holds warnings too. If Faults.Err() is not nil, the edition may be incomplete.
	Faults edition.Faults
	Tools  *toolchain.Tools
	// Found holds the pieces that the machine found on bare pages, as they were before corrections.
	Found []*edition.Transcription
	// PagesRead counts the pages that the recognizer read, not those that the cache had.
	PagesRead int

	// cacheDir is the edition's cache. A share keeps all but its readings in ownDir instead.
	cacheDir, ownDir string
	progress         io.Writer
	hasher           *cache.Hasher
	started          time.Time
	// program changes with Variorum itself.
	program string
	// elsewhere marks the files of the pages that other shares read. It is nil in a whole build.
	elsewhere map[string]bool
}

// Report is what a build did.
type Report struct {
	*Prepared
	publish.Result
	Destination string
	Files       int
	Summary     Summary
}

// Build makes the site. If the edition has faults, the error is the [edition.Faults], warnings
// included, and the site that was there stays.
func (b *Builder) Build(ctx context.Context) (*Report, error) {
	destination, err := b.Site()
	if err != nil {
		return nil, err
	}
	if err := publish.Check(destination); err != nil {
		return nil, err
	}
	unlock, err := b.lock(ctx)
	if err != nil {
		return nil, err
	}
	defer unlock()
	p, err := b.start("")
	if err != nil {
		return nil, err
	}
	report, inputs := &Report{Destination: destination}, p.inputs(b.BaseURL)
	if b.Brief && report.republish(ctx, p, inputs) {
		return report, p.hasher.Save()
	}
	if err := p.prepare(ctx, b.BaseURL); err != nil {
		return nil, err
	}
	jobs, done, err := p.plan(ctx)
	defer done()
	if err != nil {
		return nil, err
	}
	report.Prepared, report.Summary = p, p.summary()
	files, err := report.produce(ctx, jobs)
	if err != nil {
		return nil, err
	}
	return report, errors.Join(report.keepReceipt(inputs, files), p.hasher.Save())
}

// Check returns every fault that a build would report, and makes no site.
func (b *Builder) Check(ctx context.Context) (edition.Faults, error) {
	p, err := b.Prepare(ctx)
	if err != nil {
		return nil, err
	}
	p.checkContent()
	return p.Faults.Sorted(), nil
}

// Site returns the absolute path of the destination. It refuses one that would mix the site with
// the edition's own files.
func (b *Builder) Site() (string, error) {
	source, err := filepath.Abs(b.Source)
	if err != nil || b.Destination == "" {
		return filepath.Join(source, "public"), err
	}
	destination, err := filepath.Abs(b.Destination)
	within := func(dir, path string) bool {
		return strings.HasPrefix(path+string(filepath.Separator), strings.TrimSuffix(dir, string(filepath.Separator))+string(filepath.Separator))
	}
	clash := within(destination, source)
	for _, own := range append([]string{CacheFolder}, ownFiles...) {
		clash = clash || within(filepath.Join(source, own), destination)
	}
	if clash {
		return "", fmt.Errorf("the site cannot go into %s, among the edition's own files; name another folder with --destination", b.Destination)
	}
	return destination, err
}

// lock makes a second build of the same edition wait for the first.
func (b *Builder) lock(ctx context.Context) (unlock func(), err error) {
	if _, err := os.Stat(filepath.Join(b.Source, edition.ConfigFile)); err != nil {
		return func() {}, nil // no edition here: loading says so, and no cache is left behind
	}
	dir := filepath.Join(b.Source, CacheFolder)
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(dir, "lock"))
	if locked, _ := lock.TryLock(); !locked {
		say(b.Progress, "Waiting for another build of this edition")
		if _, err := lock.TryLockContext(ctx, 50*time.Millisecond); err != nil {
			return nil, err
		}
	}
	return func() { _ = lock.Unlock() }, nil
}

// cache returns one of the cache's folders.
func (p *Prepared) cache(name string) cache.Dir {
	if p.ownDir != "" && name != "readings" {
		return cache.Dir(filepath.Join(p.ownDir, name))
	}
	return cache.Dir(filepath.Join(p.cacheDir, name))
}

// path turns a path within the edition, or one that the configuration gives, into one to open.
func (p *Prepared) path(file string) string {
	if file == "" || filepath.IsAbs(file) {
		return file
	}
	return filepath.Join(p.Dir, filepath.FromSlash(file))
}

var errDamaged = errors.New("a cached file is damaged")
