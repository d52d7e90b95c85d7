package toolchain_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"variorum/internal/testenv"
	"variorum/internal/toolchain"
)

func TestWhatIsMissingIsNamedWithItsRemedy(t *testing.T) {
	dir := testenv.Files(t, `
-- old/node --
#!/bin/sh
echo v16.20.2
-- cut-off/npm --
#!/bin/sh
echo npm error code ENOTFOUND; exit 1
-- other/node_modules/verovio/package.json --
{"version": "4.0.1"}
`)
	for _, program := range []string{"old/node", "cut-off/npm"} {
		if err := os.Chmod(filepath.Join(dir, program), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("VARIORUM_CACHE", t.TempDir())
	t.Setenv("VARIORUM_PACKAGES", "")
	t.Setenv("VARIORUM_ONNXRUNTIME", "")
	for _, c := range []struct {
		path string
		find func() (string, error)
		want []string
	}{
		{"", toolchain.Node, []string{"not installed", "nodejs.org"}},
		{"old", toolchain.Node, []string{"v16.20.2", "version 20 or later"}},
		{"", new(toolchain.Tools).Modules, []string{"npm was not found", "install Node.js"}},
		{"cut-off", new(toolchain.Tools).Modules, []string{"check the network", "release archive", "ENOTFOUND"}},
		{"", (&toolchain.Tools{Packages: filepath.Join(dir, "other")}).Modules, []string{"verovio 4.0.1", "tools.packages"}},
		{"", (&toolchain.Tools{Packages: dir}).Modules, []string{"does not hold", "tools.packages"}},
		{"", (&toolchain.Tools{ONNXRuntime: filepath.Join(dir, "lost.so")}).Library, []string{"lost.so", "tools.onnxruntime"}},
	} {
		t.Setenv("PATH", filepath.Join(dir, c.path))
		_, err := c.find()
		for _, want := range c.want {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("want %q in: %v", want, err)
			}
		}
	}
}
