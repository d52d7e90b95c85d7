package pieces

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
)

// polyphony sets the voices in one row of a page, a hundred pixels to a sign.
func polyphony(page string, voices ...string) []edition.Section {
	var sections []edition.Section
	for v, voice := range voices {
		section := edition.Section{Role: edition.Lyrics, Voice: v + 1}
		for i, value := range strings.Fields(voice) {
			place := edition.Place{Page: page, Box: edition.Box{100 * i, 120 * v, 100*i + 30, 120*v + 100}}
			section.Tokens = append(section.Tokens, edition.Token{Note: &edition.Sign{Kind: edition.Note, Notation: "organ", Value: value, Place: place}})
		}
		sections = append(sections, section)
	}
	return sections
}

func TestLowerVoicesGoWithTheTopVoice(t *testing.T) {
	const tune = "c4 d4 e4 f4 g4 a4 h4 c'4 d'4 e'4 f'4 g'0"
	known := &edition.Work{ID: "scale", Transcriptions: []*edition.Transcription{{Sections: polyphony("x", tune)}}}
	w := &edition.Witness{
		ID: "w", Pages: []edition.Page{{ID: "1"}, {ID: "2"}},
		Contents: []edition.Boundary{{Place: edition.Place{Page: "1", Box: edition.Box{610, 50, 610, 50}}, Work: "second"}},
	}
	stream := slices.Concat(polyphony("1", "g1 g1 g1 g1 g1 | a1 a1 a1 a1 a1 a1", "c1 c1 c1 c1 c1 | f1 f1"), polyphony("2", tune, "c1 c1", "c,0"))
	found, _ := Split(w, stream, []*edition.Work{known})
	var got []string
	for _, piece := range found {
		for v, voice := range piece.Voices() {
			got = append(got, fmt.Sprintf("%s/%d:%d", piece.Work, v+1, len(voice)))
		}
	}
	if want := "w-1-1/1:6 w-1-1/2:6 second/1:6 second/2:2 scale/1:12 scale/2:2 scale/3:1"; strings.Join(got, " ") != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
