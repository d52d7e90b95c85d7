package encoded_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"variorum/edition"
	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/read"
	"variorum/internal/encoded/score"
)

// plant is a change to a real file, at a place that is worked out from the file alone. A staff or
// a beat of 0 is any.
type plant struct {
	measure string
	staff   int
	beat    float64
	kind    edition.Variant
}

func (p plant) explains(c *collation.Collation, e collation.Entry) bool {
	inBeat := p.beat == 0 || e.Beat-0.02 < p.beat && p.beat < e.LastBeat+0.02
	return c.Edited.Measures[e.Measure].Label == p.measure && (p.staff == 0 || p.staff == e.Staff+1) && inBeat && e.Kind == p.kind
}

// TestPlantedVariants changes the files themselves, so that reading them is tested too.
// VARIORUM_PLANTINGS sets how many changed copies are made of each, and VARIORUM_SEED the first seed.
func TestPlantedVariants(t *testing.T) {
	copies, _ := strconv.Atoi(os.Getenv("VARIORUM_PLANTINGS"))
	seed, _ := strconv.Atoi(os.Getenv("VARIORUM_SEED"))
	planted, found, spurious := map[edition.Variant]int{}, map[edition.Variant]int{}, 0
	all := pieces(t)
	for n, piece := range slices.Sorted(maps.Keys(all)) {
		paths := all[piece]
		if copies == 0 {
			paths = paths[:1]
		}
		for i := range max(copies, 1) * len(paths) {
			path, random := paths[i%len(paths)], rand.New(rand.NewPCG(uint64(seed+i), uint64(n)))
			sow, format := plantInKern, read.Kern
			if piece == "freischuetz" {
				sow, format = plantInMEI, read.MEI
			}
			text, plants := sow(t, contents(t, path), random)
			c := collate(t, "a", load(t, path), parse(t, text, format))
			for _, p := range plants {
				if planted[p.kind]++; slices.ContainsFunc(c.Entries, func(e collation.Entry) bool { return p.explains(c, e) }) {
					found[p.kind]++
				} else {
					t.Logf("%s, copy %d: missed %v", path, i, p)
				}
			}
			for _, e := range c.Entries {
				if !slices.ContainsFunc(plants, func(p plant) bool { return p.explains(c, e) }) {
					spurious++
					t.Errorf("%s, copy %d: nothing was planted at %s: %v] %v", path, i, e.Place, e.Lemma, e.Readings)
				}
			}
		}
	}
	sum, hits := 0, 0
	for kind := range planted {
		sum, hits = sum+planted[kind], hits+found[kind]
	}
	t.Logf("found %d of %d, and %d false ones; planted %v, found %v", hits, sum, spurious, planted, found)
	if hits*100 < sum*99 || len(planted) < 8 {
		t.Errorf("found %v of %v", found, planted)
	}
}

func pick[T any](random *rand.Rand, items []T) (item T) {
	if len(items) > 0 {
		item = items[random.IntN(len(items))]
	}
	return item
}

// plantInMEI changes one thing in each of many staves and measures, and takes out a measure.
func plantInMEI(t *testing.T, text string, random *rand.Rand) (string, []plant) {
	doc := document(t, text)
	var plants []plant
	ids := map[string]*etree.Element{}
	for _, e := range doc.FindElements("//section//*") {
		ids["#"+e.SelectAttrValue("id", "")] = e
	}
	above := func(e *etree.Element, names ...string) string {
		for ; e != nil; e = e.Parent() {
			if value := e.SelectAttrValue(names[len(names)-1], ""); value != "" && (len(names) == 1 || e.Tag == names[0]) {
				return value
			}
		}
		return ""
	}
	taken := map[[2]string]bool{}
	at := func(e *etree.Element, kind edition.Variant) bool {
		staff := above(e, "staff", "n") + e.SelectAttrValue("staff", "")
		number, err := strconv.Atoi(staff)
		beat, _ := strconv.ParseFloat(above(e, "tstamp"), 64)
		place := [2]string{above(e, "measure", "n"), staff}
		if err != nil || taken[place] || taken[[2]string{place[0]}] {
			return false
		}
		taken[place], plants = true, append(plants, plant{place[0], number, math.Round(beat*100) / 100, kind})
		return true
	}
	// The measure that goes is one that no slur, tie or hairpin enters or leaves, since those would vary too.
	crossed := map[string]bool{}
	for _, e := range doc.FindElements("//measure//*") {
		from, _ := strconv.Atoi(above(e, "measure", "n"))
		to, _ := strconv.Atoi(above(ids[e.SelectAttrValue("endid", "-")], "measure", "n"))
		on, _ := strconv.Atoi(strings.Split(e.SelectAttrValue("tstamp2", ""), "m")[0])
		for m := from; (on > 0 && e.Tag != "cpMark" || to > from) && m <= max(to, from+on); m++ {
			crossed[strconv.Itoa(m)] = true
		}
		crossed[strconv.Itoa(from)] = crossed[strconv.Itoa(from)] || e.SelectAttr("tie") != nil
	}
	if gone := pick(random, slices.DeleteFunc(doc.FindElements("//measure"), func(m *etree.Element) bool { return crossed[m.SelectAttrValue("n", "")] })); gone != nil {
		taken[[2]string{gone.SelectAttrValue("n", "")}], plants = true, append(plants, plant{measure: gone.SelectAttrValue("n", ""), kind: score.Structure})
		gone.Parent().RemoveChild(gone)
	}
	notes := slices.DeleteFunc(doc.FindElements("//note"), func(n *etree.Element) bool { return n.SelectAttr("grace") != nil })
	slurs, dynamics, syllables := doc.FindElements("//slur"), doc.FindElements("//dynam"), doc.FindElements("//syl")
	for range 20 {
		if n := pick(random, notes); at(n, score.Pitch) {
			n.CreateAttr("pname", string(rune('a'+(int(n.SelectAttrValue("pname", "")[0]-'a')+pick(random, []int{1, 2, 5, 6}))%7)))
		}
		if n := pick(random, notes); at(n, score.Accidental) {
			n.RemoveAttr("accid.ges")
			n.CreateAttr("accid", map[bool]string{true: "s", false: "f"}[n.SelectAttrValue("accid", "") == "f"])
		}
		if n := pick(random, notes); n.Parent().Tag != "chord" && n.Parent().Tag != "bTrem" && at(n, score.Rhythm) {
			dur, _ := strconv.Atoi(n.SelectAttrValue("dur", ""))
			n.CreateAttr("dur", strconv.Itoa(pick(random, []int{dur * 2, dur / 2})))
		}
		if n := pick(random, notes); at(n, score.Articulation) {
			n.CreateAttr("artic", "ten")
		}
		if slur := pick(random, slurs); ids[slur.SelectAttrValue("endid", "")] != nil && ids[slur.SelectAttrValue("startid", "")] != nil && slur.Parent() != nil &&
			at(ids[slur.SelectAttrValue("startid", "")], score.Slur) {
			slur.Parent().RemoveChild(slur)
		}
		if dynamic := pick(random, dynamics); at(dynamic, score.Dynamics) {
			dynamic.Child = nil
			dynamic.SetText("mp")
		}
		if syllable := pick(random, syllables); at(syllable, score.Text) {
			syllable.SetText("zu" + syllable.Text())
		}
	}
	return serialize(doc), plants
}

// token is a field of a kern file's data, with its place.
type token struct {
	line, field int
	plant
	spine string
}

type spine struct {
	kind  string
	staff int
	// until is when the spine's note ends, in quarter notes from the start of the measure.
	until float64
}

var kernValue = regexp.MustCompile(`(\d+)(\.*)`)

// kernTokens lists the tokens of the numbered measures, up to a bar line within one.
func kernTokens(lines [][]string) (tokens []token) {
	var spines []spine
	measure, unit := "", 4.0
	for i, fields := range lines {
		switch first := fields[0]; {
		case first == "" || first[0] == '!':
		case first[0] == '=':
			measure = regexp.MustCompile(`\d+`).FindString(first)
			for j := range spines {
				spines[j].until = 0
			}
		case first[0] == '*':
			spines = followSpines(spines, fields, func(field string) spine { return spine{kind: field} })
			for j := range spines[:min(len(spines), len(fields))] {
				if staff, ok := strings.CutPrefix(fields[j], "*staff"); ok {
					spines[j].staff, _ = strconv.Atoi(staff)
				}
			}
			if _, below, ok := strings.Cut(first, "/"); ok && strings.HasPrefix(first, "*M") {
				unit, _ = strconv.ParseFloat(below, 64)
			}
		default:
			now := -1.0
			for j, field := range fields {
				if m := kernValue.FindStringSubmatch(field); m != nil && spines[j].kind == "**kern" && !strings.Contains(field, "q") {
					value, _ := strconv.ParseFloat(m[1], 64)
					now = spines[j].until
					spines[j].until += 4 / value * (2 - math.Pow(0.5, float64(len(m[2]))))
				}
			}
			for j, field := range fields {
				if field != "." && measure != "" && now >= 0 {
					tokens = append(tokens, token{i, j, plant{measure: measure, staff: spines[j].staff, beat: 1 + now*unit/4}, spines[j].kind})
				}
			}
		}
	}
	return tokens
}

// plantInKern changes one thing in each of many measures of a staff. It leaves tied notes alone,
// since changing one would break its tie as well.
func plantInKern(_ *testing.T, text string, random *rand.Rand) (string, []plant) {
	var lines [][]string
	for line := range strings.SplitSeq(text, "\n") {
		lines = append(lines, strings.Split(line, "\t"))
	}
	tokens := kernTokens(lines)
	var plants []plant
	taken := map[string]bool{}
	change := func(kind edition.Variant, spine string, pattern string, edit func(k token, old string) string) {
		wanted := regexp.MustCompile(pattern)
		k := pick(random, slices.DeleteFunc(slices.Clone(tokens), func(k token) bool {
			return k.spine != spine || !wanted.MatchString(lines[k.line][k.field]) || taken[fmt.Sprint(k.measure, "/", k.staff)]
		}))
		if old := lines[k.line][k.field]; k.spine != "" {
			if lines[k.line][k.field] = edit(k, old); lines[k.line][k.field] != old {
				if taken[fmt.Sprint(k.measure, "/", k.staff)], k.kind = true, kind; spine != "**kern" {
					k.staff = 0
				}
				plants = append(plants, k.plant)
			}
		}
	}
	oneNote := func(edit func(letters, accidental string) string) func(token, string) string {
		return func(_ token, old string) string {
			notes := strings.Split(old, " ")
			i := random.IntN(len(notes))
			m := regexp.MustCompile(`([a-gA-G]+)([#n-]*[Xi]?)`).FindStringSubmatch(notes[i])
			notes[i] = strings.Replace(notes[i], m[0], edit(m[1], m[2]), 1)
			return strings.Join(notes, " ")
		}
	}
	const untied = `^[^rq\[\]_y]*$`
	for range 1 + len(tokens)/120 {
		change(score.Pitch, "**kern", untied, oneNote(func(letters, _ string) string {
			base := map[bool]byte{true: 'a', false: 'A'}[letters >= "a"]
			return strings.Repeat(string(base+(letters[0]-base+pick(random, []byte{2, 5}))%7), len(letters))
		}))
		change(score.Accidental, "**kern", untied, oneNote(func(letters, accidental string) string {
			return letters + map[bool]string{true: "-", false: "#"}[strings.HasPrefix(accidental, "#")]
		}))
		change(score.Articulation, "**kern", `^[^rq'`+"`"+`~y]*$`, func(_ token, old string) string { return old + "~" })
		change(score.Dynamics, "**dynam", `^[pf]+$`, func(token, string) string { return "mp" })
		// A dotted pair is made even, where no other voice moves with its second note.
		change(score.Rhythm, "**kern", `^[(<>]*8\.[^ ]*$`, func(k token, old string) string {
			next := lines[k.line+1]
			if len(next) != len(lines[k.line]) || !strings.HasPrefix(next[k.field], "16") || strings.Contains(next[k.field], " ") || strings.Count(strings.Join(next, ""), ".") != len(next)-1 {
				return old
			}
			next[k.field] = "8" + strings.ReplaceAll(next[k.field][2:], "k", "")
			return strings.Replace(old, "8.", "8", 1)
		})
		// A slur is taken out, if it is the only one that its spine has open.
		change(score.Slur, "**kern", `^\([<>]?[^()&]*$`, func(k token, old string) string {
			for i := k.line + 1; i < len(lines) && (len(lines[i]) == len(lines[k.line]) || strings.HasPrefix(lines[i][0], "!!")); i++ {
				if field := lines[i][min(k.field, len(lines[i])-1)]; field[0] == '!' || field[0] == '=' || field[0] == '*' && field != "*^" && field != "*v" {
					continue
				} else if strings.ContainsAny(field, "(&*") || strings.Count(field, ")") > 1 {
					break
				} else if strings.Contains(field, ")") {
					lines[i][k.field] = strings.Replace(field, ")", "", 1)
					return strings.TrimLeft(old, "(<>")
				}
			}
			return old
		})
	}
	var joined []string
	for _, fields := range lines {
		joined = append(joined, strings.Join(fields, "\t"))
	}
	return strings.Join(joined, "\n"), plants
}
