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
	"unicode/utf8"

	"github.com/maruel/natural"

	"variorum/internal/textfile"
)

// Load reads the edition in a folder and reports every fault in its files' form. What could be
// read is returned even so. Whether a sign exists in its notation is for the build to check.
func Load(dir string) (*Edition, Faults) {
	l := loader{Edition: &Edition{Dir: dir}, works: map[string]*Work{}, transcribed: map[*Witness]string{}}
	var config *yamlDocument
	l.Config, config = loadConfig(dir, &l.faults)
	for _, entry := range l.list("sources") {
		if folder, id := "sources/"+entry.Name(), idOf(entry.Name()); entry.IsDir() && l.checkID(folder, id) {
			l.Witnesses = append(l.Witnesses, l.witness(id, folder))
		}
	}
	slices.SortFunc(l.Witnesses, func(a, b *Witness) int { return byWeight(a.Weight, b.Weight, a.ID, b.ID) })
	l.checkFollow(config.at("follow"), l.Config.Follow)
	l.list("models") // for its links alone
	l.workPages()
	l.allTranscriptions()
	l.SortWorks()
	l.checkClashes()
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

var idPattern = regexp.MustCompile(`^[\p{L}\p{N}][\p{L}\p{M}\p{N}_-]*$`)

// CheckID says why a name cannot be the id of a work or witness, which is part of file names
// and web addresses.
func CheckID(id string) error {
	if !idPattern.MatchString(id) || utf8.RuneCountInString(id) > 80 || id == Majority {
		return fmt.Errorf("%q cannot be an id; use up to 80 letters, digits, - and _, starting with a letter or digit, and not the word %q", id, Majority)
	}
	if len(id) > longestID {
		return fmt.Errorf("%q is too long to be part of a file's name; shorten it", id)
	}
	return nil
}

// longestID is in bytes. With what is put round it, a name stays within the 255 that disks allow.
const longestID = 200

type loader struct {
	*Edition
	works map[string]*Work
	// transcribed has the folder of each witness's transcriptions, as the disk spells it.
	transcribed map[*Witness]string
	faults      Faults
}

// list returns a folder's entries without the files that systems and editors leave behind.
func (l *loader) list(folder string) []fs.DirEntry {
	if refuseLinks(l.Dir, folder, &l.faults) {
		return nil
	}
	entries, err := os.ReadDir(filepath.Join(l.Dir, filepath.FromSlash(folder)))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		l.faults.Add(Location{File: folder}, "cannot be read: %v", err)
	}
	seen := map[string]string{}
	entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool {
		file, folded := path.Join(folder, entry.Name()), textfile.Fold(entry.Name())
		switch {
		case textfile.IsLitter(entry.Name()):
		case entry.Type()&fs.ModeSymlink != 0:
			refuseLinks(l.Dir, file, &l.faults)
		case !entry.IsDir() && !entry.Type().IsRegular():
			l.faults.Add(Location{File: file}, "this is a pipe or a device; remove it")
		case seen[folded] != "":
			l.faults.Add(Location{File: file}, "this and %s are one name on some disks, which ignore capitals and how accents are stored; merge them, or rename one", seen[folded])
		default:
			seen[folded] = entry.Name()
			return false
		}
		return true
	})
	slices.SortFunc(entries, func(a, b fs.DirEntry) int {
		return cmp.Or(compareNames(idOf(stem(a.Name())), idOf(stem(b.Name()))), cmp.Compare(a.Name(), b.Name()))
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

// checkClashes refuses ids whose files in the site would overwrite each other, if only on a disk
// that ignores capitals.
func (l *loader) checkClashes() {
	for _, w := range l.Witnesses {
		same := func(id string) bool { return strings.EqualFold(id, w.ID) }
		if slices.ContainsFunc(w.Scores, func(s Score) bool { return same(s.Work) }) ||
			slices.ContainsFunc(w.Contents, func(b Boundary) bool { return same(b.Work) }) ||
			slices.ContainsFunc(l.Works, func(work *Work) bool {
				t := work.Transcription(w.ID)
				return same(work.ID) && (w.ReadPages || t != nil && t.HasMusic())
			}) {
			l.faults.Add(Location{File: "sources/" + w.ID}, "this witness has a work with its own id, and the downloads of both would be %s.mei; rename one", w.ID)
		}
	}
	seen := map[string]string{}
	for _, work := range l.Works {
		if other := seen[textfile.Fold(work.ID)]; other != "" {
			file := work.Origin.File
			if len(work.Transcriptions) > 0 {
				file = work.Transcriptions[0].File
			}
			l.faults.Add(Location{File: file}, "the works %s and %s differ only in capitals; spell them alike if they are one, or else rename one", work.ID, other)
		}
		seen[textfile.Fold(work.ID)] = work.ID
	}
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
