// Package browsertest runs journeys through a site in Chromium, from Go tests.
//
// A journey is an exported async function of an ES module; driver.mjs says what it is given.
package browsertest

import (
	"bufio"
	"bytes"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"testing"

	"variorum/internal/testenv"
)

// Serve serves a folder as a plain file server would, under a sub-path, and returns its address.
func Serve(t testing.TB, dir string) string {
	t.Helper()
	const subPath = "/some/edition"
	mux := http.NewServeMux()
	mux.Handle(subPath+"/", http.StripPrefix(subPath, http.FileServer(http.Dir(dir))))
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return server.URL + subPath + "/"
}

// Run runs each journey of a module as a subtest, in one browser, against the site at base. The
// journeys get data as JSON. One fails if it throws, if the page logs an error or a request fails,
// or if the page asks anything of another host.
func Run(t *testing.T, module, base string, data any) {
	t.Helper()
	module, err := filepath.Abs(module)
	if err != nil {
		t.Fatal(err)
	}
	settings, err := json.Marshal(map[string]any{
		"module": module, "base": base, "data": data,
		"packages": testenv.DevModules(t), "chromium": testenv.Program(t, "chromium", "chromium-browser", "google-chrome"),
	})
	if err != nil {
		t.Fatal(err)
	}
	var log bytes.Buffer
	driver := exec.CommandContext(t.Context(), "node", filepath.Join(testenv.Root(), "internal", "browsertest", "driver.mjs"))
	driver.Stdin, driver.Stderr = bytes.NewReader(settings), &log
	output, err := driver.Output()
	if err != nil || len(output) == 0 {
		t.Errorf("the journeys did not run to their end: %v\n%s", err, &log)
	} else if log.Len() > 0 {
		t.Log(&log)
	}
	lines := bufio.NewScanner(bytes.NewReader(output))
	lines.Buffer(nil, len(output)+1)
	for lines.Scan() {
		var result struct {
			Name     string
			Problems []string
		}
		if err := json.Unmarshal(lines.Bytes(), &result); err != nil {
			t.Fatalf("%v in %s", err, lines.Text())
		}
		t.Run(result.Name, func(t *testing.T) {
			for _, problem := range result.Problems {
				t.Error(problem)
			}
		})
	}
}
