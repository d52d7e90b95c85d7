package server

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"variorum/internal/build"
	"variorum/internal/testenv"
)

// serve runs a server until the test ends, and returns its address.
func serve(t *testing.T, dir string) string {
	t.Helper()
	testenv.Tools(t)
	listener, err := (&net.ListenConfig{}).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s := Server{Builder: &build.Builder{Source: dir}, Built: func(_ *build.Report, took time.Duration, err error) { t.Log("built in", took, err) }}
	stopped := make(chan error)
	go func() { stopped <- s.Serve(t.Context(), listener) }()
	t.Cleanup(func() {
		if err := <-stopped; err != nil {
			t.Error(err)
		}
	})
	return "http://" + listener.Addr().String()
}

func open(t *testing.T, method, address, host string) *http.Response {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	request, err := http.NewRequestWithContext(ctx, method, address, nil)
	if err != nil {
		t.Fatal(err)
	}
	request.Host = host
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	return response
}

func fetch(t *testing.T, method, address, host string) (int, string) {
	t.Helper()
	response := open(t, method, address, host)
	defer func() { _ = response.Body.Close() }()
	body, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(body)
}

const poem = `
-- config.yaml --
title: Preview
-- sources/a/works/poem.txt --
[lyrics]
好花不與殢香人
`

func TestWhatIsServed(t *testing.T) {
	dir := testenv.Files(t, poem)
	address := serve(t, dir)
	fetch(t, http.MethodGet, address, "")
	if err := os.Symlink(filepath.Join(dir, "config.yaml"), filepath.Join(dir, "public", "link.txt")); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		method, path, host string
		status             int
		has                string
	}{
		{"GET", "/works/poem", "", 200, "/_live/reload.js"},
		{"GET", "/works/poem/poem.mei", "localhost:1313", 200, "好花"},
		{"GET", "/_review", "[::1]:1313", 200, "<title>Review"},
		{"GET", "/_review/tokens.css", "", 200, "--paper"},
		{"POST", "/api/query", "", 400, `"status":"error"`},
		{"GET", "/config.yaml", "", 404, ""},
		{"GET", "/%2e%2e/config.yaml", "", 404, ""},
		{"GET", "/link.txt", "", 404, ""},
		{"GET", "/.variorum-site", "", 404, ""},
		{"POST", "/index.html", "", 405, ""},
		{"GET", "/", "edition.example", 403, ""},
		{"POST", "/_review/api/undo", "localhost.example:1313", 403, ""},
		{"POST", "/_review/api/undo", "", 409, "nothing to undo"},
	} {
		if status, body := fetch(t, c.method, address+c.path, c.host); status != c.status || !strings.Contains(body, c.has) {
			t.Errorf("%s %s%s: got %d %.200s", c.method, c.host, c.path, status, body)
		}
	}
}

func TestRebuildsWhenFilesChange(t *testing.T) {
	dir := testenv.Files(t, poem)
	address := serve(t, dir)
	events := open(t, http.MethodGet, address+livePath+"events", "")
	defer func() { _ = events.Body.Close() }()
	lines := bufio.NewScanner(events.Body)
	// await reads builds until one has this failure, and leaves this text in the work's MEI.
	await := func(failure, work, text string) status {
		t.Helper()
		for lines.Scan() {
			var build status
			if data, ok := strings.CutPrefix(lines.Text(), "data: "); !ok || json.Unmarshal([]byte(data), &build) != nil {
				continue
			}
			_, body := fetch(t, http.MethodGet, address+"/works/"+work+"/"+work+".mei", "")
			if (failure == "") == (build.Failure == "") && strings.Contains(build.Failure, failure) && strings.Contains(body, text) {
				return build
			}
		}
		t.Fatalf("no build gave %q and %q: %v", failure, text, lines.Err())
		return status{}
	}
	first := await("", "poem", "好花")

	added := filepath.Join(dir, "sources/b/works/second.txt")
	testenv.WriteFile(t, added, "[lyrics]\n浪粼粼\n")
	second := await("", "second", "浪粼粼")
	if second.Site == first.Site {
		t.Error("open pages are not told that the site changed")
	}
	testenv.WriteFile(t, added, "[lyrcs]\n玉鈿\n")
	await("sources/b/works/second.txt:1", "second", "浪粼粼")
	testenv.WriteFile(t, added, "[lyrics]\n玉鈿\n")
	await("", "second", "玉鈿")
}
