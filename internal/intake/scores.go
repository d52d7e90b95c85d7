package intake

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded/read"
	"variorum/internal/notation"
	"variorum/internal/notation/notations"
	"variorum/internal/scan"
	"variorum/internal/textfile"
)

// score plans the copy of a typed or encoded score, which takes its work's id as its name.
func (r Request) score(path string) (transfer, error) {
	t := transfer{from: path, kind: encodedScore, label: path}
	extension, err := read.Extension(path)
	if err != nil {
		return t, refusal{err}
	}
	if extension == "" {
		t.kind = typedScore
		if extension, err = r.typedExtension(path); err != nil {
			return t, err
		}
	}
	stem, _, _ := strings.Cut(edition.PageID(filepath.Base(path)), ".")
	id := cmp.Or(r.Work, stem)
	if err := edition.CheckID(id); err != nil {
		return t, fmt.Errorf("%s: %w; give one with --work", path, err)
	}
	t.to = filepath.Join("scores", id+extension)
	return t, nil
}

func (r Request) typedExtension(path string) (string, error) {
	neither := fmt.Errorf("%s: this is neither a scan (%s) nor a typed or encoded score", path, scan.Formats)
	text, err := textfile.Read(path)
	if err != nil {
		if strings.EqualFold(filepath.Ext(path), ".txt") {
			return "", fmt.Errorf("%s: %w", path, err)
		}
		return "", neither
	}
	for _, n := range notations.All() {
		if typed, ok := n.(notation.Typed); ok && (len(r.Notations) == 0 || slices.Contains(r.Notations, n.Name())) && typed.Recognizes(text) {
			return "." + n.Name() + ".txt", nil
		}
	}
	return "", neither
}

// hasEncoded reports whether a witness's folder holds an encoded score.
func hasEncoded(folder string) bool {
	entries, _ := os.ReadDir(filepath.Join(folder, "scores"))
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		return read.Is(strings.ToLower(strings.TrimPrefix(filepath.Ext(entry.Name()), ".")))
	})
}
