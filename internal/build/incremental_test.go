package build

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"variorum/internal/testenv"
)

// small is an edition with a zone for the recognizer; its page is copied from the starter.
const small = `
-- config.yaml --
title: Small
-- content/essay.md --
An essay.
-- content/works/song.md --
---
mode: 夷則 羽
---
-- sources/a/works/song.txt --
notation: suzipu
[music]
好 p@100,100,160,160 ? p@170,100,210,160
花 p@100,170,160,230 工 p@170,170,210,230
不 尺
與 上
殢 合
-- sources/b/works/song.txt --
notation: suzipu
[music]
好 上
花 工
不 尺
與 上:丁住
殢 合
-- sources/b/works/poem.txt --
[lyrics]
月上海雲沈
`

type scratch struct {
	*testing.T
	dir string
}

func newScratch(t *testing.T) scratch {
	testenv.Tools(t)
	s := scratch{t, testenv.Files(t, small)}
	s.setPage("a")
	return s
}

func (s scratch) write(file, text string) { testenv.WriteFile(s, filepath.Join(s.dir, file), text) }

func (s scratch) remove(file string) {
	if err := os.RemoveAll(filepath.Join(s.dir, file)); err != nil {
		s.Fatal(err)
	}
}

func (s scratch) setPage(witness string) {
	page, err := os.ReadFile(filepath.Join(testenv.Root(), "sources", witness, "pages", "01.png"))
	if err != nil {
		s.Fatal(err)
	}
	s.write("sources/a/pages/p.png", string(page))
}

func (s scratch) build() (*Report, map[string]string) {
	s.Helper()
	report, err := (&Builder{Source: s.dir}).Build(s.Context())
	if err != nil {
		s.Fatal(err)
	}
	return report, testenv.Tree(s, report.Destination)
}

// clean builds a copy of the edition, in another folder and with no cache.
func (s scratch) clean() map[string]string {
	fresh := scratch{s.T, s.TempDir()}
	for file, text := range testenv.Tree(s, s.dir) {
		if !strings.HasPrefix(file, "public/") && !strings.HasPrefix(file, CacheFolder) {
			fresh.write(file, text)
		}
	}
	_, site := fresh.build()
	return site
}

func differences(a, b map[string]string) []string {
	both := maps.Clone(a)
	maps.Copy(both, b)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(both)), func(file string) bool { return a[file] == b[file] })
}

func TestAnySeriesOfEditsGivesTheBytesOfACleanBuild(t *testing.T) {
	s, r := newScratch(t), rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	edits := []func(){
		func() { s.write("sources/a/corrections.txt", "p@180,200 "+pick("凡", "六:折", "delete")) },
		func() {
			s.write("content/works/song.decisions.txt", "b [與] music "+pick("choose b", "emend 四", `note "Why."`))
		},
		func() {
			s.write("content/works/song.md", "---\ntitle: "+pick("One", "Two")+"\nmode: "+pick("雙調", "正宮")+"\n---\nWords.")
		},
		func() {
			s.write("config.yaml", pick("follow: b", "pitch: {huangzhong: D4}", "language: zh", "base_url: https://example.org/x/"))
		},
		func() { s.write("sources/b/witness.yaml", pick("siglum: B2", "weight: 1", "modern: true")) },
		func() { s.write("sources/c/works/"+pick("song", "poem", "new")+".txt", "[lyrics]\n好花上海") },
		func() { s.write("content/essay.md", "---\ntitle: "+pick("One", "Two")+"\n---\nAgain.") },
		func() { s.remove(pick("sources/b/works/poem.txt", "sources/c", "content/essay.md")) },
		func() { s.setPage(pick("b", "c")) },
	}
	s.build()
	for step, edit := range slices.Concat(r.Perm(len(edits)), r.Perm(len(edits))) {
		edits[edit]()
		if _, site := s.build(); step%2 == 1 {
			if differ := differences(site, s.clean()); len(differ) > 0 {
				t.Fatalf("after edit %d at step %d these differ from a clean build: %v", edit, step, differ)
			}
		}
	}
}

func TestACorrectionRedoesOnlyItsWork(t *testing.T) {
	s := newScratch(t)
	first, before := s.build()
	s.write("sources/a/corrections.txt", "p@180,200 凡")
	second, after := s.build()
	changed := strings.Join(differences(before, after), " ")
	for _, file := range []string{"index.html", "a.mei", "a.mid", "a.ly", "song.mei", "collation.json"} {
		if !strings.Contains(changed, "works/song/"+file) {
			t.Errorf("%s did not change; these did: %s", file, changed)
		}
	}
	if first.PagesRead != 1 || second.PagesRead != 0 || strings.Contains(changed, "song/b.mid") || second.Written+second.Removed > len(differences(before, after)) {
		t.Errorf("pages read: %d, then %d; %+v for %s", first.PagesRead, second.PagesRead, second.Result, changed)
	}
}

func TestADamagedCacheIsMended(t *testing.T) {
	s := newScratch(t)
	_, want := s.build()
	for _, folder := range []string{"files", "."} {
		cached := filepath.Join(CacheFolder, folder)
		for file, text := range testenv.Tree(t, filepath.Join(s.dir, cached)) {
			s.write(filepath.Join(cached, file), fmt.Sprint(text[:len(text)/2], "damage"))
		}
		s.remove("public")
		if _, got := s.build(); len(differences(got, want)) > 0 {
			t.Errorf("with %s damaged these differ: %v", cached, differences(got, want))
		}
	}
}
