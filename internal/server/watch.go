package server

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fsnotify/fsnotify"

	"variorum/edition"
)

// inputs are the entries of an edition's folder that a build reads.
var inputs = []string{edition.ConfigFile, "content", "sources", "themes", "collections", "models", "static"}

// settle is how long the files must be quiet; editors and git save in several steps.
const settle = 40 * time.Millisecond

type watcher struct {
	*fsnotify.Watcher
	dir string
}

func watch(dir string) (*watcher, error) {
	notifier, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("cannot watch the edition's files: %w", err)
	}
	w := &watcher{notifier, filepath.Clean(dir)}
	if err := w.addFolders(w.dir); err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

// addFolders watches a folder and those below it. One that vanishes meanwhile is no fault.
func (w *watcher) addFolders(top string) error {
	// The separator makes the walk follow a top folder that is itself a link.
	return filepath.WalkDir(top+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if path = filepath.Clean(path); err != nil || !entry.IsDir() {
			return nil
		}
		if path != w.dir && !w.matters(path) {
			return filepath.SkipDir
		}
		if err := w.Add(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("cannot watch %s: %w", path, err)
		}
		return nil
	})
}

// matters leaves out the site, the cache, and what editors keep beside a file.
func (w *watcher) matters(path string) bool {
	relative, err := filepath.Rel(w.dir, path)
	top, _, _ := strings.Cut(filepath.ToSlash(relative), "/")
	name := filepath.Base(path)
	return err == nil && slices.Contains(inputs, top) && !strings.HasPrefix(name, ".") && !strings.HasSuffix(name, "~")
}

// run signals each burst of changes once, until ctx ends.
func (w *watcher) run(ctx context.Context, changed chan<- struct{}) error {
	defer func() { _ = w.Close() }()
	var quiet <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-w.Errors:
			quiet = time.After(settle) // events were lost, so anything may have changed
		case event := <-w.Events:
			if event.Op == fsnotify.Chmod || !w.matters(event.Name) {
				continue
			}
			if event.Has(fsnotify.Create) {
				if err := w.addFolders(event.Name); err != nil {
					return err
				}
			}
			quiet = time.After(settle)
		case <-quiet:
			select {
			case changed <- struct{}{}:
			default:
			}
		}
	}
}
