package stemma_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/stemma"
	"variorum/internal/testenv"
	"variorum/internal/textfile"
)

// TestNotreBesoin sets the tree of an artificial tradition beside the stemma by which it was copied.
// One witness was copied from two exemplars, which no tree can show, so either parent is right.
func TestNotreBesoin(t *testing.T) {
	file, err := os.Open(testenv.Data(t, "stemma/besoin-aligned.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	ids, texts := rows[0], map[string]string{}
	given := &edition.Work{ID: "besoin", Collation: &edition.Collation{Witnesses: ids, Passages: make([]edition.Passage, 1)}}
	for _, row := range rows[1:] {
		column := edition.Column{Cells: make([]*edition.Token, len(ids))}
		for w, word := range row {
			if texts[ids[w]] += word + " "; strings.TrimSpace(word) != "" {
				column.Cells[w] = &edition.Token{Text: &edition.Sign{Value: strings.TrimSpace(word)}}
			}
		}
		given.Collation.Passages[0].Columns = append(given.Collation.Passages[0].Columns, column)
	}
	var files []string
	for _, id := range ids {
		files = append(files, id, fmt.Sprintf("[lyrics]\n%q", texts[id]))
	}
	ed, collated := collated(t, files...)
	given.Transcriptions = collated.Transcriptions

	for name, work := range map[string]*edition.Work{"as aligned by its authors": given, "as aligned here": collated} {
		t.Run(name, func(t *testing.T) {
			tree := stemma.Infer(stemma.Tabulate(ed, work, edition.TextLayer))
			t.Logf("%d places differ: %s", len(tree.Places), tree.Newick())
			best := 0
			for _, truth := range trueSplits(t, ids) {
				found, contradicting := 0, 0
				for _, split := range tree.Splits {
					group := strings.Join(split.Group, "")
					verdict := "contradicts"
					if slices.Contains(truth, group) {
						verdict, found = "is in", found+1
					} else if !slices.ContainsFunc(truth, func(other string) bool { return cross(group, other) }) {
						verdict = "refines"
					} else {
						contradicting++
					}
					t.Logf("%s (%d %%, %d for, %d against) %s %v", group, split.Support, len(split.For), len(split.Against), verdict, truth)
				}
				t.Logf("%d of %d true splits", found, len(truth))
				if contradicting == 0 {
					best = max(best, found)
				}
			}
			if best < 3 || work == collated && best < 4 {
				t.Errorf("only %d true splits are found without contradicting the stemma", best)
			}
		})
	}
}

// cross takes the smaller sides of two splits, with a letter for each witness.
func cross(a, b string) bool {
	shared := len(slices.DeleteFunc([]rune(a), func(r rune) bool { return !strings.ContainsRune(b, r) }))
	return shared > 0 && shared < min(len(a), len(b))
}

// trueSplits returns the smaller sides of the stemma's splits: once with each copy's first
// exemplar, and once with its last.
func trueSplits(t *testing.T, ids []string) (truths [2][]string) {
	dot, err := textfile.Read(testenv.Data(t, "stemma/besoin-true.dot"))
	if err != nil {
		t.Fatal(err)
	}
	edges := regexp.MustCompile(`(\w+) -> (\w+)`).FindAllStringSubmatch(dot, -1)
	for i := range truths {
		slices.Reverse(edges)
		exemplar := map[string]string{}
		for _, edge := range edges {
			exemplar[edge[2]] = edge[1]
		}
		for ancestor := range exemplar {
			var below, rest string
			for _, id := range ids {
				at := id
				for at != "" && at != ancestor {
					at = exemplar[at]
				}
				if at == ancestor {
					below += id
				} else {
					rest += id
				}
			}
			if len(rest) < len(below) {
				below = rest
			}
			if len(below) > 1 {
				truths[i] = append(truths[i], below)
			}
		}
		slices.Sort(truths[i])
		truths[i] = slices.Compact(truths[i])
	}
	return truths
}
