package edition

import (
	"math/rand/v2"
	"testing"
)

func TestCorrectionsAndDecisionsReadBack(t *testing.T) {
	place := Place{"049", Box{1, 2, 30, 40}}
	for _, value := range awkward {
		for _, want := range []Correction{
			{Place: place, Action: Read, Layer: MusicLayer, Value: value},
			{Place: place, Action: Add, Layer: TextLayer, Value: value},
			{Place: place, Action: Move, Layer: MusicLayer, To: Place{"050", Box{5, 6, 7, 8}}},
			{Place: place, Action: Delete, Layer: MusicLayer},
		} {
			var faults Faults
			want.Origin = Location{"c", 3}
			if got := parseCorrections("c", CorrectionsHeader+want.Line(), &faults); len(got) != 1 || got[0] != want {
				t.Errorf("%s: %v %v", want.Line(), got, faults)
			}
		}
		for _, want := range []Decision{
			{Anchor: Anchor{Witness: "lu", Place: place}, Layer: MusicLayer, Action: Emend, Value: value, Note: "two\nlines, \"quoted\" # kept"},
			{Anchor: Anchor{Witness: "wu", Words: "[好]花+2"}, Layer: TextLayer, Action: Emend},
			{Anchor: Anchor{Witness: "wu", Words: "孤[山]"}, Layer: TextLayer, Action: Annotate, Note: value},
		} {
			var faults Faults
			want.Origin = Location{"d", 3}
			if got := parseDecisions("d", DecisionsHeader+want.Line(), &faults); len(got) != 1 || got[0] != want {
				t.Errorf("%s: %v %v", want.Line(), got, faults)
			}
		}
	}
}

func TestEveryTypedTokenCanBeAnchored(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for range 200 {
		text := "notation: suzipu\n[music]\n"
		for range 1 + r.IntN(15) {
			text += []string{"山 上\n", "下 尺\n", "_ 工\n"}[r.IntN(3)]
		}
		piece, _ := ParseTranscription("a", text)
		for token := range piece.Tokens() {
			anchor, ok := AnchorAt(piece, token, MusicLayer)
			if found, err := anchor.Find(piece); !ok || found != token {
				t.Fatalf("%s%q: %v", text, anchor.Words, err)
			}
		}
	}
}

func TestAPlaceNamesItsSignAndNotANeighbour(t *testing.T) {
	piece, _ := ParseTranscription("a", "notation: suzipu\n[music]\n好 p@0,0,50,50 上 p@60,0,90,50\n花 p@0,50,50,100 工 p@60,50,90,100\n")
	for spelled, want := range map[string]string{"p@62,44,93,96": "工", "p@70,20": "上", "p@5,5,45,45": "好", "p@60,95,90,150": "", "q@60,0,90,50": ""} {
		place, _ := ParsePlace(spelled)
		if token, layer := Locate([]*Transcription{piece}, place, ""); token.Value(layer) != want {
			t.Errorf("%s names %q, want %q", spelled, token.Value(layer), want)
		}
	}
}
