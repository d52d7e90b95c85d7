// Package history reads an edition's revisions from git, and links to its repository on the web.
package history

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"variorum/edition"
)

// Revision is a commit.
type Revision struct{ Hash, Date, Author, Subject string }

// Revisions returns each work's commits, newest first. Without git or a repository there are none.
func Revisions(ed *edition.Edition) map[string][]Revision {
	if _, ok := prefix(ed.Dir); !ok {
		return nil
	}
	// A corrections file serves all works, so its changed lines have to say which they concern.
	var changes, corrections []commit
	var wait sync.WaitGroup
	wait.Go(func() { changes = log(ed.Dir, "--name-only", "--", "sources", "content/works") })
	corrections = log(ed.Dir, "--patch", "--unified=0", "--", ":(glob)sources/*/corrections.txt")
	wait.Wait()
	corrected := map[string][]string{}
	zones := zoneIndex{edition: ed, pages: map[string]map[string][]zone{}}
	for _, c := range corrections {
		corrected[c.Hash] = zones.worksCorrected(c.lines)
	}
	revisions := map[string][]Revision{}
	for _, c := range changes {
		works := corrected[c.Hash]
		for _, file := range c.lines {
			works = append(works, workOf(file))
		}
		slices.Sort(works)
		for _, work := range slices.Compact(works) {
			revisions[work] = append(revisions[work], c.Revision)
		}
	}
	delete(revisions, "")
	return revisions
}

type commit struct {
	Revision
	lines []string
}

func log(dir string, arguments ...string) []commit {
	// A user's git settings must neither change the output nor start other programs.
	fixed := []string{
		"-c", "core.quotePath=false", "-c", "log.showRoot=true", "log", "--format=%x00%H%x1f%as%x1f%aN%x1f%s", "--encoding=UTF-8", "--relative",
		"--no-color", "--no-renames", "--no-follow", "--no-ext-diff", "--no-textconv", "--no-show-signature", "--no-prefix",
	}
	git := exec.Command("git", append(fixed, arguments...)...)
	git.Dir = dir
	// A hook sets these for the repository that it runs in, which need not be the edition's.
	git.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "GIT_DIR=") || strings.HasPrefix(variable, "GIT_WORK_TREE=")
	})
	output, err := git.Output()
	if err != nil {
		return nil
	}
	var commits []commit
	for record := range strings.SplitSeq(string(output), "\x00") {
		lines := strings.Split(record, "\n")
		if fields := strings.SplitN(lines[0], "\x1f", 4); len(fields) == 4 {
			commits = append(commits, commit{Revision{fields[0], fields[1], fields[2], fields[3]}, lines[1:]})
		}
	}
	return commits
}

// workOf returns the work that a file belongs to, or "".
func workOf(file string) string {
	parts := strings.Split(file, "/")
	if len(parts) < 3 || parts[len(parts)-2] != "works" {
		return ""
	}
	id, _, _ := strings.Cut(parts[len(parts)-1], ".")
	return id
}

// prefix returns the path of the edition's folder in its repository, with a final slash.
func prefix(dir string) (string, bool) {
	dir, err := filepath.Abs(dir)
	for within := ""; err == nil; dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, ".git")); err == nil {
			return within, true
		}
		if dir == filepath.Dir(dir) {
			break
		}
		within = filepath.Base(dir) + "/" + within
	}
	return "", false
}
