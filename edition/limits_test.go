package edition_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/testenv"
)

func TestRefusals(t *testing.T) {
	bomb := "params:\n  a0: &a0 [x, x, x, x]\n"
	for i := 1; i < 30; i++ {
		bomb += fmt.Sprintf("  a%d: &a%[1]d [*a%d, *a%[2]d, *a%[2]d, *a%[2]d]\n", i, i-1)
	}
	const work, transcription = "content/works/w.md", "sources/a/works/w.txt"
	for _, c := range []struct{ file, text, want string }{
		{"config.yaml", bomb, "config.yaml:8: this holds more than 10,000 values"},
		{"config.yaml", "params: &a\n  b: *a", "config.yaml:2: this is nested more than 64 deep"},
		{"config.yaml", "params: " + strings.Repeat("[", 60_000), "config.yaml:1: this is nested"},
		{"config.yaml", strings.Repeat("#\n", 600_000), "config.yaml: this file may hold 1 MB"},
		{"config.yaml", "title: a\n---\nfollow: b", "config.yaml:2: what follows this --- would not be read"},
		{"config.yaml", "playback:\n  tempo: 72.5", "config.yaml:2: playback.tempo should be a whole number"},
		{"config.yaml", "recognition:\n  models: {suzipu: ../x.onnx}", "lies outside the edition"},
		{work, "a\n" + strings.Repeat("> - ", 40) + "b", "w.md:2: this is nested"},
		{work, strings.Repeat("_a*", 6000), "w.md:1: a paragraph may have"},
		{work, strings.Repeat("|a", 1000) + strings.Repeat("\na", 300), "w.md:201: a table may have"},
		{transcription, "[lyrics]\n" + strings.Repeat("好", 30_000), "w.txt:2: a line may hold 64 KB"},
		{transcription, "[lyrics]\n" + strings.Repeat("好花不與\n", 30_000), "w.txt:25002: a piece may have 100,000"},
		{transcription, "version https://git-lfs.github.com/spec/v1\n", "w.txt:1: this is a Git LFS pointer"},
		{"sources/a/corrections.txt", strings.Repeat("x\n", 1000), "corrections.txt:100: the rest was not read"},
		{"sources/a/contents.txt", "p ../../w", "cannot be an id"},
		{"sources/a/works/a.txt", "notation: suzipu\n[music]\n好 上", "sources/a: this witness has a work with its own id"},
		{"sources/a/works/Song.txt", "", "differ only in capitals"},
		{"sources/" + strings.Repeat("好", 70) + "/witness.yaml", "", "too long"},
	} {
		dir := testenv.Files(t, "-- config.yaml --\n-- content/works/song.md --\n")
		testenv.WriteFile(t, filepath.Join(dir, c.file), c.text)
		if _, faults := edition.Load(dir); faults.Err() == nil || !strings.Contains(faults.Error(), c.want) {
			t.Errorf("got %.200q, want %q", faults.Error(), c.want)
		}
	}
}

func TestNoLinkLeadsOutOfTheEdition(t *testing.T) {
	outside := testenv.Files(t, "-- config.yaml --\ntitle: Outside\n-- a/works/w.txt --\n-- works/w.md --\n-- w.txt --\n")
	for link, target := range map[string]string{
		"config.yaml": "config.yaml", "sources": ".", "content": ".", "content/works": "works", "sources/a": "a", "sources/a/works": ".", "models": ".", "mine": ".",
	} {
		dir := testenv.Files(t, "-- config.yaml --\nrecognition:\n  models: {suzipu: mine/w.txt}\n")
		path := filepath.Join(dir, link)
		testenv.WriteFile(t, path, "")
		if err := os.Remove(path); err != nil {
			t.Fatal(err)
		}
		if err := os.Symlink(filepath.Join(outside, target), path); err != nil {
			t.Skip(err)
		}
		if ed, faults := edition.Load(dir); !strings.Contains(faults.Error(), link+": this is a symbolic link") || len(ed.Works) > 0 || ed.Config.Title == "Outside" {
			t.Errorf("the link %s gives %d works and %q", link, len(ed.Works), faults.Error())
		}
	}
}

func TestSettingsAreReadAsTheirKeysTakeThem(t *testing.T) {
	ed, faults := edition.Load(testenv.Files(t, `
-- config.yaml --
title: 1.10
subtitle：［甲］，乙：丙
editors: 【甲、乙，"丙，丁"】
description: |
  note：as typed
playback:
  tempo: 060
  durations:
    折：２。５
markdown: {raw_html: Yes}
`))
	c := ed.Config
	got := fmt.Sprintf("%q %q %q %q %v %v %v%v", c.Title, c.Subtitle, c.Editors, c.Description, c.Playback.Tempo, c.Playback.Durations["折"], c.Markdown.RawHTML, faults)
	if want := `"1.10" "［甲］，乙：丙" ["甲" "乙" "丙，丁"] "note：as typed\n" 60 2.5 true`; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
