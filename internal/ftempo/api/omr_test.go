package api

import (
	"bytes"
	"fmt"
	"image"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"variorum/edition"
	"variorum/internal/testenv"
)

// specimen returns the first scan of the starter edition in a notation.
func specimen(t *testing.T, notation string) []byte {
	t.Helper()
	ed, _ := edition.Load(testenv.Root())
	i := slices.IndexFunc(ed.Witnesses, func(w *edition.Witness) bool { return slices.Contains(w.Notations, notation) && len(w.Pages) > 0 })
	if i < 0 {
		t.Fatalf("the starter edition has no scan of %s", notation)
	}
	data, err := os.ReadFile(filepath.Join(ed.Dir, ed.Witnesses[i].Pages[0].File))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// postScan sends a file in a form, or as the body if it has no name.
func postScan(t *testing.T, target, name string, data []byte) *httptest.ResponseRecorder {
	t.Helper()
	testenv.Tools(t)
	kind := form
	if name != "" {
		var body bytes.Buffer
		parts := multipart.NewWriter(&body)
		file, _ := parts.CreateFormFile("file", name)
		_, _ = file.Write(data)
		_ = parts.Close()
		kind, data = parts.FormDataContentType(), body.Bytes()
	}
	request, response := httptest.NewRequest(http.MethodPost, target, io.MultiReader(bytes.NewReader(data))), httptest.NewRecorder()
	request.Header.Set("Content-Type", kind)
	New(t.TempDir(), "").ServeHTTP(response, request)
	return response
}

func TestOMRAnswersInValidMEI(t *testing.T) {
	arguments, dir := []string{testenv.Data(t, "mei/mei-all-5.1.rng")}, t.TempDir()
	for i, c := range []struct{ notation, query, with, without string }{
		{"suzipu", "notation=suzipu,lulupu", "<syl ", "<gap"},
		{"suzipu", "notation=suzipu,lulupu&tags=note,slur", "<note ", "<syl"},
		{"suzipu", "notation=suzipu,lulupu&tags=syl", "<syl ", "<seg"},
		{"organ", "notation=organ&voices=4&tags=rest", "<measure ", "<note"},
		{"staff", "", `type="measure"`, "<syl"},
		{"staff", "tags=clef", `label="clef-G2"`, "<note"},
	} {
		response := postScan(t, "/omr/mei?"+c.query, []string{"", `頁 "1" <&>.png`}[i%2], specimen(t, c.notation))
		mei := response.Body.String()
		if response.Code != http.StatusOK || !strings.Contains(mei, c.with) || strings.Contains(mei, c.without) {
			t.Errorf("%s: want %s and no %s; got %d %.3000s", c.query, c.with, c.without, response.Code, mei)
		}
		if zones, uses := strings.Count(mei, "<zone "), strings.Count(mei, `"#zone-`); zones != uses {
			t.Errorf("%s: %d zones are pointed at %d times", c.query, zones, uses)
		}
		arguments = append(arguments, filepath.Join(dir, fmt.Sprint(i, ".mei")))
		if err := os.WriteFile(arguments[i+1], response.Body.Bytes(), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if report, err := exec.Command(testenv.Program(t, "jing"), arguments...).CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, report)
	}
}

func TestOMRDrawsTheTaggedBoxes(t *testing.T) {
	page := specimen(t, "staff")
	given, _, _ := image.DecodeConfig(bytes.NewReader(page))
	coloured := func(target, format string) (count int) {
		response := postScan(t, target, "p.png", page)
		img, got, err := image.Decode(response.Body)
		if err != nil || got != format || response.Header().Get("Content-Type") != "image/"+format || img.Bounds().Dx() != given.Width {
			t.Fatalf("%s: status %d, format %s, %v", target, response.Code, got, err)
		}
		for i := range given.Width * given.Height {
			if r, g, b, _ := img.At(i%given.Width, i/given.Width).RGBA(); max(r, g, b)-min(r, g, b) > 0x5000 {
				count++
			}
		}
		return count
	}
	if all, notes, none := coloured("/omr/boxes", "png"), coloured("/omr/boxes?tags=note", "png"), coloured("/omr/boxes/jpg?tags=harpPedal", "jpeg"); all <= notes || notes == 0 || none > 0 {
		t.Errorf("coloured pixels: %d for everything, %d for notes, %d for a tag that is not there", all, notes, none)
	}
	if svg := postScan(t, "/omr/boxes/svg?tags=measure", "", page).Body.String(); !strings.Contains(svg, `class="measure"`) || strings.Contains(svg, `class="note"`) {
		t.Errorf("the overlay should have measures alone: %.300s", svg)
	}
}

func TestOMRRefusals(t *testing.T) {
	var fetched atomic.Bool
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { fetched.Store(true) }))
	defer other.Close()
	for _, c := range []struct {
		target, body string
		status       int
		want         string
	}{
		{"/omr/boxes/jpg?url=" + other.URL, "", http.StatusBadRequest, "fetches no URL"},
		{"/omr/mei", "url=" + other.URL, http.StatusBadRequest, "fetches no URL"},
		{"/omr/mei", "", http.StatusBadRequest, "no scan was uploaded"},
		{"/omr/mei", "a letter", http.StatusBadRequest, "not a PDF"},
		{"/omr/mei", "%PDF-1.4 and no more", http.StatusBadRequest, "damaged"},
		{"/omr/mei?notation=staf", "x", http.StatusBadRequest, "staff"},
		{"/omr/mei?pages=0", "x", http.StatusBadRequest, "range of pages"},
		{"/omr/boxes", strings.Repeat("x", largestUpload+1), http.StatusRequestEntityTooLarge, "32 MB"},
	} {
		if response := postScan(t, c.target, "", []byte(c.body)); response.Code != c.status || !strings.Contains(response.Body.String(), c.want) {
			t.Errorf("%s: got %d %s; want %d with %q", c.target, response.Code, response.Body, c.status, c.want)
		}
	}
	if fetched.Load() {
		t.Error("the server fetched a URL")
	}
}
