package intake

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/notation/notations"
	"variorum/internal/textfile"
)

// scoreName returns the name that a typed score takes in the edition.
func (r Request) scoreName(path string) (string, error) {
	stem, _, _ := strings.Cut(edition.PageID(filepath.Base(path)), ".")
	id := cmp.Or(r.Work, stem)
	neither := fmt.Errorf("%s: this is neither a scan (PNG, JPEG, TIFF or WebP) nor a typed score", path)
	text, err := textfile.Read(path)
	if err != nil {
		if strings.EqualFold(filepath.Ext(path), ".txt") {
			return "", fmt.Errorf("%s: %w", path, err)
		}
		return "", neither
	}
	for _, n := range notations.All() {
		typed, ok := n.(notation.Typed)
		if !ok || len(r.Notations) > 0 && !slices.Contains(r.Notations, n.Name()) || !typed.Recognizes(text) {
			continue
		}
		if err := edition.CheckID(id); err != nil {
			return "", fmt.Errorf("%s: %w; give one with --work", path, err)
		}
		return id + "." + n.Name() + ".txt", nil
	}
	return "", neither
}
