package api

import (
	"bytes"
	"encoding/json"
	"image"
	"image/png"
	"io"
	"maps"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/indexer"
	"variorum/internal/build"
	"variorum/internal/melody"
	"variorum/internal/testenv"
)

const (
	tune  = "AABAabaaAAaabBAABbaABABbabBbaa-CcAAaa"
	pages = "X_one_1 " + tune + "\nY_two_1 " + tune + "AAbaC\nY_two_2 AABAabaaAAaabB--ddD\nY_two_3 Aa\n"
	form  = "application/x-www-form-urlencoded"
)

func index(t *testing.T, ed *edition.Edition) *Handler {
	t.Helper()
	index, err := indexer.Update(t.Context(), build.IndexFolder(ed.Dir), ed, indexer.Options{})
	if err != nil {
		t.Fatal(err)
	}
	_ = index.Close()
	h := New(ed.Dir, filepath.Join(ed.Dir, "public"))
	t.Cleanup(func() { _ = h.Close() })
	return h
}

func collection(t *testing.T) *Handler {
	return index(t, &edition.Edition{Dir: testenv.Files(t, "-- collections/early.txt --\n"+pages)})
}

func send(h *Handler, path, kind, body string) *httptest.ResponseRecorder {
	request := httptest.NewRequest(http.MethodGet, "/api/"+path, nil)
	if kind != "" {
		// With no length given, as when a body comes in chunks.
		request = httptest.NewRequest(http.MethodPost, "/api/"+path, io.MultiReader(strings.NewReader(body)))
		request.Header.Set("Content-Type", kind)
	}
	response := httptest.NewRecorder()
	h.ServeHTTP(response, request)
	return response
}

func decode[T any](t *testing.T, response *httptest.ResponseRecorder) (value T) {
	t.Helper()
	if err := json.Unmarshal(response.Body.Bytes(), &value); err != nil || response.Code != http.StatusOK {
		t.Fatalf("%d %s: %v", response.Code, response.Body, err)
	}
	return value
}

type reply struct {
	Status string
	Data   struct {
		NumQueryWords, NumResults int
		Results                   []map[string]any
	}
}

func column(results []map[string]any, key string) (values []any) {
	for _, result := range results {
		values = append(values, result[key])
	}
	return values
}

func keys(result map[string]any) string {
	return strings.Join(slices.Sorted(maps.Keys(result)), " ")
}

func TestTheReportsForm(t *testing.T) {
	h := collection(t)
	for _, c := range [][2]string{
		{"application/json", `{"id": "X_one_1", "num_results": "2"}`},
		{"application/json; charset=utf-8", `{"codestring": "` + tune + `", "num_results": 2, "id": null, "collections_to_search": []}`},
		{form, `{"maws": "` + strings.Join(melody.AbsentWords(tune), " ") + `", "num_results": 2}`},
		{form, "codestring=" + tune + "&num_results=2"},
	} {
		results := decode[[]map[string]any](t, send(h, "query", c[0], c[1]))
		if !slices.Equal(column(results, "id"), []any{"X_one_1", "Y_two_1"}) || keys(results[0]) != "id jaccard num num_words" ||
			results[0]["jaccard"] != 0.0 || results[0]["num"] != float64(len(melody.AbsentWords(tune))) {
			t.Errorf("%s: got %v", c[1], results)
		}
	}
}

func TestTodaysForm(t *testing.T) {
	h := collection(t)
	for _, c := range [][2]string{
		{"application/json", `{"id": "X_one_1", "similarity_type": "jaccard", "collections_to_search": ["Y", "GB-Lbl"]}`},
		{form, "id=X_one_1&similarity_type=boolean&collections_to_search[]=Y"},
		{form, "id=X_one_1&similarity_type=solr&collections_to_search=Y,Z"},
	} {
		got := decode[reply](t, send(h, "query", c[0], c[1]))
		if got.Status != "ok" || got.Data.NumResults != 2 || got.Data.NumQueryWords != len(melody.AbsentWords(tune)) {
			t.Fatalf("%s: got %+v", c[1], got)
		}
		first := got.Data.Results[0]
		if keys(first) != "book codestring id jaccard library num_matched_words num_words score" ||
			first["id"] != "Y_two_1" || first["library"] != "Y" || first["book"] != "two" || first["codestring"] != tune+"AAbaC" {
			t.Errorf("%s: got %v", c[1], first)
		}
	}
}

func upload(t *testing.T, file []byte, fields ...string) (kind, body string) {
	var b bytes.Buffer
	parts := multipart.NewWriter(&b)
	for i := 0; i < len(fields); i += 2 {
		_ = parts.WriteField(fields[i], fields[i+1])
	}
	part, _ := parts.CreateFormFile(imageField, "page.png")
	_, _ = part.Write(file)
	if err := parts.Close(); err != nil {
		t.Fatal(err)
	}
	return parts.FormDataContentType(), b.String()
}

func TestErrors(t *testing.T) {
	h := collection(t)
	textKind, text := upload(t, []byte("not an image"))
	namedKind, named := upload(t, nil, "notation", "suzip")
	for _, c := range []struct {
		path, kind, body string
		status           int
		says             string
	}{
		{"query", form, "", 400, "id, codestring and maws"},
		{"query", "application/json", "[1", 400, "cannot be read"},
		{"query", form, "id=X_one_1&similarity_type=cosine", 400, "jaccard, boolean, solr"},
		{"query", form, "id=X_one_1&num_results=many", 400, "1 to 1000"},
		{"query", form, "id=X_one_1&num_results=1001", 400, "1 to 1000"},
		{"query", form, "codestring=AB3", 400, "not a codestring"},
		{"query", form, "id=nothing", 404, "no such melody"},
		{"query", form, "id=Y_two_3", 404, "too short"},
		{"query", form, "codestring=A", 404, "too short"},
		{"query", form, "maws=aaaa+aaaa+aaaa+aaaa+aaaa+aaaa", 404, "too short"},
		{"query", form, "codestring=" + strings.Repeat("A", largestQuery), 413, "1 MB"},
		{"query", "", "", 405, "POST"},
		{"get_codestring", "", "", 400, "?id="},
		{"get_mei?id=nothing", "", "", 404, "no such melody"},
		{"other", "", "", 404, "no such route"},
		{"image_query", form, "id=X_one_1", 400, imageField},
		{"image_query", textKind, text, 400, "not a PDF, PNG"},
		{"image_query", namedKind, named, 400, "did you mean"},
	} {
		response := send(h, c.path, c.kind, c.body)
		var got struct{ Status, Error string }
		_ = json.Unmarshal(response.Body.Bytes(), &got)
		if response.Code != c.status || got.Status != "error" || !strings.Contains(got.Error, c.says) {
			t.Errorf("%s %.50s: got %d %s", c.path, c.body, response.Code, response.Body)
		}
	}
}

func TestItFollowsTheBuilds(t *testing.T) {
	dir := t.TempDir()
	h := New(dir, "")
	defer h.Close()
	if response := send(h, "get_codestring?id=p", "", ""); response.Code != http.StatusServiceUnavailable {
		t.Errorf("before any build: %d", response.Code)
	}
	for _, code := range []string{"AB", "ab"} {
		testenv.WriteFile(t, filepath.Join(dir, "collections", "c.txt"), "p "+code)
		index(t, &edition.Edition{Dir: dir})
		if got := decode[map[string]string](t, send(h, "get_codestring?id=p", "", "")); got["data"] != code {
			t.Errorf("got %v, want %s", got, code)
		}
	}
}

func TestAPagesMEIIsValid(t *testing.T) {
	response := send(collection(t), "get_mei?id=X_one_1", "", "")
	if notes := strings.Count(response.Body.String(), "<note "); notes != len(tune)+1 {
		t.Fatalf("%d notes in %s", notes, response.Body)
	}
	file := filepath.Join(t.TempDir(), "page.mei")
	testenv.WriteFile(t, file, response.Body.String())
	if output, err := exec.Command(testenv.Program(t, "jing"), testenv.Data(t, "mei/mei-all-5.1.rng"), file).CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, output)
	}
}

func TestAnUploadedPageFindsItsWork(t *testing.T) {
	testenv.Tools(t)
	dir := t.TempDir()
	for _, folder := range []string{"content/works", "sources/a"} {
		if err := os.CopyFS(filepath.Join(dir, folder), os.DirFS(filepath.Join(testenv.Root(), folder))); err != nil {
			t.Fatal(err)
		}
	}
	decisions, _ := filepath.Glob(filepath.Join(dir, "content", "works", "*.decisions.txt"))
	for _, file := range decisions {
		_ = os.Remove(file) // they cite the other witnesses
	}
	testenv.WriteFile(t, filepath.Join(dir, edition.ConfigFile), "title: Test\n")
	prepared, err := (&build.Builder{Source: dir}).Prepare(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	h := index(t, prepared.Edition)
	// This page is of a witness that was not indexed.
	page, err := os.ReadFile(filepath.Join(testenv.Root(), "sources", "b", "pages", "01.png"))
	if err != nil {
		t.Fatal(err)
	}
	kind, body := upload(t, page, "num_results", "1")
	if got := decode[reply](t, send(h, "image_query", kind, body)).Data.Results; !slices.Equal(column(got, "id"), []any{"geximeiling"}) {
		t.Errorf("got %v", got)
	}

	var blank bytes.Buffer
	_ = png.Encode(&blank, image.NewGray(image.Rect(0, 0, 64, 64)))
	kind, body = upload(t, blank.Bytes(), "notation", "suzipu")
	if response := send(h, "image_query", kind, body); response.Code != http.StatusNotFound {
		t.Errorf("a blank page: %d %s", response.Code, response.Body)
	}

	testenv.WriteFile(t, filepath.Join(h.site, "works", "geximeiling", "a.mei"), "<mei/>")
	if got := send(h, "get_mei?id=geximeiling/a", "", "").Body.String(); got != "<mei/>" {
		t.Errorf("a witness's MEI is %q", got)
	}
}
