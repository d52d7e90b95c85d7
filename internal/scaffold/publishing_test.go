package scaffold_test

import (
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rhysd/actionlint"
	"go.yaml.in/yaml/v3"

	"variorum/edition"
	"variorum/internal/testenv"
	"variorum/internal/textfile"
)

func TestTheGitHubWorkflowPassesActionlint(t *testing.T) {
	linter, err := actionlint.NewLinter(io.Discard, &actionlint.LinterOptions{})
	if err != nil {
		t.Fatal(err)
	}
	faults, err := linter.Lint("pages.yml", []byte(testenv.Tree(t, "publishing")[".github/workflows/pages.yml"]), nil)
	if err != nil || len(faults) > 0 {
		t.Error(err, faults)
	}
}

// installStep finds the script that clones Variorum, wherever a workflow has it.
func installStep(node *yaml.Node) (script string) {
	if strings.Contains(node.Value, "git clone") {
		return node.Value
	}
	for _, child := range node.Content {
		script += installStep(child)
	}
	return script
}

func TestTheWorkflowsInstallTheNamedRelease(t *testing.T) {
	git, bash := testenv.Program(t, "git"), testenv.Program(t, "bash")
	// A stand-in for go says which release it was asked to install.
	upstream := testenv.Files(t, "-- release --\nfirst\n-- go --\n#!/bin/sh\ncat \"$3/release\"\n")
	run(t, upstream, bash, "-ec", "chmod +x go; git init -q; git add .; git commit -qm First; git tag v1; echo second >release")
	run(t, upstream, git, "commit", "-qam", "Second")
	t.Setenv("PATH", upstream+string(os.PathListSeparator)+os.Getenv("PATH"))
	for name, text := range testenv.Tree(t, "publishing") {
		var workflow yaml.Node
		if err := yaml.Unmarshal([]byte(text), &workflow); err != nil {
			t.Fatal(name, err)
		}
		script := strings.ReplaceAll(installStep(&workflow), " /tmp/", ` "$RUNNER_TEMP"/`)
		for address, want := range map[string]string{upstream: "second\n", upstream + "#v1": "first\n", "": "address of Variorum\n"} {
			t.Setenv("VARIORUM_REPOSITORY", address)
			t.Setenv("RUNNER_TEMP", t.TempDir())
			if out, err := try(t, upstream, bash, "-ec", script); (err != nil) != (address == "") || !strings.HasSuffix(out, want) {
				t.Errorf("%s with %q: %v\n%s", name, address, err, out)
			}
		}
	}
}

// The hook is taken from the manual, so that what is tested is what people copy.
func TestAPushPublishes(t *testing.T) {
	git, server := testenv.Program(t, "git"), t.TempDir()
	testenv.Tools(t)
	hook := regexp.MustCompile("(?s)#!/bin/sh\n[^`]*").FindString(testenv.Tree(t, filepath.Join(testenv.Root(), "docs"))["publishing.md"])
	run(t, server, git, "init", "--bare", "edition.git")
	if err := os.WriteFile(filepath.Join(server, "edition.git/hooks/post-receive"), []byte(strings.ReplaceAll(hook, "/srv/edition", server)), 0o700); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	run(t, dir, "variorum", "init", ".")
	run(t, dir, git, "init", "--initial-branch", "main")
	push := func(message string) (string, map[string]string) {
		run(t, dir, git, "add", ".")
		run(t, dir, git, "commit", "-m", message)
		return run(t, dir, git, "push", filepath.Join(server, "edition.git"), "main"), testenv.Tree(t, filepath.Join(server, "site"))
	}
	correct := func(witness, line string) {
		if err := textfile.Append(filepath.Join(dir, edition.CorrectionsFile(witness)), edition.CorrectionsHeader, line); err != nil {
			t.Fatal(err)
		}
	}
	search := func() string {
		return run(t, server, "variorum", "search", "--source", "checkout", "--format", "json", "翠琴啼")
	}

	out, before := push("Start the edition")
	if strings.Contains(out, "warning") || strings.Contains(search(), "geximeiling") {
		t.Errorf("the starter should build cleanly, and lack the words to come:\n%s", out)
	}
	correct("a", "01@308,481,355,523 六\n01@237,471,296,533 text 琴")
	correct("b", "01@306,639,355,683 六\n01@232,630,296,694 text 琴")
	out, after := push("Read the sign over the bird anew")
	for _, name := range []string{"index.html", "geximeiling.mei", "geximeiling.mid", "geximeiling.ly", "a.mei", "a.mid", "a.ly"} {
		if path := "works/geximeiling/" + name; before[path] == after[path] {
			t.Errorf("%s did not change:\n%s", path, out)
		}
	}
	if path := "works/yuexiang/yuexiang.mei"; before[path] == "" || before[path] != after[path] {
		t.Errorf("%s changed", path)
	}
	if !strings.Contains(after["works/geximeiling/index.html"], "Read the sign over the bird anew") || !strings.Contains(search(), "geximeiling") {
		t.Error("the page lacks the revision, or search the new word")
	}
	shardChanged := false
	for path, text := range after {
		shardChanged = shardChanged || strings.HasPrefix(path, "search/") && before[path] != text
	}
	if !shardChanged {
		t.Error("the site's search did not change")
	}

	correct("a", "01@308,481,355,523 尺:小注")
	if out, site := push("Mistype a sign"); !strings.Contains(out, "sources/a/corrections.txt:5") || !maps.Equal(site, after) {
		t.Errorf("a fault should be reported to the pusher, and leave the site:\n%s", out)
	}
}
