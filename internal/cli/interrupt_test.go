package cli_test

import (
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"variorum/internal/testenv"
)

// TestKilledAndConcurrentBuilds goes back and forth between two states of an edition. Whenever a
// build is killed, the site must be that of one state or the other.
func TestKilledAndConcurrentBuilds(t *testing.T) {
	testenv.Tools(t)
	dir := testenv.Files(t, "-- config.yaml --\n")
	start := func() *exec.Cmd {
		cmd := exec.Command("variorum", "build", "--source", dir)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		return cmd
	}
	edit := func(state int) {
		for work := range 4 {
			testenv.WriteFile(t, filepath.Join(dir, fmt.Sprintf("sources/a/works/%d.txt", work)), "[lyrics]\n"+[]string{"好花", "孤山"}[state%2])
		}
	}
	site := func() map[string]string { return testenv.Tree(t, filepath.Join(dir, "public")) }
	var sites [2]map[string]string
	var took time.Duration
	for state := range sites {
		edit(state)
		began := time.Now()
		if err := start().Wait(); err != nil {
			t.Fatal(err)
		}
		sites[state], took = site(), time.Since(began)
	}
	const kills = 12
	for i := range kills {
		edit(i)
		cmd := start()
		time.Sleep(took * time.Duration(i+1) / kills)
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
		if got := site(); !maps.Equal(got, sites[0]) && !maps.Equal(got, sites[1]) {
			t.Fatalf("kill %d left a mixed site", i)
		}
	}
	edit(0)
	for _, cmd := range []*exec.Cmd{start(), start()} {
		if err := cmd.Wait(); err != nil {
			t.Error(err)
		}
	}
	if !maps.Equal(site(), sites[0]) {
		t.Error("two builds at once left another site than one does")
	}
}
