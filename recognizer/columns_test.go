package recognizer_test

import (
	"encoding/json"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"variorum/edition"
	"variorum/internal/scan"
	"variorum/internal/testenv"
	"variorum/recognizer"
)

// rescan is a way of putting a page on a scanner.
type rescan struct {
	scale, degrees float64
	// width and height are those of the image, in pages; the page lies at its right.
	width, height float64
	faded         bool
}

func (s rescan) of(page image.Image) (image.Image, f64.Aff3) {
	w, h := float64(page.Bounds().Dx()), float64(page.Bounds().Dy())
	out := image.NewRGBA(image.Rect(0, 0, int(w*s.scale*s.width), int(h*s.scale*s.height)))
	draw.Draw(out, out.Rect, image.NewUniform(page.At(1, 1)), image.Point{}, draw.Src)
	sin, cos := math.Sincos(s.degrees * math.Pi / 180)
	sin, cos = sin*s.scale, cos*s.scale
	x, y := float64(out.Rect.Dx())-w*s.scale*min(s.width, s.height)/2, float64(out.Rect.Dy())/2
	move := f64.Aff3{cos, -sin, x - cos*w/2 + sin*h/2, sin, cos, y - sin*w/2 - cos*h/2}
	draw.ApproxBiLinear.Transform(out, move, page, page.Bounds(), draw.Src, nil)
	for i := 0; s.faded && i < len(out.Pix); i += 4 {
		shade := 1 - 0.4*float64(i%out.Stride)/float64(out.Stride)
		for channel, tint := range []float64{1, 0.9, 0.7} {
			out.Pix[i+channel] = uint8((130 + 0.45*float64(out.Pix[i+channel])) * tint * shade)
		}
	}
	return out, move
}

func TestReadsASongHoweverItWasScanned(t *testing.T) {
	r := openWith(t, recognizer.Options{})
	original, song := specimenSong(t)
	for name, s := range map[string]rescan{
		"as drawn":      {1, 0, 1, 1, false},
		"small":         {0.55, 0, 1, 1, false},
		"large":         {2.5, 0, 1, 1, false},
		"skewed left":   {1, 6, 1.3, 1.3, false},
		"skewed right":  {1, -3, 1.2, 1.2, false},
		"wide margins":  {0.8, 0, 2.4, 2.4, false},
		"half a spread": {1, 0, 2, 1, false},
		"faded":         {1, 0, 1, 1, true},
	} {
		img, move := s.of(original)
		sections := recognizer.Assemble([]recognizer.Page{must(r.ReadPage(img, allNotations))})
		read := edition.Transcription{Sections: sections}
		if title := read.Words(edition.Title); !strings.Contains(title, "溪梅令") || len([]rune(read.Words(edition.Mode))) < 3 {
			t.Errorf("%s: the title is %q and the mode %q", name, title, read.Words(edition.Mode))
		}
		got := slices.Concat(read.Voices()...)
		if len(got) < len(song) {
			t.Fatalf("%s: found %d of %d syllables", name, len(got), len(song))
		}
		wrong := 0
		for i, want := range song {
			x, y := want.Note.Box.Centre()
			x, y = int(move[0]*float64(x)+move[1]*float64(y)+move[2]), int(move[3]*float64(x)+move[4]*float64(y)+move[5])
			if got[i].Note == nil || got[i].Text == nil || !got[i].Note.Box.Contains(x, y) || got[i].Break != want.Break {
				t.Fatalf("%s: token %d is %+v; want a syllable with a note at %d,%d and break %v", name, i, got[i], x, y, want.Break)
			}
			if got[i].Note.Value != want.Note.Value || got[i].Text.Value != want.Text.Value {
				wrong++
			}
		}
		if wrong > len(song)/8 {
			t.Errorf("%s: %d of %d tokens are misread", name, wrong, len(song))
		}
	}
}

// The shipped models were trained on these pages, so this tests the assembly and measures nothing.
func TestASpreadReadsAsItsTwoPages(t *testing.T) {
	r := openWith(t, recognizer.Options{})
	right := must(scan.Open(realPage(t, "01_lu_edition/images/lu_edition_032.png")))
	left := must(scan.Open(realPage(t, "01_lu_edition/images/lu_edition_033.png")))
	spread := image.NewGray(image.Rect(0, 0, 1600, max(left.Bounds().Dy(), right.Bounds().Dy())))
	draw.Draw(spread, spread.Rect, left, image.Point{}, draw.Src)
	draw.Draw(spread, spread.Rect.Add(image.Pt(800, 0)), right, image.Point{}, draw.Src)
	melody := func(images ...image.Image) (notes []string) {
		var pages []recognizer.Page
		for _, img := range images {
			pages = append(pages, must(r.ReadPage(img, allNotations)))
		}
		for token := range (&edition.Transcription{Sections: recognizer.Assemble(pages)}).Tokens() {
			if token.Note != nil && token.Text != nil {
				notes = append(notes, token.Note.Value)
			}
		}
		return notes
	}
	if apart, together := melody(right, left), melody(spread); len(apart) < 100 || !slices.Equal(apart, together) {
		t.Errorf("two pages give\n%v\nand their spread\n%v", apart, together)
	}
}

func TestOtherPagesYieldNoMusicAndANotice(t *testing.T) {
	r := openWith(t, recognizer.Options{})
	random := rand.New(rand.NewPCG(1, 2))
	grain, noise := image.NewGray(image.Rect(0, 0, 400, 560)), image.NewGray(image.Rect(0, 0, 400, 560))
	for i := range grain.Pix {
		grain.Pix[i], noise.Pix[i] = uint8(215+random.IntN(20)), uint8(random.IntN(256))
	}
	dot := image.NewRGBA(image.Rect(5, 5, 6, 6))
	dot.Set(5, 5, color.Black)
	for name, img := range map[string]image.Image{
		"paper": grain, "noise": noise, "one pixel": dot,
		"black":       image.NewGray(image.Rect(0, 0, 300, 400)),
		"transparent": image.NewRGBA(image.Rect(0, 0, 300, 400)),
		"a strip":     image.NewGray(image.Rect(0, 0, 3000, 2)),
		"tablature":   must(scan.Open(testenv.Root() + "/sources/d/pages/01.png")),
	} {
		page := must(r.ReadPage(img, allNotations))
		if slices.ContainsFunc(page.Signs, func(s edition.Sign) bool { return s.Kind == edition.Note }) || len(page.Notices) == 0 {
			t.Errorf("%s: got %d signs and the notices %q", name, len(page.Signs), page.Notices)
		}
	}
}

func TestANotationNotAskedForIsNamedAndNotRead(t *testing.T) {
	img, _ := specimenSong(t)
	page := must(openWith(t, recognizer.Options{}).ReadPage(img, []string{"lulupu"}))
	if slices.ContainsFunc(page.Signs, func(s edition.Sign) bool { return s.Notation == "suzipu" }) || !strings.Contains(strings.Join(page.Notices, ""), "suzipu") {
		t.Errorf("the notices are %q", page.Notices)
	}
}

func TestPagesAreRepeatableAndSurviveJSON(t *testing.T) {
	r := openWith(t, recognizer.Options{})
	img, _ := specimenSong(t)
	pages := make([]recognizer.Page, 3)
	var group sync.WaitGroup
	for i := range pages {
		group.Go(func() { pages[i] = must(r.ReadPage(img, allNotations)) })
	}
	group.Wait()
	var stored recognizer.Page
	if err := json.Unmarshal(must(json.Marshal(pages[0])), &stored); err != nil {
		t.Fatal(err)
	}
	for _, page := range pages {
		if !reflect.DeepEqual(page, stored) {
			t.Fatal("two readings of one page differ")
		}
	}
	stored.ID = "p1"
	count := 0
	for sign := range (&edition.Transcription{Sections: recognizer.Assemble([]recognizer.Page{{}, stored})}).Signs() {
		if count++; sign.Page != "p1" {
			t.Fatalf("a sign is on page %q", sign.Page)
		}
	}
	if count != len(stored.Signs) || stored.Signs[0].Page != "" {
		t.Errorf("assembled %d of %d signs, and left the first on page %q", count, len(stored.Signs), stored.Signs[0].Page)
	}
}
