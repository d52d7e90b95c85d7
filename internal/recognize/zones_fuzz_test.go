package recognize

import (
	"path/filepath"
	"strings"
	"testing"

	"variorum/internal/testenv"
)

func FuzzZones(f *testing.F) {
	f.Add(zonesExample)
	f.Add(`｛"pages"：[{"image": "a/p1.png", "signs": [{"kind": "text", "voice": 2, "box": [１，2.5, 1e3, -4]}]}]}`)
	file := filepath.Join(f.TempDir(), "zones.json")
	f.Fuzz(func(t *testing.T, text string) {
		testenv.WriteFile(t, file, text)
		jobs, err := ZoneJobs(file, []Job{{File: "p1.png"}}, []string{"suzipu"})
		if err == nil && len(jobs) != 1 || err != nil && !strings.HasPrefix(err.Error(), file) {
			t.Errorf("got %v, %v", jobs, err)
		}
	})
}
