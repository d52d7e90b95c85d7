package history

import (
	"path/filepath"
	"testing"

	"variorum/edition"
	"variorum/internal/testenv"
)

func TestLinksToAnEditionInASubfolder(t *testing.T) {
	ed := &edition.Edition{Dir: filepath.Join(testenv.Files(t, "-- .git/HEAD --\n"), "my edition"), Config: edition.DefaultConfig()}
	for address, want := range map[string]string{
		"":                                    "",
		"https://me:token@github.com/a/b.git": "https://github.com/a/b/edit/main/my%20edition/sources/x.txt#L3",
		"https://gitlab.example.org/a/b/":     "https://gitlab.example.org/a/b/-/edit/main/my%20edition/sources/x.txt#L3",
		"https://codeberg.org/a/b":            "https://codeberg.org/a/b/_edit/main/my%20edition/sources/x.txt#L3",
	} {
		ed.Config.Repository = address
		r, err := NewRepository(ed)
		if got := r.Edit(edition.Location{File: "sources/x.txt", Line: 3}); err != nil || got != want {
			t.Errorf("%s: got %s (%v), want %s", address, got, err, want)
		}
	}
	for _, address := range []string{"git@github.com:a/b.git", "javascript:alert(1)"} {
		ed.Config.Repository = address
		if _, err := NewRepository(ed); err == nil {
			t.Errorf("%s is taken for a web address", address)
		}
	}
}
