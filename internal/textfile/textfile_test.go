package textfile

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestAppendKeepsAFileAsItWasSaved(t *testing.T) {
	for before, want := range map[string]string{
		"":                        "head\nb\n",
		"a":                       "a\nb\n",
		"\ufeffe\u0301\r\n":       "\ufeffe\u0301\r\nb\r\n",
		"\xff\xfea\x00\n\x00":     "\xff\xfea\x00\n\x00b\x00\n\x00",
		"\xfe\xff\x00a\x00\n":     "\xfe\xff\x00a\x00\n\x00b\x00\n",
		"<<<<<<< HEAD\nrefused\n": "<<<<<<< HEAD\nrefused\n",
	} {
		path := filepath.Join(t.TempDir(), "f")
		if err := Write(path, []byte(before)); err != nil {
			t.Fatal(err)
		}
		err := Append(path, "head\n", "b")
		if got, _ := os.ReadFile(path); string(got) != want || (err != nil) != (before == want) {
			t.Errorf("%q became %q (%v), want %q", before, got, err, want)
		}
	}
}

func TestEditSparesAFileSavedMeanwhile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	err := Edit(path, func(string) (string, error) { return "ours", os.WriteFile(path, []byte("theirs"), 0o644) })
	entries, _ := os.ReadDir(filepath.Dir(path))
	if got, _ := os.ReadFile(path); !errors.Is(err, ErrChanged) || string(got) != "theirs" || len(entries) != 1 {
		t.Errorf("got %q, %v, %d files", got, err, len(entries))
	}
}

func TestDecodeKeepsCompatibilityIdeographs(t *testing.T) {
	if got, _ := Decode([]byte("\uf980 u\u0308")); got != "\uf980 ü" {
		t.Errorf("got %+q", got)
	}
}
