package publish

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"variorum/internal/cache"
	"variorum/internal/testenv"
)

// publish makes a site whose files have these texts. One that reads "fail" cannot be had.
func publish(t *testing.T, destination string, texts map[string]string) (Result, error) {
	site, byHash := Site{Files: map[string]string{}}, map[string]string{}
	for path, text := range texts {
		site.Files[path], byHash[cache.Hash([]byte(text))] = cache.Hash([]byte(text)), text
	}
	site.Read = func(hash string) ([]byte, error) {
		if byHash[hash] == "fail" {
			return nil, errors.New("fail")
		}
		return []byte(byHash[hash]), nil
	}
	return To(t.Context(), destination, site, cache.Dir(t.TempDir()).Hasher("site"))
}

func TestReplacesOnlyWhatItMade(t *testing.T) {
	destination := filepath.Join(t.TempDir(), "public")
	if _, err := publish(t, destination, map[string]string{"same": "1", "changed": "1", "tampered": "1", "old/gone": "1"}); err != nil {
		t.Fatal(err)
	}
	before, _ := os.Stat(filepath.Join(destination, "same"))
	testenv.WriteFile(t, filepath.Join(destination, "CNAME"), "theirs")
	testenv.WriteFile(t, filepath.Join(destination, "tampered"), "x")
	result, err := publish(t, destination, map[string]string{"same": "1", "changed": "2", "tampered": "1"})
	got := testenv.Tree(t, destination)
	delete(got, marker)
	if want := map[string]string{"same": "1", "changed": "2", "tampered": "1", "CNAME": "theirs"}; err != nil || !maps.Equal(got, want) || result != (Result{2, 1}) {
		t.Errorf("got %v, %+v, %v", got, result, err)
	}
	if after, _ := os.Stat(filepath.Join(destination, "same")); !os.SameFile(before, after) {
		t.Error("an unchanged file was written again")
	}
	if _, err := os.Stat(filepath.Join(destination, "old")); err == nil {
		t.Error("an empty folder stayed")
	}
}

func TestAFailureLeavesTheOldSiteAndNoLitter(t *testing.T) {
	parent := t.TempDir()
	destination := filepath.Join(parent, "public")
	if _, err := publish(t, destination, map[string]string{"a": "1", "b": "1"}); err != nil {
		t.Fatal(err)
	}
	before := testenv.Tree(t, parent)
	if _, err := publish(t, destination, map[string]string{"a": "2", "b": "fail"}); err == nil || !maps.Equal(testenv.Tree(t, parent), before) {
		t.Errorf("%v: %v", err, testenv.Tree(t, parent))
	}
}

func TestRefusesSomebodyElsesFolder(t *testing.T) {
	destination := testenv.Files(t, "-- index.html --\nthesis\n")
	if _, err := publish(t, destination, map[string]string{"index.html": "site"}); err == nil || testenv.Tree(t, destination)["index.html"] != "thesis\n" {
		t.Errorf("got %v", err)
	}
}
