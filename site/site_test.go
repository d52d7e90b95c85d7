package site_test

import (
	"encoding/xml"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"variorum/internal/testenv"
)

func TestProse(t *testing.T) {
	files := render(t, newEdition(t, ""))
	expect(t, "the essay", files["essay/index.html"],
		"這是<strong>「小住」</strong>的用法。", `class="footnote-ref"`, "<table>", `<h2 id="二-音">`, "Typed here.",
		`<a href="../works/song/#n4e0d-1">歌 3</a>`, `href="../works/song/witness-y.html#n4e0d-1"`, `href="../witnesses/x/#page-2"`,
		`title="3 尺, G4"`, `class="leaf"`, `class="ciphers"`, `>歌 2–4</span>`, `NOT title="5 `, "NOT <pre>")
	expect(t, "the home page", files["index.html"], `href="./essay/#%E4%BA%8C-%E9%9F%B3"`, `href="./essay/">An essay`)
	expect(t, "the work", files["works/song/index.html"], `<h3 id="on-the-tune">`, "<em>short</em>", "The &lt;b>older")
	expect(t, "the witness", files["witnesses/x/index.html"], "<em>printed</em>", "Free to use.")
}

func TestRawHTMLIsOffUnlessEnabled(t *testing.T) {
	dir := newEdition(t, "")
	for path, text := range render(t, dir) {
		if strings.HasSuffix(path, ".html") {
			expect(t, path, text[strings.Index(text, "<body"):], "NOT <script>alert(2)")
		}
	}
	replace(t, dir, "config.yaml", "follow: x", "follow: x\nmarkdown:\n  raw_html: true")
	expect(t, "the commentary", render(t, dir)["works/lost/index.html"], "<script>alert(2)")
}

func TestEveryFaultIsReportedWithItsLine(t *testing.T) {
	dir := newEdition(t, `
-- content/bad.md --
---
titel: Bad
---
[](work:snog) and
[](work:song#99) [](work:song/z)
[](work:song#不[花]) [](witness:x#9)
[x](esay.md) [x](essay.md#none) [x](javascript:alert(1))
![x](https://example.org/a.png)

~~~suzipu
mode: 仙呂
好/上 花/尺:小注
~~~

~~~excerpt
work: song
form: 2
from: 4
to: 2
view: stave
~~~

~~~suzipo
~~~
-- content/assets/styles/site.css --
-- content/essay/index.md --
-- themes/styles/custom.css --
@import "mine.css";
-- themes/scripts/site.js --

let = = 1;
-- themes/strings/en.yaml --
nav:
  wroks: Songs
-- themes/templates/wrok.html --
-- themes/templates/partials/footer.html --
{{define "footer"}}
{{T "nav.hoem"}}
{{if}}
`)
	replace(t, dir, "config.yaml", "follow: x", "language: de\nbase_url: example.org")
	planned, faults := plan(t, dir)
	expect(t, "the faults", faults,
		`config.yaml:6: the interface is not translated into "de"`, `config.yaml:7: the base URL "example.org"`,
		`content/bad.md:2: unknown key "titel"`, `content/bad.md:4: there is no work "snog"; did you mean "song"?`,
		"content/bad.md:5: song has no syllable 99; give a number from 1 to 10", `content/bad.md:5: song has no witness "z"`,
		"content/bad.md:6: the edited text does not have the words 不[花]", `content/bad.md:6: x has no page "9"`,
		`content/bad.md:7: "esay.md" leads to nothing in the edition; did you mean "/essay/"?`, `has no heading "none"`,
		`content/bad.md:7: "javascript" is not a kind of link`, "content/bad.md:8: the image https://example.org/a.png",
		`content/bad.md:11: "仙呂" is not a mode`, `content/bad.md:12: "尺:小注" is not a suzipu sign`,
		`content/bad.md:17: unknown key "form"`, "content/bad.md:19: this excerpt ends before it begins", `content/bad.md:20: unknown view "stave"`,
		`content/bad.md:23: warning: this block is shown as code`,
		"content/assets/styles/site.css: assets/styles/site.css is an address that the site itself uses", "would both be published as essay/index.html",
		"themes/styles/custom.css:1: there is no style sheet mine.css", "themes/scripts/site.js:2: ",
		`themes/strings/en.yaml:2: warning: nothing uses the string "nav.wroks"; did you mean "nav.works"?`,
		`themes/templates/wrok.html: warning: no page uses this template; did you mean "work.html"?`,
		`themes/templates/partials/footer.html:2: there is no string "nav.hoem"`, "themes/templates/partials/footer.html:3: missing value for if")
	if len(planned.Jobs()) > 0 {
		t.Error("a faulty site has jobs")
	}
}

func TestATemplateThatFailsOnlyWhenRunIsAFault(t *testing.T) {
	_, faults := plan(t, newEdition(t, "\n-- themes/templates/works.html --\n{{define \"main\"}}\n{{.Titel}}{{end}}\n"))
	expect(t, "the faults", faults, "themes/templates/works.html:2: ", "Titel")
}

func TestLinksOutOfTheEditionAreRefused(t *testing.T) {
	dir, outside := newEdition(t, "\n-- themes/static/logo.txt --\n"), filepath.Join(t.TempDir(), "private.txt")
	if err := os.WriteFile(outside, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"content/leak.txt", "themes/static/leak.txt"} {
		if err := os.Symlink(outside, filepath.Join(dir, name)); err != nil {
			t.Skip(err)
		}
	}
	_, faults := plan(t, dir)
	expect(t, "the faults", faults, "content/leak.txt: this is a link", "themes/static/leak.txt: cannot be read")
}

func TestAnEditionOverridesOneThingAtATime(t *testing.T) {
	dir := newEdition(t, `
-- themes/templates/partials/mine.html --
{{define "footer"}}<footer>{{T "mine.motto"}}</footer>{{end}}
-- themes/strings/zh.yaml --
nav:
  works: 歌曲
mine:
  motto: 述而不作
-- themes/styles/custom.css --
h1 { color: #123456; }
-- themes/static/logo.txt --
a logo
`)
	replace(t, dir, "config.yaml", "follow: x", "language: zh")
	files := render(t, dir)
	expect(t, "the work", files["works/song/index.html"], `<html lang="zh"`, "<footer>述而不作</footer>", ">歌曲</a>", ">版本</a>", "校記", "NOT Apparatus")
	expect(t, "the style sheet", files["assets/styles/site.css"], "--paper:", "h1{color:#123456}", "NOT @import")
	expect(t, "the static file", files["assets/static/logo.txt"], "a logo")
}

func TestTheBaseURLReachesCitationsSitemapAndIIIF(t *testing.T) {
	dir := newEdition(t, "")
	replace(t, dir, "config.yaml", "follow: x", "base_url: https://example.org/a b")
	files := render(t, dir)
	const song = "https://example.org/a%20b/works/song/"
	expect(t, "the work", files["works/song/index.html"], `<link rel="canonical" href="`+song+`">`, "Version 1.2. 2030-01-02. ", ">"+song+"<")
	expect(t, "the manifest", files["witnesses/x/manifest.json"], `"id":"https://example.org/a%20b/witnesses/x/pages/1.png"`)
	var sitemap struct {
		Locations []string `xml:"url>loc"`
	}
	if err := xml.Unmarshal([]byte(files["sitemap.xml"]), &sitemap); err != nil {
		t.Fatal(err)
	}
	maps.DeleteFunc(files, func(path, _ string) bool { return !strings.HasSuffix(path, ".html") })
	if expect(t, "the sitemap", strings.Join(sitemap.Locations, " "), song+" "); len(sitemap.Locations) != len(files) {
		t.Errorf("the sitemap has %d of %d pages", len(sitemap.Locations), len(files))
	}
}

func TestAgreementLeavesOutFormsAndDoubts(t *testing.T) {
	// Of ten notes one is doubtful and two differ. Of 25 characters that both have, one differs in more than form.
	expect(t, "the agreement", render(t, newEdition(t, ""))["agreement/index.html"], "7 of 9 alike", "24 of 25 alike", "Variants at 2 of 10 places")
}

func TestRevisionsComeFromGit(t *testing.T) {
	testenv.Program(t, "git")
	dir := newEdition(t, "")
	commit := func(subject string) {
		for _, arguments := range [][]string{{"init", "-q"}, {"add", "."}, {"commit", "-qm", subject}} {
			git := exec.Command("git", append([]string{"-c", "user.name=Ed", "-c", "user.email=ed@example.org", "-c", "commit.gpgSign=false"}, arguments...)...)
			git.Dir = dir
			if output, err := git.CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, output)
			}
		}
	}
	commit("Start <it>")
	if err := os.WriteFile(filepath.Join(dir, "sources/x/corrections.txt"), []byte("format: 1\n2@120,40 text 吟\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	commit("Correct the poem's title")
	replace(t, dir, "content/works/song.md", "short", "brief")
	commit("Reword the commentary")
	files := render(t, dir)
	const repository = "https://git.example/songs/edition"
	expect(t, "the poem", files["works/poem/index.html"], "Start &lt;it>", "Correct the poem", "NOT Reword", repository+"/commit/")
	expect(t, "the song", files["works/song/index.html"], "Start &lt;it>", "NOT Correct the poem", "Reword", repository+"/edit/main/content/works/song.md")
	expect(t, "the signs", files["works/song/signs.json"], repository+"/edit/main/sources/x/works/song.txt#L8", repository+"/new/main/sources/y?")
}
