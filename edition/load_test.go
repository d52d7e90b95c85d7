package edition_test

import (
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"variorum/edition"
	"variorum/internal/testenv"
)

// format1 is an edition as the first release stores it. Every later release must open it whole,
// so it is never edited: a new format gets a fixture of its own.
const format1 = `
-- config.yaml --
format: 1
title: Chansons étudiées
version: 1.10
date: 2026-12-20
editors: [One, Two]
follow: a
pitch:
  huangzhong: D4
playback:
  durations:
    小住: 3
-- content/works/song.md --
---
title: 令
mode: 夷則 羽
---
Commentary.
-- content/works/song.decisions.txt --
format: 1
a 2@60,0,90,50 music choose b "Why."
b 好[花] text emend 華
-- sources/a/witness.yaml --
format: 1
siglum: A
notations: [suzipu]
-- sources/a/pages/10.png --
-- sources/a/pages/2.PNG --
-- sources/a/pages/.DS_Store --
-- sources/a/corrections.txt --
format: 1
2@60,0,90,50 尺
2@0,50,50,100 add text 花
-- sources/a/contents.txt --
format: 1
10@5,5 song
-- sources/a/works/song.txt --
format: 1
notation: suzipu
status: imported

[music]
好 2@0,0,50,50  ? 2@60,0,90,50
-- sources/b/works/song.anna.txt --
format: 1
notation: suzipu

[music]
好 上 (machine:0.5)
花。 工 尺
`

func TestFormat1(t *testing.T) {
	ed, faults := edition.Load(testenv.Files(t, format1))
	if len(faults) > 0 {
		t.Fatal(faults)
	}
	config, a, song := ed.Config, ed.Witness("a"), ed.Work("song")
	got := fmt.Sprintln(config.Version, config.Date, config.Editors, config.Pitch, config.Playback.Durations["小住"], config.Playback.Durations["大住"],
		a.Siglum, a.Pages[0].ID, len(a.Pages), len(a.Corrections), a.Contents[0].Work,
		song.Mode, song.Origin.Line, len(song.Decisions), song.Transcription("b").Transcriber, song.Transcription("b").Words(edition.Lyrics))
	if want := "1.10 2026-12-20 [One Two] {D4 C2} 3 4 A 2 2 2 song 夷則 羽 5 2 anna 好花。\n"; got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	dir := testenv.Files(t, format1)
	want, _ := edition.Load(dir)
	files := testenv.Tree(t, dir)
	for name, save := range map[string]func(string) string{
		"byte-order mark":    func(s string) string { return "\ufeff" + s },
		"Windows line ends":  func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"decomposed accents": func(s string) string { return strings.ReplaceAll(s, "é", "e\u0301") },
		"UTF-16": func(s string) string {
			s, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s)
			return s
		},
	} {
		for file, text := range files {
			testenv.WriteFile(t, filepath.Join(dir, file), save(text))
		}
		if got, faults := edition.Load(dir); !reflect.DeepEqual(got, want) {
			t.Errorf("%s changes the edition: %v", name, faults)
		}
	}
}

func TestAllFaultsInOneRun(t *testing.T) {
	_, faults := edition.Load(testenv.Files(t, `
-- config.yaml --
titel: x
tempo: 60
playback:
  tempo: fast
-- content/works/a.md --
---
title: x
  mode: y
---
-- content/works/b.decisions.txt --
<<<<<<< HEAD
-- content/works/c.decisions.txt --
lo 孤[山] music chose lu
lo 孤[山] music choose lu
-- sources/lu/corections.txt --
-- sources/lu/witness.yaml --
read_pages: true
-- sources/lu/works/a.txt --
[title]
好 049@1,2,3,4
-- sources/lu/works/b.txt --
[title]
`+"\xba\xc3\n"))
	for _, want := range []string{
		`config.yaml:1: unknown key "titel"; did you mean "title"?`,
		`config.yaml:2: unknown key "tempo"; indent it under "playback:"`,
		`config.yaml:4: playback.tempo should be a whole number`,
		`content/works/a.md:3: this is not valid YAML`,
		`content/works/b.decisions.txt:1: this is a git merge conflict`,
		`content/works/c.decisions.txt:1: unknown action "chose"; did you mean "choose"?`,
		`content/works/c.decisions.txt:2: unknown witness "lo"; did you mean "lu"?`,
		`sources/lu/corections.txt: warning: this is not read; did you mean "corrections.txt"?`,
		`sources/lu/witness.yaml:1: to read pages`,
		`sources/lu/works/a.txt:2: the image of page "049" is missing`,
		`sources/lu/works/b.txt:2: this is not UTF-8`,
	} {
		if !strings.Contains(faults.Error(), want) {
			t.Errorf("missing %s in\n%v", want, faults)
		}
	}
}

func ExampleParseTranscription() {
	piece, _ := edition.ParseTranscription("song.txt", `
notation: suzipu
[music]
好 上:小住 049@716,29,743,79
花 工
`)
	for token := range piece.Tokens() {
		fmt.Println(token.Text.Value, token.Note.Value, token.Note.Box)
	}
	// Output:
	// 好 上:小住 [716 29 743 79]
	// 花 工 [0 0 0 0]
}
