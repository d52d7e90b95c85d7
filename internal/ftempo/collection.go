// Package ftempo reads and writes an edition's collections: pages that are known only by an id
// and a melody, as F-TEMPO lists them. They can be searched, and have no page in the site.
package ftempo

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"variorum/edition"
	"variorum/internal/melody"
	"variorum/internal/textfile"
)

// Folder holds the collections, one file each.
const Folder = "collections"

const (
	format    = 1
	longestID = 200
	// largest is in bytes, and holds some three million pages.
	largest = 512 << 20
)

// Page is one line of a collection.
type Page struct{ ID, Codestring string }

// File returns the path of a collection from the edition's folder.
func File(name string) string { return Folder + "/" + name + ".txt" }

// Names lists the collections of the edition in a folder, in order.
func Names(dir string) ([]string, edition.Faults) {
	var faults edition.Faults
	if info, err := os.Lstat(filepath.Join(dir, Folder)); err == nil && info.Mode()&fs.ModeSymlink != 0 {
		faults.Add(edition.Location{File: Folder}, "this is a symbolic link; put the folder itself here")
		return nil, faults
	}
	entries, err := os.ReadDir(filepath.Join(dir, Folder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		faults.Add(edition.Location{File: Folder}, "cannot be read: %v", err)
	}
	var names []string
	for _, entry := range entries {
		at := edition.Location{File: Folder + "/" + entry.Name()}
		extension := filepath.Ext(entry.Name())
		name := textfile.Compose(strings.TrimSuffix(entry.Name(), extension))
		switch err := edition.CheckID(name); {
		case textfile.IsLitter(entry.Name()):
		case entry.Type()&fs.ModeSymlink != 0:
			faults.Add(at, "this is a symbolic link; put the file itself here")
		case !strings.EqualFold(extension, ".txt") || !entry.Type().IsRegular():
			faults.Warn(at, "this is not read; a collection's name ends in .txt")
		case err != nil:
			faults.Add(at, "%v", err)
		case slices.ContainsFunc(names, func(other string) bool { return textfile.Fold(other) == textfile.Fold(name) }):
			faults.Add(at, "there is another collection %s; merge the two, or rename one", name)
		default:
			names = append(names, name)
		}
	}
	return names, faults
}

// Load reads a collection of the edition in a folder.
func Load(dir, name string) ([]Page, edition.Faults) {
	return readFile(filepath.Join(dir, filepath.FromSlash(File(name))), File(name))
}

// Check reports the faults in all the collections of the edition in a folder.
func Check(dir string) edition.Faults {
	names, faults := Names(dir)
	for _, name := range names {
		_, more := Load(dir, name)
		faults = append(faults, more...)
	}
	return faults
}

func readFile(path, shownAs string) ([]Page, edition.Faults) {
	var faults edition.Faults
	text, warning, err := textfile.ReadUpTo(path, largest)
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		faults.Add(edition.Location{File: shownAs, Line: bad.Line}, "%v", bad)
	} else if err != nil {
		faults.Add(edition.Location{File: shownAs}, "cannot be read: %v", errors.Unwrap(err))
	} else if warning != nil {
		faults.Warn(edition.Location{File: shownAs, Line: warning.Line}, "%v", warning)
	}
	pages, more := read(text, shownAs)
	return pages, append(faults, more...)
}

// read takes "id codestring" lines. A page on which no music was found has an id alone.
func read(text, file string) ([]Page, edition.Faults) {
	var pages []Page
	var faults edition.Faults
	lineOf := map[string]int{}
	at := edition.Location{File: file}
	for line := range strings.Lines(text) {
		at.Line++
		line = strings.TrimSpace(textfile.Narrow(line))
		if version, isHeader := strings.CutPrefix(line, "format:"); isHeader {
			if strings.TrimSpace(version) != strconv.Itoa(format) {
				faults.Add(at, "this release reads format %d, not %q; use a newer release", format, strings.TrimSpace(version))
				return nil, faults
			}
			continue
		}
		if line == "" || line[0] == '#' {
			continue
		}
		page, err := parsePage(line)
		switch first := lineOf[page.ID]; {
		case err != nil:
			faults.Add(at, "%v", err)
		case first > 0:
			faults.Add(at, "the page %q is also on line %d; delete one, or give it another id", page.ID, first)
		default:
			lineOf[page.ID] = at.Line
			pages = append(pages, page)
		}
		if reason := textfile.Overflow(0, len(faults)); reason != "" {
			faults.Add(at, "%s", reason)
			return nil, faults
		}
	}
	return pages, faults
}

func parsePage(line string) (Page, error) {
	if len(line) > 2*melody.MaxNotes {
		return Page{}, errors.New("this line is too long; a page has " + strconv.Itoa(melody.MaxNotes) + " notes at most")
	}
	fields := append(strings.Fields(line), "")
	switch {
	case strings.ContainsFunc(fields[0], unicode.IsControl):
		return Page{}, errors.New("this id holds a control character; type it again")
	case len(fields) > 3:
		return Page{}, errors.New("write a page's id, a space and its codestring, such as: D-Mbs_bsb00091845_00488 -CcDcaBcD")
	case len(fields[0]) > longestID:
		return Page{}, errors.New("this id is too long; use " + strconv.Itoa(longestID) + " bytes at most, and then a space and the codestring")
	}
	return Page{fields[0], fields[1]}, melody.Check(fields[1])
}

// Shelfmark returns the library and the book that a page's id names. F-TEMPO's ids are
// library_book_page; London and Berlin have books in several fields and pages in two.
func Shelfmark(id string) (library, book string) {
	fields := strings.Split(id, "_")
	switch {
	case len(fields) < 2:
		return "", ""
	case len(fields) > 3 && (fields[0] == "GB-Lbl" || fields[0] == "D-Bsb"):
		return fields[0], strings.Join(fields[1:len(fields)-2], "_")
	}
	return fields[0], fields[1]
}
