package measures

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
)

// tune has the steps of four notes for each measure.
type tune [][]int

func compose(seed uint64, length int) (t tune) {
	random := rand.New(rand.NewPCG(seed, 9))
	for range length {
		t = append(t, []int{random.IntN(17) - 8, random.IntN(17) - 8, random.IntN(17) - 8, random.IntN(17) - 8})
	}
	return t
}

const perSystem, noteWidth, systemHeight = 6, 50, 200

// printed sets pieces on one page, called p.
func printed(id string, pieces ...tune) Source {
	var systems []edition.System
	for _, piece := range pieces {
		for row := range slices.Chunk(piece, perSystem) {
			top, x := len(systems)*systemHeight, 0
			system := edition.System{Space: 10, Staves: []edition.Staff{{}}}
			for _, notes := range row {
				system.Measures = append(system.Measures, edition.Box{x, top, x + len(notes)*noteWidth, top + 100})
				for _, step := range notes {
					system.Staves[0].Heads, x = append(system.Staves[0].Heads, [2]int{x + 15, step}), x+noteWidth
				}
			}
			system.Box = edition.Box{0, top, x, top + 100}
			systems = append(systems, system)
		}
		systems[len(systems)-1].Closed = true
	}
	w := &edition.Witness{ID: id, Pages: []edition.Page{{ID: "p", File: id + "/p.png"}}, Contents: []edition.Boundary{{Place: edition.Place{Page: "p"}, Work: "w"}}}
	return Source{Witness: w, Systems: [][]edition.System{systems}}
}

// at is a point in a measure of a tune that has four notes in each before it, so many pixels from its left.
func at(measure, right int) edition.Place {
	x, y := (measure-1)%perSystem*4*noteWidth+right, (measure-1)/perSystem*systemHeight+50
	return edition.Place{Page: "p", Box: edition.Box{x, y, x, y}}
}

func fixed(s Source, fixes ...edition.MeasureFix) Source {
	s.Witness.Measures = fixes
	return s
}

func (t tune) withoutBarLineAfter(n int) tune {
	return slices.Concat(t[:n-1], tune{slices.Concat(t[n-1], t[n])}, t[n+1:])
}

func (t tune) withBarLineIn(n int) tune {
	return slices.Concat(t[:n-1], tune{t[n-1][:2], t[n-1][2:]}, t[n:])
}

// oddities gives the first and last number, and each measure that is not one whole zone in every witness.
func oddities(c edition.Concordance) string {
	words := []string{c.Measures[0].Number + "–" + c.Measures[len(c.Measures)-1].Number}
	for _, m := range c.Measures {
		for w, zones := range m.Zones {
			if len(zones) != 1 {
				words = append(words, fmt.Sprintf("%s:%s×%d", m.Number, c.Witnesses[w], len(zones)))
			} else if zones[0].Shared {
				words = append(words, m.Number+":"+c.Witnesses[w]+"½")
			}
		}
	}
	return strings.Join(words, " ")
}

func TestMatch(t *testing.T) {
	song, other := compose(1, 24), compose(2, 24)
	number := func(measure, n int) edition.MeasureFix {
		return edition.MeasureFix{Place: at(measure, 100), Action: "number", Number: n}
	}
	for name, c := range map[string]struct {
		sources       []Source
		want, warning string
	}{
		"the same":          {[]Source{printed("a", song), printed("b", song)}, "1–24", ""},
		"a missed bar line": {[]Source{printed("a", song), printed("b", song.withoutBarLineAfter(8))}, "1–24 8:b½ 9:b½", "as 8 and 9"},
		"a false bar line":  {[]Source{printed("a", song), printed("b", song.withBarLineIn(8))}, "1–24 8:b×2", "p@301,250 join"},
		"the base outvoted": {[]Source{printed("a", song.withoutBarLineAfter(8).withBarLineIn(15)), printed("b", song), printed("c", song)}, "1–24 8:a½ 9:a½ 16:a×2", "a/p.png"},
		"a cut":             {[]Source{printed("a", song), printed("b", slices.Concat(song[:10], song[12:]))}, "1–24 11:b×0 12:b×0", ""},
		"an insertion":      {[]Source{printed("a", song), printed("b", slices.Concat(song[:10], other[:2], song[10:]))}, "1–24 10a:a×0 10b:a×0", ""},
		"another part":      {[]Source{printed("a", song), printed("b", other[:23])}, "1–24 24:b×0", ""},
		"an upbeat":         {[]Source{printed("a", slices.Concat(tune{{3}}, song))}, "0–24", ""},
		"neighbours":        {[]Source{printed("a", other[:9], song, other[12:]), printed("b", song)}, "1–24", "another piece's"},
		"split":             {[]Source{printed("a", song), fixed(printed("b", song.withoutBarLineAfter(8)), edition.MeasureFix{Place: at(8, 200), Action: "split"})}, "1–24", ""},
		"split already":     {[]Source{printed("a", song), fixed(printed("b", song), edition.MeasureFix{Place: at(8, 202), Action: "split"})}, "1–24", ""},
		"join":              {[]Source{printed("a", song), fixed(printed("b", song.withBarLineIn(8)), edition.MeasureFix{Place: at(8, 101), Action: "join"})}, "1–24", ""},
		"join no longer":    {[]Source{printed("a", song), fixed(printed("b", song), edition.MeasureFix{Place: at(8, 101), Action: "join"})}, "1–24", "not applied"},
		"delete":            {[]Source{printed("a", song), fixed(printed("b", song), edition.MeasureFix{Place: at(8, 9), Action: "delete"})}, "1–24 8:b×0", ""},
		"add": {[]Source{printed("a", song), fixed(printed("b", song), edition.MeasureFix{Place: at(8, 9), Action: "delete"},
			edition.MeasureFix{Place: edition.Place{Page: "p", Box: edition.Box{200, 200, 400, 300}}, Action: "add"})}, "1–24", ""},
		"an offset":         {[]Source{printed("a", song), fixed(printed("b", other[:22]), number(1, 3))}, "1–24 1:b×0 2:b×0", ""},
		"a numbered base":   {[]Source{fixed(printed("a", song), number(3, 2), number(13, 20)), printed("b", song)}, "0–31", ""},
		"a fragment":        {[]Source{fixed(printed("a", song[2:]), number(1, 3)), printed("b", song)}, "1–24 1:a×0 2:a×0", ""},
		"no such number":    {[]Source{printed("a", song), fixed(printed("b", song), number(1, 99))}, "1–24", "1 to 24"},
		"no such measure":   {[]Source{fixed(printed("a", song), number(99, 1))}, "1–24", "no measure was found"},
		"a barring settled": {[]Source{printed("a", song), fixed(printed("b", song.withoutBarLineAfter(8)), number(8, 8))}, "1–24 9:b×0", ""},
	} {
		works, faults := Match(c.sources, func(string) string { return "" })
		if got := oddities(works["w"]); got != c.want || len(works) != 1 {
			t.Errorf("%s: got %s in %d works; want %s", name, got, len(works), c.want)
		}
		if !strings.Contains(faults.Error(), c.warning) || (c.warning == "") != (len(faults) == 0) {
			t.Errorf("%s: got the warnings %q; want %q", name, faults.Error(), c.warning)
		}
	}
}

func TestARestOfSeveralMeasuresCountsThem(t *testing.T) {
	part := printed("a", compose(1, 6))
	rest := edition.Token{Note: &edition.Sign{Kind: edition.Note, Value: "multirest-4", Place: at(2, 90)}}
	part.Transcriptions = []*edition.Transcription{{Work: "w", Sections: []edition.Section{{Tokens: []edition.Token{rest}}}}}
	if c := Unmatched(part); len(c.Measures) != 6 || c.Measures[2].Number != "6" {
		t.Errorf("got %s", oddities(c))
	}
}

func TestUnnamedPiecesFindOneAnother(t *testing.T) {
	a, b := printed("a", compose(1, 12), compose(2, 18)), printed("b", compose(3, 6), compose(2, 18), compose(1, 12))
	a.Witness.Contents, b.Witness.Contents = nil, nil
	works, faults := Match([]Source{a, b}, func(string) string { return "" })
	for id, want := range map[string]string{"a-p-1": "[a b] 1–12", "a-p-2": "[a b] 1–18", "b-p-1": "[b] 1–6"} {
		if got := fmt.Sprint(works[id].Witnesses, " ", oddities(works[id])); got != want {
			t.Errorf("%s is %s; want %s", id, got, want)
		}
	}
	if len(faults) != 1 || !strings.Contains(faults.Error(), "kept as b-p-1") {
		t.Errorf("got the warnings %q", faults.Error())
	}
}

func TestEveryZoneIsKeptInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for round := range 150 {
		song := compose(uint64(round), 2+random.IntN(30))
		var sources []Source
		for w := range 1 + random.IntN(4) {
			own := song
			for range random.IntN(4) {
				switch n := 1 + random.IntN(len(own)); {
				case n < len(own) && random.IntN(2) == 0:
					own = own.withoutBarLineAfter(n)
				case len(own[n-1]) > 2 && random.IntN(2) == 0:
					own = own.withBarLineIn(n)
				default:
					own = slices.Concat(own[:n], compose(random.Uint64(), random.IntN(3)), own[min(n+random.IntN(3), len(own)):])
				}
			}
			sources = append(sources, printed(fmt.Sprint(w), own))
			for range random.IntN(3) {
				sources[w].Witness.Measures = append(sources[w].Witness.Measures, edition.MeasureFix{Place: at(1+random.IntN(len(own)), 20), Action: "number", Number: random.IntN(35)})
			}
		}
		works, _ := Match(sources, func(string) string { return fmt.Sprint(round % 3) })
		numbers := map[string]bool{}
		for w, source := range sources {
			var got, want []edition.Box
			for _, m := range works["w"].Measures {
				numbers[m.Number] = true
				for _, z := range m.Zones[w] {
					got = append(got, z.Box)
				}
			}
			for _, system := range source.Systems[0] {
				want = append(want, system.Measures...)
			}
			if !slices.Equal(slices.Compact(got), want) || len(numbers) != len(works["w"].Measures) {
				t.Fatalf("round %d, witness %d: got %v with %d numbers; want %v", round, w, got, len(numbers), want)
			}
		}
	}
}
