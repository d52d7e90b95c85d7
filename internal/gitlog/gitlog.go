// Package gitlog reads the commits of the repository that an edition is kept in.
package gitlog

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// Commit is one entry of the log.
type Commit struct {
	Hash, Date, Author, Subject string
	// Lines holds what the arguments of [Read] made git print after it.
	Lines []string
}

// Read runs git log in a folder. Without git or a repository there are no commits.
func Read(dir string, arguments ...string) []Commit {
	if _, ok := Prefix(dir); !ok {
		return nil
	}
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
	var commits []Commit
	for record := range strings.SplitSeq(string(output), "\x00") {
		lines := strings.Split(record, "\n")
		if fields := strings.SplitN(lines[0], "\x1f", 4); len(fields) == 4 {
			commits = append(commits, Commit{fields[0], fields[1], fields[2], fields[3], lines[1:]})
		}
	}
	return commits
}

// Prefix returns the path of a folder in its repository, with a final slash unless it is empty.
func Prefix(dir string) (string, bool) {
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
