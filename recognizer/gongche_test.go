package recognizer_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/evaluate/sequence"
	"variorum/internal/hanzi"
	"variorum/internal/scan"
	"variorum/internal/testenv"
	"variorum/recognizer"
)

var (
	gongcheMisses = flag.Bool("gongche.misses", false, "list each misread syllable")
	gongcheSigns  = flag.String("gongche.signs", "", "write each page's matched signs to this folder, for the baseline")
)

func readGongche(t *testing.T, r *recognizer.Recognizer, name string) (image.Image, recognizer.Page) {
	t.Helper()
	img, err := scan.Open(testenv.Data(t, "kunqu/pages/"+name))
	if err != nil {
		t.Fatal(err)
	}
	page, err := r.ReadPage(img, []string{"gongche"})
	if err != nil {
		t.Fatal(err)
	}
	return img, page
}

// tally counts labelled signs, and the substitutions, omissions and additions in reading them.
type tally struct{ signs, errors int }

func (t tally) rate() float64 { return 1 - float64(t.errors)/float64(t.signs) }

func (t tally) String() string {
	return fmt.Sprintf("%d/%d (%.1f %%)", t.signs-t.errors, t.signs, 100*t.rate())
}

func (t *tally) compare(want, got []string) {
	t.signs, t.errors = t.signs+len(want), t.errors+sequence.Distance(want, got)
}

var oneNote = regexp.MustCompile(`\pL[-+1-8]*`)

// pitchesAndBeats parts a syllable's notes.
func pitchesAndBeats(notes string) (pitches, beats []string) {
	for _, r := range notes {
		switch last := len(pitches) - 1; {
		case r == '+' || r == '-':
			pitches[last] += string(r)
		case r >= '1' && r <= '8':
			beats = append(beats, string(r))
		default:
			pitches = append(pitches, string(r))
		}
	}
	return pitches, beats
}

type sungSyllable struct {
	Text  *edition.Sign   `json:"text"`
	Notes []*edition.Sign `json:"notes"`
	// Label is the notes as labelled, if they are.
	Label string `json:"label"`
}

func (s sungSyllable) spelled() (notes string) {
	for _, note := range s.Notes {
		notes += note.Value
	}
	return notes
}

func sungSyllables(page recognizer.Page) (syllables []sungSyllable) {
	for _, voice := range (&edition.Transcription{Sections: recognizer.Assemble([]recognizer.Page{page})}).Voices() {
		for _, token := range voice {
			if token.Text != nil {
				syllables = append(syllables, sungSyllable{Text: token.Text})
			}
			if last := len(syllables) - 1; token.Note != nil {
				syllables[last].Notes = append(syllables[last].Notes, token.Note)
			}
		}
	}
	return syllables
}

// measureGongche reads a whole page and compares it with its labels, syllable by syllable. On a
// page that is labelled throughout, whatever else is read as sung counts as an error too.
func measureGongche(t *testing.T, r *recognizer.Recognizer, name string) (pitches, beats, lyrics, whole, sure tally) {
	t.Helper()
	labels, err := os.ReadFile(filepath.Join("testdata", "gongche", name+".txt"))
	if err != nil {
		t.Fatal(err)
	}
	_, page := readGongche(t, r, name)
	syllables := sungSyllables(page)
	compare := func(char, notes string, read sungSyllable) {
		text := ""
		if read.Text != nil {
			text = read.Text.Value
		}
		wantPitches, wantBeats := pitchesAndBeats(notes)
		gotPitches, gotBeats := pitchesAndBeats(read.spelled())
		pitches.compare(wantPitches, gotPitches)
		beats.compare(wantBeats, gotBeats)
		whole.compare(oneNote.FindAllString(notes, -1), oneNote.FindAllString(read.spelled(), -1))
		for i, note := range read.Notes {
			if labelled := oneNote.FindAllString(notes, -1); !note.Doubtful(edition.DefaultConfig().Recognition.DoubtBelow) {
				sure.compare([]string{note.Value}, labelled[min(i, len(labelled)):min(i+1, len(labelled))])
			}
		}
		lyrics.compare(strings.Fields(hanzi.Word(char)), strings.Fields(hanzi.Word(text)))
		if *gongcheMisses && (hanzi.Word(char) != hanzi.Word(text) || notes != read.spelled()) {
			t.Logf("%s{%s} read as %s{%s}", char, notes, text, read.spelled())
		}
	}
	comment, lines, _ := strings.Cut(string(labels), "\n")
	for line := range strings.Lines(lines) {
		var x, y int
		var char, notes string
		if _, err := fmt.Sscanf(line, "%d,%d %s %s", &x, &y, &char, &notes); err != nil {
			t.Fatal(line, err)
		}
		var read sungSyllable
		if i := slices.IndexFunc(syllables, func(s sungSyllable) bool {
			atX, atY := s.Text.Box.Centre()
			return max(atX-x, x-atX, atY-y, y-atY) < max(s.Text.Box.Width(), s.Text.Box.Height())/2
		}); i >= 0 {
			syllables[i].Label, read = notes, syllables[i]
		}
		compare(char, notes, read)
	}
	for _, extra := range syllables {
		if extra.Label == "" && !strings.Contains(comment, "Only some") {
			compare("", "", extra)
		}
	}
	if *gongcheSigns != "" {
		data, _ := json.Marshal(syllables)
		testenv.WriteFile(t, filepath.Join(*gongcheSigns, name+".json"), string(data))
	}
	return pitches, beats, lyrics, whole, sure
}

func TestGongcheOnRealPages(t *testing.T) {
	r := openWith(t, recognizer.Options{})
	for _, set := range []struct {
		name                   string
		pages                  []string
		pitches, beats, lyrics float64
	}{
		{"development", []string{"jiugong-dacheng-2878.png"}, 0.9, 0.8, 0.9},
		{"upright", []string{"jiugong-dacheng-2879.png", "jiugong-dacheng-2880.png"}, 0.9, 0.8, 0.9},
		{"lithograph", []string{"yuzhong-qupu-spread-4.jpg"}, 0.8, 0.75, 0.75},
		{"brush", []string{"xixiangji-brush.png"}, 0.8, 0.75, 0.55},
	} {
		t.Run(set.name, func(t *testing.T) {
			var sums [5]tally
			for _, name := range set.pages {
				pitches, beats, lyrics, whole, sure := measureGongche(t, r, name)
				for i, one := range []tally{pitches, beats, lyrics, whole, sure} {
					sums[i] = tally{sums[i].signs + one.signs, sums[i].errors + one.errors}
				}
			}
			t.Logf("pitches %v, beat marks %v, lyrics %v, notes with their marks %v, those not in doubt %v", sums[0], sums[1], sums[2], sums[3], sums[4])
			if sums[0].rate() < set.pitches || sums[1].rate() < set.beats || sums[2].rate() < set.lyrics {
				t.Errorf("want at least %v, %v and %v", set.pitches, set.beats, set.lyrics)
			}
		})
	}
}
