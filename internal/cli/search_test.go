package cli

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"variorum/indexer"
	"variorum/internal/browsertest"
	"variorum/internal/ftempo"
	"variorum/internal/melody"
	"variorum/internal/testenv"
)

// searchable is the starter edition, built with F-TEMPO's 5,000 real pages as a collection.
type searchable struct {
	dir   string
	pages []ftempo.Page
}

func (s searchable) run(args ...string) (status int, stdout, stderr string) {
	var out, diagnostics bytes.Buffer
	status = Run(append([]string{"--source", s.dir}, args...), Environment{&out, &diagnostics, os.DirFS(testenv.Root())})
	return status, out.String(), diagnostics.String()
}

func buildSearchable(t *testing.T) searchable {
	testenv.Tools(t)
	s := searchable{dir: filepath.Join(t.TempDir(), "edition")}
	for _, args := range [][]string{{"init", s.dir}, {"import", "ftempo", testenv.Data(t, "ftempo/codestrings.txt"), "--name", "early"}, {"build"}} {
		if status, _, stderr := s.run(args...); status != 0 {
			t.Fatalf("%v: %s", args, stderr)
		}
	}
	s.pages, _ = ftempo.Load(s.dir, "early")
	return s
}

// motif returns a passage of a real page, with one wrong note if asked.
func (s searchable) motif(random *rand.Rand, notes int, wrong bool) string {
	for {
		heights := melody.Heights(s.pages[random.IntN(len(s.pages))].Codestring)
		if len(heights) < 80 {
			continue
		}
		heights = heights[random.IntN(len(heights)-notes):][:notes]
		if wrong {
			heights[random.IntN(notes)]++
		}
		return melody.Encode(heights)
	}
}

// searchCase is a query as the page's address has it, and the command's answer. Nil means a refusal.
type searchCase struct {
	Query  map[string]string `json:"query"`
	Answer *indexer.Answer   `json:"answer"`
}

func (s searchable) answer(t *testing.T, query map[string]string) searchCase {
	args := []string{"search", "--format", "json"}
	for name, value := range query {
		if name == "match" {
			args = append(args, "--"+value)
		} else if name != "q" {
			args = append(args, "--"+name+"="+value)
		}
	}
	c := searchCase{Query: query}
	if status, stdout, _ := s.run(append(args, "--", query["q"])...); status == 0 {
		if err := json.Unmarshal([]byte(stdout), &c.Answer); err != nil {
			t.Fatal(err)
		}
	}
	return c
}

func (s searchable) cases(t *testing.T) []searchCase {
	queries := []map[string]string{
		{"id": "geximeiling"}, {"id": "geximeiling/b", "witness": "a"}, {"id": "passamezzo"}, {"id": s.pages[77].ID}, {"id": "nothing"},
		{"q": "F G A", "witness": "b"}, {"q": "C D E D", "notation": "lulupu"}, {"q": "C D E D", "mode": "夷則 羽"},
		{"q": "C D E D", "collection": "early"}, {"q": "F4 Ab4 G4 F4 C4", "match": "exact"},
		{"q": "黃鐘 太簇 姑洗 蕤", "as": "lulupu"}, {"q": "夷則 黄清 无射 夾", "as": "lulupu"}, {"q": "cdefg", "as": "notes"},
		{"q": "上工尺上合一上六五六一上六工尺上一四勾一尺上一上上工尺上", "match": "like"}, {"q": "C D E", "match": "like"},
		{"q": s.pages[1].Codestring[:70], "as": "codestring"}, {"q": "一 上 六", "as": "text"},
	}
	for _, typed := range []string{
		"F4 Ab4 G4 F4 C4 Eb4 F4", "f g# g f c", "C, D, E, G", "CDEbF#5", "Ｃ４　Ｄ４　Ｅ４", "C2 C7 C2 D6", "5, 6, 1 - | 0 2 3'", "1,2,3,#4", "5\u0323 1 1\u0307",
		"上工尺上:小住 合 高五", "Shang che gong", "工-36 合 上 乙 仩 尺+", "*UDDR", "*UDDDUUUUDDUU", "u d s",
		"梅", "好花不与", "香人", "鬲溪梅令", "JIANG küi", "winter 1196", "tanz", "1202", "五", "face", "𠆩", "<b>",
		"", "C D", "*", "C D X", "1 2 9", "上 尺 王", "，。",
	} {
		queries = append(queries, map[string]string{"q": typed})
	}
	random := rand.New(rand.NewPCG(1, 1))
	for notes := 3; notes < 19; notes++ {
		queries = append(queries, map[string]string{"q": s.motif(random, notes, notes%2 == 0), "as": "codestring"})
	}
	var cases []searchCase
	for _, query := range queries {
		cases = append(cases, s.answer(t, query))
	}
	return cases
}

// TestSearch drives the command and the page. VARIORUM_MOTIFS sets how many motifs of each kind
// have their bytes counted; -v prints the figures.
func TestSearch(t *testing.T) {
	s := buildSearchable(t)
	t.Run("command", func(t *testing.T) {
		for _, c := range []struct {
			args   []string
			status int
			says   string
		}{
			{[]string{"F", "Ab", "G", "F", "C", "Eb", "--witness", "a"}, 0, "geximeiling/a  鬲溪梅令\n    notes 1-6: [F4 A♭4 G4 F4 C4 E♭4] F4"},
			{[]string{"--codestring", s.pages[1].Codestring}, 0, "0.0000  " + s.pages[1].ID},
			{[]string{"zzzz"}, 0, `No text has "zzzz"`},
			{nil, 2, "type three notes or more"},
			{[]string{"C D E", "--id", "geximeiling"}, 2, "only one of"},
			{[]string{"C D E", "--limit", "0"}, 2, "1 or more"},
			{[]string{"--codestring", "-Ab"}, 1, "some 20 notes or more"},
		} {
			status, stdout, stderr := s.run(append([]string{"search"}, c.args...)...)
			if status != c.status || !strings.Contains(stdout+stderr, c.says) {
				t.Errorf("%v: exit status %d\n%s%s", c.args, status, stdout, stderr)
			}
		}
	})
	n, _ := strconv.Atoi(os.Getenv("VARIORUM_MOTIFS"))
	random, motifs := rand.New(rand.NewPCG(2, 2)), map[string][]string{}
	for i := range cmp.Or(n, 8) {
		motifs["as printed"] = append(motifs["as printed"], s.motif(random, 5+i%8, false))
		motifs["with a wrong note"] = append(motifs["with a wrong note"], s.motif(random, 5+i%8, true))
	}
	cases := s.cases(t)
	if found := slices.DeleteFunc(slices.Clone(cases), func(c searchCase) bool { return c.Answer == nil || len(c.Answer.Results) == 0 }); len(found) < 45 {
		t.Errorf("only %d of the %d queries find anything, so they prove little", len(found), len(cases))
	}
	browsertest.Run(t, "testdata/search.journeys.mjs", browsertest.Serve(t, filepath.Join(s.dir, "public")), map[string]any{"cases": cases, "motifs": motifs})
}
