// Package scaffold starts an edition: its first files, and the workflows that publish it.
package scaffold

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"variorum/internal/textfile"
)

//go:embed all:empty all:publishing
var files embed.FS

// Empty returns an edition with settings and a home page, and nothing else.
func Empty() fs.FS { return folder("empty") }

func folder(name string) fs.FS {
	sub, _ := fs.Sub(files, name) // fails only for a malformed name
	return sub
}

// Start copies an edition into dir and adds what [Publishing] does. If a file of that edition is
// there already, it writes nothing.
func Start(dir string, from fs.FS) (kept []string, err error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, fmt.Errorf("%s is a file; name a folder for the edition", dir)
	}
	absent, present, err := compare(dir, from)
	switch {
	case err != nil:
		return nil, err
	case len(present) > 0:
		return nil, fmt.Errorf("%s already has %s, so nothing was written; name a new folder, or move that away", dir, strings.Join(present, ", "))
	}
	if err := copyFiles(dir, from, absent); err != nil {
		return nil, err
	}
	return Publishing(dir)
}

// Publishing writes the workflows for GitHub Pages and GitLab Pages, and has git ignore what a
// build makes. It returns the workflows that were there already, which it leaves as they are.
func Publishing(dir string) (kept []string, err error) {
	workflows := folder("publishing")
	absent, kept, err := compare(dir, workflows)
	if err != nil {
		return nil, err
	}
	return kept, errors.Join(copyFiles(dir, workflows, absent), ignore(dir, "/public/", "/.variorum/"))
}

// Publishable reports whether a folder has one of the workflows already.
func Publishable(dir string) bool {
	_, present, _ := compare(dir, folder("publishing")) // a folder that cannot be read has none
	return len(present) > 0
}

func compare(dir string, from fs.FS) (absent, present []string, err error) {
	err = fs.WalkDir(from, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		switch _, err := os.Lstat(filepath.Join(dir, filepath.FromSlash(name))); {
		case err == nil:
			present = append(present, name)
		case errors.Is(err, fs.ErrNotExist):
			absent = append(absent, name)
		default:
			return err
		}
		return nil
	})
	return absent, present, err
}

func copyFiles(dir string, from fs.FS, names []string) error {
	for _, name := range names {
		data, err := fs.ReadFile(from, name)
		if err == nil {
			err = textfile.Write(filepath.Join(dir, filepath.FromSlash(name)), data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func ignore(dir string, patterns ...string) error {
	path := filepath.Join(dir, ".gitignore")
	text, err := textfile.Read(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: %w", path, err)
	}
	patterns = slices.DeleteFunc(patterns, func(pattern string) bool { return slices.Contains(strings.Fields(text), pattern) })
	if len(patterns) == 0 {
		return nil
	}
	return textfile.Append(path, "", patterns...)
}
