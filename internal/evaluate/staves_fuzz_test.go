package evaluate

import (
	"path/filepath"
	"strings"
	"testing"

	"variorum/internal/testenv"
)

func FuzzReadStaves(f *testing.F) {
	f.Add("file,top,bot,combined\na.png,d4 d8,c1 r4,\n")
	f.Add("bot;top;file\n\"g\";x;/b/a.png\n")
	dir := testenv.Files(f, "-- a.png --\n")
	f.Fuzz(func(t *testing.T, text string) {
		file := filepath.Join(dir, "table.csv")
		testenv.WriteFile(t, file, text)
		if staves, err := ReadStaves(file); err == nil && len(staves) == 0 || err != nil && !strings.HasPrefix(err.Error(), file) {
			t.Errorf("got %v, %v", staves, err)
		}
	})
}
