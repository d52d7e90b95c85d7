package indexer

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/ftempo"
	"variorum/internal/melody"
	"variorum/internal/testenv"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// sing returns a transcription with a note for each syllable, and then any notes that are left.
func sing(witness, notation, notes, words string) *edition.Transcription {
	tokens := edition.Tokenize(words)
	for i, name := range strings.Fields(notes) {
		if i == len(tokens) {
			tokens = append(tokens, edition.Token{})
		}
		pitch, _ := edition.ParsePitch(name)
		tokens[i].Note, tokens[i].Events = &edition.Sign{Value: name}, []edition.Event{{Pitches: []edition.Pitch{pitch}}}
	}
	for i := range tokens {
		tokens[i].ID = fmt.Sprint("n", i+1)
	}
	return &edition.Transcription{Witness: witness, Notation: notation, Sections: []edition.Section{{Role: edition.Lyrics, Tokens: tokens}}}
}

// songs is an edition small enough to know every answer. Its tunes and words are made up.
func songs(dir string) *edition.Edition {
	const tune = "C4 D4 E4 G4 A4 G4 E4 D4 C4 D4 E4 D4 C4 A3 C4 D4 E4 G4 E4 D4 E4 G4 A4 C5 A4 G4 E4 G4 E4 D4 C4"
	duet := sing("a", "organ", "C5 C5 C5 C5", "")
	lower := sing("a", "organ", "G2 D3 G3 D3 F2", "").Sections[0]
	duet.Sections[0].Voice, lower.Voice = 1, 2
	duet.Sections = append(duet.Sections, lower)
	return &edition.Edition{Dir: dir, Works: []*edition.Work{
		{
			ID: "minor", Title: "Minor", Mode: "仙呂調", Edited: sing("", "suzipu", "D4 E4 F4 A4 B4 A4", "黃鶴樓前，月滿川"),
			Commentary: "See [the *Café* notes](https://example.org/hidden).\n\n```suzipu\n上 尺\n```\nThe art of 揚州.",
		},
		{
			ID: "river", Title: "江月", Edited: sing("", "lulupu", tune, "江上月明，風滿樓"),
			Transcriptions: []*edition.Transcription{
				sing("a", "lulupu", tune, "江上月明風滿樓"),
				sing("b", "lulupu", strings.Replace(tune, "G4", "F4", 1), "江上月眀風满楼"),
			},
		},
		{ID: "echo", Title: "Echo", Edited: sing("", "lulupu", tune[6:], "")},
		{ID: "poem", Title: "Poem", Edited: sing("", "", "", "江上月明人不歸")},
		{ID: "duet", Title: "Duet", Transcriptions: []*edition.Transcription{duet}},
		{ID: "empty"},
	}}
}

func writeCollection(t testing.TB, dir, name string, pages []ftempo.Page) {
	var b strings.Builder
	for _, page := range pages {
		b.WriteString(page.ID + " " + page.Codestring + "\n")
	}
	must(t, os.MkdirAll(filepath.Join(dir, ftempo.Folder), 0o755))
	must(t, os.WriteFile(filepath.Join(dir, ftempo.File(name)), []byte(b.String()), 0o644))
}

func folderOf(ed *edition.Edition) string { return filepath.Join(ed.Dir, ".variorum", "index") }

func update(t testing.TB, ed *edition.Edition) *Index {
	t.Helper()
	index, err := Update(t.Context(), folderOf(ed), ed, Options{})
	must(t, err)
	t.Cleanup(func() { must(t, index.Close()) })
	return index
}

// indexPages indexes an edition that has one collection and nothing else.
func indexPages(t testing.TB, pages []ftempo.Page) *Index {
	ed := &edition.Edition{Dir: t.TempDir()}
	writeCollection(t, ed.Dir, "pages", pages)
	return update(t, ed)
}

func ask(t testing.TB, index *Index, q Query) *Answer {
	t.Helper()
	answer, err := index.Search(t.Context(), q)
	must(t, err)
	return answer
}

func exported(t testing.TB, index *Index) map[string][]byte {
	t.Helper()
	files := map[string][]byte{}
	must(t, index.Export(func(path string, data []byte) error {
		files[path] = data
		return nil
	}))
	return files
}

func randomPages(random *rand.Rand, library string, n int) []ftempo.Page {
	const letters = "aaaAAA--bBcCdG"
	pages := make([]ftempo.Page, n)
	for i := range pages {
		code := make([]byte, random.IntN(90))
		for j := range code {
			code[j] = letters[random.IntN(len(letters))]
		}
		pages[i] = ftempo.Page{ID: fmt.Sprintf("%s_book_%d", library, i), Codestring: string(code)}
	}
	return pages
}

func realPages(t testing.TB) []ftempo.Page {
	data, err := os.ReadFile(testenv.Data(t, "ftempo/codestrings.txt"))
	must(t, err)
	var pages []ftempo.Page
	for line := range strings.Lines(string(data)) {
		fields := append(strings.Fields(line), "")
		pages = append(pages, ftempo.Page{ID: fields[0], Codestring: fields[1]})
	}
	return pages
}

// misread spoils a share of a melody's notes, rounded up. By chance a note is moved by a step or
// two, lost, or followed by a stray one; with kinds at 1, all are moved.
func misread(random *rand.Rand, code string, share float64, kinds int) string {
	heights := melody.Heights(code)
	spoiled := random.Perm(len(heights))[:int(math.Ceil(share*float64(len(heights))))]
	var read []int
	for i, height := range heights {
		if !slices.Contains(spoiled, i) {
			read = append(read, height)
			continue
		}
		off := height + []int{-2, -1, 1, 2}[random.IntN(4)]
		read = append(read, [][]int{{off}, {}, {height, off}}[random.IntN(kinds)]...)
	}
	return melody.Encode(read)
}

// excerptOf returns a motif of so many notes from one of the pages.
func excerptOf(random *rand.Rand, pages []ftempo.Page, notes int) string {
	for {
		if code := pages[random.IntN(len(pages))].Codestring; len(code) >= notes {
			from := random.IntN(len(code) - notes + 1)
			return code[from : from+notes-1]
		}
	}
}
