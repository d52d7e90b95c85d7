package indexer

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"variorum/edition"
)

func randomWork(random *rand.Rand, id string) *edition.Work {
	var notes, words string
	for range 40 {
		notes += string("CDEGA"[random.IntN(5)]) + "4 "
		words += string([]rune("江上月明風滿樓")[random.IntN(7)])
	}
	return &edition.Work{ID: id, Edited: sing("", "lulupu", notes, words)}
}

func randomEdition(t *testing.T, random *rand.Rand) *edition.Edition {
	ed := &edition.Edition{Dir: t.TempDir()}
	for i := range 20 {
		ed.Works = append(ed.Works, randomWork(random, fmt.Sprint("work", i)))
	}
	writeCollection(t, ed.Dir, "pages", randomPages(random, "X", 20))
	return ed
}

func TestExportsDoNotDependOnHistory(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	ed := randomEdition(t, random)
	for step := range 4 {
		exported(t, update(t, ed))
		switch at := random.IntN(len(ed.Works)); step {
		case 0:
			ed.Works[at] = randomWork(random, ed.Works[at].ID)
		case 1:
			ed.Works = slices.Insert(ed.Works, at, randomWork(random, "new"))
		case 2:
			ed.Works = slices.Delete(ed.Works, at, at+1)
		case 3:
			writeCollection(t, ed.Dir, "pages", randomPages(random, "Y", 20))
		}
		kept := update(t, ed)
		fresh, err := Update(t.Context(), t.TempDir(), ed, Options{})
		must(t, err)
		if !maps.EqualFunc(exported(t, kept), exported(t, fresh), bytes.Equal) {
			t.Errorf("after step %d the files differ from a clean build's", step)
		}
		a, _ := kept.Related()
		if b, _ := fresh.Related(); len(a) == 0 || !reflect.DeepEqual(a, b) {
			t.Errorf("after step %d the related works are %v, not %v", step, a, b)
		}
		must(t, fresh.Close())
	}
}

func TestOnlyWhatChangedIsIndexedOrOpened(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	ed := randomEdition(t, random)
	before := update(t, ed)
	exported(t, before)
	same := update(t, ed)
	exported(t, same)
	if _, err := same.Related(); err != nil || same.groups[0].parts != nil || same.groups[1].parts != nil {
		t.Errorf("a build with nothing to do opened the index (%v)", err)
	}
	ed.Works[3] = randomWork(random, ed.Works[3].ID)
	after := update(t, ed)
	exported(t, after)
	old := before.groups[0].Keys
	added := slices.DeleteFunc(slices.Clone(after.groups[0].Keys), func(key string) bool { return slices.Contains(old, key) })
	if len(old) < 2 || len(added) != 1 || after.groups[1].parts != nil {
		t.Errorf("one edit made the parts %v beside %v, or opened the collection", added, old)
	}
}

func TestAReaderOutlastsABuild(t *testing.T) {
	ed := songs(t.TempDir())
	if _, err := Open(folderOf(ed)); !errors.Is(err, ErrNoIndex) {
		t.Fatalf("before any build: %v", err)
	}
	update(t, ed)
	reader, err := Open(folderOf(ed))
	must(t, err)
	defer reader.Close()
	ed.Works = nil
	if results := ask(t, update(t, ed), Query{Text: "月"}).Results; len(results) > 0 {
		t.Errorf("removed works are still found: %v", results)
	}
	if reader.Current() || len(ask(t, reader, Query{Text: "月"}).Results) == 0 {
		t.Error("the reader should know that it is behind, and still answer")
	}
}

func TestABuildMendsAnyDamagedFile(t *testing.T) {
	ed := songs(t.TempDir())
	want := exported(t, update(t, ed))
	var files []string
	must(t, filepath.WalkDir(folderOf(ed), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, path)
		}
		return err
	}))
	for i, path := range files {
		data, err := os.ReadFile(path)
		must(t, err)
		// Damage keeps the size, cuts the file short or removes it, by turns.
		if i%3 == 2 {
			must(t, os.Remove(path))
		} else {
			must(t, os.WriteFile(path, bytes.Repeat([]byte{0xff}, len(data)>>(i%3)), 0o644))
			must(t, os.Chtimes(path, time.Time{}, time.Unix(1e9, 0)))
		}
		if reader, err := Open(folderOf(ed)); err == nil {
			ask(t, reader, Query{Text: "C D E"})
			must(t, reader.Close())
		} else if !strings.Contains(err.Error(), "run `variorum build`") {
			t.Errorf("%s: %v", path, err)
		}
		index := update(t, ed)
		if !maps.EqualFunc(exported(t, index), want, bytes.Equal) || len(ask(t, index, Query{Text: "C D E"}).Results) == 0 {
			t.Errorf("%s was not mended", path)
		}
		must(t, index.Close())
	}
}

func TestAFaultyCollectionLeavesTheIndexAsItWas(t *testing.T) {
	ed := randomEdition(t, rand.New(rand.NewPCG(8, 8)))
	index := update(t, ed)
	must(t, os.WriteFile(filepath.Join(ed.Dir, "collections", "pages.txt"), []byte("a AB\nb A?\n"), 0o644))
	_, err := Update(t.Context(), folderOf(ed), ed, Options{})
	if faults, _ := errors.AsType[edition.Faults](err); len(faults) != 1 || faults[0].Line != 2 || !index.Current() {
		t.Errorf("got %v", err)
	}
}
