package build_test

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"variorum/internal/build"
	"variorum/internal/testenv"
)

// everyKind has a file of every kind that people type. ‹Angle quotes› enclose what may be typed
// in full width without changing the meaning.
const everyKind = `
-- config.yaml --
format‹: 1›
title‹: ›白石道人歌曲
editors‹: [›張三‹, ›李四‹]›
follow‹: zhū›
pitch‹:›
‹  ›huangzhong‹: D4›
playback‹:›
  tempo‹: 60›
  durations‹: {›小住‹: 3, ›plain‹: 1.5}›
-- content/_index.md --
Voilà [l’été](été.md), und [ein Lied](work:méi).
-- content/été.md --
‹---›
title‹: ›Über die Töne
menu‹: true›
‹---›
Les *clés* à Köln.

![Une clé](clé.svg)
-- content/clé.svg --
<svg xmlns="http://www.w3.org/2000/svg"/>
-- content/works/méi.md --
‹---›
weight‹: 10›
mode‹: ›夷則 羽
‹---›
丙辰冬，自無錫歸，作此寓意。

` + "```" + `suzipu
caption‹: ›開頭兩字
好‹/›上‹:›小住 花‹/›工
` + "```" + `
-- content/works/méi.decisions.txt --
‹format: 1›
‹lu› 好‹[›花‹] music choose lu "›陸本較好，今從之。‹"›
‹lu› ‹[›好‹]›花‹+2 text emend› 未 ‹# ›據文意改
-- sources/zhū/witness.yaml --
name‹: ›Édition à Shanghai
notations‹: [suzipu, lulupu]›
description‹: ›|
  Une édition.

  note：cela reste.
-- sources/zhū/works/méi.txt --
‹format: 1›
‹notation: suzipu›
‹[title]›
梅花令，自度曲
‹[music]›
好 ‹fé@10,10,40,40› 上‹:›小住 ‹fé@50,10,80,40›
花 ‹fé@10,50,40,80› 六 ‹fé@50,50,80,80 (machine:0.61)›
不 尺
‹/›
-- sources/zhū/corrections.txt --
‹format: 1›
‹fé@60,20› 上‹:›大住 ‹# ›此字下方有一點，今改正
-- sources/zhū/contents.txt --
‹fé@20,20 méi voices: 2›
-- sources/lu/works/méi.txt --
‹notation: suzipu›
‹[music]›
好 上
花 工
不 尺
-- sources/lu/scores/aria.gongche.txt --
‹;›九宮大成南北詞宮譜
‹#›羽衣
【錦纏道】‹(›小工調‹)›
桂‹{›五‹1}›輪‹{›工六‹3}›芳‹{›五‹5}\pz{›原本如此‹}›
-- sources/lu/scores/tanz.organ.txt --
title‹: ›Schöner Tanz für Orgel
‹voices: 2›
‹1: t2-2 b'4. a'8 g'2 | # a remark›
‹2: t2-2 g,1 |›
-- collections/sélection.txt --
‹format: 1›
‹D-Mbs_1_1 -CcDcaBcDAAbbC›
-- themes/strings/en.yaml --
nav:
  works: Mélodies à chanter
-- themes/static/logo.txt --
logo
`

var mayBeWide = regexp.MustCompile(`‹[^›]*›`)

// saving is one way in which a person's tools differ from ours. Any field may be nil.
type saving struct {
	name, text func(string) string
	encoding   encoding.Encoding
	wide       bool
	litter     []string
}

func (s saving) write(t *testing.T, dir string) {
	put := func(name, data string) {
		if s.name != nil {
			name = s.name(name)
		}
		testenv.WriteFile(t, filepath.Join(dir, name), data)
		for _, litter := range s.litter {
			for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
				testenv.WriteFile(t, filepath.Join(dir, folder, litter), "\x00\x05\x16\x07")
			}
		}
	}
	for _, file := range txtar.Parse([]byte(everyKind)).Files {
		text := mayBeWide.ReplaceAllStringFunc(string(file.Data), func(part string) string {
			if part = strings.Trim(part, "‹›"); s.wide {
				return width.Widen.String(part)
			}
			return part
		})
		copied := path.Ext(file.Name) == ".svg" || strings.Contains(file.Name, "static/")
		if s.text != nil && !copied {
			text = s.text(text)
		}
		// A file that a code page cannot hold would never have been saved in it.
		if s.encoding != nil && !copied {
			if encoded, err := s.encoding.NewEncoder().String(text); err == nil {
				text = encoded
			}
		}
		put(file.Name, text)
	}
	var scan bytes.Buffer
	if err := png.Encode(&scan, image.NewGray(image.Rect(0, 0, 100, 100))); err != nil {
		t.Fatal(err)
	}
	put("sources/zhū/pages/fé.png", scan.String())
}

func TestTheSiteIsTheSameHoweverFilesAreSaved(t *testing.T) {
	testenv.Tools(t)
	root := t.TempDir()
	engravings := filepath.Join(root, "engravings")
	site := func(t *testing.T, folder string, s saving) map[string]string {
		dir := filepath.Join(root, folder)
		s.write(t, dir)
		// Only the engravings are kept from build to build, to spare starting Verovio.
		kept := filepath.Join(dir, build.CacheFolder, "site")
		testenv.WriteFile(t, filepath.Join(dir, build.CacheFolder, "lock"), "")
		_ = os.Rename(engravings, kept)
		defer func() { _ = os.Rename(kept, engravings) }()
		if _, err := (&build.Builder{Source: dir}).Build(t.Context()); err != nil {
			t.Fatal(err)
		}
		return testenv.Tree(t, filepath.Join(dir, "public"))
	}
	want := site(t, "plain", saving{})
	for file, part := range map[string]string{"works/méi/index.html": "陸本較好", "été/index.html": "Mélodies", "works/méi/collation.json": "上:大住", "works/tanz/index.html": "Schöner"} {
		if !strings.Contains(want[file], part) {
			t.Fatalf("%s lacks %s", file, part)
		}
	}
	replacing := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	for name, s := range map[string]saving{
		"a byte-order mark and CRLF": {text: replacing("\n", "\r\n"), encoding: unicode.UTF8BOM},
		"UTF-16 and CR":              {text: replacing("\n", "\r"), encoding: unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		"UTF-16 without a mark":      {encoding: unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		"trailing blanks":            {text: func(s string) string { return replacing("\n", " \t\u3000\n")(strings.TrimSpace(s)) }},
		"decomposed accents":         {text: norm.NFD.String, name: norm.NFD.String},
		"full width":                 {wide: true},
		"GB18030":                    {encoding: simplifiedchinese.GB18030},
		"Big5":                       {encoding: traditionalchinese.Big5},
		"Windows-1252":               {encoding: charmap.Windows1252},
		"capitals":                   {name: replacing(".txt", ".TXT", "logo.txt", "logo.txt", ".md", ".MD", "witness.yaml", "Witness.YAML", "zhū/works", "zhū/Works")},
		"姜夔 in a path, and litter":   {litter: []string{".DS_Store", "._méi.txt", "Thumbs.db", "Desktop.ini", "__MACOSX/x.txt", "méi.txt~"}},
	} {
		t.Run(name, func(t *testing.T) {
			got := site(t, name, s)
			for file, data := range got {
				if expected, ok := want[file]; !ok {
					t.Errorf("%s is published", file)
				} else if data != expected {
					t.Errorf("%s differs", file)
				}
			}
			if len(got) < len(want) {
				t.Errorf("there are %d files of %d", len(got), len(want))
			}
		})
	}
}
