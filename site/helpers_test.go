package site_test

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"variorum/internal/build"
	"variorum/internal/testenv"
	"variorum/site"
)

// newEdition unpacks the test edition, and then the files of more, into a fresh folder.
func newEdition(t testing.TB, more string) string {
	t.Helper()
	archive, err := os.ReadFile("testdata/edition.txtar")
	if err != nil {
		t.Fatal(err)
	}
	dir := testenv.Files(t, string(archive)+more)
	for name, size := range map[string][2]int{"x/pages/1": {400, 600}, "x/pages/2": {400, 600}, "y/pages/big": {2601, 1025}, "z/pages/1": {40, 60}} {
		page := image.NewGray(image.Rect(0, 0, size[0], size[1]))
		for i := range page.Pix {
			page.Pix[i] = 230
		}
		var data bytes.Buffer
		if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&data, page); err != nil {
			t.Fatal(err)
		}
		testenv.WriteFile(t, filepath.Join(dir, "sources", name+".png"), data.String())
	}
	return dir
}

func replace(t testing.TB, dir, file, old, new string) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, file))
	if err != nil || !strings.Contains(string(text), old) {
		t.Fatalf("%s lacks %q (%v)", file, old, err)
	}
	testenv.WriteFile(t, filepath.Join(dir, file), strings.Replace(string(text), old, new, 1))
}

// engravings is shared by the tests, so that Node starts only once.
var engravings string

func TestMain(m *testing.M) {
	var err error
	if engravings, err = os.MkdirTemp("", "engravings"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(engravings)
	m.Run()
}

func plan(t testing.TB, dir string) (*site.Site, string) {
	t.Helper()
	prepared, err := (&build.Builder{Source: dir}).Prepare(t.Context())
	if err == nil {
		err = prepared.Faults.Err()
	}
	if err != nil {
		t.Fatal(err)
	}
	planned, faults := site.Plan(prepared.Edition, site.Options{Modules: testenv.Tools(t).Modules, CacheDir: engravings})
	t.Cleanup(planned.Close)
	return planned, faults.Error()
}

// run returns a job's files.
func run(t testing.TB, job site.Job) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := job.Run(t.Context(), func(path string, data []byte) error {
		files[path] = string(data)
		return nil
	})
	if err != nil {
		t.Fatalf("%s: %v", job.Name, err)
	}
	return files
}

// render returns the site's files, without the scans.
func render(t testing.TB, dir string) map[string]string {
	t.Helper()
	planned, faults := plan(t, dir)
	if faults != "" {
		t.Fatal(faults)
	}
	files := map[string]string{}
	for _, job := range planned.Jobs() {
		if strings.HasPrefix(job.Name, "the scan ") {
			continue
		}
		for path, data := range run(t, job) {
			if _, twice := files[path]; twice {
				t.Errorf("two jobs write %s", path)
			}
			files[path] = data
		}
	}
	return files
}

func expect(t testing.TB, name, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if unwanted, ok := strings.CutPrefix(part, "NOT "); ok && strings.Contains(text, unwanted) {
			t.Errorf("%s has %q", name, unwanted)
		} else if !ok && !strings.Contains(text, part) {
			t.Errorf("%s lacks %q in:\n%.1500s", name, part, text[max(0, strings.Index(text, "<main")):])
		}
	}
}
