package ftempo

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/width"

	"variorum/edition"
)

func readSaved(t *testing.T, data string) ([]Page, edition.Faults) {
	path := filepath.Join(t.TempDir(), "C.TXT")
	if err := os.WriteFile(path, []byte(data), 0o644); err != nil {
		t.Fatal(err)
	}
	return readFile(filepath.Join(filepath.Dir(path), "c.txt"), "c.txt")
}

func TestReadTakesFilesAsPeopleSaveThem(t *testing.T) {
	text := "format: 1\r\n# a note\r\n\r\nA_1_1\t-Ab  \r\nA_1_2 \r\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for _, saved := range []string{text, "\ufeff" + text, utf16, strings.ReplaceAll(text, "\n", ""), width.Widen.String(text)} {
		pages, faults := readSaved(t, saved)
		if want := []Page{{"A_1_1", "-Ab"}, {"A_1_2", ""}}; len(faults) > 0 || !slices.Equal(pages, want) {
			t.Errorf("%q: got %v, %v", saved, pages, faults)
		}
	}
}

func TestReadSaysWhereAndWhat(t *testing.T) {
	for text, want := range map[string]string{
		"a AB\nb A1":      `c.txt:2: '1' cannot be in a codestring`,
		"a AB\n\na B":     `c.txt:3: the page "a" is also on line 1`,
		"a AB CD":         "c.txt:1: write a page's id, a space and its codestring",
		"format: 2\na AB": "c.txt:1: this release reads format 1",
		"a\x81 AB":        "c.txt:1: this is not UTF-8",
		"<<<<<<< HEAD":    "c.txt:1: this is a git merge conflict",
		"version https://git-lfs.github.com/spec": "c.txt:1: this is a Git LFS pointer",
		"a " + strings.Repeat("A", 30_000):        "c.txt:1: this melody has 30001 notes",
		"a A\nb " + strings.Repeat("A", 70_000):   "c.txt:2: this line is too long",
		strings.Repeat("a 1\n", 100):              "c.txt:100: the rest was not read",
	} {
		if _, faults := readSaved(t, text); !strings.Contains(faults.Error(), want) {
			t.Errorf("%.30q: got %q, want %q", text, faults.Error(), want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("format: 1\na AB\n# c\nb\n")
	f.Fuzz(func(t *testing.T, text string) {
		pages, _ := read(text, "c.txt")
		for _, page := range pages {
			again, _ := read("format: 1\n"+page.ID+" "+page.Codestring, "c.txt")
			if !slices.Equal(again, []Page{page}) {
				t.Errorf("%q reads back as %q", page, again)
			}
		}
	})
}

func TestImportNeverChangesALine(t *testing.T) {
	dir, given := filepath.Join(t.TempDir(), "new"), filepath.Join(t.TempDir(), "given.txt")
	write := func(path, text string) {
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	write(given, "a AB\nb ab\n")
	if report, err := Import(dir, "mine", given); err != nil || report.Added != 2 {
		t.Fatalf("got %+v, %v", report, err)
	}
	if _, faults := edition.Load(dir); len(faults) > 0 {
		t.Errorf("the new edition does not load: %v", faults)
	}
	stored, corrected := filepath.Join(dir, File("mine")), "format: 1\n# checked\na AC\nb ab\n"
	write(stored, corrected)
	write(given, "a AB\nb ab\nc --\n")
	report, err := Import(dir, "mine", given)
	if err != nil || report.Added != 1 || report.Known != 1 || !slices.Equal(report.Kept, []string{"a"}) {
		t.Errorf("got %+v, %v", report, err)
	}
	write(given, "d AB\ne ?\n")
	if _, err := Import(dir, "mine", given); err == nil {
		t.Error("a faulty file was imported")
	}
	if got, _ := os.ReadFile(stored); string(got) != corrected+"c --\n" {
		t.Errorf("the collection is now %q", got)
	}
}

func TestShelfmark(t *testing.T) {
	for id, want := range map[string]string{
		"D-Mbs_bsb00091845_00488": "D-Mbs bsb00091845", "GB-Lbl_A103_1_001_1": "GB-Lbl A103_1",
		"D-Bsb_Parangon_01_1538_002_0": "D-Bsb Parangon_01_1538", "page": " ",
	} {
		if library, book := Shelfmark(id); library+" "+book != want {
			t.Errorf("%s: got %s %s, want %s", id, library, book, want)
		}
	}
}
