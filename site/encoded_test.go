package site_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"

	"strings"
	"testing"

	"variorum/internal/browsertest"
	"variorum/internal/build"
	"variorum/internal/cli"
	"variorum/internal/testenv"
)

// duet is long enough for two pages. Its lower voice has C4 A4 C4 B4 C4 C5 from measure 140, and nowhere else.
func duet(edit func(upper, lower []string)) string {
	random := rand.New(rand.NewPCG(1, 1))
	upper, lower := make([]string, 150), make([]string, 150)
	for m := range upper {
		for range 4 {
			upper[m], lower[m] = upper[m]+string("cdefg"[random.IntN(5)]), lower[m]+string("DEFG"[random.IntN(4)])
		}
	}
	upper[1], upper[2], upper[144], lower[139], lower[140] = "cdfe", "!p!cdec", "cdec", "CACB", "CcDD"
	edit(upper, lower)
	return "X:1\nT:Duet <i>\nM:4/4\nL:1/4\n%%score {1 2}\nK:C\nV:1\n" + strings.Join(upper, "|") + "|]\nw:Ky-ri-e <script>\nV:2\n" + strings.Join(lower, "|") + "|]\n"
}

const withFacsimile = `<mei xmlns="http://www.music-encoding.org/ns/mei" meiversion="5.1"><meiHead><fileDesc><titleStmt><title>Leaf</title></titleStmt><pubStmt/>
<sourceDesc><source xml:id="A"><bibl><title>The autograph</title></bibl></source><source xml:id="B"><bibl><title>A copy</title></bibl></source></sourceDesc></fileDesc></meiHead>
<music><facsimile><surface lrx="800" lry="400"><graphic target="images/leaf%201.png"/><zone xml:id="z" ulx="100" uly="100" lrx="400" lry="200"/></surface>
<surface><graphic target="absent.png"/><zone xml:id="y" ulx="1" uly="1" lrx="9" lry="9"/></surface></facsimile>
<body><mdiv><score><scoreDef meter.count="2" meter.unit="4"><staffGrp><staffDef n="1" lines="5" clef.shape="G" clef.line="2"/></staffGrp></scoreDef><section>
<measure n="1" facs="#z"><staff n="1"><layer><note pname="g" oct="4" dur="4"/>
<app xml:id="theirs"><lem source="#A"><note pname="a" oct="4" dur="4"/></lem><rdg source="#B"><note pname="b" oct="4" dur="4"/></rdg></app></layer></staff></measure>
<measure n="2" facs="#y"><staff n="1"><layer><mRest/></layer></staff></measure></section></score></mdiv></body></music></mei>`

// variorum runs a command on an edition, and returns all that it prints.
func variorum(t *testing.T, status int, dir string, args ...string) string {
	t.Helper()
	var out strings.Builder
	if got := cli.Run(append(args, "--source", dir), cli.Environment{Stdout: &out, Stderr: &out}); got != status {
		t.Fatalf("%v: exit status %d\n%s", args, got, &out)
	}
	return out.String()
}

func TestEncodedWorks(t *testing.T) {
	testenv.Tools(t)
	var leaf bytes.Buffer
	if err := png.Encode(&leaf, image.NewGray(image.Rect(0, 0, 400, 200))); err != nil {
		t.Fatal(err)
	}
	given := testenv.Files(t, "-- leaf.xml --\n"+withFacsimile+"\n-- one.abc --\n"+duet(func(_, _ []string) {})+"-- two.abc --\n"+duet(func(upper, lower []string) {
		upper[1], upper[2], upper[144] = "cd^fe", "!f!cdec", "c.dec"
		copy(upper[20:], upper[21:])
		copy(lower[20:], lower[21:])
		upper[149], lower[149] = "", ""
	}))
	testenv.WriteFile(t, filepath.Join(given, "images", "leaf 1.png"), leaf.String())
	dir := testenv.Files(t, `-- config.yaml --
title: Encodings
-- sources/leipzig/witness.yaml --
siglum: L
name: the Leipzig edition
-- content/works/duet.md --
See [](work:duet#m145), [](work:duet/leipzig#2) and [the file](/works/duet/duet.mei).

~~~excerpt
work: duet
witness: leipzig
from: 2
to: 3
~~~
-- content/works/duet.decisions.txt --
paris m3/s1/b1 music choose leipzig "Louder <b>here</b>."
`)
	variorum(t, 0, dir, "add", "paris", filepath.Join(given, "one.abc"), "--work", "duet")
	variorum(t, 0, dir, "add", "leipzig", filepath.Join(given, "two.abc"), "--work", "duet")
	variorum(t, 0, dir, "add", "own", filepath.Join(given, "leaf.xml"))
	replace(t, dir, "config.yaml", "Encodings", "Encodings\nfollow: paris")
	public := filepath.Join(dir, "public")
	base := browsertest.Serve(t, public)
	builder := &build.Builder{Source: dir, BaseURL: base}
	if _, err := builder.Build(t.Context()); err != nil {
		t.Fatal(err)
	}
	files := testenv.Tree(t, public)
	t.Run("links", func(t *testing.T) { checkLinks(t, files, base) })
	t.Run("files", func(t *testing.T) {
		for _, name := range []string{"duet", "paris", "leipzig"} {
			expect(t, name, files["works/duet/"+name+".mei"]+files["works/duet/"+name+".mid"]+files["works/duet/"+name+".ly"], `meiversion="5.1"`, "MThd", `\version`)
		}
		expect(t, "the work", files["works/duet/index.html"], "page.2.html#m145", "witness-leipzig.html#m2", "&lt;script", "Duet &lt;i>, mm. 2–3 (L)", "NOT <b>here", "<h1>Duet &lt;i>")
		expect(t, "a file's own apparatus", files["works/leaf/leaf.mei"], `<app xml:id="theirs">`, `target="../../witnesses/own/pages/leaf_1.png"`, `target="absent.png"`)
		expect(t, "its page", files["works/leaf/index.html"], "quarter B4 in A copy", "quarter A4 (A)", "m. 1 in own", "NOT m. 2 in own")
		expect(t, "its source", files["works/leaf/B.mei"], `pname="b"`, `NOT pname="a"`, `ulx="50" uly="50" lrx="200" lry="100"`)
		expect(t, "the agreement", files["agreement/index.html"], "Duet", "NOT No work has two")
		var collated struct {
			Witnesses []string
			Columns   []map[string]*struct{ Value, Text, Status string }
		}
		if err := json.Unmarshal([]byte(files["works/duet/collation.json"]), &collated); err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprint(collated.Witnesses, len(collated.Columns), *collated.Columns[10]["paris"], *collated.Columns[10]["leipzig"], collated.Columns[0]["paris"].Text, collated.Columns[160]["leipzig"])
		if want := "[leipzig paris] 1200 {note-F5_quarter  imported} {note-F#5_quarter  imported}Ky<nil>"; got != want {
			t.Errorf("collation.json has %s, not %s", got, want)
		}
	})
	t.Run("search", func(t *testing.T) {
		expect(t, "a motif", variorum(t, 0, dir, "search", "C4 A4 C4 B4 C4 C5", "--exact", "--format", "json"), "duet/leipzig:2", "duet/paris:2", "notes=m140-s2-b1-C4,")
		expect(t, "words", variorum(t, 0, dir, "search", "kyrie", "--format", "json"), "notes=m1-s1-b1-")
	})
	browsertest.Run(t, "testdata/encoded.journeys.mjs", base, nil)
	t.Run("a change to the prose neither converts, collates nor engraves", func(t *testing.T) {
		before := testenv.Tree(t, filepath.Join(dir, build.CacheFolder, "encoded"))
		replace(t, dir, "content/works/duet.md", "See", "Look at")
		t.Setenv("PATH", "")
		if _, err := builder.Build(t.Context()); err != nil {
			t.Fatal(err)
		}
		after := testenv.Tree(t, public)
		if !strings.Contains(after["works/duet/index.html"], "Look at") || after["works/duet/duet.mei"] != files["works/duet/duet.mei"] ||
			after["works/duet/page.2.html"] != files["works/duet/page.2.html"] || !maps.Equal(before, testenv.Tree(t, filepath.Join(dir, build.CacheFolder, "encoded"))) {
			t.Error("the site or the cache is not as it should be")
		}
	})
}

func TestFaultsOfEncodedWorks(t *testing.T) {
	const scale = "X:1\nT:Scale\nL:1/4\nK:C\nCDEF|GABc|cBAG|FEDC|\n"
	dir := testenv.Files(t, "-- config.yaml --\ntitle: T\n-- sources/a/scores/w.abc --\n"+scale+"-- sources/b/scores/w.abc --\n"+duet(func(_, _ []string) {})+
		"-- sources/a/scores/cut.mei --\n<mei>\n<music></mei>\n-- sources/a/scores/twice.abc --\n"+scale+"-- sources/a/scores/twice.mei --\n"+withFacsimile+
		"\n-- content/page.md --\n[](work:twice#m9) [](work:cut#m1)\n")
	expect(t, "the faults", variorum(t, 1, dir, "check"),
		`sources/b/scores/w.abc: this ("Duet <i>") and sources/a/scores/w.abc ("Scale") are different pieces`, "sources/a/scores/cut.mei:2: this is not well-formed XML",
		"are both a's encoding of twice", `twice has no place "m9"`, "NOT no witness has cut")
	expect(t, "adding", variorum(t, 1, dir, "add", "c", filepath.Join(dir, "sources/a/scores/cut.mei")), "cut.mei:2: this is not well-formed XML")
	if _, err := os.Stat(filepath.Join(dir, "sources", "c")); err == nil {
		t.Error("a malformed file has made a witness")
	}
}
