package review

import (
	"encoding/json"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/build"
	"variorum/internal/testenv"
)

const (
	corrections = "sources/b/corrections.txt"
	decisions   = "content/works/song.decisions.txt"
	// byHand has Windows line ends, and none after its last line.
	byHand = "format: 1\r\n# My own remark\r\n01@100,100,140,140 上   # spaced as I like"
)

const files = `
-- config.yaml --
title: Review
-- content/works/song.md --
---
mode: 仙呂調
---
-- sources/a/works/song.txt --
notation: suzipu
[music]
好 上
花 工
不 尺
與 上
-- sources/b/works/song.txt --
notation: suzipu
[music]
好 01@50,100,90,140  上 01@100,100,140,140 (machine:0.99)
花 01@50,150,90,190  凡 01@100,150,140,190 (machine:0.6)
不 01@50,200,90,240  尺 01@100,200,140,240 (machine:0.95)
與 01@50,250,90,290
`

type bench struct {
	*testing.T
	*Desk
	dir string
}

func newBench(t *testing.T) bench {
	dir := testenv.Files(t, files)
	page, err := os.ReadFile(filepath.Join(testenv.Root(), "sources/a/pages/01.png"))
	if err != nil {
		t.Fatal(err)
	}
	testenv.WriteFile(t, filepath.Join(dir, "sources/b/pages/01.png"), string(page))
	testenv.WriteFile(t, filepath.Join(dir, corrections), byHand)
	b := bench{t, New(t.Context(), &build.Builder{Source: dir}), dir}
	b.edition()
	return b
}

func (b bench) edition() *edition.Edition {
	p, err := b.reread()
	if err != nil {
		b.Fatal(err)
	}
	return p.Edition
}

func (b bench) files() map[string]string {
	tree := testenv.Tree(b, b.dir)
	maps.DeleteFunc(tree, func(path, _ string) bool { return strings.HasPrefix(path, build.CacheFolder) })
	return tree
}

func (b bench) request(method, path string, body any, headers ...string) (int, string) {
	data, _ := json.Marshal(body)
	r, w := httptest.NewRequestWithContext(b.Context(), method, "http://localhost:1313"+Path+path, strings.NewReader(string(data))), httptest.NewRecorder()
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	b.Handler().ServeHTTP(w, r)
	return w.Code, w.Body.String()
}

var (
	note     = spot{Work: "song", Witness: "b", Layer: edition.MusicLayer, Place: "01@100,150,140,190"}
	syllable = spot{Work: "song", Witness: "b", Layer: edition.TextLayer, Place: "01@50,150,90,190"}
	typed    = spot{Work: "song", Witness: "a", Layer: edition.MusicLayer, Column: "n82b1-1"}
	confirm  = change{Action: edition.Read, Spot: note, Seen: "凡", Value: "凡"}
)

func spelled(t *edition.Transcription) (text string) {
	for token := range t.Tokens() {
		text += token.Value(edition.TextLayer) + token.Value(edition.MusicLayer) + " "
	}
	return strings.TrimSpace(text)
}

func TestEachChangeIsOneLineAndCanBeUndone(t *testing.T) {
	b := newBench(t)
	before := b.files()
	for _, c := range []struct {
		change
		file, line, result string
	}{
		{confirm, corrections, "01@100,150,140,190 凡  # song 花", "好上 花凡 不尺 與"},
		{change{Action: edition.Read, Spot: note, Seen: "凡", Value: " gong：zhe", Onward: true}, corrections, "01@100,150,140,190 工:折  # song 花, was 凡", "好上 花工:折 不尺 與"},
		{change{Action: edition.Read, Spot: syllable, Seen: "花", Value: "#\n華"}, corrections, `01@50,150,90,190 text "#\n華"  # song, was 花`, "好上 #\n華凡 不尺 與"},
		{change{Action: edition.Add, Spot: note, Seen: "凡", Value: "shang", To: "01@100,250,140,290"}, corrections, "01@100,250,140,290 add 上", "好上 花凡 不尺 與上"},
		{change{Action: edition.Move, Spot: note, Seen: "凡", To: "01@102,150,144,190"}, corrections, "01@100,150,140,190 move 01@102,150,144,190  # song 花", "好上 花凡 不尺 與"},
		{change{Action: edition.Delete, Spot: note, Seen: "凡"}, corrections, "01@100,150,140,190 delete  # song 花, was 凡", "好上 花 不尺 與"},
		{change{Action: edition.Choose, Spot: note, Seen: "凡", Value: "b", Note: "\"Harder\"\nreading"}, decisions, `a 好[花]不與 music choose b "\"Harder\" reading"`, "好上 花凡 不尺 與上"},
		{change{Action: edition.Emend, Spot: typed, Seen: "工", Value: "he"}, decisions, "a 好[花]不與 music emend 合", "好上 花合 不尺 與上"},
		{change{Action: edition.Annotate, Spot: syllable, Seen: "花", Note: "A plum."}, decisions, `a 好[花]不與 text note "A plum."`, "好上 花工 不尺 與上"},
	} {
		if status, body := b.request(http.MethodPost, "api/change", c.change); status != http.StatusOK {
			t.Fatalf("%s: %d %s", c.line, status, body)
		}
		want, work := byHand+"\r\n"+c.line+"\r\n", b.edition().Work("song")
		result := spelled(work.Transcription("b"))
		if c.file == decisions {
			want, result = edition.DecisionsHeader+c.line+"\n", spelled(work.Edited)
		}
		if got := b.files()[c.file]; got != want || result != c.result {
			t.Errorf("got %q and %q\nwant %q and %q", got, result, want, c.result)
		}
		if status, body := b.request(http.MethodPost, "api/undo", nil); status != http.StatusOK || !maps.Equal(b.files(), before) {
			t.Fatalf("undoing %s did not restore the files: %d %s", c.line, status, body)
		}
	}
}

func TestRefusedChangesWriteNothing(t *testing.T) {
	b := newBench(t)
	before := b.files()
	for want, ch := range map[string]change{
		`did you mean \"尺:小住\"`:        {Action: edition.Read, Spot: note, Seen: "凡", Value: "尺:小注"},
		"changed meanwhile":            {Action: edition.Read, Spot: note, Seen: "六", Value: "工"},
		"sources/a/works/song.txt, li": {Action: edition.Read, Spot: typed, Seen: "工", Value: "凡"},
		"Type a reading":               {Action: edition.Read, Spot: syllable, Seen: "花", Value: " "},
		"no such witness":              {Action: edition.Add, Spot: spot{Witness: "../b", Layer: edition.MusicLayer}, Value: "上", To: "01@1,1,9,9"},
		"does not lie on a page":       {Action: edition.Move, Spot: note, Seen: "凡", To: "01@700,100,900,140"},
		"no sign of any piece":         {Action: edition.Add, Spot: note, Value: "上", To: "01@700,1200,740,1240"},
		"does not have this work":      {Action: edition.Choose, Spot: note, Seen: "凡", Value: "c"},
		"is not an action":             {Action: "erase", Spot: note, Seen: "凡"},
	} {
		if status, body := b.request(http.MethodPost, "api/change", ch); status/100 != 4 || !strings.Contains(body, want) || !maps.Equal(b.files(), before) {
			t.Errorf("got %d %s; want %s, and no change", status, body, want)
		}
	}
	for _, header := range [][]string{{"Origin", "http://localhost:8000"}, {"Origin", "null"}, {"Sec-Fetch-Site", "cross-site"}} {
		if status, _ := b.request(http.MethodPost, "api/change", confirm, header...); status != http.StatusForbidden || !maps.Equal(b.files(), before) {
			t.Errorf("with %v: got %d", header, status)
		}
	}
}

func TestEditsByHandSurvive(t *testing.T) {
	b := newBench(t)
	path := filepath.Join(b.dir, corrections)
	testenv.WriteFile(t, path, "# saved before\n")
	b.request(http.MethodPost, "api/change", confirm)
	testenv.WriteFile(t, path, b.files()[corrections]+"# saved after\n")
	b.request(http.MethodPost, "api/undo", nil)
	if got := b.files()[corrections]; got != "# saved before\n# saved after\n" {
		t.Errorf("got %q", got)
	}

	b.request(http.MethodPost, "api/change", confirm)
	edited := strings.Replace(b.files()[corrections], "# song", "# certain; song", 1)
	testenv.WriteFile(t, path, edited)
	if status, _ := b.request(http.MethodPost, "api/undo", nil); status != http.StatusConflict || b.files()[corrections] != edited {
		t.Errorf("undoing an edited line: %d, %q", status, b.files()[corrections])
	}

	testenv.WriteFile(t, path, "half a line\n")
	b.edition()
	if status, _ := b.request(http.MethodPost, "api/change", confirm); status != http.StatusConflict || b.files()[corrections] != "half a line\n" {
		t.Errorf("writing to a faulty file: %d, %q", status, b.files()[corrections])
	}
}

func TestLists(t *testing.T) {
	ed := newBench(t).edition()
	for f, want := range map[filter]string{
		{list: "doubts"}:               "b花 b不",
		{list: "doubts", witness: "a"}: "",
		{list: "variants"}:             "b花 b與",
		{list: "signs", witness: "b", layer: edition.MusicLayer}: "b好 b花 b不",
	} {
		var got []string
		for _, item := range list(ed, f, 0).Items {
			got = append(got, item.Spot.Witness+item.Syllable)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%+v: got %v, want %s", f, got, want)
		}
	}
	if got := survey(ed, nil).Witnesses[1]; got.Checked != 5 || got.Machine != 2 || got.Doubtful != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestOnlyPagesAreServed(t *testing.T) {
	b := newBench(t)
	for query, want := range map[string]int{"witness=b&page=01": http.StatusOK, "witness=b&page=../corrections": http.StatusNotFound, "witness=..&page=01": http.StatusNotFound} {
		if status, _ := b.request(http.MethodGet, "scan?"+query, nil); status != want {
			t.Errorf("%s: got %d, want %d", query, status, want)
		}
	}
}
