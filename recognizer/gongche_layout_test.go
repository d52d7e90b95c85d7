package recognizer_test

import (
	"image"
	"math"
	"strings"
	"testing"

	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"variorum/edition"
	"variorum/internal/hanzi"
	"variorum/recognizer"
)

func TestGongchePageIsTakenApart(t *testing.T) {
	r := openWith(t, recognizer.Options{})
	img, page := readGongche(t, r, "jiugong-dacheng-2878.png")
	piece := &edition.Transcription{Sections: recognizer.Assemble([]recognizer.Page{page})}
	for role, want := range map[edition.Role]string{edition.Title: "羽衣三", edition.Lyrics: "桂輪芳。按新聲分排舞行。", edition.Other: "道首至"} {
		if got := piece.Words(role); !strings.Contains(hanzi.Word(got), hanzi.Word(want)) {
			t.Errorf("the %s is %s, without %s", role, got, want)
		}
	}
	if lyrics := piece.Words(edition.Lyrics); strings.ContainsAny(lyrics, "韻讀") || !strings.Contains(lyrics, "風、") {
		t.Errorf("the divisions are sung: %s", lyrics)
	}
	var notes []edition.Sign
	for _, sign := range page.Signs {
		if sign.Box[0] > 595 || sign.Box[1] > 910 {
			t.Errorf("%s at %v lies outside the frame", sign.Value, sign.Box)
		}
		if sign.Kind == edition.Note {
			notes = append(notes, sign)
		}
	}

	t.Run("zones", func(t *testing.T) {
		const count = 40
		if wrong := misread(must(r.ReadZones(img, notes[:count])), notes[:count]); wrong > count/5 {
			t.Errorf("%d of %d zones read otherwise than on the page", wrong, count)
		}
	})

	t.Run("enlarged and askew", func(t *testing.T) {
		sin, cos := math.Sincos(4 * math.Pi / 180)
		turned := image.NewRGBA(image.Rect(0, 0, 1500, 2050))
		draw.Draw(turned, turned.Rect, image.White, image.Point{}, draw.Src)
		draw.BiLinear.Transform(turned, f64.Aff3{2 * cos, -2 * sin, 160, 2 * sin, 2 * cos, 10}, img, img.Bounds(), draw.Over, nil)
		melody := func(page recognizer.Page) (pitches []string) {
			for _, syllable := range sungSyllables(page) {
				own, _ := pitchesAndBeats(syllable.spelled())
				pitches = append(pitches, own...)
			}
			return pitches
		}
		var agreement tally
		if agreement.compare(melody(page), melody(must(r.ReadPage(turned, []string{"gongche"})))); agreement.rate() < 0.9 {
			t.Errorf("%v of the pitches agree", agreement)
		}
	})
}

func TestBlankPageHasNoGongche(t *testing.T) {
	r := openWith(t, recognizer.Options{})
	for _, size := range []image.Rectangle{image.Rect(0, 0, 1, 1), image.Rect(0, 0, 300, 400)} {
		blank := image.NewGray(size)
		draw.Draw(blank, size, image.White, image.Point{}, draw.Src)
		if page := must(r.ReadPage(blank, []string{"gongche"})); len(page.Signs) > 0 || len(page.Notices) != 1 {
			t.Errorf("%v: %+v", size, page)
		}
	}
}
