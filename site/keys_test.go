package site_test

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

// Each edit is applied on top of the last. A job that keeps its key must keep its files, and
// only the jobs that are named may get a new one.
func TestKeysAreSoundAndNarrow(t *testing.T) {
	const everything = "*"
	dir := newEdition(t, "")
	edits := []struct{ file, old, new, reruns string }{
		{"sources/y/works/song.txt", "與 上:丁住", "與 合",
			"content/essay.md, the agreement of the witnesses, the relationships of the witnesses, the tree of song, the tree of poem, the list of works, the pages of song, the signs page, the suzipu sign 上:丁住, the suzipu sign 合"},
		{"sources/y/works/song.txt", "machine:0.97", "machine:0.5",
			"content/essay.md, the agreement of the witnesses, the relationships of the witnesses, the tree of song, the tree of poem, the page of y, the pages of song, the suzipu sign 工"},
		{"content/essay.md", "A note.", "Another note.", "content/essay.md"},
		{"sources/x/works/poem.txt", "空山", "青山", "the agreement of the witnesses, the relationships of the witnesses, the tree of song, the tree of poem, the list of works, the pages of poem"},
		{"content/works/song.md", "title: 歌", "title: 曲", everything},
		{"sources/x/works/song.txt", "尺 1@350,120", "尺 2@351,120", everything},
		{"sources/x/witness.yaml", "Free to use.", "Ask first.", "the list of witnesses, the home page, the page of x"},
		{"sources/y/witness.yaml", "Y<i>", "W", everything},
		{"content/essay.md", "title: An essay", "title: Thoughts", everything},
		{"config.yaml", "tempo: 60", "tempo: 90\nrecognition:\n  doubt_below: 0.3", everything},
	}
	known := map[string]map[string]string{}
	rebuild := func() (reran []string) {
		planned, faults := plan(t, dir)
		if faults != "" {
			t.Fatal(faults)
		}
		for _, job := range planned.Jobs() {
			if strings.HasPrefix(job.Name, "the scan ") && known[job.Key] != nil {
				continue
			}
			files := run(t, job)
			if known[job.Key] == nil {
				reran = append(reran, job.Name)
			} else if !maps.Equal(known[job.Key], files) {
				t.Errorf("%s changed but kept its key", job.Name)
			}
			known[job.Key] = files
		}
		return reran
	}
	rebuild()
	for _, edit := range edits {
		replace(t, dir, edit.file, edit.old, edit.new)
		for _, name := range rebuild() {
			if edit.reruns != everything && !slices.Contains(strings.Split(edit.reruns, ", "), name) {
				t.Errorf("changing %q to %q reruns %s", edit.old, edit.new, name)
			}
		}
	}
}
