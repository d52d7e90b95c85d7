// Package intake copies scans and typed scores into a witness's folder.
package intake

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/scan"
	"variorum/internal/textfile"
)

// Request is what to add, and to which witness.
type Request struct {
	Witness string
	// Paths are files and folders.
	Paths     []string
	Notations []string
	// Work says that all of it is this one work. It may be empty.
	Work string
}

// Result says what became of the files.
type Result struct {
	Pages, Scores int
	// Present counts the files that the witness had already.
	Present int
	// Skipped says why each other file was left out.
	Skipped []string
}

// transfer is one file to copy. Its destination is a path in the witness's folder.
type transfer struct {
	from, to string
	page     bool
}

// Add copies the files into the edition at dir. If one would replace a different file, or two
// would take one name, it copies nothing.
func Add(dir string, r Request) (Result, error) {
	var result Result
	transfers, err := r.plan(&result)
	if err != nil {
		return result, err
	}
	folder := filepath.Join(dir, "sources", r.Witness)
	pages := slices.ContainsFunc(transfers, func(t transfer) bool { return t.page })
	description, err := describe(dir, r, pages)
	if err != nil {
		return result, err
	}
	if transfers, err = dropPresent(folder, transfers, &result); err != nil {
		return result, err
	}
	var contents []string
	for _, t := range transfers {
		data, err := os.ReadFile(t.from)
		if err == nil {
			err = textfile.Write(filepath.Join(folder, t.to), data)
		}
		if err != nil {
			return result, err
		}
		if !t.page {
			result.Scores++
		} else if result.Pages++; r.Work != "" {
			contents = append(contents, edition.PageID(filepath.Base(t.to))+" "+r.Work)
		}
	}
	if len(contents) > 0 {
		if err := textfile.Append(filepath.Join(folder, "contents.txt"), "format: 1\n# Where each piece begins, and its id.\n", contents...); err != nil {
			return result, err
		}
	}
	return result, textfile.Edit(filepath.Join(dir, edition.WitnessFile(r.Witness)), description)
}

// plan finds the files. A page from a subfolder, or from one of several folders, gets that
// folder's name before its own, so that volumes keep their order.
func (r Request) plan(result *Result) ([]transfer, error) {
	var transfers []transfer
	for _, root := range r.Paths {
		real, err := filepath.EvalSymlinks(root)
		if err != nil {
			return nil, fmt.Errorf("there is no file or folder %s", root)
		}
		err = filepath.WalkDir(real, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case path != real && isLitter(entry.Name()) && entry.IsDir():
				return fs.SkipDir
			case path != real && isLitter(entry.Name()) || entry.IsDir():
				return nil
			}
			name := filepath.Base(root)
			if inner := strings.TrimPrefix(path, real+string(filepath.Separator)); path != real && len(r.Paths) > 1 {
				name = filepath.Join(name, inner)
			} else if path != real {
				name = inner
			}
			t, err := r.transfer(path, strings.ReplaceAll(name, string(filepath.Separator), "-"))
			if err != nil {
				result.Skipped = append(result.Skipped, err.Error())
			} else {
				transfers = append(transfers, t)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	if len(transfers) == 0 {
		return nil, errors.New(strings.Join(append(result.Skipped, "there is nothing to add; name scans (PNG, JPEG, TIFF or WebP), a folder of them, or typed scores"), "\n"))
	}
	return transfers, nil
}

func isLitter(name string) bool {
	name = strings.ToLower(name)
	return strings.HasPrefix(name, ".") || name == "thumbs.db" || name == "desktop.ini" || name == "__macosx"
}

func (r Request) transfer(path, name string) (transfer, error) {
	if scan.IsImage(name) {
		_, _, err := scan.Size(path)
		return transfer{path, filepath.Join("pages", name), true}, err
	}
	name, err := r.scoreName(path)
	return transfer{path, filepath.Join("scores", name), false}, err
}

func dropPresent(folder string, transfers []transfer, result *Result) ([]transfer, error) {
	// Two files are the same page if their names differ only in extension or case.
	slot := func(to string) string {
		return filepath.Dir(to) + "/" + strings.ToLower(edition.PageID(filepath.Base(to)))
	}
	taken := map[string]string{}
	for _, kind := range []string{"pages", "scores"} {
		entries, _ := os.ReadDir(filepath.Join(folder, kind))
		for _, entry := range entries {
			taken[slot(filepath.Join(kind, entry.Name()))] = filepath.Join(folder, kind, entry.Name())
		}
	}
	var fresh []transfer
	var clashes []error
	for _, t := range transfers {
		switch other, ok := taken[slot(t.to)]; {
		case !ok:
			taken[slot(t.to)], fresh = t.from, append(fresh, t)
		case sameBytes(t.from, other):
			result.Present++
		default:
			clashes = append(clashes, fmt.Errorf("%s would take the place of %s, so nothing was added; rename or remove one of them", t.from, other))
		}
	}
	return fresh, errors.Join(clashes...)
}

func sameBytes(a, b string) bool {
	first, errA := os.ReadFile(a)
	second, errB := os.ReadFile(b)
	return errA == nil && errB == nil && bytes.Equal(first, second)
}
