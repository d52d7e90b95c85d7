package build

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"testing"

	"variorum/internal/testenv"
)

func TestOnlyAnUnchangedEditionSkipsTheStages(t *testing.T) {
	s := newScratch(t)
	s.write("sources/a/corrections.txt", "p@5,5 凡")
	first, _ := s.build()
	builder := &Builder{Source: s.dir, Brief: true}
	check := func(what string, wantSkipped bool) *Report {
		t.Helper()
		report, err := builder.Build(t.Context())
		if err != nil {
			t.Fatal(what, err)
		}
		if skipped := report.Prepared == nil; skipped != wantSkipped {
			t.Errorf("%s: skipped is %v", what, skipped)
		}
		return report
	}
	if again := check("nothing", true); len(again.Summary.Warnings) == 0 || !reflect.DeepEqual(again.Summary, first.Summary) {
		t.Errorf("the summary should be as before, warning and all: %+v", again.Summary)
	}
	s.remove("public/index.html")
	s.write("public/works/song/song.ly", "spoilt")
	if mended := check("a spoilt site", true); mended.Written != 2 {
		t.Errorf("%d files were written", mended.Written)
	}

	git := func(args ...string) {
		cmd := exec.Command(testenv.Program(t, "git"), append([]string{"-C", s.dir, "-c", "user.name=Editor", "-c", "user.email=editor@example.org"}, args...)...)
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatal(err, string(out))
		}
	}
	for what, change := range map[string]func(){
		"an edit that keeps the size and time": func() {
			file := filepath.Join(s.dir, "sources/a/corrections.txt")
			info, err := os.Stat(file)
			s.write("sources/a/corrections.txt", "p@6,6 凡")
			if err != nil || os.Chtimes(file, info.ModTime(), info.ModTime()) != nil {
				t.Fatal("the time cannot be set")
			}
		},
		"a scan":       func() { s.setPage("b") },
		"a removal":    func() { s.remove("content/essay.md") },
		"a theme":      func() { s.write("themes/static/robots.txt", "User-agent: *") },
		"a collection": func() { s.write("collections/few.txt", "X_book_1 AABAabaaAAaab-BAABba") },
		"the address":  func() { builder.BaseURL = "https://example.org/small/" },
		"a commit":     func() { git("init", "-q"); git("add", "sources"); git("commit", "-qm", "Start") },
		"the index":    func() { s.remove(CacheFolder + "/" + indexFolder) },
		"the cached files and the site": func() {
			s.remove(CacheFolder + "/files")
			s.remove("public")
		},
	} {
		change()
		check(what, false)
		check("nothing after "+what, true)
	}
}
