package systems

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"image"
	"image/draw"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/scan"
	"variorum/internal/testenv"
)

func measuresIn(found []System) (counts []int) {
	for _, system := range found {
		counts = append(counts, len(system.Measures))
	}
	return counts
}

func sum(counts []int) (total int) {
	for _, n := range counts {
		total += n
	}
	return total
}

// plate draws a page by hand, with a staff space of 12 pixels.
type plate struct{ *image.Gray }

func newPlate(width, height int) plate {
	p := plate{image.NewGray(image.Rect(0, 0, width, height))}
	draw.Draw(p.Gray, p.Rect, image.White, image.Point{}, draw.Src)
	return p
}

func (p plate) fill(x, y, width, height int) {
	draw.Draw(p.Gray, image.Rect(x, y, x+width, y+height), image.Black, image.Point{}, draw.Src)
}

// system draws staves 120 pixels apart, with a bar line at each x from the first to the last.
func (p plate) system(top, staves, space int, bars ...int) {
	for line := range 5 * staves {
		p.fill(bars[0], top+line/5*120+line%5*space, bars[len(bars)-1]-bars[0], 2)
	}
	for _, x := range bars {
		p.fill(x, top, 2, (staves-1)*120+4*space+2)
	}
}

func TestASpreadWithACodaAndAnOssia(t *testing.T) {
	p := newPlate(1900, 800)
	p.system(100, 2, 12, 50, 300, 850)
	p.system(400, 2, 12, 50, 250, 400)
	p.system(400, 2, 12, 500, 850)
	p.system(100, 2, 12, 1000, 1200, 1400, 1600, 1800)
	p.system(330, 1, 8, 1200, 1500)
	p.system(400, 2, 12, 1000, 1200, 1500, 1800)
	p.fill(1806, 400, 6, 170)
	found := Find(p)
	if got := fmt.Sprint(measuresIn(found)); got != "[2 2 1 4 3]" {
		t.Fatalf("got the measures %s", got)
	}
	if box := found[0].Measures[1]; max(box[0]-301, 301-box[0], box[2]-851, 851-box[2]) > 2 || box[1] > 100 || box[3] < 270 {
		t.Errorf("the second measure is %v", box)
	}
	if y, space := found[3].Staves[1].At(1500); math.Abs(y-245) > 1 || math.Abs(space-12) > 0.3 {
		t.Errorf("a staff's middle is at %.1f and its space is %.1f; want 245 and 12", y, space)
	}
	if found[3].Closed || !found[4].Closed {
		t.Error("only the last system has a final bar line")
	}
}

func TestABorderJoinsNoStaves(t *testing.T) {
	p := newPlate(900, 500)
	p.fill(0, 0, 30, 500)
	p.system(60, 1, 12, 50, 300, 600, 850)
	p.system(200, 1, 12, 50, 400, 850)
	p.system(340, 1, 12, 50, 250, 500, 700, 850)
	if got := fmt.Sprint(measuresIn(Find(p))); got != "[3 2 4]" {
		t.Errorf("got the measures %s", got)
	}
}

func TestPagesWithoutStaves(t *testing.T) {
	ruled := newPlate(900, 900)
	for y := 50; y < 850; y += 14 {
		ruled.fill(40, y, 800, 2)
	}
	pages := map[string]image.Image{"blank": newPlate(300, 300), "a dot": newPlate(1, 1), "black": image.NewGray(image.Rect(0, 0, 99, 99)), "ruled": ruled}
	text, err := scan.Open(filepath.Join(testenv.Root(), "sources", "a", "pages", "01.png"))
	if err != nil {
		t.Fatal(err)
	}
	pages["columns of text"] = text
	for name, page := range pages {
		if found := Find(page); len(found) > 0 {
			t.Errorf("%s: found %d systems", name, len(found))
		}
	}
}

func TestEngravedPages(t *testing.T) {
	wrong, all := 0, 0
	for i, page := range engrave(t, t.TempDir(), 7, 1) {
		w := wears[[]int{2, 3, 4, 0, 0}[i]]
		found := Find(w.apply(pageOf(t, page.file, 1)))
		if len(found) != len(page.measures) || slices.ContainsFunc(found, func(s System) bool { return len(s.Staves) != len(page.centres) }) {
			t.Fatalf("%s, %s: got systems with %v measures; want %v", page.name, w.name, measuresIn(found), page.measures)
		}
		wrong, all = wrong+miscounted(measuresIn(found), page.measures), all+sum(page.measures)
	}
	if 50*wrong > all {
		t.Errorf("%d of %d measures are miscounted", wrong, all)
	}
}

// miscounted compares system by system, so that errors in different ones do not cancel.
func miscounted(got, want []int) (wrong int) {
	if len(got) != len(want) {
		return max(sum(got)-sum(want), sum(want)-sum(got))
	}
	for i := range got {
		wrong += max(got[i]-want[i], want[i]-got[i])
	}
	return wrong
}

// BenchmarkEngravedPages reports the errors on ten pages that no threshold was tuned on, under each kind of wear.
func BenchmarkEngravedPages(b *testing.B) {
	tallies := make([]tally, len(wears))
	for _, page := range engrave(b, b.TempDir(), 2, 2) {
		img := pageOf(b, page.file, 1)
		for i, w := range wears {
			got := measuresIn(Find(w.apply(img)))
			tallies[i].add(len(got) == len(page.measures), miscounted(got, page.measures), sum(page.measures))
		}
	}
	for i, w := range wears {
		b.Logf("%s: %v", w.name, tallies[i])
	}
}

type tally struct{ pages, right, measures, wrong int }

func (t *tally) add(rightSystems bool, wrong, measures int) {
	if t.pages, t.wrong, t.measures = t.pages+1, t.wrong+wrong, t.measures+measures; rightSystems {
		t.right++
	}
}

func (t tally) String() string {
	return fmt.Sprintf("systems right on %d of %d pages, %d of %d measures miscounted", t.right, t.pages, t.wrong, t.measures)
}

// heldOut tells the pieces that no threshold was tuned on.
func heldOut(file string) bool {
	return strings.HasPrefix(file, "chopin_op68no3") || strings.HasPrefix(file, "clementi_op36no2mv3")
}

func asItIs(img image.Image) image.Image { return img }

// scanned measures the pages whose file passes a test. The counts are of one piece of two pages, so
// the end of the piece before it and the start of the next are cut off, at the final bar lines found.
func scanned(t testing.TB, wanted func(file string) bool, prepare func(image.Image) image.Image) (piece, wholePage tally) {
	t.Helper()
	table, err := os.ReadFile(testenv.Data(t, "staff/scans/counts.csv"))
	rows, errRows := csv.NewReader(strings.NewReader(string(table))).ReadAll()
	if err != nil || errRows != nil {
		t.Fatal(err, errRows)
	}
	for _, row := range rows[1:] {
		if !wanted(row[0]) {
			continue
		}
		number := func(i int) int {
			n, _ := strconv.Atoi(row[i])
			return n
		}
		found := Find(prepare(pageOf(t, testenv.Data(t, "staff/scans/"+row[0]), number(1))))
		count := func(into *tally) {
			into.add(len(found) == number(2), miscounted([]int{sum(measuresIn(found))}, []int{number(3)}), number(3))
		}
		count(&wholePage)
		if end := slices.IndexFunc(found, func(s System) bool { return s.Closed }); end >= 0 && number(1) == 1 {
			found = found[end+1:]
		} else if end >= 0 {
			found = found[:end+1]
		}
		count(&piece)
	}
	return piece, wholePage
}

func pageOf(t testing.TB, file string, n int) image.Image {
	t.Helper()
	document, err := scan.OpenDocument(file)
	if err != nil {
		t.Fatal(err)
	}
	defer document.Close()
	img, err := document.Page(n)
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func TestScannedPianoPages(t *testing.T) {
	got, _ := scanned(t, func(file string) bool { return file == "chopin_op30no2_v6.pdf" || file == "clementi_op36no1mv3_v1.pdf" }, asItIs)
	if got.pages != 4 || got.right < got.pages || 50*got.wrong > got.measures {
		t.Error(got)
	}
}

// BenchmarkScannedPages reports the errors on every real page, the held-out pieces apart.
func BenchmarkScannedPages(b *testing.B) {
	for _, out := range []bool{false, true} {
		piece, wholePage := scanned(b, func(file string) bool { return out == heldOut(file) }, asItIs)
		b.Logf("held out: %v; the piece's: %v; with its neighbours: %v", out, piece, wholePage)
	}
	for _, w := range wears[1:] {
		piece, _ := scanned(b, heldOut, w.apply)
		b.Logf("held out, %s: %v", w.name, piece)
	}
}

func TestAnOrchestralPage(t *testing.T) {
	const name = "staff/orchestral/C_07_D_Peters_5373_DTms_006"
	var truth struct {
		Width int
		Bars  []struct{ Left, Top, Right, Bottom int }
	}
	data, err := os.ReadFile(testenv.Data(t, name+".json"))
	if err == nil {
		err = json.Unmarshal(data, &truth)
	}
	if err != nil {
		t.Fatal(err)
	}
	img := pageOf(t, testenv.Data(t, name+".jpg"), 1)
	found := Find(img)
	var boxes []edition.Box
	for _, system := range found {
		boxes = append(boxes, system.Measures...)
	}
	if len(found) != 2 || len(boxes) != len(truth.Bars) {
		t.Fatalf("got the measures %v; want %d in 2 systems", measuresIn(found), len(truth.Bars))
	}
	least := 1.0
	for i, bar := range truth.Bars {
		at := func(n int) int { return n * img.Bounds().Dx() / truth.Width }
		least = min(least, boxes[i].Overlap(edition.Box{at(bar.Left), at(bar.Top), at(bar.Right), at(bar.Bottom)}))
	}
	if t.Logf("the least overlap is %.2f", least); least < 0.7 {
		t.Error("a measure is out of place")
	}
}
