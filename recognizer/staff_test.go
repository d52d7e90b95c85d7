package recognizer_test

import (
	"hash/crc32"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/evaluate/sequence"
	"variorum/internal/scan"
	"variorum/internal/testenv"
	"variorum/recognizer"
)

func staffValues(signs []edition.Sign) (values []string) {
	for _, sign := range signs {
		values = append(values, sign.Value)
	}
	return values
}

func TestOnlyStavesOfOneVoiceAreRead(t *testing.T) {
	engrave := exec.CommandContext(t.Context(), testenv.Program(t, "lilypond"), "--silent", "--png", "-dresolution=200", "-o", "page", "-")
	engrave.Dir, engrave.Stdin = t.TempDir(), strings.NewReader(`\version "2.24.0" \paper { ragged-right = ##f indent = 0 }
		{ \clef tenor \key f \major \time 3/4 fis4 fis8 g r4 | bes2. | \break
		  <f a c'>4 <g bes> a | g2. | \break
		  << { c'4 d' e' | f'2. } \\ { f2 g4 | f2. } >> }`)
	if out, err := engrave.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	page := must(openWith(t, recognizer.Options{}).ReadPage(must(scan.Open(filepath.Join(engrave.Dir, "page.png"))), []string{"staff"}))
	if len(page.Systems) != 3 {
		t.Fatalf("found %d systems, want 3", len(page.Systems))
	}
	for i, system := range page.Systems {
		if system.Staves[0].Transcribed != (i == 0) || len(system.Measures) != 2 {
			t.Errorf("system %d is %+v", i+1, system)
		}
	}
	const opening, rest = "clef-C4 keySignature-FM timeSignature-3/4 note-F#3_quarter ", " note-G3_eighth rest-quarter barline note-Bb3_half. barline"
	if got := strings.Join(staffValues(page.Signs), " "); got != opening+"note-F3_eighth"+rest {
		t.Errorf("the page has %s", got)
	}
	for i, sign := range page.Signs[1:] {
		x, _ := sign.Box.Centre()
		if x <= page.Signs[i].Box[2] || sign.Box.Overlap(page.Systems[0].Staves[0].Box) == 0 || sign.Confidence < 0.5 {
			t.Errorf("%+v should stand on the staff after %v, and be likely", sign, page.Signs[i].Box)
		}
	}
	var assembled []edition.Sign
	for _, token := range recognizer.Assemble([]recognizer.Page{page})[0].Tokens {
		assembled = append(assembled, *token.Note)
	}
	if got := strings.Join(staffValues(assembled), " "); got != opening+"note-F#3_eighth"+rest+strings.Repeat(" □ barline", 4) {
		t.Errorf("the witness has %s", got)
	}
}

func TestPagesWithoutStaves(t *testing.T) {
	r := openWith(t, recognizer.Options{})
	song, _ := specimenSong(t)
	for _, img := range []image.Image{song, image.NewGray(image.Rect(0, 0, 1, 1)), image.NewGray(image.Rect(0, 0, 900, 90))} {
		if page := must(r.ReadPage(img, []string{"staff"})); len(page.Signs)+len(page.Systems) > 0 || len(page.Notices) != 1 {
			t.Errorf("a picture of %v gives %+v", img.Bounds(), page)
		}
	}
}

// These are the sheets that training/staff keeps for measuring. Their labels spell accidentals
// otherwise, so accidentals are left out on both sides.
func TestPhotographedStaves(t *testing.T) {
	r, unlike := openWith(t, recognizer.Options{}), regexp.MustCompile(`keySignature-CM|(note-[A-G])[#b]`)
	errors, signs := 0, 0
	for _, file := range must(filepath.Glob(filepath.Join(testenv.Data(t, "staff/photos"), "*.jpg"))) {
		sheet, _, _ := strings.Cut(filepath.Base(file), "-")
		if crc32.ChecksumIEEE([]byte(sheet[max(len(sheet)-7, 0):]))%4 != 0 {
			continue
		}
		plain := func(text string) []string { return strings.Fields(unlike.ReplaceAllString(text, "$1")) }
		truth := plain(string(must(os.ReadFile(strings.TrimSuffix(file, ".jpg") + ".semantic"))))
		page := must(r.ReadPage(must(scan.Open(file)), []string{"staff"}))
		errors, signs = errors+sequence.Distance(truth, plain(strings.Join(staffValues(page.Signs), " "))), signs+len(truth)
		if slices.ContainsFunc(page.Signs, func(s edition.Sign) bool { return s.Box[2] > page.Width || s.Box[3] > page.Height || s.Box.Width() < 1 }) {
			t.Errorf("%s has a box that is empty or off the picture", file)
		}
	}
	if signs < 1000 || 100*errors > 4*signs {
		t.Errorf("%d of %d signs are wrong, want 4%% at most", errors, signs)
	}
}
