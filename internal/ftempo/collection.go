// Package ftempo reads and writes an edition's collections: pages that are known only by an id
// and a melody, as F-TEMPO lists them. They can be searched, and have no page in the site.
package ftempo

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	textunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"variorum/edition"
	"variorum/internal/melody"
)

// Folder holds the collections, one file each.
const Folder = "collections"

const (
	format    = 1
	longestID = 200
	// A file of the wrong kind has a fault on every line.
	mostFaults = 20
)

// Page is one line of a collection.
type Page struct{ ID, Codestring string }

// File returns the path of a collection from the edition's folder.
func File(name string) string { return Folder + "/" + name + ".txt" }

// Names lists the collections of the edition in a folder, in order.
func Names(dir string) ([]string, edition.Faults) {
	var faults edition.Faults
	entries, err := os.ReadDir(filepath.Join(dir, Folder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		faults.Add(edition.Location{File: Folder}, "cannot be read: %v", err)
	}
	var names []string
	for _, entry := range entries {
		at := edition.Location{File: Folder + "/" + entry.Name()}
		name, isText := strings.CutSuffix(entry.Name(), ".txt")
		switch err := edition.CheckID(name); {
		case strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~") || strings.EqualFold(name, "Thumbs.db"):
		case entry.Type()&fs.ModeSymlink != 0:
			faults.Add(at, "this is a symbolic link; put the file itself here")
		case !isText || entry.IsDir():
			faults.Warn(at, "this is not read; a collection's name ends in .txt")
		case err != nil:
			faults.Add(at, "%v", err)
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
	file, err := os.Open(path)
	if err != nil {
		return nil, edition.Faults{{Location: edition.Location{File: shownAs}, Message: "cannot be read: " + errors.Unwrap(err).Error()}}
	}
	defer func() { _ = file.Close() }()
	return read(file, shownAs)
}

// read takes "id codestring" lines. A page on which no music was found has an id alone.
func read(r io.Reader, file string) ([]Page, edition.Faults) {
	var pages []Page
	var faults edition.Faults
	lineOf := map[string]int{}
	at := edition.Location{File: file}
	lines := bufio.NewScanner(transform.NewReader(r, textunicode.BOMOverride(transform.Nop)))
	for lines.Scan() {
		at.Line++
		line := strings.TrimSpace(lines.Text())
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
		if len(faults) == mostFaults {
			faults.Add(at, "the rest was not read; correct these %d faults first", mostFaults)
			return nil, faults
		}
	}
	if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
		faults.Add(edition.Location{File: file, Line: at.Line + 1}, "this line is too long; a page has %d notes at most", melody.MaxNotes)
	} else if err != nil {
		faults.Add(edition.Location{File: file}, "cannot be read: %v", err)
	}
	return pages, faults
}

func parsePage(line string) (Page, error) {
	fields := append(strings.Fields(line), "")
	switch {
	case !utf8.ValidString(line) || strings.ContainsFunc(fields[0], unicode.IsControl):
		return Page{}, errors.New("this is not UTF-8 text; save the file as UTF-8")
	case strings.HasPrefix(line, "<<<<<<<") || strings.HasPrefix(line, "=======") || strings.HasPrefix(line, ">>>>>>>"):
		return Page{}, errors.New("this is a git merge conflict; keep one side and delete the <<<<<<<, ======= and >>>>>>> lines")
	case strings.HasPrefix(line, "version https://git-lfs"):
		return Page{}, errors.New("this is a Git LFS pointer; fetch the file with `git lfs pull`")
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
