package edition

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/maruel/natural"
)

// Load reads the edition in a folder and reports every fault in its files' form. What could be
// read is returned even so. Whether a sign exists in its notation is for the build to check.
func Load(dir string) (*Edition, Faults) {
	l := loader{Edition: &Edition{Dir: dir}, works: map[string]*Work{}}
	var config *yamlDocument
	l.Config, config = loadConfig(dir, &l.faults)
	for _, entry := range l.list("sources") {
		if entry.IsDir() && l.checkID("sources/"+entry.Name(), entry.Name()) {
			l.Witnesses = append(l.Witnesses, l.witness(entry.Name()))
		}
	}
	slices.SortFunc(l.Witnesses, func(a, b *Witness) int { return byWeight(a.Weight, b.Weight, a.ID, b.ID) })
	l.checkFollow(config.at("follow"), l.Config.Follow)
	l.workPages()
	l.allTranscriptions()
	l.SortWorks()
	return l.Edition, l.faults
}

// SortWorks puts the works in order: by weight, those with none last, then by id.
func (e *Edition) SortWorks() {
	slices.SortFunc(e.Works, func(a, b *Work) int { return byWeight(a.Weight, b.Weight, a.ID, b.ID) })
}

func byWeight(a, b int, idA, idB string) int {
	const last = 1 << 30
	return cmp.Or(cmp.Compare(cmp.Or(a, last), cmp.Or(b, last)), compareNames(idA, idB))
}

// compareNames sorts as people number things: 2 before 10.
func compareNames(a, b string) int {
	return cmp.Or(natural.Compare(strings.ToLower(a), strings.ToLower(b)), cmp.Compare(a, b))
}

var idPattern = regexp.MustCompile(`^[\p{L}\p{N}][\p{L}\p{M}\p{N}_-]{0,79}$`)

// CheckID says why a name cannot be the id of a work or witness, which is part of file names
// and web addresses.
func CheckID(id string) error {
	if !idPattern.MatchString(id) || id == Majority {
		return fmt.Errorf("%q cannot be an id; use up to 80 letters, digits, - and _, starting with a letter or digit, and not the word %q", id, Majority)
	}
	return nil
}

type loader struct {
	*Edition
	works  map[string]*Work
	faults Faults
}

// list returns a folder's entries without the files that systems and editors leave behind.
// A link is refused, since it could publish a file from outside the edition.
func (l *loader) list(folder string) []fs.DirEntry {
	entries, err := os.ReadDir(filepath.Join(l.Dir, filepath.FromSlash(folder)))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		l.faults.Add(Location{File: folder}, "cannot be read: %v", err)
	}
	entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool {
		name := strings.ToLower(entry.Name())
		if strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~") || name == "thumbs.db" || name == "desktop.ini" {
			return true
		}
		if entry.Type()&fs.ModeSymlink != 0 {
			l.faults.Add(Location{File: path.Join(folder, entry.Name())}, "this is a symbolic link; put the file itself here")
			return true
		}
		return false
	})
	slices.SortFunc(entries, func(a, b fs.DirEntry) int {
		return cmp.Or(compareNames(stem(a.Name()), stem(b.Name())), cmp.Compare(a.Name(), b.Name()))
	})
	return entries
}

func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

func (l *loader) checkID(file, id string) bool {
	err := CheckID(id)
	if err != nil {
		l.faults.Add(Location{File: file}, "%v", err)
	}
	return err == nil
}

func (l *loader) witnessIDs() []string {
	var ids []string
	for _, witness := range l.Witnesses {
		ids = append(ids, witness.ID)
	}
	return ids
}

func (l *loader) checkFollow(at Location, follow string) {
	if follow != "" && follow != Majority {
		checkWord(at, "witness", follow, append(l.witnessIDs(), Majority), &l.faults)
	}
}
