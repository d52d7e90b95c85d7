package site

import (
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/collate"
	"variorum/internal/testenv"
	"variorum/site/internal/prose"
)

// FuzzProse runs Markdown through our emphasis, links and fenced blocks, and holds that no markup gets through.
func FuzzProse(f *testing.F) {
	for _, seed := range []string{
		"# 題\n這是**「小住」**的\n用法[^1] <script>\n\n[^1]: *a*\n\n## b\n|a|\n|-|\n",
		"[](work:song#2) [](work:song/a#好[花]) [](witness:a#1) [x](../works/song/#n597d-1) ![](a.png) [](doi:1) [](/a%20b?c#d)",
		"```suzipu\nmode: 仙呂調\nview: cipher\n好/上:小住 工\n\n花／尺\n```\n```gongche\n好/工-3\n```\n```organ\ng4 |\n```",
		"```excerpt\nwork: song\nwitness: a\nfrom: 1\nto: 好[花]+1\ncaption: \"a\"\n```",
	} {
		f.Add(seed)
	}
	ed, _ := edition.Load(testenv.Files(f, "-- config.yaml --\n-- sources/a/works/song.txt --\nnotation: suzipu\n[music]\n好 上\n花 工 尺\n"))
	faults := collate.Work(ed, ed.Works[0])
	s, more := Plan(ed, Options{})
	if faults = append(faults, more...); faults.Err() != nil {
		f.Fatal(faults)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d := &document{Document: prose.Parse(text, edition.Location{File: "content/a.md", Line: 1}, prose.Options{TopHeading: 2, TakeTitle: true}), file: "content/a.md", pagePath: "a/"}
		s.content.documents = []*document{d}
		var faults edition.Faults
		if s.resolveContent(&faults); faults.Err() != nil {
			return
		}
		d.Summary()
		html, err := d.HTML()
		if lower := strings.ToLower(string(html)); err != nil || strings.Contains(lower, "<script") || strings.Contains(lower, `href="javascript:`) {
			t.Errorf("got %s, %v", html, err)
		}
	})
}
