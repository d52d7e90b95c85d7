package encoded_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/read"
	"variorum/internal/encoded/score"
	"variorum/internal/testenv"
)

// Every case ends with these measures, so that its witnesses are clearly one piece.
const coda = "|c d e f|g f e d|c B A G|]"

var cases = []struct{ name, a, b, want string }{
	{"pitch", "G A B c", "G A d c", "m. 1, beat 3: B4 a] D5 b (pitch)"},
	{"an accidental, and not the note that it carries to", "F A F c", "=F A F c", "m. 1, beat 1: F♯4 a] F♮4 b (accidental)"},
	{"a cautionary accidental", "F A B c", "^F A B c", "m. 1, beat 1: F♯4 without an accidental a] F♯4 with a cautionary accidental b (accidental)"},
	{"a note of a chord", "[GBd] A B c", "[Gd] A B c", "m. 1, beat 1: B4 a] no B4 b (pitch)"},
	{"a rest", "G A B c", "G z B c", "m. 1, beat 2: quarter A4 a] quarter rest b (pitch)"},
	{"rhythm", "G A B c", "G>A B c", "m. 1, beats 1–2: quarter G4, quarter A4 a] dotted quarter G4, eighth A4 b (rhythm)"},
	{"a triplet", "G A B c", "(3G/A/G/ A B c", "m. 1, beat 1: quarter G4 a] triplet eighth G4, triplet eighth A4, triplet eighth G4 b (rhythm)"},
	{"a value that moves what follows", "G A (B !p!c)", "G/ A (B !p!c)", "m. 1, beat 1: quarter G4 a] eighth G4 b (rhythm)"},
	{"a note at another time", "G A B c & x E x2", "G A B c & x2 E x", "m. 1, beat 2: quarter E4 on beat 2 a] quarter E4 on beat 3 b (rhythm)"},
	{"a slur", "(G A) B c", "(G A B) c", "m. 1, beat 1: slur to beat 2 a] slur to beat 3 b (slur)"},
	{"a tie", "G A B c-", "G A B c", "m. 1, beat 4: tie from C5 a] no tie from C5 b (slur)"},
	{"a run of dots", "G .A .B .c", "G A B c", "m. 1, beats 2–4: staccato a] no staccato b (articulation)"},
	{"dynamics", "!p!G A B c", "!f!G A B c", "m. 1, beat 1: “p” a] “f” b (dynamics)"},
	{"an ornament", "G TA B c", "G {B}A B c", "m. 1, beat 2: nothing a] grace quarter B4 b (ornament)\nm. 1, beat 2: trill a] no trill b (ornament)"},
	{"words", "G A B c|\nw:Ky-ri-e e\n", "G A B c|\nw:ky-re-e, e\n", "m. 1, beat 2: “-ri-” a] “-re-” b (text)"},
	{"an upbeat", "D|G A B c", "E|G A B c", "m. 0, beat 4: D4 a] E4 b (pitch)"},
	{"a missing measure", "G A B c|d4|B2 G2", "G A B c|B2 G2", "m. 2: one measure a] no such measure b (structure)"},
	{"the second of two measures with the same notes", "G A B c|.G .A .B c|G A B c", "G A B c|G A B c", "m. 2: one measure a] no such measure b (structure)"},
	{"added measures", "G A B c|B2 G2", "G A B c|d4|e4|B2 A2", "after m. 1: no such measures a] 2 measures b (structure)\nm. 2, beat 3: G4 a] A4 b (pitch)"},
	{"a repeat", "G A B c:|d4", "G A B c|d4", "m. 1: end of a repeat a] no end of a repeat b (structure)"},
	{"endings", "G4|1 A4:|2 B4||d4", "G4|A4:|B4||d4", "m. 2: ending 1 a] no ending b (structure)\nm. 3: ending 2 a] no ending b (structure)"},
	{"a key, and not each note under it", "F4|[K:C]F4|[K:G]G4", "F4|F4|G4", "m. 2: no key signature a] key signature of 1 sharp b (accidental)"},
	{"a meter", "[M:2/2]G4|A4|[M:4/4]B4", "G4|A4|B4", "mm. 1–2: 2/2 time a] 4/4 time b (rhythm)"},
	{"beams, lines and double bars", "G/A/B/c/ d2||G4", "G/ A/ B/ c/ d2|\nG4", ""},
	{"voices against chords", "[EG] [FA] [GB]2", "G A B2 & E F G2", ""},
	{"the order of voices", "G A B2 & E4", "E4 & G A B2", ""},
	{"a measure's rest", "Z|G4", "z4|G4", ""},
	{"a clef", "G4|[K:clef=alto]G4", "G4|G4", ""},
}

func TestVariants(t *testing.T) {
	for _, tc := range cases {
		t.Run(tc.name, func(t *testing.T) {
			a, b := tune(t, tc.a+coda), tune(t, tc.b+coda)
			c := collate(t, "a", a, b)
			if got := apparatus(c); got != tc.want {
				t.Errorf("got\n%s\nwant\n%s", got, tc.want)
			}
			checkRoundTrip(t, c, a, b)
			sameLines(t, "the text that follows a", music(c.Edited), music(a))
			if tc.want != "" {
				sameLines(t, "the majority's text", music(collate(t, "", a, b, b).Edited), music(b))
			}
		})
	}
}

// invented returns critical MEI with the kinds of app that the real data lacks.
func invented(t *testing.T) map[string][]byte {
	files := map[string][]byte{}
	for i, tc := range cases {
		a, b := tune(t, tc.a+coda), tune(t, tc.b+coda)
		files["case-"+strconv.Itoa(i)] = checkRoundTrip(t, collate(t, "a", a, b), a, b)
	}
	rich := parse(t, contents(t, "testdata/everything.mei"), read.MEI)
	files["everything"] = checkRoundTrip(t, collate(t, "", rich), rich)
	c, _ := decide(t, `a m1/s1/b1 music note "<b>&"`, `a m1/s1/b2 music emend D5`)
	files["decided"] = checkRoundTrip(t, c)
	return files
}

func TestStavesAreMatchedByWhatTheyPlay(t *testing.T) {
	upper, middle, lower := "V:1 name=Flute\ng a b c'|d'4|\n", "V:2 name=Oboe\nB c d e|f4|\n", "V:3 name=Horn\nG,2 D2|G,4|\n"
	a, b := tune(t, upper+middle+lower), tune(t, strings.Replace(lower, "D2", "E2", 1)+upper)
	sameLines(t, "the apparatus", strings.Split(apparatus(collate(t, "a", a, b)), "\n"), []string{
		"throughout, Oboe: the staff a] no such staff b (structure)", "m. 1, Horn, beat 3: D4 a] E4 b (pitch)",
	})
}

func TestTheMajorityIsTakenPlaceByPlace(t *testing.T) {
	c := collate(t, "", tune(t, "=F .A B c"+coda), tune(t, "F A B !p!e"+coda), tune(t, "F A [Bd] c"+coda))
	sameLines(t, "the edited text", music(c.Edited), music(tune(t, "F A B c"+coda)))
}

func TestALongGapIsFound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var measures []string
	for range 200 {
		measures = append(measures, randomMeasure(random, false))
	}
	// One witness lacks 40 measures early on, and the other 40 later, so that they are far out of step between.
	a, b := slices.Delete(slices.Clone(measures), 120, 160), slices.Delete(slices.Clone(measures), 10, 50)
	want := "mm. 11–50: 40 measures a] no such measures b (structure)\nafter m. 120: no such measures a] 40 measures b (structure)"
	if got := apparatus(collate(t, "a", tune(t, strings.Join(a, "|")), tune(t, strings.Join(b, "|")))); got != want {
		t.Errorf("got\n%s", got)
	}
}

func randomMeasure(random *rand.Rand, marked bool) string {
	note := func() string {
		return pick(random, []string{"", "", "", "^", "="}) + string("CDEFGABcdefg"[random.IntN(12)])
	}
	measure := ""
	for range 4 {
		beats := []string{note(), note(), note() + "/" + note() + "/", "[C" + note() + "']"}
		if marked {
			beats = append(beats, "z", "x", "."+note(), "!p!"+note(), "(3"+note()+"/"+note()+"/"+note()+"/", "{"+note()+"}"+note(), "("+note()+"/"+note()+"/)", "G/-G/", note()+"2")
		}
		measure += pick(random, beats) + " "
	}
	if marked && random.IntN(4) == 0 {
		measure += "& G, A, B,2"
	}
	return measure
}

func TestRandomWitnessesComeBack(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 2))
		var archetype []string
		for range 10 {
			archetype = append(archetype, randomMeasure(random, true))
		}
		var scores []*score.Score
		for range 2 + seed%3 {
			measures := slices.Clone(archetype)
			for range 2 {
				i := random.IntN(len(measures))
				measures = pick(random, [][]string{
					slices.Delete(slices.Clone(measures), i, i+1), slices.Insert(slices.Clone(measures), i, randomMeasure(random, true)),
					slices.Replace(slices.Clone(measures), i, i+1, randomMeasure(random, true)), slices.Replace(slices.Clone(measures), i, i+1, measures[i]+":"),
				})
			}
			scores = append(scores, tune(t, strings.ReplaceAll(strings.Join(measures, "|"), "::", ":")+coda))
		}
		t.Run(strconv.Itoa(int(seed)), func(t *testing.T) {
			c := collate(t, "", scores...)
			checkRoundTrip(t, c, scores...)
			sameLines(t, "the text that follows b", music(collate(t, "b", scores...).Edited), music(scores[1]))
		})
	}
}

// decide collates two witnesses under the lines of a decisions file, following a.
func decide(t *testing.T, lines ...string) (*collation.Collation, edition.Faults) {
	t.Helper()
	dir := testenv.Files(t, "-- config.yaml --\ntitle: T\n-- content/works/w.decisions.txt --\n"+strings.Join(lines, "\n")+"\n")
	for _, witness := range []string{"a", "b"} {
		if err := os.MkdirAll(filepath.Join(dir, "sources", witness), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	ed, faults := edition.Load(dir)
	if faults.Err() != nil {
		t.Fatal(faults)
	}
	a := tune(t, "G A (B c)|!p!F F [GB]2|d2 d2|\nw:la le li lo\n"+coda)
	b := tune(t, "G>A B c|=F F [GB]2|e4|d2 d2|\nw:la lu li lo\n"+coda)
	c, faults, err := collation.Collate(witnesses(a, b), "a", ed.Work("w").Decisions)
	if err != nil {
		t.Fatal(err)
	}
	return c, faults
}

func TestDecisions(t *testing.T) {
	const words = "\nw:la le li lo\n"
	for line, want := range map[string][2]string{
		`a m1/s1/b1 music choose b "why"`:           {"G>A (B c)|!p!F F [GB]2|d2 d2|" + words, "dotted quarter G4, eighth A4 b] quarter G4, quarter A4 a (rhythm) — why"},
		`a m2/s1/b1/accidental music choose b`:      {"G A (B c)|!p!=F F [GB]2|d2 d2|" + words, "F♮4 b] F♯4 a"},
		`a m2 music choose b`:                       {"G A (B c)|=F F [GB]2|d2 d2|" + words, "no “p” b]"},
		`b m3 music choose b`:                       {"G A (B c)|!p!F F [GB]2|e4|d2 d2|" + words, "m. 2a: one measure b]"},
		`a m1/b2 text choose b`:                     {"G A (B c)|!p!F F [GB]2|d2 d2|\nw:la lu li lo\n", "“lu” b]"},
		`a m1/s1/b3/slur music choose b`:            {"G A B c|!p!F F [GB]2|d2 d2|" + words, "no slur b]"},
		`b m4/s1/b3 music emend D#5 "a guess"`:      {"G A (B c)|!p!F F [GB]2|d2 ^d2|" + words, "m. 3, beat 3: D♯5 ] D5 ab (accidental) — a guess"},
		`a m3/s1/b1 music emend D#5`:                {"G A (B c)|!p!F F [GB]2|^d2 =d2|" + words, "D♯5 ]"},
		`a m2/s1/b3/B4 music emend _`:               {"G A (B c)|!p!F F G2|d2 d2|" + words, "no B4 ] B4 ab"},
		`a m3/s1/b3 music emend "dotted half"`:      {"G A (B c)|!p!F F [GB]2|d2 d3|" + words, "dotted half D5 ] half D5 ab (rhythm)"},
		`a m3/s1/b1 music emend tie`:                {"G A (B c)|!p!F F [GB]2|d2- d2|" + words, "tie from D5 ] no tie from D5 ab"},
		`a m3/s1/b1 music emend staccato`:           {"G A (B c)|!p!F F [GB]2|.d2 d2|" + words, "staccato ]"},
		`a m2/s1/b1 music emend pp`:                 {"G A (B c)|!pp!F F [GB]2|d2 d2|" + words, "“pp” ] “p” a (dynamics)"},
		`a m2/s1/b1/dynamics music emend _`:         {"G A (B c)|F F [GB]2|d2 d2|" + words, "no dynamic ]"},
		`a m2/s1/b1 music emend "slur to m3/b1"`:    {"G A (B c)|!p!(F F [GB]2|d2) d2|" + words, "slur to m. 3, beat 1 ]"},
		`a m1/s1/b4 text emend lux`:                 {"G A (B c)|!p!F F [GB]2|d2 d2|\nw:la le li lux\n", "“lux” ] “lo” ab (text)"},
		`a m3/s1/b3 music note "Faint in the scan"`: {"G A (B c)|!p!F F [GB]2|d2 d2|" + words, "m. 3, beat 3: half D5 a] — Faint in the scan"},
	} {
		t.Run(line, func(t *testing.T) {
			c, faults := decide(t, line)
			if len(faults) > 0 || !strings.Contains(apparatus(c), want[1]) {
				t.Errorf("%v\nthe apparatus lacks %q:\n%s", faults, want[1], apparatus(c))
			}
			sameLines(t, "the edited text", music(c.Edited), music(tune(t, want[0]+coda)))
			checkRoundTrip(t, c, c.Texts...)
		})
	}
}

func TestEveryEntrysAnchorFindsIt(t *testing.T) {
	plain, _ := decide(t)
	for _, e := range plain.Entries {
		if c, faults := decide(t, e.Anchor+" music choose b"); len(faults) > 0 || !slices.ContainsFunc(c.Entries, func(chosen collation.Entry) bool { return chosen.Chosen && chosen.Kind == e.Kind }) {
			t.Errorf("%s does not choose at %s: %v", e.Anchor, e.Place, faults)
		}
	}
}

func TestADecisionWithoutItsPlaceIsReported(t *testing.T) {
	plain, _ := decide(t)
	for line, want := range map[string]string{
		"a m99/s1/b1 music choose b":    "a has no measure 99; its measures run from 1 to 6",
		"a m1/s2/b1 music choose b":     "a has no staff 2",
		"a m3/s1/b1 music choose b":     "b has no reading of its own",
		"a m3/s1/b2 music emend C5":     "no note or rest that begins at m3/s1/b2",
		"a m2/s1/b3 music emend C5":     "several notes begin at m2/s1/b3; name the one that is meant, such as m2/s1/b3/G4",
		"a m3/s1/b1 music emend rubato": `"rubato" is not a reading`,
		"a m3/beat1 music note x":       `"beat1" is not a staff`,
		"a la[le] music note x":         "this work is an encoded score",
	} {
		if c, faults := decide(t, line); len(faults) != 1 || !faults[0].Warning || faults[0].Line != 1 || !strings.Contains(faults[0].Message, want) || apparatus(c) != apparatus(plain) {
			t.Errorf("%s: got %v, want %q and no change", line, faults, want)
		}
	}
}
