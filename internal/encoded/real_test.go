package encoded_test

import (
	"errors"
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/mei"
	"variorum/internal/encoded/read"
	"variorum/internal/encoded/score"
	"variorum/internal/encoded/xmltree"
	"variorum/internal/testenv"
	"variorum/internal/verovio"
)

// validate runs jing once over all the files.
func validate(t *testing.T, files map[string][]byte) {
	t.Helper()
	jing, args, dir := testenv.Program(t, "jing"), []string{testenv.Data(t, "mei/mei-all-5.1.rng")}, t.TempDir()
	for name, data := range files {
		args = append(args, filepath.Join(dir, name+".mei"))
		testenv.WriteFile(t, args[len(args)-1], string(data))
	}
	if out, err := exec.CommandContext(t.Context(), jing, args...).Output(); err != nil {
		t.Errorf("%v\n%.3000s", err, out)
	}
}

var kernPitch = regexp.MustCompile(`([a-gA-G]+)(#*)(-*)`)

// kernPitches reads a kern file's notes without Verovio, in no order.
func kernPitches(text string) []string {
	var pitches, kinds []string
	for line := range strings.Lines(text) {
		fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		if line[0] == '*' {
			kinds = followSpines(kinds, fields, func(field string) string { return field })
		}
		for i, field := range fields {
			if strings.ContainsAny(line[:1], "!*=\r\n") || kinds[i] != "**kern" {
				continue
			}
			for note := range strings.FieldsSeq(field) {
				if m := kernPitch.FindStringSubmatch(note); m != nil && !strings.Contains(note, "r") && !strings.Contains(note, "yy") {
					octave := 3 + len(m[1])
					if m[1] < "a" {
						octave = 4 - len(m[1])
					}
					pitches = append(pitches, fmt.Sprint(strings.ToUpper(m[1][:1]), len(m[2])-len(m[3]), octave))
				}
			}
		}
	}
	slices.Sort(pitches)
	return pitches
}

// followSpines carries what is known of each spine across a line of interpretations.
func followSpines[T any](spines []T, fields []string, start func(field string) T) (next []T) {
	for i, field := range fields {
		switch {
		case strings.HasPrefix(field, "**"):
			next = append(next, start(field))
		case field == "*^":
			next = append(next, spines[i], spines[i])
		case field != "*v" || i == 0 || fields[i-1] != "*v":
			next = append(next, spines[i])
		}
	}
	return next
}

// meiNotes lists what an MEI file's attributes say of the notes in each measure of each staff.
func meiNotes(t *testing.T, text string) (lines []string) {
	for m, measure := range document(t, text).FindElements("//measure") {
		for _, staff := range measure.FindElements(".//staff") {
			var notes []string
			for _, n := range staff.FindElements(".//note") {
				words := ""
				if syllable := n.FindElement(".//syl"); syllable != nil {
					words = xmltree.Text(syllable)
				}
				notes = append(notes, n.SelectAttrValue("pname", "")+n.SelectAttrValue("oct", "")+n.SelectAttrValue("accid", "")+" "+
					n.SelectAttrValue("dur", n.Parent().SelectAttrValue("dur", ""))+words)
			}
			slices.Sort(notes)
			lines = append(lines, fmt.Sprint(m, " ", staff.SelectAttrValue("n", ""), notes))
		}
	}
	return lines
}

func TestEverySourceComesBackFromValidMEI(t *testing.T) {
	files := map[string][]byte{}
	for piece, paths := range pieces(t) {
		t.Run(piece, func(t *testing.T) {
			var scores []*score.Score
			for _, path := range paths {
				scores = append(scores, load(t, path))
			}
			c := collate(t, "", scores...)
			files[piece] = checkRoundTrip(t, c, scores...)
			t.Logf("%d witnesses, %d measures, %d entries", len(scores), len(c.Edited.Measures), len(c.Entries))
			// The same again without our reader on the side of the original.
			for i, path := range paths {
				back := resolve(t, files[piece], c.Witnesses[i])
				if piece == "freischuetz" {
					sameLines(t, path, meiNotes(t, back), meiNotes(t, contents(t, path)))
					continue
				}
				var pitches []string
				for p := range parse(t, back, read.MEI).Notes() {
					strokes := 1 // Verovio abbreviates the repeated notes that kern marks *tremolo
					if p.Event.Tremolo > 0 {
						strokes = int(p.Event.Length / score.Value{Log: 2 + p.Event.Tremolo}.Length())
					}
					for i := 0; i < strokes && p.Event.Sort == score.Sound; i++ {
						pitches = append(pitches, fmt.Sprint(p.Note.Step, p.Note.Alter, p.Note.Octave))
					}
				}
				slices.Sort(pitches)
				sameLines(t, path, pitches, kernPitches(contents(t, path)))
			}
			sameLines(t, "a text that follows b", music(collate(t, "b", scores...).Edited), music(scores[1]))
		})
	}
	for _, name := range []string{"duchemin/DC0110E.mei", "mei-samples/Editorial_markup.mei", "mei-samples/nested.mei"} {
		s := load(t, testenv.Data(t, "encodings/"+name))
		files[filepath.Base(name)] = mei.Text(header("a"), s)
		sameLines(t, name, music(parse(t, string(files[filepath.Base(name)]), read.MEI)), music(s))
	}
	maps.Copy(files, invented(t))
	maps.Copy(files, republished(t))
	validate(t, files)
}

func TestDifferentPiecesAreRefused(t *testing.T) {
	all, most := pieces(t), 0.0
	names := slices.Sorted(maps.Keys(all))
	for i, one := range names {
		for _, other := range names[:i] {
			_, _, err := collation.Collate(witnesses(load(t, all[one][0]), load(t, all[other][0])), "", nil)
			if strangers, ok := errors.AsType[*collation.Strangers](err); ok {
				most = max(most, strangers.Share)
			} else {
				t.Errorf("%s and %s are taken for one piece", one, other)
			}
		}
	}
	t.Logf("different pieces share %.0f%% of their notes at most", 100*most)
}

// The entries were read against the two files, line by line.
func TestThePreludeInA(t *testing.T) {
	paths := pieces(t)["028-007"]
	sameLines(t, "the apparatus", strings.Split(apparatus(collate(t, "a", load(t, paths[0]), load(t, paths[1]))), "\n"), []string{
		"m. 4, upper staff, beat 3: slur to m. 6, beat 3 a] slur to m. 6, beat 1 b (slur)",
		"m. 5, upper staff, beat 2: no tie from D4 a] tie from D4 b (slur)",
		"m. 5, upper staff, beat 3: tie from F♯4 a] no tie from F♯4 b (slur)",
		"m. 10, upper staff, beat 3: slur to m. 11, beat 3 a] slur to m. 12, beat 1 b (slur)",
		"m. 11, upper staff, beat 1: D♮5 a] D♯5 b (accidental)",
		"m. 11, beat 1: crescendo hairpin to the bar line a] crescendo hairpin to m. 12, beat 1 b (dynamics)",
		"m. 12, upper staff, beat 1: no fingering “1” a] fingering “1” b (fingering)",
		"m. 13, upper staff, beat 3: A♮4 a] A♯4 b (accidental)",
		"m. 15, upper staff, beat 2: slashed grace eighth A4 a] grace eighth A4 b (rhythm)",
		"m. 15, lower staff, beat 3: E3 a] no E3 b (pitch)",
		"m. 16, upper staff, beat 3: “Fine.” a] no “Fine.” b (text)",
	})
}

func TestKernAgreesWithItsConversion(t *testing.T) {
	for piece, paths := range pieces(t) {
		for i := 0; i < len(paths) && piece != "freischuetz"; i++ {
			converted, err := converter.Do(t.Context(), verovio.Request{Data: contents(t, paths[i]), Convert: true, Options: map[string]any{"breaks": "none"}})
			if err != nil {
				t.Fatal(err)
			}
			if c := collate(t, "", load(t, paths[i]), parse(t, converted.Results[0], read.MEI)); len(c.Entries) > 0 {
				t.Errorf("%s:\n%s", paths[i], apparatus(c))
			}
		}
	}
}

func TestMereEncodingIsNoVariant(t *testing.T) {
	path := pieces(t)["freischuetz"][0]
	doc := document(t, strings.ReplaceAll(contents(t, path), "A_mov6", "other"))
	for _, beam := range doc.FindElements("//beam") {
		for _, child := range beam.ChildElements() {
			beam.Parent().InsertChildAt(beam.Index(), child)
		}
		beam.Parent().RemoveChild(beam)
	}
	for _, e := range doc.FindElements("//section//*") {
		e.RemoveAttr("stem.dir")
		e.RemoveAttr("curvedir")
		for _, name := range []string{"accid", "artic"} {
			if a := e.RemoveAttr(name); a != nil {
				e.CreateElement(name).CreateAttr(name, a.Value)
			}
		}
		if children := e.ChildElements(); (e.Tag == "chord" || e.Tag == "staff") && len(children) > 1 {
			e.AddChild(children[0])
		} else if e.Tag == "pb" {
			e.Tag = "sb"
		}
	}
	c := collate(t, "", load(t, path), parse(t, serialize(doc), read.MEI))
	if critical := string(mei.Critical(header("a", "b"), c)); len(c.Entries) > 0 || strings.Contains(critical, "<app ") {
		t.Errorf("there are %d apps, and these entries:\n%.2000s", strings.Count(critical, "<app "), apparatus(c))
	}
}
