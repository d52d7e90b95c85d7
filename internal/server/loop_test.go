package server

import (
	"os"
	"path/filepath"
	"testing"

	"variorum/internal/browsertest"
	"variorum/internal/testenv"
)

// The journeys work on a copy of the starter edition, whose signs the recognizer really reads.
func TestTheEditorsLoop(t *testing.T) {
	dir := t.TempDir()
	for _, folder := range []string{"content", "sources"} {
		if err := os.CopyFS(filepath.Join(dir, folder), os.DirFS(filepath.Join(testenv.Root(), folder))); err != nil {
			t.Fatal(err)
		}
	}
	testenv.WriteFile(t, filepath.Join(dir, "config.yaml"), "title: The loop\n")
	address := serve(t, dir)
	fetch(t, "GET", address, "") // waits for the first build
	browsertest.Run(t, "testdata/loop.mjs", address+"/", dir)
}
