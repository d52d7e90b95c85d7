package cli_test

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"variorum/internal/testenv"
)

func TestSharesReadApartGiveTheSameSite(t *testing.T) {
	testenv.Tools(t)
	// B has zones to read and C bare pages.
	checkout := func() string {
		dir := testenv.Files(t, "-- config.yaml --\ntitle: Shares\n-- content/works/geximeiling.md --\n---\nmode: 仙呂調\n---\n")
		for _, witness := range []string{"sources/b", "sources/c"} {
			if err := os.CopyFS(filepath.Join(dir, witness), os.DirFS(filepath.Join(testenv.Root(), witness))); err != nil {
				t.Fatal(err)
			}
		}
		return dir
	}
	build := func(dir string, env []string, args ...string) (string, error) {
		cmd := exec.Command("variorum", append([]string{"build", "--source", dir}, args...)...)
		cmd.Env = append(os.Environ(), env...)
		out, err := cmd.CombinedOutput()
		if err != nil {
			err = fmt.Errorf("%v: %w\n%s", args, err, out)
		}
		return string(out), err
	}
	whole, merged, shares := checkout(), checkout(), []string{checkout(), checkout(), checkout()}
	var running errgroup.Group
	running.Go(func() error { _, err := build(whole, nil); return err })
	for i, dir := range shares {
		running.Go(func() error {
			out, err := build(dir, nil, "--shard", fmt.Sprintf("%d/3", i+1))
			if want := []string{"2 pages read", "1 page read", "1 page read"}[i]; err == nil && !strings.Contains(out, want) {
				err = fmt.Errorf("share %d should say %q: %s", i+1, want, out)
			}
			return err
		})
	}
	if err := running.Wait(); err != nil {
		t.Fatal(err)
	}
	for _, dir := range shares {
		// This refuses to replace a file, so it also shows that no two shares wrote the same one.
		if err := os.CopyFS(filepath.Join(merged, ".variorum"), os.DirFS(filepath.Join(dir, ".variorum"))); err != nil {
			t.Fatal(err)
		}
		if _, err := os.Stat(filepath.Join(dir, "public")); err == nil {
			t.Error("a share made a site")
		}
	}
	// With no library to run on, the build can only succeed if nothing is left to read.
	if _, err := build(merged, []string{"VARIORUM_ONNXRUNTIME=" + filepath.Join(merged, "absent")}); err != nil {
		t.Fatal(err)
	}
	if !maps.Equal(testenv.Tree(t, filepath.Join(whole, "public")), testenv.Tree(t, filepath.Join(merged, "public"))) {
		t.Error("the sites differ")
	}
}
