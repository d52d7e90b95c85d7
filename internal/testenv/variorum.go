package testenv

import (
	"os/exec"
	"path/filepath"
	"testing"
)

// Variorum compiles the program as a user gets it, and returns its path.
func Variorum(t testing.TB) string {
	t.Helper()
	program := filepath.Join(t.TempDir(), "variorum")
	compile := exec.Command(Program(t, "go"), "build", "-buildvcs=false", "-o", program, ".")
	compile.Dir = Root()
	if out, err := compile.CombinedOutput(); err != nil {
		t.Fatal(err, string(out))
	}
	return program
}
