package intake

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"variorum/internal/encoded/read"
	"variorum/internal/scan"
	"variorum/internal/textfile"
)

// refusal is a fault that stops the whole addition, where others leave out one file.
type refusal struct{ error }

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
			case path != real && textfile.IsLitter(entry.Name()) && entry.IsDir():
				return fs.SkipDir
			case path != real && textfile.IsLitter(entry.Name()) || entry.IsDir():
				return nil
			}
			name := filepath.Base(root)
			if inner := strings.TrimPrefix(path, real+string(filepath.Separator)); path != real && len(r.Paths) > 1 {
				name = filepath.Join(name, inner)
			} else if path != real {
				name = inner
			}
			t, err := r.transfer(path, strings.ReplaceAll(name, string(filepath.Separator), "-"))
			if _, refused := errors.AsType[refusal](err); refused && path == real {
				return err
			} else if err != nil {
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
	return withFacsimiles(transfers, result), nil
}

func (r Request) transfer(path, name string) (transfer, error) {
	if !scan.IsDocument(name) {
		return r.score(path)
	}
	document, err := scan.OpenDocument(path)
	if err != nil {
		return transfer{}, err
	}
	defer document.Close()
	t := transfer{from: path, to: filepath.Join("pages", name), kind: page, label: path}
	if document.Paged || !scan.IsImage(name) {
		t.kind = volume
		if t.numbers, err = r.Pages.Of(document); err != nil {
			return t, refusal{fmt.Errorf("%s: %w", path, err)}
		}
	}
	return t, nil
}

// withFacsimiles adds the images that encoded scores point at, under the names that they use.
func withFacsimiles(transfers []transfer, result *Result) []transfer {
	for _, score := range slices.Clone(transfers) {
		if score.kind != encodedScore {
			continue
		}
		for _, path := range read.Images(score.from) {
			if _, _, err := scan.Size(path); err != nil {
				result.Skipped = append(result.Skipped, err.Error())
				continue
			}
			transfers = slices.DeleteFunc(transfers, func(t transfer) bool { return sameFile(t.from, path) })
			transfers = append(transfers, transfer{from: path, to: filepath.Join("pages", filepath.Base(path)), kind: page, label: path})
		}
	}
	return transfers
}

func sameFile(a, b string) bool {
	if filepath.Base(a) != filepath.Base(b) {
		return false
	}
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
