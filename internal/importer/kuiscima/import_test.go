package kuiscima

import (
	"bytes"
	"image"
	"image/png"
	"path/filepath"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/importer"
	"variorum/internal/testenv"
)

// oddities is made up, in the data set's format, with each of its irregularities.
const oddities = `
-- KuiSCIMA/optical_symbolic_dataset/01_lu_edition/json/07_z/088_qiuxiaoyin.json --
{"notation_type": "Suzipu", "mode_properties": {"gong_lvlv": "None", "final_note": "None"},
 "images": ["../../images/lu_edition_001.png", "../../images/lu_edition_002.png"], "content": [
 {"box_type": "Title", "text_content": "甲 ", "text_coordinates": [[190, 40], [160, 10]]},
 {"box_type": "Music", "text_content": "乙", "text_coordinates": [[60, 10], [90, 40]],
  "notation_content": {"pitch": "GAO_WU", "secondary": "YE"}, "notation_coordinates": [[100, 10], [120, 40]]},
 {"box_type": "Music", "text_content": "", "text_coordinates": [[60, 50], [90, 80]], "notation_content": {"pitch": null, "secondary": null}},
 {"box_type": "Music", "text_content": "丙", "text_coordinates": [[10, 10], [40, 40]], "notation_content": null}]}
-- KuiSCIMA/optical_symbolic_dataset/05_shanghai_manuscript/json/07_z/088_quixiaoyin.json --
{"notation_type": "Jianzipu", "mode_properties": null, "images": ["../../images/shanghai_manuscript_001.png"], "content": [
 {"box_type": "Music", "text_content": null, "notation_coordinates": [[1, 1], [9, 9]], "notation_content": {"content": {"content": "⿱", "children": [
  {"content": "⿰", "children": [{"content": "LEFT_FINGER_ZHONG"}, {"content": "⿱", "children": [{"content": 10}, {"content": 1}]}]},
  {"content": "⿹", "children": [{"content": "RIGHT_JUAN_2"}, {"content": 6}]}]}}}]}
-- KuiSCIMA/optical_symbolic_dataset/05_shanghai_manuscript/json/07_z/colophon.json --
{"notation_type": "Suzipu", "images": [], "content": [{"box_type": "Preface", "text_content": "丁戊。\n"}]}
`

func read(t *testing.T, path string, options Options) map[string]string {
	t.Helper()
	files, err := Read(path, options)
	if err != nil {
		t.Fatal(err)
	}
	texts := map[string]string{}
	for _, file := range files {
		texts[file.Path] = string(file.Data)
	}
	return texts
}

func TestOddities(t *testing.T) {
	dir := testenv.Files(t, oddities)
	var page bytes.Buffer
	if err := png.Encode(&page, image.NewGray(image.Rect(0, 0, 100, 100))); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"01_lu_edition/images/lu_edition_001", "01_lu_edition/images/lu_edition_002", "05_shanghai_manuscript/images/shanghai_manuscript_001"} {
		testenv.WriteFile(t, filepath.Join(dir, "KuiSCIMA/optical_symbolic_dataset", name+".png"), page.String())
	}
	all, dropped := read(t, dir, Options{}), read(t, dir, Options{ZonesOnly: []string{"lu"}, PagesOnly: []string{"shanghai"}})
	for _, c := range [][2]string{
		{all["sources/lu/works/088-qiuxiaoyin.txt"], "[title]\n甲 001@60,10,90,40\n\n[music]\n乙 002@60,10,90,40  高五:拽 001@0,10,20,40\n/\n丙 002@10,10,40,40\n"},
		{all["sources/shanghai/works/088-qiuxiaoyin.txt"], "_  中11涓6 001@1,1,9,9\n"},
		{all["sources/shanghai/works/colophon.txt"], "format: 1\nstatus: imported\n\n[preface]\n丁戊。\n"},
		{dropped["sources/lu/works/088-qiuxiaoyin.txt"], "乙 002@60,10,90,40  ? 001@0,10,20,40\n"},
		{dropped["sources/shanghai/witness.yaml"], "read_pages: true"},
	} {
		if !strings.Contains(c[0], c[1]) {
			t.Errorf("missing %q in\n%s", c[1], c[0])
		}
	}
	if strings.Contains(all["content/works/088-qiuxiaoyin.md"], "mode") || dropped["sources/shanghai/works/colophon.txt"] != "" {
		t.Error("a mode of None, or a dropped label, was imported")
	}
}

func TestRealDataSet(t *testing.T) {
	files, err := Read(testenv.Data(t, "kuiscima"), Options{})
	dir := t.TempDir()
	if err == nil {
		_, err = importer.Write(dir, "kuiscima", files)
	}
	if err != nil {
		t.Fatal(err)
	}
	ed, faults := edition.Load(dir)
	if len(faults) > 0 || len(ed.Witnesses) != 7 {
		t.Fatalf("%d witnesses; %v", len(ed.Witnesses), faults)
	}
	numbered, notes := 0, map[string]int{}
	for _, work := range ed.Works {
		if work.ID[0] <= '9' {
			numbered++
		}
		for _, piece := range work.Transcriptions {
			for sign := range piece.Signs() {
				if sign.Kind == edition.Note {
					notes[piece.Witness]++
				}
			}
		}
	}
	// Counted from the data set's files by other means.
	if numbered != 109 || notes["lu"] != 2259 || notes["wu"] != 2261 {
		t.Errorf("%d pieces, notes %v", numbered, notes)
	}
}
