package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"variorum/internal/testenv"
)

func TestAnOfflineArchiveBuildsWithNodeAlone(t *testing.T) {
	tar, dir := testenv.Program(t, "tar"), filepath.Join(t.TempDir(), "白石 edition")
	files, err := contents(testenv.Root(), testenv.Variorum(t), testenv.Tools(t))
	if err == nil {
		err = pack(filepath.Join(dir, "release.tar.gz"), "release", files)
	}
	if err != nil {
		t.Fatal(err)
	}
	node, err := exec.Command("node", "--print", "process.execPath").Output()
	if err == nil {
		err = os.Symlink(strings.TrimSpace(string(node)), filepath.Join(dir, "node"))
	}
	if err != nil {
		t.Fatal(err)
	}
	if out, err := exec.Command(tar, "-xzf", filepath.Join(dir, "release.tar.gz"), "-C", dir).CombinedOutput(); err != nil {
		t.Fatal(err, string(out))
	}
	variorum := func(args ...string) (string, error) {
		cmd := exec.Command(filepath.Join(dir, "release", "variorum"), args...)
		cmd.Dir, cmd.Env = dir, []string{"HOME=" + dir, "PATH=" + dir}
		out, err := cmd.CombinedOutput()
		return string(out), err
	}
	for _, args := range [][]string{{"init", "mine"}, {"build", "--source", "mine"}} {
		if out, err := variorum(args...); err != nil || strings.Contains(out, "warning") {
			t.Fatal(args, err, out)
		}
	}
	if page := testenv.Tree(t, filepath.Join(dir, "mine", "public"))["works/passamezzo/index.html"]; !strings.Contains(page, "<svg") {
		t.Error("the site has no engraved score")
	}

	for _, folder := range []string{"release/variorum-packages", "mine/.variorum"} {
		if err := os.RemoveAll(filepath.Join(dir, folder)); err != nil {
			t.Fatal(err)
		}
	}
	if out, err := variorum("build", "--source", "mine"); err == nil || !strings.Contains(out, "npm was not found") {
		t.Errorf("without the packages: %v\n%s", err, out)
	}
}
