// Package importer writes imported files into an edition without touching an editor's changes.
// Each format is a package below this one.
package importer

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/textfile"
)

// File is one file of the edition. Its bytes are Data, or else those of the file at From.
type File struct {
	Path string
	Data []byte
	From string
}

// Result counts what [Write] did.
type Result struct {
	Written, Unchanged, Removed int
	// Kept lists the files that an editor has changed or deleted, and that were left so.
	Kept []string
}

// Write puts files into the edition at dir. A ledger named after the format remembers what was
// written, so that a later import replaces or removes only what nobody has touched since.
func Write(dir, format string, files []File) (Result, error) {
	var result Result
	ledgerPath := filepath.Join(dir, "sources", "imported-"+format+".txt")
	before, err := readLedger(ledgerPath)
	if err != nil {
		return result, err
	}
	after := map[string]string{}
	for _, file := range files {
		data := file.Data
		if file.From != "" {
			if data, err = os.ReadFile(file.From); err != nil {
				return result, err
			}
		}
		path := filepath.Join(dir, filepath.FromSlash(file.Path))
		present, err := hashFile(path)
		if err != nil {
			return result, err
		}
		switch after[file.Path] = hash(data); {
		case present == after[file.Path]:
			result.Unchanged++
		case present == before[file.Path] || present == "" && (file.From != "" || file.Path == edition.ConfigFile):
			// What an edition cannot be built without is put back even if it was deleted.
			result.Written++
			if err := textfile.Write(path, data); err != nil {
				return result, err
			}
		default:
			result.Kept = append(result.Kept, file.Path)
		}
	}
	for file, imported := range before {
		if present, _ := hashFile(filepath.Join(dir, filepath.FromSlash(file))); after[file] == "" && present == imported && remove(dir, file) == nil {
			result.Removed++
		}
	}
	return result, writeLedger(ledgerPath, after)
}

// remove follows no link out of the edition, since the ledger that names the file is anyone's to edit.
func remove(dir, file string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	return root.Remove(filepath.FromSlash(file))
}

func hash(data []byte) string { return fmt.Sprintf("%.8x", sha256.Sum256(data)) }

// hashFile returns "" for a file that is not there.
func hashFile(path string) (string, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return hash(data), err
}

func readLedger(path string) (map[string]string, error) {
	text, err := textfile.Read(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	ledger := map[string]string{}
	for line := range strings.Lines(text) {
		sum, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		if sum != "#" && sum != "format:" && filepath.IsLocal(file) {
			ledger[file] = sum
		}
	}
	return ledger, nil
}

func writeLedger(path string, ledger map[string]string) error {
	var b strings.Builder
	fmt.Fprintf(&b, "format: %d\n", edition.Format)
	b.WriteString("# What was imported, so that importing again spares your changes.\n")
	b.WriteString("# To have a file imported afresh, delete it and its line here.\n")
	for _, file := range slices.Sorted(maps.Keys(ledger)) {
		fmt.Fprintf(&b, "%s %s\n", ledger[file], file)
	}
	return textfile.Write(path, []byte(b.String()))
}
