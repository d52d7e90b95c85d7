package indexer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/ftempo"
	"variorum/internal/melody"
)

func summary(answer *Answer) string {
	var lines []string
	for _, r := range answer.Results {
		p := r.Passages[0]
		lines = append(lines, fmt.Sprintf("%s %s %d-%d", r.ID, p.Match, p.First, p.Last))
	}
	return strings.Join(lines, "; ")
}

func TestSearchRanksAndLocates(t *testing.T) {
	index := update(t, songs(t.TempDir()))
	for _, c := range []struct {
		Query
		want string
	}{
		{Query{Text: "F G A C5 D5"}, "river exact 1-5; river/a exact 1-5; minor diatonic 1-5; river/b wrong 1-5; echo wrong 17-21"},
		{Query{Text: "1 2 3 5 6", Exact: true}, "river exact 1-5; river/a exact 1-5; minor diatonic 1-5"},
		{Query{Text: "合四一尺工", Exact: true}, "minor exact 1-5; river exact 1-5; river/a exact 1-5"},
		{Query{Text: "F G A C5 D5", Witnesses: []string{"b", "a"}}, "river/a exact 1-5; river/b wrong 1-5"},
		{Query{Text: "F G A C5 D5", Modes: []string{"yize yu"}}, "minor diatonic 1-5"},
		{Query{Text: "F G A C5 D5", Notations: []string{"lulupu"}, Witnesses: []string{"edited"}, Limit: 1}, "river exact 1-5"},
		{Query{Text: "C4 G4 C5"}, "duet/a:2 exact 1-3"},
		{Query{Text: "C4 G4 G4 B3"}, "duet/a:2 missing 1-5"},
		{Query{Text: "*RRR"}, "duet/a:1 contour 1-4"},
		{Query{Text: "*UUUUDDDDUU", Witnesses: []string{"b"}}, "river/b contour 1-11"},
		{Query{ID: "river/a", Limit: 3}, "river/a shared 1-31; river shared 1-31; echo shared 1-29"},
		{Query{Text: "月"}, "river#heading text 2-2; minor#lyrics text 6-6; river#lyrics text 3-3; river/a#lyrics text 3-3; river/b#lyrics text 3-3; poem#lyrics text 3-3"},
		{Query{Text: "风满楼"}, "river#lyrics text 6-8; river/a#lyrics text 5-7; river/b#lyrics text 5-7"},
		{Query{Text: "黄鹤楼前月"}, "minor#lyrics text 1-6"},
		{Query{Text: "人 江上"}, "poem#lyrics text 5-5"},
		{Query{Text: "THE CAFE no"}, "minor#commentary text 5-15"},
		{Query{Text: "扬"}, "minor#commentary text 32-32"},
		{Query{Text: "heart"}, ""},
		{Query{Text: "hidden"}, ""},
	} {
		if got := summary(ask(t, index, c.Query)); got != c.want {
			t.Errorf("%+v:\n got %s\nwant %s", c.Query, got, c.want)
		}
	}
}

func TestPassagesLinkToTheirNotes(t *testing.T) {
	index := update(t, songs(t.TempDir()))
	for text, want := range map[string]string{
		"E4 F4 A4": "works/river/?witness=b&notes=n3,n4,n5#n3 C4 D4 [E4 F4 A4] G4 E4 …",
		"滿樓":       "works/river/?witness=b&notes=n6,n7#n6 江上月眀風[满楼]",
	} {
		p := ask(t, index, Query{Text: text, Witnesses: []string{"b"}}).Results[0].Passages[0]
		if got := p.URL + " " + p.Excerpt; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestBadQueriesSayWhatToType(t *testing.T) {
	index := update(t, songs(t.TempDir()))
	for want, q := range map[string]Query{
		"type three notes or more":     {Text: " "},
		"needs three notes or more":    {Text: "C D"},
		`"H" is not a note name`:       {Text: "C D H"},
		"type a character":             {Text: "，。"},
		"200 characters at most":       {Text: strings.Repeat("月", 201)},
		`did you mean "cipher"`:        {Text: "123", As: "cypher"},
		`did you mean "suzipu"`:        {Text: "123", Notations: []string{"suzip"}},
		"give some 20 notes or more":   {Text: "A-Cb", As: "codestring", Like: true},
		"type its notes":               {Text: "*UDUD", Like: true},
		`no such melody as "poem"`:     {ID: "poem"},
		`melody as "poem#lyrics"`:      {ID: "poem#lyrics"},
		"is not a kind of similarity;": {ID: "river", Similarity: "cosine"},
	} {
		if _, err := index.Search(t.Context(), q); !errors.Is(err, ErrQuery) || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", q, err, want)
		}
	}
}

func TestRelated(t *testing.T) {
	related, err := update(t, songs(t.TempDir())).Related()
	must(t, err)
	for work, want := range map[string]string{"river": "echo melody", "echo": "river melody", "poem": "river words", "minor": ""} {
		var got []string
		for _, relation := range related[work] {
			got = append(got, relation.Work, relation.By)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", work, got, want)
		}
	}
}

// twoCollections has more than one part, and pages that tie.
func twoCollections(t *testing.T, random *rand.Rand) (*Index, []ftempo.Page) {
	first, second := randomPages(random, "X", 150), randomPages(random, "Y", 150)
	for i := range 30 {
		second[i].Codestring = first[i].Codestring
	}
	ed := &edition.Edition{Dir: t.TempDir()}
	writeCollection(t, ed.Dir, "first", first)
	writeCollection(t, ed.Dir, "second", second)
	return update(t, ed), append(first, second...)
}

// withinOneNote tries every deletion, and knows nothing of variants or n-grams.
func withinOneNote(code, motif string) bool {
	without := func(code string, i int) string { return melody.Encode(slices.Delete(melody.Heights(code), i, i+1)) }
	for i := 0; i <= len(motif); i++ {
		shorter := without(motif, i)
		if len(motif) > 2 && strings.Contains(code, shorter) ||
			len(motif) > 2 && slices.ContainsFunc(melody.Grams(code, len(motif)), func(g string) bool { return without(g, i) == shorter }) ||
			slices.ContainsFunc(melody.Grams(code, len(motif)+1), func(g string) bool { return without(g, i) == motif }) {
			return true
		}
	}
	return false
}

func TestMotifsAreThoseThatAScanFinds(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	index, pages := twoCollections(t, random)
	for i := range 36 {
		motif := misread(random, excerptOf(random, pages, 4+i%12), float64(i%5)/100, 3)
		var exact, near, got []string
		for _, page := range pages {
			if strings.Contains(page.Codestring, motif) {
				exact = append(exact, page.ID)
			} else if withinOneNote(page.Codestring, motif) {
				near = append(near, page.ID)
			}
		}
		for _, r := range ask(t, index, Query{Text: motif, As: "codestring", Limit: len(pages)}).Results {
			got = append(got, r.ID)
		}
		if want := append(exact, near...); len(want) == 0 || !slices.Equal(got, want) {
			t.Fatalf("%s:\n got %v\nwant %v", motif, got, want)
		}
	}
}

func TestLikenessIsWhatAScanGives(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	index, pages := twoCollections(t, random)
	var all [][]string
	var having, total float64
	holders := map[string]float64{}
	for _, page := range pages {
		words := melody.AbsentWords(page.Codestring)
		all, having, total = append(all, words), having+float64(min(1, len(words))), total+float64(len(words))
		for _, word := range words {
			holders[word]++
		}
	}
	for i := range 30 {
		query := melody.AbsentWords(misread(random, excerptOf(random, pages, 60), 0.05, 3))
		similarity := []string{byJaccard, byCount, byBM25}[i%3]
		merits := map[string]float64{}
		for j, words := range all {
			var shared, rarity float64
			for _, word := range words {
				if slices.Contains(query, word) {
					shared, rarity = shared+1, rarity+math.Log(1+(having-holders[word]+0.5)/(holders[word]+0.5))
				}
			}
			size := float64(len(words))
			merits[pages[j].ID] = map[string]float64{
				byJaccard: shared / (float64(len(query)) + size - shared), byCount: shared, byBM25: rarity / (1 + 1.2*(0.25+0.75*size*having/total)),
			}[similarity]
		}
		ranked := slices.SortedStableFunc(slices.Values(pages), func(a, b ftempo.Page) int { return cmp.Compare(merits[b.ID], merits[a.ID]) })
		results := ask(t, index, Query{Words: query, Similarity: similarity, Limit: 7}).Results
		if len(results) != 7 {
			t.Fatalf("got %d results", len(results))
		}
		for rank, r := range results {
			got := r.Score
			if similarity == byJaccard {
				got = 1 - r.Jaccard
			}
			if r.ID != ranked[rank].ID || math.Abs(got-merits[r.ID]) > 1e-3 {
				t.Fatalf("by %s, rank %d: got %s at %v, want %s at %v", similarity, rank, r.ID, got, ranked[rank].ID, merits[ranked[rank].ID])
			}
		}
	}
}

// foundFirst misreads 5 % of the notes on each page of 80 notes or more, and returns the
// percentage of them that find their original first.
func foundFirst(t testing.TB, index *Index, pages []ftempo.Page, kinds int) float64 {
	random, tried, first := rand.New(rand.NewPCG(5, 5)), 0, 0
	for _, page := range pages {
		if len(page.Codestring)+1 < 80 {
			continue
		}
		tried++
		query := Query{Text: misread(random, page.Codestring, 0.05, kinds), As: "codestring", Like: true, Limit: 1}
		if ask(t, index, query).Results[0].ID == page.ID {
			first++
		}
	}
	t.Logf("first in %d of %d", first, tried)
	return 100 * float64(first) / float64(tried)
}

func TestAMisreadPageFindsItsOriginal(t *testing.T) {
	pages := realPages(t)
	var sample []ftempo.Page
	for i := 0; i < len(pages); i += 8 {
		sample = append(sample, pages[i])
	}
	if found := foundFirst(t, indexPages(t, pages), sample, 3); !(found >= 99) {
		t.Errorf("only %.1f %% did", found)
	}
}

func BenchmarkMisread(b *testing.B) {
	pages := realPages(b)
	index := indexPages(b, pages)
	for b.Loop() {
		b.ReportMetric(foundFirst(b, index, pages, 1), "%-first-wrong")
		b.ReportMetric(foundFirst(b, index, pages, 3), "%-first-mixed")
	}
}
