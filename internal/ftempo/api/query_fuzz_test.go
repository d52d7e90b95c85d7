package api

import (
	"encoding/json"
	"net/http"
	"path/filepath"
	"testing"

	"variorum/edition"
	"variorum/indexer"
	"variorum/internal/build"
	"variorum/internal/testenv"
)

// FuzzQuery holds that any request gets JSON, and that a bad one is blamed on the request.
func FuzzQuery(f *testing.F) {
	f.Add("application/json", `{"codestring": "-CcDcaBcDAAbbCdeF", "num_results": "3", "similarity_type": "solr", "collections_to_search": ["early"]}`)
	f.Add(form, "maws=AbCd+bCdE+CdEf+dEfG+EfGh+fGhI&id=")
	f.Add("multipart/form-data; boundary=x", "--x\r\nContent-Disposition: form-data; name=\"id\"\r\n\r\na\r\n--x--\r\n")
	ed := &edition.Edition{Dir: testenv.Files(f, "-- collections/early.txt --\n"+pages)}
	index, err := indexer.Update(f.Context(), build.IndexFolder(ed.Dir), ed, indexer.Options{})
	if err != nil {
		f.Fatal(err)
	}
	_ = index.Close()
	h := New(ed.Dir, filepath.Join(ed.Dir, "public"))
	defer func() { _ = h.Close() }()
	f.Fuzz(func(t *testing.T, kind, body string) {
		if response := send(h, "query", kind, body); response.Code >= http.StatusInternalServerError || !json.Valid(response.Body.Bytes()) {
			t.Errorf("got %d %s", response.Code, response.Body)
		}
	})
}
