// Package history reads an edition's revisions from git, and links to its repository on the web.
package history

import (
	"slices"
	"strings"
	"sync"

	"variorum/edition"
	"variorum/internal/gitlog"
)

// Revision is a commit.
type Revision struct{ Hash, Date, Author, Subject string }

// Revisions returns each work's commits, newest first. Without git or a repository there are none.
func Revisions(ed *edition.Edition) map[string][]Revision {
	if _, ok := gitlog.Prefix(ed.Dir); !ok {
		return nil
	}
	// A corrections file serves all works, so its changed lines have to say which they concern.
	var changes, corrections []gitlog.Commit
	var wait sync.WaitGroup
	wait.Go(func() { changes = gitlog.Read(ed.Dir, "--name-only", "--", "sources", "content/works") })
	corrections = gitlog.Read(ed.Dir, "--patch", "--unified=0", "--", ":(glob)sources/*/corrections.txt")
	wait.Wait()
	corrected := map[string][]string{}
	zones := zoneIndex{edition: ed, pages: map[string]map[string][]zone{}}
	for _, c := range corrections {
		corrected[c.Hash] = zones.worksCorrected(c.Lines)
	}
	revisions := map[string][]Revision{}
	for _, c := range changes {
		works := corrected[c.Hash]
		for _, file := range c.Lines {
			works = append(works, workOf(file))
		}
		slices.Sort(works)
		for _, work := range slices.Compact(works) {
			revisions[work] = append(revisions[work], Revision{c.Hash, c.Date, c.Author, c.Subject})
		}
	}
	delete(revisions, "")
	return revisions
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
