package importer

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"variorum/internal/testenv"
)

func TestImportingAgainSparesAnEditor(t *testing.T) {
	dir := testenv.Files(t, "-- theirs --\nown\n")
	write := func(text string, paths ...string) Result {
		var files []File
		for _, path := range paths {
			files = append(files, File{Path: path, Data: []byte(text)})
		}
		result, err := Write(dir, "test", files)
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	write("1", "theirs", "untouched", "edited", "deleted", "dropped", "dropped-but-edited")
	testenv.WriteFile(t, filepath.Join(dir, "edited"), "mine")
	testenv.WriteFile(t, filepath.Join(dir, "dropped-but-edited"), "mine")
	if err := os.Remove(filepath.Join(dir, "deleted")); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{"2", "2", "3"} {
		result := write(text, "theirs", "untouched", "edited", "deleted")
		got := testenv.Tree(t, dir)
		delete(got, "sources/imported-test.txt")
		want := map[string]string{"theirs": "own\n", "untouched": text, "edited": "mine", "dropped-but-edited": "mine"}
		if !maps.Equal(got, want) || !slices.Equal(result.Kept, []string{"theirs", "edited", "deleted"}) {
			t.Fatalf("got %v, %+v", got, result)
		}
	}
}
