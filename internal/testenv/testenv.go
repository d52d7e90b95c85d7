// Package testenv finds what tests need from outside the repository. A test that lacks it is
// skipped with the reason, or fails when CI=true.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"variorum/internal/toolchain"
)

// Missing skips the test for a reason, or fails it when CI=true.
func Missing(t testing.TB, format string, args ...any) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf(format, args...)
	}
	t.Skipf(format, args...)
}

// Root returns the repository's folder, which is also the starter edition.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Dir(filepath.Dir(filepath.Dir(file)))
}

// Data returns the path of a file or folder in the real data.
func Data(t testing.TB, path string) string {
	t.Helper()
	dir := os.Getenv("VARIORUM_DATA")
	if dir == "" {
		dir = filepath.Join("..", "shared", "data")
	}
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(Root(), dir)
	}
	path = filepath.Join(dir, filepath.FromSlash(path))
	if _, err := os.Stat(path); err != nil {
		Missing(t, "the real data is absent (set VARIORUM_DATA): %v", err)
	}
	return path
}

// Program returns the path of the first of the named programs that is installed.
func Program(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, "%s is not installed", names[0])
	return ""
}

// Tools returns the packages that a build runs on, installing them on first use.
func Tools(t testing.TB) *toolchain.Tools {
	t.Helper()
	Program(t, "node")
	tools := &toolchain.Tools{Progress: os.Stderr}
	if _, err := tools.Modules(); err != nil {
		Missing(t, "%v", err)
	}
	return tools
}

// DevModules returns the node_modules folder of the repository's own package.json (the browser
// driver and the checkers), installing it on first use.
func DevModules(t testing.TB) string {
	t.Helper()
	Program(t, "node")
	dir, err := toolchain.Install(os.DirFS(Root()), os.Stderr)
	if err != nil {
		Missing(t, "%v", err)
	}
	return dir
}
