package edition

import (
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"
)

// awkward holds readings that look like the format's own marks.
var awkward = []string{"好", "下四", "Kyrie", "_", "+", "/", "?", "#", "a b", `"`, `a\b`, "x@1,2,3,4", "format:", "text", "＋", "[", "a#b", "(checked"}

func randomSign(r *rand.Rand, kind Kind) *Sign {
	sign := &Sign{Kind: kind, Value: awkward[r.IntN(len(awkward))], Status: []Status{Imported, Checked, Machine}[r.IntN(3)]}
	if kind == Note {
		sign.Notation = "suzipu"
	} else {
		sign.Value = Syllable(sign.Value).Text.Value
	}
	if sign.Status == Machine {
		sign.Confidence = r.Float64()
	}
	if r.IntN(2) == 0 {
		x, y := r.IntN(800), r.IntN(800)
		sign.Place = Place{"卷1.2", Box{x, y, x + 1 + r.IntN(50), y + 1 + r.IntN(50)}}
	}
	return sign
}

func randomTranscription(r *rand.Rand) *Transcription {
	title, music := Section{Role: Title}, Section{Role: Lyrics}
	for range 1 + r.IntN(4) {
		sign := randomSign(r, Text)
		if sign.Page == "" && sign.Status == Imported {
			sign.Value = "令"
		}
		title.Tokens = append(title.Tokens, Token{Text: sign})
	}
	for i := range 1 + r.IntN(12) {
		token := Token{Note: randomSign(r, Note), Break: r.IntN(5) == 0}
		switch r.IntN(4) {
		case 0:
			token.Melisma = i > 0
		case 1:
			token.Text, token.Before, token.After = &Sign{Kind: Text, Value: "春", Status: Imported}, "「", "，"
		default:
			if token.Text = randomSign(r, Text); i > 0 && r.IntN(3) == 0 {
				token.Note = nil
			}
		}
		music.Tokens = append(music.Tokens, token)
	}
	return &Transcription{Notation: "suzipu", Mode: "夷則 羽", Sections: []Section{title, music}}
}

func asJSON(t testing.TB, value any) string {
	t.Helper()
	data, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestWrittenTranscriptionReadsBack(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		want := randomTranscription(r)
		text := want.Format(Imported)
		got, faults := ParseTranscription("a.txt", text)
		if len(faults) > 0 || asJSON(t, got) != asJSON(t, want) {
			t.Fatalf("%v\n%s\ngot  %s\nwant %s", faults, text, asJSON(t, got), asJSON(t, want))
		}
	}
}

func TestChangingOneSignChangesOneLine(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		piece := randomTranscription(r)
		before := strings.Split(piece.Format(Imported), "\n")
		piece.Sections[1].Tokens[0].Note.Value = "尺:折"
		after, changed := strings.Split(piece.Format(Imported), "\n"), 0
		for i := range before {
			if before[i] != after[i] {
				changed++
			}
		}
		if changed != 1 || len(before) != len(after) {
			t.Fatalf("%d lines changed", changed)
		}
	}
}

func TestTypedByHand(t *testing.T) {
	piece, faults := ParseTranscription("a.txt", `notation：suzipu  # a remark
[preface]
Written in winter,
on the way home.
［music 2］
好　上 工 尺
+ 合 p1＠１０，２０，５，４０
／
`)
	if len(faults) > 0 {
		t.Fatal(faults)
	}
	if got := piece.Words(Preface); got != "Written in winter, on the way home." {
		t.Errorf("preface: %q", got)
	}
	voice := piece.Voices()[1]
	if len(voice) != 4 || voice[0].Melisma || !voice[1].Melisma || !voice[3].Break || voice[3].Note.Box != (Box{5, 20, 10, 40}) || voice[0].Note.Status != Checked {
		t.Errorf("music: %s", asJSON(t, voice))
	}
}

func TestTranscriptionFaults(t *testing.T) {
	const music = "notation: suzipu\n[music]\n"
	for text, want := range map[string]string{
		"format: 2\n":                 "a.txt:1: this file has format 2",
		"notaton: suzipu\n":           `a.txt:1: unknown key "notaton"; did you mean "notation"?`,
		"好 上\n":                       "a.txt:1: signs must stand under a heading",
		"[music]\n":                   "a.txt:1: music needs a notation",
		"[titel]\n":                   `did you mean "title"?`,
		"[title]\n好 p@1,2,3,4 上\n":    "a.txt:2: \"上\" is one word too many",
		music + "好 ?\n":               "a.txt:3: ? asks the machine",
		music + "好 上 p@1,2,3\n":       "is not a place",
		music + "好 上 p@1,2,1,9\n":     "has no area",
		music + "p@1,2,3,4\n":         "belongs to no sign",
		music + "\"好 上\n":             "not closed",
		music + "+ 上\n":               "none has begun",
		music + "好 上 (machine:1.5)\n": "not a confidence",
	} {
		if _, faults := ParseTranscription("a.txt", text); !strings.Contains(faults.Error(), want) {
			t.Errorf("%q: got %q, want %q", text, faults.Error(), want)
		}
	}
}

func FuzzLineFormats(f *testing.F) {
	f.Add(randomTranscription(rand.New(rand.NewPCG(5, 6))).Format(Checked))
	f.Add("p@1,2,3,4 add text 好\np@1,2 move q@1,2,3,4\nlu 孤[山]+1 music emend _ \"why\"\np 030-a\n")
	f.Fuzz(func(t *testing.T, text string) {
		var faults Faults
		for _, c := range parseCorrections("c", text, &faults) {
			if again := parseCorrections("c", c.Line(), &faults); len(again) != 1 || again[0].Line() != c.Line() {
				t.Errorf("%q does not read back", c.Line())
			}
		}
		parseContents("c", text, &faults)
		piece, more := ParseTranscription("a", text)
		for _, d := range parseDecisions("d", text, &faults) {
			_, _ = d.Anchor.Find(piece)
		}
		for _, fault := range append(faults, more...) {
			if fault.Line == 0 {
				t.Errorf("no line in %v", fault)
			}
		}
	})
}
