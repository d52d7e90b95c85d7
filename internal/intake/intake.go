// Package intake copies scans, and typed or encoded scores, into a witness's folder.
package intake

import (
	"bytes"
	"context"
	"errors"
	"fmt"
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
	// Pages chooses among the pages of each PDF, and of each TIFF that has several.
	Pages scan.Ranges
	// Progress, unless it is nil, is told of each page that is taken out of such a file.
	Progress func(file string, done, total int)
}

// Result says what became of the files.
type Result struct {
	Pages, Scores int
	// Present counts the files that the witness had already.
	Present int
	// Skipped says why each other file was left out.
	Skipped []string
}

type kind int

const (
	page kind = iota
	volume
	typedScore
	encodedScore
)

// transfer is one file to copy. Its destination is a path in the witness's folder.
type transfer struct {
	from, to string
	kind     kind
	// label is what messages call it.
	label string
	// numbers are the pages to take out of a volume.
	numbers []int
}

func has(transfers []transfer, kinds ...kind) bool {
	return slices.ContainsFunc(transfers, func(t transfer) bool { return slices.Contains(kinds, t.kind) })
}

// Add copies the files into the edition at dir. If one would replace a different file, or two
// would take one name, it copies nothing.
func Add(ctx context.Context, dir string, r Request) (Result, error) {
	var result Result
	transfers, err := r.plan(&result)
	if err != nil {
		return result, err
	}
	folder := textfile.Find(filepath.Join(dir, "sources", r.Witness))
	encoded := has(transfers, encodedScore)
	// Scans that come with an encoded score are its facsimile, and need not be read.
	facsimile := len(r.Notations) == 0 && (encoded || hasEncoded(folder))
	description, err := describe(dir, r, has(transfers, page, volume) && !facsimile, encoded)
	if err != nil {
		return result, err
	}
	if has(transfers, volume) {
		staging, err := os.MkdirTemp("", "variorum-pages-")
		if err != nil {
			return result, err
		}
		defer func() { _ = os.RemoveAll(staging) }()
		if transfers, err = r.takeApart(ctx, transfers, staging, &result); err != nil {
			return result, err
		}
	}
	if len(transfers) == 0 {
		return result, errors.New(strings.Join(append(result.Skipped, "there is nothing to add; name scans ("+scan.Formats+"), a folder of them, or typed or encoded scores"), "\n"))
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
		if t.kind != page {
			result.Scores++
		} else if result.Pages++; r.Work != "" && (!facsimile || readsPages(dir, r.Witness)) {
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

func dropPresent(folder string, transfers []transfer, result *Result) ([]transfer, error) {
	// Two files are the same page if their names differ only in extension or case.
	slot := func(to string) string {
		return filepath.Dir(to) + "/" + strings.ToLower(edition.PageID(filepath.Base(to)))
	}
	taken := map[string]transfer{}
	for _, kind := range []string{"pages", "scores"} {
		entries, _ := os.ReadDir(filepath.Join(folder, kind))
		for _, entry := range entries {
			path := filepath.Join(folder, kind, entry.Name())
			taken[slot(filepath.Join(kind, entry.Name()))] = transfer{from: path, label: path}
		}
	}
	var fresh []transfer
	var clashes []error
	for _, t := range transfers {
		switch other, ok := taken[slot(t.to)]; {
		case !ok:
			taken[slot(t.to)], fresh = t, append(fresh, t)
		case sameBytes(t.from, other.from):
			result.Present++
		default:
			clashes = append(clashes, fmt.Errorf("%s would take the place of %s, so nothing was added; rename or remove one of them", t.label, other.label))
		}
	}
	return fresh, errors.Join(clashes...)
}

func sameBytes(a, b string) bool {
	first, errA := os.ReadFile(a)
	second, errB := os.ReadFile(b)
	return errA == nil && errB == nil && bytes.Equal(first, second)
}
