package scaffold_test

import (
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"variorum/internal/cli"
	"variorum/internal/testenv"
)

// starter is the part of the repository that the program embeds.
type starter struct{ fs.FS }

func (s starter) ReadDir(name string) (kept []fs.DirEntry, err error) {
	entries, err := fs.ReadDir(s.FS, name)
	for _, entry := range entries {
		if name != "." || entry.Name() == "config.yaml" || entry.Name() == "content" || entry.Name() == "sources" {
			kept = append(kept, entry)
		}
	}
	return kept, err
}

// TestMain puts the program on the PATH, where a git hook finds it.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"variorum": func() {
		os.Exit(cli.Run(os.Args[1:], cli.Environment{Stdout: os.Stdout, Stderr: os.Stderr, Starter: starter{os.DirFS(testenv.Root())}}))
	}})
}

func try(t *testing.T, dir, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_AUTHOR_NAME=Test", "GIT_AUTHOR_EMAIL=test@example.org",
		"GIT_COMMITTER_NAME=Test", "GIT_COMMITTER_EMAIL=test@example.org")
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func run(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	out, err := try(t, dir, program, args...)
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", program, strings.Join(args, " "), err, out)
	}
	return out
}

func TestAnEmptyEditionBuilds(t *testing.T) {
	testenv.Tools(t)
	dir := testenv.Files(t, "-- .gitignore --\n*.bak\n/public/\n-- .gitlab-ci.yml --\n# mine\n")
	run(t, dir, "variorum", "init", ".", "--empty")
	files := testenv.Tree(t, dir)
	if files[".gitignore"] != "*.bak\n/public/\n/.variorum/\n" || files[".gitlab-ci.yml"] != "# mine\n" || files[".github/workflows/pages.yml"] == "" {
		t.Errorf("got %v", files)
	}
	if out := run(t, dir, "variorum", "build"); !strings.Contains(out, "0 works") {
		t.Error(out)
	}
}

func TestInitReplacesNothing(t *testing.T) {
	dir := testenv.Files(t, "-- prose/content/_index.md --\nMine.\n-- edition/config.yaml --\ntitle: Mine\n-- file --\n")
	run(t, dir, "variorum", "init", "edition")
	before := testenv.Tree(t, dir)
	if before["edition/config.yaml"] != "title: Mine\n" || before["edition/.gitlab-ci.yml"] == "" || before["edition/content/_index.md"] != "" {
		t.Errorf("an edition should get the workflows alone; got %v", before)
	}
	for _, target := range []string{"prose", "edition", "file"} {
		if out, err := try(t, dir, "variorum", "init", target); err == nil || !strings.Contains(out, "name a") || !maps.Equal(testenv.Tree(t, dir), before) {
			t.Errorf("init %s: %v, %s", filepath.Join(dir, target), err, out)
		}
	}
}
