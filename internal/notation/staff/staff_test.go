package staff_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/notation/staff"
	"variorum/internal/testenv"
)

var n staff.Notation

func TestSpell(t *testing.T) {
	for typed, want := range map[string]string{
		"note-F#4_quarter.":        "note-F#4_quarter.",
		"f♯4_Quarter._fermata":     "note-F#4_quarter._fermata",
		"Bb3_double_whole":         "note-Bb3_double_whole",
		"note-Fx4_eighth_triplet":  "note-F##4_eighth_triplet",
		"|":                        "barline",
		"keysignature-F#m":         "keySignature-AM",
		"timeSignature-c/":         "timeSignature-C/",
		"note-C4_quater.":          `did you mean "note-C4_quarter."`,
		"rest-eihgth":              `did you mean "rest-eighth"`,
		"cleff-G2":                 `did you mean "clef-G2"`,
		"clef-G5":                  "G1, G2, C1 to C5",
		"multirest-0":              "a number of bars",
		"timeSignature-3/0":        "C, C/ or a fraction",
		"something else, entirely": "write one such as",
	} {
		got, err := n.Spell(typed)
		if err == nil && got != want || err != nil && (!strings.Contains(err.Error(), want) || !strings.Contains(want, " ")) {
			t.Errorf("Spell(%q) = %q, %v; want %s", typed, got, err, want)
		}
	}
}

func TestEveryTokenOfPrIMuSIsItsOwnSpelling(t *testing.T) {
	vocabulary, err := os.ReadFile(testenv.Data(t, "staff/vocabulary_semantic.txt"))
	if err != nil {
		t.Fatal(err)
	}
	for token := range strings.FieldsSeq(string(vocabulary)) {
		if got, err := n.Spell(token); got != token {
			t.Errorf("Spell(%q) = %q, %v", token, got, err)
		}
		if glyph, ok := n.Draw(token); !ok || len(glyph.Strokes) == 0 {
			t.Errorf("%s has no drawing", token)
		}
	}
}

func TestPitchAt(t *testing.T) {
	for _, c := range []struct {
		position int
		clef     string
		fifths   int
		want     string
	}{{0, "G2", 0, "E4"}, {8, "G2", 1, "F♯5"}, {-2, "G1", 0, "E4"}, {0, "C1", 2, "C♯4"}, {6, "C4", 0, "C4"}, {2, "F4", -1, "B♭2"}, {4, "F3", -7, "F♭3"}} {
		if got := staff.PitchAt(c.position, c.clef, c.fifths).String(); got != c.want {
			t.Errorf("%+v gives %s", c, got)
		}
	}
}

func TestCompare(t *testing.T) {
	for pair, want := range map[[2]string]edition.Variant{
		{"note-C4_half", "note-C4_quarter"}:      edition.RhythmVariant,
		{"note-C4_half", "note-C#4_half"}:        edition.PitchVariant,
		{"note-C4_half", "rest-half"}:            edition.PitchVariant,
		{"timeSignature-C", "timeSignature-2/4"}: edition.RhythmVariant,
		{"keySignature-DM", "keySignature-GM"}:   edition.PitchVariant,
	} {
		if got := n.Compare(pair[0], pair[1]); got != want {
			t.Errorf("%v differ in %s, not %s", pair, want, got)
		}
	}
}

// sound returns nil if the text has faults of spelling.
func sound(text string) (*edition.Transcription, edition.Faults) {
	works, faults := n.ReadTyped("w", "w.txt", text)
	if len(works) == 0 {
		return nil, faults
	}
	t := works[0].Transcriptions[0]
	return t, n.Sound(t, notation.Mode{}, nil)
}

// rhythm gives each sound's length in sixths of a quarter, with ~ for a tie and ! in an uneven bar.
func rhythm(voice []*edition.Token) string {
	var words []string
	for _, token := range voice {
		for _, e := range token.Events {
			if e.Bar {
				words = append(words, "|")
			} else if e.Ticks > 0 {
				words = append(words, fmt.Sprint(6*e.Ticks/edition.Quarter, map[bool]string{true: "~"}[e.Tie], map[bool]string{true: "!"}[e.Uneven]))
			}
		}
	}
	return strings.Join(words, " ")
}

func TestSound(t *testing.T) {
	for name, c := range map[string]struct{ text, want, warning string }{
		"upbeat, graces and dots": {"timeSignature-2/4 G4_eighth | gracenote-D5_eighth C5_quarter.. C5_sixteenth | C5_quarter |", "3 | 10 1 | 6 |", ""},
		"a tie over a bar line":   {"C4_half tie | clef-F4 C4_half", "12~ | 12", ""},
		"a slur is no tie":        {"C4_half tie D4_half", "12 12", "does not join"},
		"rests of whole bars":     {"timeSignature-3/8 multirest-5 | rest-whole | timeSignature-4/2 rest-whole C4_whole |", "45 | 9 | 24 24 |", ""},
		"one way to triplets":     {"timeSignature-2/4 C4_eighth D4_eighth E4_eighth C4_quarter | C4_half |", "2 2 2 6 | 12 |", ""},
		"two ways are no answer":  {"timeSignature-2/4 C4_eighth C4_eighth C4_eighth C4_eighth C4_eighth | C4_half |", "3! 3! 3! 3! 3! | 12 |", "2.5 quarter notes"},
		"stated triplets":         {"timeSignature-1/4 C4_quarter_triplet C4_eighth_triplet | C4_quarter", "4 2 | 6", ""},
		"a divided bar":           {"timeSignature-C C4_whole | C4_half. barline-repeat C4_quarter | C4_whole |", "24 | 18 | 6 | 24 |", ""},
		"a short bar":             {"timeSignature-C C4_whole | C4_half | C4_whole |", "24 | 12! | 24 |", "lasts 2 quarter"},
		"an unread bar":           {"timeSignature-3/4 □ | C4_half. |", "18 | 18 |", ""},
		"parts in score":          {"timeSignature-2/4 multirest-2 | C4_quarter |\nvoice: 2\nC3_half | C3_half | C3_half |", "12 | 12 | 6 6 |", ""},
	} {
		sounded, faults := sound(c.text)
		if got := rhythm(sounded.Voices()[0]); got != c.want || (c.warning == "") != (len(faults) == 0) || !strings.Contains(fmt.Sprint(faults), c.warning) {
			t.Errorf("%s: got %q and %v, want %q and %q", name, got, faults, c.want, c.warning)
		}
	}
}

func TestVoicesEndTheirBarsTogether(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	signs := strings.Fields("C4_quarter C4_eighth C4_eighth rest-whole gracenote-D4_half tie □ timeSignature-3/8 clef-C3 E4_half.")
	for range 300 {
		text := ""
		for voice := range 3 {
			text += fmt.Sprintf("\nvoice: %d\n", voice+1)
			for range 4 {
				for range random.IntN(7) {
					text += signs[random.IntN(len(signs))] + " "
				}
				text += "| "
			}
		}
		sounded, _ := sound(text)
		ends := map[string]bool{}
		for _, voice := range sounded.Voices() {
			time, times := 0, ""
			for _, token := range voice {
				for _, e := range token.Events {
					if time += e.Ticks; e.Bar {
						times += fmt.Sprint(time, " ")
					}
				}
			}
			ends[times] = true
		}
		if len(ends) != 1 {
			t.Fatalf("the bars of %s end at %v", text, ends)
		}
	}
}

func TestTypedFaultsHaveLines(t *testing.T) {
	_, faults := sound("titel: Air\nclef-G2 # note-X\nnote-H4_half\nvoice: 3\nC4_half")
	for _, want := range []string{`w.txt:1: "titel" is not a key; did you mean "title"`, `w.txt:3: "note-H4_half"`, "voice 2 has no signs"} {
		if !strings.Contains(faults.Err().Error(), want) {
			t.Errorf("%v lacks %q", faults.Err(), want)
		}
	}
	if n.Recognizes("g'4 a'4 h'2 |") || !n.Recognizes("title: An air for the flute\nclef-G2\tnote-G4_half | |") {
		t.Error("staff notation is not told from organ tablature")
	}
}

func FuzzTyped(f *testing.F) {
	f.Add("title: Air\nclef-G2 keySignature-EbM timeSignature-6/8 multirest-3 | gracenote-C5_eighth Bb4_half._fermata tie |\nvoice: 2\nrest-whole □")
	f.Fuzz(func(t *testing.T, text string) {
		sounded, _ := sound(text)
		if sounded == nil {
			return
		}
		for sign := range sounded.Signs() {
			if again, err := n.Spell(sign.Value); again != sign.Value && sign.Value != notation.Illegible {
				t.Errorf("%q is respelled as %q, %v", sign.Value, again, err)
			}
		}
	})
}
