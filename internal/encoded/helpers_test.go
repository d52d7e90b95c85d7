package encoded_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/beevik/etree"

	"variorum/edition"
	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/mei"
	"variorum/internal/encoded/read"
	"variorum/internal/encoded/score"
	"variorum/internal/testenv"
	"variorum/internal/toolchain"
	"variorum/internal/verovio"
)

// converter is shared by the tests, so that Node starts only once.
var converter = &verovio.Worker{Modules: (&toolchain.Tools{}).Modules, Humdrum: true}

func TestMain(m *testing.M) {
	defer converter.Close()
	m.Run()
}

func parse(t testing.TB, text, format string) *score.Score {
	t.Helper()
	if format != read.MEI && format != read.ABC {
		testenv.Tools(t)
	}
	file, err := read.Read(t.Context(), converter, []byte(text), format)
	if err != nil {
		t.Fatal(err)
	}
	return file.Score
}

// tune makes a score of ABC in 4/4 and G major, with a quarter as its unit.
func tune(t testing.TB, music string) *score.Score {
	t.Helper()
	return parse(t, "X:1\nM:4/4\nL:1/4\nK:G\n"+music+"\n", read.ABC)
}

func contents(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

var loaded sync.Map

func load(t testing.TB, path string) *score.Score {
	t.Helper()
	if s, ok := loaded.Load(path); ok {
		return s.(*score.Score)
	}
	s := parse(t, contents(t, path), strings.Replace(filepath.Ext(path)[1:], "xml", read.MEI, 1))
	loaded.Store(path, s)
	return s
}

// pieces returns the files of each real piece. Chopin's are named OPUS-EDITION-NUMBER.
func pieces(t testing.TB) map[string][]string {
	t.Helper()
	all := map[string][]string{}
	all["freischuetz"], _ = filepath.Glob(filepath.Join(testenv.Data(t, "encodings/freischuetz"), "*.xml"))
	files, _ := filepath.Glob(filepath.Join(testenv.Data(t, "encodings/chopin"), "*.krn"))
	for _, file := range files {
		name := strings.TrimSuffix(filepath.Base(file), ".krn")
		piece := name[:3] + name[len(name)-4:]
		all[piece] = append(all[piece], file)
	}
	return all
}

// witnesses calls the scores a, b, c and so on.
func witnesses(scores ...*score.Score) []collation.Witness {
	var all []collation.Witness
	for i, s := range scores {
		all = append(all, collation.Witness{ID: string(rune('a' + i)), Score: s})
	}
	return all
}

func collate(t testing.TB, follow string, scores ...*score.Score) *collation.Collation {
	t.Helper()
	c, _, err := collation.Collate(witnesses(scores...), follow, nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// apparatus prints the entries, one to a line.
func apparatus(c *collation.Collation) string {
	var lines []string
	for _, e := range c.Entries {
		line := fmt.Sprintf("%s: %s %s]", e.Place, e.Lemma.Value, strings.Join(e.Lemma.Witnesses, ""))
		for _, r := range e.Readings {
			line += fmt.Sprintf(" %s %s (%s)", r.Value, strings.Join(r.Witnesses, ""), r.Kind)
		}
		lines = append(lines, strings.Join(append([]string{line}, e.Remarks...), " — "))
	}
	return strings.Join(lines, "\n")
}

func header(ids ...string) mei.Header {
	h := mei.Header{Config: &edition.Config{Title: "Edition"}, Work: "work", Title: "Work"}
	for _, id := range ids {
		h.Sources = append(h.Sources, mei.Source{ID: id, Siglum: id, Name: id})
	}
	return h
}

func document(t testing.TB, text string) *etree.Document {
	t.Helper()
	doc := etree.NewDocument()
	if err := doc.ReadFromString(text); err != nil {
		t.Fatal(err)
	}
	return doc
}

func serialize(doc *etree.Document) string {
	text, _ := doc.WriteToString()
	return text
}

// resolve replaces each app by the reading of a source, or by its lemma, as any MEI tool would.
func resolve(t testing.TB, critical []byte, source string) string {
	t.Helper()
	doc := document(t, string(critical))
	var visit func(parent *etree.Element)
	visit = func(parent *etree.Element) {
		for _, e := range parent.ChildElements() {
			if e.Tag != "app" {
				visit(e)
				continue
			}
			readings := slices.DeleteFunc(e.ChildElements(), func(r *etree.Element) bool {
				return source == "" && r.Tag != "lem" || source != "" && !slices.Contains(strings.Fields(r.SelectAttrValue("source", "")), "#"+source)
			})
			if len(readings) != 1 {
				t.Fatalf("%s has %d readings for %q", e.SelectAttrValue("id", ""), len(readings), source)
			}
			visit(readings[0])
			for _, child := range readings[0].ChildElements() {
				parent.InsertChildAt(e.Index(), child)
			}
			parent.RemoveChild(e)
		}
	}
	visit(doc.Root())
	return serialize(doc)
}

// music spells all that a source's text must get back, a line for each voice and mark of a measure.
func music(s *score.Score) []string {
	var lines []string
	numbers := map[int]int{}
	for m := range s.Measures {
		if !s.Measures[m].Absent {
			numbers[m] = len(numbers)
		}
	}
	for m, measure := range s.Measures {
		if measure.Absent {
			continue
		}
		own := []string{fmt.Sprint(measure.Meter, measure.Left, measure.Right == "rptend", " ending ", measure.Ending)}
		for i, staff := range measure.Staves {
			if len(staff.Layers) == 0 {
				continue
			}
			for _, layer := range staff.Layers {
				line := fmt.Sprint("staff ", i, " key ", staff.Key)
				for _, e := range layer {
					if e.Sort == score.Space {
						continue
					}
					line += fmt.Sprint(" | ", e.Onset.Ticks(), " ", e.Duration(), e.Articulations)
					for _, n := range e.Notes {
						line += fmt.Sprint(" ", n.Pitch, n.Accidental, n.Tie, n.Cross, n.Shift)
						if n.Apart {
							line += n.Value.String()
						}
					}
					for _, syllable := range e.Syllables {
						line += " " + syllable.Text
					}
				}
				own = append(own, line)
			}
		}
		for _, c := range measure.Controls {
			own = append(own, fmt.Sprint(collation.Family(&c), " ", c.Form, c.Text, c.Staff, c.Start.Onset.Ticks()))
			if c.Spans {
				own[len(own)-1] += fmt.Sprint(" to ", numbers[c.End.Measure], c.End.Onset.Ticks())
			}
		}
		slices.Sort(own)
		for _, line := range own {
			lines = append(lines, fmt.Sprint("measure ", numbers[m], ": ", line))
		}
	}
	return lines
}

func sameLines(t testing.TB, what string, got, want []string) {
	t.Helper()
	for i := range max(len(got), len(want)) {
		if i >= len(got) || i >= len(want) || got[i] != want[i] {
			t.Errorf("%s differs from line %d on:\n got %q\nwant %q", what, i, got[min(i, len(got)):min(i+2, len(got))], want[min(i, len(want)):min(i+2, len(want))])
			return
		}
	}
}

// checkRoundTrip takes every source and the edited text back out of the critical MEI, which it returns.
func checkRoundTrip(t testing.TB, c *collation.Collation, scores ...*score.Score) []byte {
	t.Helper()
	critical := mei.Critical(header(c.Witnesses...), c)
	for i, s := range scores {
		sameLines(t, "witness "+c.Witnesses[i], music(parse(t, resolve(t, critical, c.Witnesses[i]), read.MEI)), music(s))
	}
	sameLines(t, "the edited text", music(parse(t, resolve(t, critical, ""), read.MEI)), music(c.Edited))
	return critical
}
