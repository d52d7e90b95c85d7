package ftempo

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"variorum/edition"
	"variorum/internal/textfile"
)

// Report says what an import did.
type Report struct {
	// File is the collection's path from the edition's folder.
	File string
	// Added counts the new pages, and Known those that the edition had with the same melody.
	Added, Known int
	// Kept lists the pages that the edition has with another melody, which was left as it is.
	Kept []string
}

// Import adds the pages in a file to a collection of the edition in a folder, and starts the
// edition if there is none. A line that is already in any collection is never changed.
func Import(dir, name, path string) (Report, error) {
	report := Report{File: File(name)}
	pages, faults := readFile(path, path)
	if len(pages) == 0 && faults.Err() == nil {
		faults.Add(edition.Location{File: path}, "there are no pages here; each line needs an id, a space and a codestring")
	}
	known, more := melodies(dir)
	if err := append(faults, more...).Err(); err != nil {
		return report, err
	}
	var lines []string
	for _, page := range pages {
		switch code, have := known[page.ID]; {
		case !have:
			lines = append(lines, strings.TrimSpace(page.ID+" "+page.Codestring))
		case code == page.Codestring:
			report.Known++
		default:
			report.Kept = append(report.Kept, page.ID)
		}
	}
	report.Added = len(lines)
	if err := startEdition(dir, name); err != nil || len(lines) == 0 {
		return report, err
	}
	header := fmt.Sprintf("format: %d\n# One page to a line: its id, a space and its codestring.\n", format)
	return report, textfile.Append(filepath.Join(dir, filepath.FromSlash(report.File)), header, lines...)
}

// melodies returns the codestring of every page in the edition's collections, by id.
func melodies(dir string) (map[string]string, edition.Faults) {
	known := map[string]string{}
	names, faults := Names(dir)
	for _, name := range names {
		pages, more := Load(dir, name)
		faults = append(faults, more...)
		for _, page := range pages {
			known[page.ID] = page.Codestring
		}
	}
	return known, faults
}

func startEdition(dir, title string) error {
	path := filepath.Join(dir, edition.ConfigFile)
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return textfile.Write(path, fmt.Appendf(nil, "format: %d\ntitle: %q\n", edition.Format, title))
}
