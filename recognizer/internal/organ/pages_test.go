package organ

import (
	"encoding/csv"
	"flag"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/evaluate/sequence"
	tablature "variorum/internal/notation/organ"
	"variorum/internal/testenv"
	"variorum/recognizer/internal/network"
)

var (
	pageCount = flag.Int("pages", 4, "how many pages TestComposedPages reads")
	digit     = flag.String("digit", testDigit, "compose from the cut-outs whose number ends so; 7 is for validation")
	keep      = flag.String("keep", "", "write the pages, and their staves with staves.csv, into this folder")
)

func loadModel(t testing.TB, file string, outputs ...string) *network.Model {
	t.Helper()
	library, err := testenv.Tools(t).Library()
	if err == nil {
		err = network.Start(library)
	}
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	model, err := network.Load(data, "strip", outputs...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = model.Close() })
	return model
}

func builtIn(t testing.TB) *Reader {
	t.Helper()
	r, err := NewReader(loadModel(t, "../../models/organ.onnx", "upper", "lower", "measures"))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// read returns a page and its staves, from the top down.
func read(t testing.TB, r *Reader, img image.Image, voices int) (page Page, staves [][]edition.Sign) {
	t.Helper()
	page, err := r.ReadPage(img, func(int) int { return voices })
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range page.Rows {
		staves = append(staves, row.Voices...)
	}
	return page, staves
}

func values(signs []edition.Sign) (spelled []string) {
	for _, sign := range signs {
		spelled = append(spelled, sign.Value)
	}
	return spelled
}

// tally counts bars, each of one voice, and signs. A bar that is read but is not there counts as wrong.
type tally struct{ bars, right, signs, edits, wrong, doubted, wrongAndDoubted int }

func (s *tally) add(t testing.TB, truth [][]string, staves [][]edition.Sign) {
	if len(staves) != len(truth) {
		t.Logf("found %d staves of %d", len(staves), len(truth))
	}
	for i, want := range truth {
		var signs []edition.Sign
		if i < len(staves) {
			signs = staves[i]
		}
		bars, got := sequence.Bars(want), sequence.Bars(values(signs))
		s.bars, s.right = s.bars+max(len(bars), len(got)), s.right+sequence.Shared(bars, got)
		s.signs, s.edits = s.signs+len(want), s.edits+sequence.Distance(want, values(signs))
		for j, sign := range signs {
			wrong := len(signs) == len(want) && sign.Value != want[j]
			if wrong {
				s.wrong++
				t.Logf("staff %d: %s read as %s (%.2f)", i+1, want[j], sign.Value, sign.Confidence)
			}
			if sign.Doubtful(0.9) {
				if s.doubted++; wrong {
					s.wrongAndDoubted++
				}
			}
		}
		for j := 0; len(signs) != len(want) && j < min(len(bars), len(got)); j++ {
			if bars[j] != got[j] {
				t.Logf("staff %d: %s read as %s", i+1, bars[j], got[j])
				break
			}
		}
	}
}

func (s tally) share() float64 { return float64(s.right) / float64(s.bars) }

func (s tally) String() string {
	return fmt.Sprintf("%d of %d bars right (%.1f %%); %d edits in %d signs; %d signs doubtful, among them %d of %d substitutions",
		s.right, s.bars, 100*s.share(), s.edits, s.signs, s.doubted, s.wrongAndDoubted, s.wrong)
}

func TestComposedPages(t *testing.T) {
	r, c := builtIn(t), loadCase(t, *digit)
	var total tally
	table := [][]string{{"file", "top", "bot", "combined"}}
	for n := range *pageCount {
		random := rand.New(rand.NewPCG(uint64(n), 4))
		page := compose(t, c, randomStyle(random), random)
		_, staves := read(t, r, page.scanned, page.voices)
		t.Logf("page %d: %+v", n, page.style)
		total.add(t, page.truth, staves)
		if *keep != "" {
			table = append(table, page.keep(t, n)...)
		}
	}
	if *keep != "" {
		var text strings.Builder
		if err := csv.NewWriter(&text).WriteAll(table); err != nil || os.WriteFile(filepath.Join(*keep, "staves.csv"), []byte(text.String()), 0o600) != nil {
			t.Error("staves.csv could not be written")
		}
	}
	if t.Log(total); total.share() < 0.965 {
		t.Errorf("%v; want 96.5 %%", total)
	}
}

// keep writes the page, and each staff as the paper's authors cut theirs.
func (c composed) keep(t *testing.T, n int) (table [][]string) {
	write := func(name string, img image.Image) {
		file, err := os.Create(filepath.Join(*keep, name))
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(file, img); err != nil {
			t.Fatal(err)
		}
	}
	write(fmt.Sprintf("page-%02d.png", n), c.scanned)
	for i, signs := range c.truth {
		staff, name := image.NewGray(image.Rect(0, 0, 2000, 128)), fmt.Sprintf("staff-%02d-%02d.png", n, i)
		draw.Draw(staff, staff.Rect, c.flat, image.Pt(c.left-10, c.feet[i]-112-i%4*3), draw.Src)
		write(name, staff)
		var top, bottom []string
		for _, sign := range signs {
			switch pitch, duration, ok := tablature.Split(sign); {
			case sign == tablature.Bar:
				top, bottom = append(top, sign), append(bottom, sign)
			case !ok:
				top = append(top, sign)
			case pitch == tablature.Rest:
				bottom = append(bottom, sign)
			default:
				top, bottom = append(top, duration), append(bottom, pitch)
			}
		}
		table = append(table, []string{name, strings.Join(top, " "), strings.Join(bottom, " "), strings.Join(signs, " ")})
	}
	return table
}

func plainStyle() style {
	return style{voices: 4, rows: 2, distance: 118, above: 15, below: 15, letterGap: 3, groupGap: 12, outerRules: true, scale: 1, left: 120, width: 1950, first: 80}
}

func TestOtherPages(t *testing.T) {
	r, c := builtIn(t), loadCase(t, *digit)
	for name, change := range map[string]func(*style){
		"small and steep":          func(s *style) { s.scale, s.angle = 0.5, -7 },
		"without rules":            func(s *style) { s.ruleless, s.angle = true, 1 },
		"wide margins and spacing": func(s *style) { s.above, s.below, s.distance, s.groupGap = 90, 70, 140, 40 },
		"six voices, unstated":     func(s *style) { s.voices, s.rows = 6, 1 },
	} {
		t.Run(name, func(t *testing.T) {
			s := plainStyle()
			change(&s)
			page := compose(t, c, s, rand.New(rand.NewPCG(1, 1)))
			_, staves := read(t, r, page.scanned, map[int]int{4: 4}[s.voices])
			var score tally
			if score.add(t, page.truth, staves); len(staves) != len(page.truth) || score.share() < 0.8 {
				t.Errorf("%d staves of %d; %v", len(staves), len(page.truth), score)
			}
		})
	}
}

func TestAWrongNumberOfVoicesIsNoticed(t *testing.T) {
	s := plainStyle()
	s.rows = 1
	page, _ := read(t, builtIn(t), compose(t, loadCase(t, *digit), s, rand.New(rand.NewPCG(1, 1))).scanned, 3)
	if !slices.ContainsFunc(page.Notices, func(notice string) bool { return strings.Contains(notice, "seems to have 4 voices, not 3") }) {
		t.Errorf("the notices are %q", page.Notices)
	}
}

func TestTextIsNotMusic(t *testing.T) {
	r := builtIn(t)
	p := printer{typeCase: loadCase(t, *digit), random: rand.New(rand.NewPCG(1, 1)), ink: image.NewRGBA(image.Rect(0, 0, 2000, 1000))}
	draw.Draw(p.ink, p.ink.Rect, p.pick("backgrounds", "b"), image.Point{}, draw.Src)
	blank, _ := read(t, r, p.ink, 4)
	for i := range 21 {
		p.stamp(p.pick("special", "t"), 100+i%7*250, 480+i/7*250)
	}
	text, _ := read(t, r, p.ink, 4)
	dot, _ := read(t, r, image.NewGray(image.Rect(0, 0, 1, 1)), 4)
	for i, page := range []Page{blank, text, dot} {
		if len(page.Rows) > 0 || len(page.Notices) != 1 {
			t.Errorf("page %d has the rows %v, and the notices %q", i, page.Rows, page.Notices)
		}
	}
}
