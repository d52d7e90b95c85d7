package stemma_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/collate"
	"variorum/internal/stemma"
)

// collated takes each witness's id and transcription in turn. The witness "modern" is one.
func collated(t *testing.T, files ...string) (*edition.Edition, *edition.Work) {
	t.Helper()
	ed, work := &edition.Edition{Config: edition.DefaultConfig()}, &edition.Work{ID: "w"}
	for pair := range slices.Chunk(files, 2) {
		transcription, faults := edition.ParseTranscription(pair[0]+".txt", "notation: suzipu\n"+pair[1])
		if faults.Err() != nil {
			t.Fatal(faults)
		}
		if transcription.Witness = pair[0]; pair[0] == "machine" {
			transcription.File = ""
		}
		ed.Witnesses = append(ed.Witnesses, &edition.Witness{ID: pair[0], Modern: pair[0] == "modern"})
		work.Transcriptions = append(work.Transcriptions, transcription)
	}
	if faults := collate.Work(ed, work); faults.Err() != nil {
		t.Fatal(faults)
	}
	return ed, work
}

func TestWhatCountsAsAPlace(t *testing.T) {
	const poem, song = "[lyrics]\n春眠不覺曉處處聞啼鳥黃", "[music]\n春 合\n眠 四\n不 一\n覺 一\n曉 上\n處 尺\n聞 工\n"
	but := func(text string, changes ...string) string { return strings.NewReplacer(changes...).Replace(text) }
	for name, c := range map[string]struct {
		files []string
		want  string
	}{
		"a word":             {[]string{"a", poem, "b", but(poem, "眠", "睡")}, "眠 睡"},
		"a form":             {[]string{"a", poem, "b", but(poem, "黃", "黄")}, ""},
		"a modern edition":   {[]string{"a", poem, "b", poem, "modern", but(poem, "眠", "睡", "啼", "")}, ""},
		"an illegible sign":  {[]string{"a", poem, "b", but(poem, "眠", "□")}, ""},
		"a lost passage":     {[]string{"a", "[preface]\n序文\n" + poem, "b", poem}, ""},
		"a long omission":    {[]string{"a", poem, "b", but(poem, "不覺曉", "")}, "+ -"},
		"a wider omission":   {[]string{"a", poem, "b", but(poem, "覺", ""), "c", but(poem, "不覺曉", "")}, "+ + -, + - ?"},
		"an unfound sign":    {[]string{"a", poem, "machine", but(poem, "覺", "")}, ""},
		"a phrase":           {[]string{"a", poem, "b", but(poem, "不覺", "無知")}, "不 無"},
		"two variants":       {[]string{"a", poem, "b", but(poem, "不", "無", "曉", "晨")}, "不 無, 曉 晨"},
		"a doubtful reading": {[]string{"a", song, "b", but(song, "上", "六"), "c", but(song, "上", "六 (machine:0.5)")}, "上 六 ?"},
		"a sure reading":     {[]string{"a", song, "b", but(song, "上", "六 (machine:0.95)")}, "上 六"},
		"a doubtful extra":   {[]string{"a", song, "b", but(song, "上", "上 六 (machine:0.5)")}, ""},
		"words alone":        {[]string{"a", song, "b", "[lyrics]\n春眠不覺曉處聞"}, ""},
		"a note left out":    {[]string{"a", song, "b", but(song, " 上", "")}, "+ -"},
		"a note and word":    {[]string{"a", song, "b", but(song, "曉 上\n", "")}, "+ -"},
		"slipped underlay":   {[]string{"a", song, "b", "[music]\n春 合\n眠 合\n不 四\n覺 一\n曉 一\n處 上\n聞 工\n"}, "四 合"},
		"slipped by chance":  {[]string{"a", song, "b", "[music]\n春 合\n眠 合\n不 一\n覺 一\n曉 一\n處 上\n聞 工\n"}, "四 合, 上 一"},
	} {
		ed, work := collated(t, c.files...)
		var got []string
		for _, layer := range []edition.Layer{edition.MusicLayer, edition.TextLayer} {
			for _, place := range stemma.Tabulate(ed, work, layer).Places {
				for w, reading := range place.Readings {
					if mark, ok := map[string]string{"": "?", stemma.Absent: "-", stemma.Present: "+"}[reading]; ok {
						place.Readings[w] = mark
					}
				}
				got = append(got, strings.Join(place.Readings, " "))
			}
		}
		if got := strings.Join(got, ", "); got != c.want {
			t.Errorf("%s gives %q, want %q", name, got, c.want)
		}
	}
}

// tableOf takes a place's readings as a letter for each of the witnesses, and adds 100 that agree.
func tableOf(witnesses string, places ...string) *stemma.Table {
	table := stemma.NewTable(strings.Fields(witnesses))
	table.Agree(100, slices.Repeat([]bool{true}, len(table.Witnesses)))
	for _, place := range places {
		readings := strings.Split(place, "")
		for w := range readings {
			readings[w] = strings.Trim(readings[w], "?")
		}
		table.Add(stemma.Place{Work: "w", Href: "#" + place, Readings: readings})
	}
	return table
}

func TestSupportFollowsTheEvidence(t *testing.T) {
	times := func(n int, place string) []string { return slices.Repeat([]string{place}, n) }
	for name, c := range map[string]struct {
		places      []string
		least, most int
	}{
		"readings of one witness alone": {slices.Concat(times(9, "xooo"), times(9, "oxoo")), 0, 0},
		"the same where one is unknown": {slices.Concat(times(20, "x?oo"), times(9, "oxoo")), 0, 0},
		"one shared reading":            {times(1, "xxoo"), 58, 68}, // 1 - 1/e
		"three":                         {times(3, "xxoo"), 92, 98},
		"an even conflict":              {slices.Concat(times(9, "xxoo"), times(9, "xoxo"), times(9, "xoox")), 0, 0},
		"an uneven one":                 {slices.Concat(times(12, "xxoo"), times(8, "xoxo")), 75, 88},
	} {
		support := 0
		for _, split := range stemma.Infer(tableOf("a b c d", c.places...)).Splits {
			support = split.Support
		}
		if support < c.least || support > c.most {
			t.Errorf("%s: the support is %d, want %d to %d", name, support, c.least, c.most)
		}
	}
}

// Where e is unknown, that c and d agree says nothing of whether e stands between them.
func TestUnknownReadingsTakeNoSide(t *testing.T) {
	places := slices.Concat(slices.Repeat([]string{"xxooo", "ooxxo", "ooxox", "oooxx"}, 6), slices.Repeat([]string{"ooxx?"}, 20))
	if tree := stemma.Infer(tableOf("a b c d e", places...)); len(tree.Splits) != 1 || fmt.Sprint(tree.Splits[0].Group) != "[a b]" {
		t.Errorf("got %s", tree.Newick())
	}
}

func TestWitnessesThatCannotBePlaced(t *testing.T) {
	if tree := stemma.Infer(tableOf("a b c d")); tree != nil {
		t.Errorf("witnesses that never differ have the tree %s", tree.Newick())
	}
	joined := stemma.Join(strings.Fields("a b c x y z"), tableOf("a b c", "xoo"), tableOf("x y", "xo"))
	if tree := stemma.Infer(joined); fmt.Sprint(tree.Witnesses, tree.Apart) != "[a b c] [x y z]" {
		t.Errorf("placed %v and left %v", tree.Witnesses, tree.Apart)
	}
}

// tradition copies a text down a random tree, and returns the surviving copies and the true groups.
func tradition(random *rand.Rand, witnesses int) (copies [][]byte, groups [][]int) {
	const length, errors = 2000, 15
	var descend func(text []byte, count int) []int
	descend = func(exemplar []byte, count int) []int {
		text := slices.Clone(exemplar)
		for range errors {
			text[random.IntN(length)] = byte('b' + random.IntN(20))
		}
		if count == 1 {
			for range length / 20 {
				text[random.IntN(length)] = '?'
			}
			copies = append(copies, text)
			return []int{len(copies) - 1}
		}
		left := 1 + random.IntN(count-1)
		group := append(descend(text, left), descend(text, count-left)...)
		groups = append(groups, slices.Clone(group))
		return group
	}
	descend(slices.Repeat([]byte("a"), length), witnesses)
	return copies, groups
}

func TestSimulatedTraditionsInAnyOrder(t *testing.T) {
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 0))
		copies, groups := tradition(random, 4+2*int(seed))
		name := func(w int) string { return fmt.Sprintf("witness%02d", w) }
		shuffled := func() *stemma.Tree {
			order, ids, places := random.Perm(len(copies)), "", make([]string, len(copies[0]))
			for _, w := range order {
				ids += name(w) + " "
				for p := range places {
					places[p] += string(copies[w][p])
				}
			}
			random.Shuffle(len(places), func(a, b int) { places[a], places[b] = places[b], places[a] })
			return stemma.Infer(tableOf(ids, places...))
		}
		tree := shuffled()
		if again := shuffled(); tree.Newick() != again.Newick() {
			t.Errorf("the order matters:\n%s%s", tree.Newick(), again.Newick())
		}
		for _, group := range groups {
			var ids []string
			for _, w := range group {
				ids = append(ids, name(w))
			}
			found := slices.ContainsFunc(tree.Splits, func(s *stemma.Split) bool { return slices.Equal(s.Group, ids) || slices.Equal(s.Rest, ids) })
			if !found && len(group) < len(copies)-1 {
				t.Errorf("seed %d: %v is not in %s", seed, ids, tree.Newick())
			}
		}
		drawing := tree.Draw(func(id string) string { return id })
		for i, a := range drawing.Tips {
			for _, b := range drawing.Tips[:i] {
				if dx, dy := a.Label.X-b.Label.X, a.Label.Y-b.Label.Y; max(dx, -dx) < 100 && max(dy, -dy) < 19 {
					t.Errorf("seed %d: the names of %s and %s overlap", seed, a.Name, b.Name)
				}
			}
		}
	}
}

func TestExports(t *testing.T) {
	tree := stemma.Infer(tableOf("a b_1 c-2 陸", "xxoo", "xxoo", "xxoo", "xo?y"))
	const newick = `(a:1,'b_1':1,('c-2':0,'陸':1)94:3);`
	for _, part := range []string{"TAXLABELS a 'b_1' 'c-2' '陸';", "NCHAR=4;", `SYMBOLS="012"`, "4 '4 works/w/#xo?y';", "'b_1' 0001\n", "'c-2' 111?\n", "[&U] " + newick} {
		if !strings.Contains(tree.Nexus(), part) {
			t.Errorf("no %s in:\n%s", part, tree.Nexus())
		}
	}
}
