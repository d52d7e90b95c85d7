package organ

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/notation"
)

func TestSpell(t *testing.T) {
	for typed, want := range map[string]string{
		"fis'8": "fis'8", "g4.": "g4.", "G2": "g,2", "Fis4": "fis,4", "c’’16": "c''16", "es'4": "dis'4", "f#4": "fis4",
		"R4": "r4", "REP": "rep", "t3-2": "t3-2", "|": "|", "g?": "g?", "?8": "?8", "h,0": "h,0",
	} {
		if got, err := (Notation{}).Spell(typed); got != want || err != nil {
			t.Errorf("%s is spelled %q (%v), want %q", typed, got, err, want)
		}
	}
	for typed, remedy := range map[string]string{
		"g'": `"g'4"`, "t3/2": `did you mean "t3-2"`, "g3": "a pitch and a duration", "??": "a pitch", "r0": "a pitch",
		"C'4": "a pitch", "his4": "a pitch", "": "a pitch", "r'4": "a pitch", "g0.": "a pitch",
	} {
		if got, err := (Notation{}).Spell(typed); err == nil || !strings.Contains(err.Error(), remedy) {
			t.Errorf("%q gives %q and %v, want an error with %s", typed, got, err, remedy)
		}
	}
}

func TestCompare(t *testing.T) {
	for pair, want := range map[[2]string]edition.Variant{
		{"g4", "g8"}: edition.RhythmVariant, {"t2-2", "t3-2"}: edition.RhythmVariant,
		{"g4", "g'4"}: edition.PitchVariant, {"g4", "r4"}: edition.PitchVariant,
	} {
		if got := (Notation{}).Compare(pair[0], pair[1]); got != want {
			t.Errorf("%v differ in %s, want %s", pair, got, want)
		}
	}
}

func sounded(t *testing.T, text string) (*edition.Transcription, edition.Faults) {
	t.Helper()
	works, faults := Notation{}.ReadTyped("piece", "piece.txt", text)
	if faults.Err() != nil {
		t.Fatal(faults)
	}
	tr := works[0].Transcriptions[0]
	return tr, Notation{}.Sound(tr, notation.Mode{}, nil)
}

// score writes each voice's events with their lengths in quarter notes; ! marks the uneven.
func score(tr *edition.Transcription) string {
	var lines []string
	for _, voice := range tr.Voices() {
		var words []string
		for _, token := range voice {
			for _, e := range token.Events {
				if e.Meter.Beats > 0 {
					words = append(words, fmt.Sprintf("%d/%d", e.Meter.Beats, e.Meter.Unit))
				}
				head := "r"
				switch {
				case e.Bar:
					words = append(words, strings.Repeat(":", count(e.Repeat))+"|")
				case len(e.Pitches) > 0:
					head = e.Pitches[0].String()
				case e.Unpitched:
					head = "x"
				case e.Editorial:
					head = "gap"
				}
				if e.Ticks > 0 {
					words = append(words, fmt.Sprint(head, "*", float64(e.Ticks)/edition.Quarter, strings.Repeat("!", count(e.Uneven))))
				}
			}
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return strings.Join(lines, "\n")
}

func TestSound(t *testing.T) {
	for _, c := range []struct{ name, typed, want, warning string }{
		{"German names", "C4 c4. h8 b8 c'16 fis''16", "C2*1 C3*1.5 B3*0.5 B♭3*0.5 C4*0.25 F♯5*0.25 |", ""},
		{"dis by where it leads", "dis4 d4 dis4 dis4 e4", "E♭3*1 D3*1 D♯3*1 D♯3*1 E3*1 |", ""},
		{"frames at the ends of rows", "| c1 |\n| e1 |\n\n| d1 |\n| f1 |", "C3*4 | D3*4 |\nE3*4 | F3*4 |", ""},
		{"a row without a last bar line", "c1 | c1 | c1\ne1 | e1 | e1\n\nd1 |\nf2 f2 |", "C3*4 | C3*4 | C3*4 | D3*4 |\nE3*4 | E3*4 | E3*4 | F3*2 F3*2 |", ""},
		{"signs in one voice hold for all", "c1 rep t3-2 d1. |\ne1 f1. |", "C3*4 :| 3/2 D3*6 |\nE3*4 :| 3/2 F3*6 |", ""},
		{"a repeat beside a bar line", "c1 | rep | d1 rep\ne1 | | f1", "C3*4 :| D3*4 :|\nE3*4 :| F3*4 :|", ""},
		{"a time sign before a bar line", "t2-2 c1 t3-2 | d1.", "2/2 C3*4 | 3/2 D3*6 |", ""},
		{"the final long", "d2 c0\ne0", "D3*2 C3*16 |\nE3*16 gap*2 |", ""},
		{"a short voice", "c1 | d1\ne2 | f1\ng1 | a1", "C3*4 | D3*4 |\nE3*2! gap*2 | F3*4 |\nG3*4 | A3*4 |",
			"piece.txt:2: warning: in bar 1, voice 2 lasts 2 quarter notes where the bar lasts 4"},
		{"a long voice", "c1 c4 |\ne1 |\ng1 |", "C3*4! C3*1! |\nE3*4 gap*1 |\nG3*4 gap*1 |", "voice 1 lasts 5"},
		{"an empty voice", "c1 | c1 |\n| e1 |", "C3*4 | C3*4 |\ngap*4! | E3*4 |", "voice 2 lasts 0"},
		{"unpaired signs", "c? d2 |\n?2 e2 |", "C3*2! D3*2! |\nx*2! E3*2! |", "voice 1 has c?"},
	} {
		t.Run(c.name, func(t *testing.T) {
			tr, faults := sounded(t, c.typed)
			if got := score(tr); got != c.want {
				t.Errorf("got\n%s\nwant\n%s", got, c.want)
			}
			if !strings.Contains(faults.Error(), c.warning) || c.warning == "" && len(faults) > 0 {
				t.Errorf("warnings: %v; want %q", faults, c.warning)
			}
		})
	}
}

func TestVoicesMeetAtEveryBarLine(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	signs := strings.Fields("c4 d2 e1 r4 r2 g8 a4. g? ?4 □ | | | rep t3-2 t2-2 c0")
	for range 2000 {
		var text string
		for range 1 + random.IntN(4) {
			for range 1 + random.IntN(14) {
				text += signs[random.IntN(len(signs))] + " "
			}
			text += "\n"
		}
		tr, _ := sounded(t, text)
		var first []int
		for v, voice := range tr.Voices() {
			var lines []int
			now := 0
			for _, token := range voice {
				for _, e := range token.Events {
					if now += e.Ticks; e.Bar {
						lines = append(lines, now)
					}
				}
			}
			if v == 0 {
				first = lines
			}
			if !slices.Equal(lines, first) || len(slices.Compact(slices.Clone(lines))) < len(lines) {
				t.Fatalf("%s sounds as\n%s", text, score(tr))
			}
		}
	}
}

func TestReadTyped(t *testing.T) {
	const want = "G4*2 A4*2 | B4*4 |\nG2*4 | G3*4 |"
	for _, text := range []string{
		"title: Tanz # 1\ng'2 a'2|  # a remark\nG1 |\n\nh'1\ng1\n",
		"voices: 2\r\ng'2 a'2 |\r\nG1 |\r\nh'1\r\ng1\r\n",
		"Discant: g'2 a'2 |\nDiscant: h'1\n\nBass: G1 | g1",
		"2: G1 | g1\nvoice 1: g'2 a'2 | h'1",
	} {
		if tr, _ := sounded(t, text); score(tr) != want || !(Notation{}).Recognizes(text) {
			t.Errorf("%q is unrecognized or reads as\n%s", text, score(tr))
		}
	}
	for text, want := range map[string]string{
		"c4\nd4 x4":      `f:2: "x4" is not a sign`,
		"c4\nd4\n\nc4":   "f:4: this row has 1 lines, but the piece has 2 voices",
		"c4 |\nd4":       "f:2: warning: voice 2 has 0 bar lines",
		"titel: Tanz":    `did you mean "title"`,
		"format: 2\nc4":  "use a newer variorum",
		"1: c4\n3: c4":   "voice 2 has no signs",
		"99999: c4":      "number the voices from 1",
		"title: Nothing": "there is no tablature here",
	} {
		if _, faults := (Notation{}).ReadTyped("p", "f", text); !strings.Contains(faults.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, faults, want)
		}
	}
	if (Notation{}).Recognizes("Print this on A4 paper.") {
		t.Error("prose is taken for tablature")
	}
}

func TestEverySignHasItsOwnDrawing(t *testing.T) {
	signs := strings.Fields("| rep t2-2 t3-2 t4-4 r1 r2 r2. r4 r8 r16 g? ?8 g0 g1 g1. g2 g2. g4. g8 g16 g32")
	for _, letter := range strings.Fields("c cis d dis e f fis g gis a b h") {
		signs = append(signs, letter+",4", letter+"4", letter+"'4", letter+"''4")
	}
	seen := map[string]string{}
	for _, sign := range signs {
		glyph, ok := Notation{}.Draw(sign)
		if other := seen[glyph.SVG()]; !ok || other != "" {
			t.Errorf("%s has no drawing, or that of %q", sign, other)
		}
		seen[glyph.SVG()] = sign
	}
}
