package organ

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"variorum/edition"
)

func TestBeamSearchSumsEveryPath(t *testing.T) {
	const frameCount, labels = 5, 3
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		chances := make([][]float64, frameCount)
		for i := range chances {
			a, b := random.Float64(), random.Float64()
			chances[i] = []float64{min(a, b), math.Abs(a - b), 1 - max(a, b)}
		}
		want := map[string]float64{}
		for path := range int(math.Pow(labels, frameCount)) {
			spelled, chance, last := "", 1.0, 0
			for _, frame := range chances {
				label := path % labels
				if label != 0 && label != last {
					spelled += string(rune(label))
				}
				path, chance, last = path/labels, chance*frame[label], label
			}
			want[spelled] += chance
		}
		beam := beamSearch(chances, 1000)
		for i, p := range beam {
			if len(beam) != len(want) || math.Abs(p.chance()-want[p.labels]) > 1e-12 || i > 0 && p.chance() > beam[i-1].chance() {
				t.Fatalf("sequence %d of %d, %q, has the chance %v; want %v, of %d", i, len(beam), p.labels, p.chance(), want[p.labels], len(want))
			}
		}
	}
}

// marksAt reads words such as 8@40: a value and its place.
func marksAt(text string) (marks []mark) {
	for word := range strings.FieldsSeq(text) {
		value, at, _ := strings.Cut(word, "@")
		x, _ := strconv.ParseFloat(at, 64)
		marks = append(marks, mark{readings: []edition.Alternative{{Value: value, Confidence: 1}}, box: [4]float64{x - 6, 20, x + 6, 80}})
	}
	return marks
}

func TestPairingByPosition(t *testing.T) {
	for _, c := range []struct{ name, durations, letters, bars, want string }{
		{"rests and special signs", "t3-2@10 4@60 rep@150", "c@62 r4@100", "|@120", "t3-2 c4 r4 | rep"},
		{"a missed letter", "4@10 8@40 8@60 2@90", "c@10 e@60 f@90", "", "c4 ?8 e8 f2"},
		{"a missed duration", "4@10 8@60 2@90", "c@10 d@35 e@60 f@90", "", "c4 d? e8 f2"},
		{"one of each", "4@10 8@90 2@130", "d@50 e@90 f@130", "", "?4 d? e8 f2"},
		{"letters wider than their grid", "16@10 16@23 16@36 8@49", "fis@12 gis@38 fis@64 e@86", "", "fis16 gis16 fis16 e8"},
		{"never across a bar line", "4@10", "c@30", "|@20", "?4 | c?"},
	} {
		var got []string
		for _, m := range pair([2][]mark{marksAt(c.durations), marksAt(c.letters)}, marksAt(c.bars)) {
			if got = append(got, m.value()); strings.Contains(m.value(), "?") != (m.confidence() < 0.9) {
				t.Errorf("%s: %s has the confidence %v", c.name, m.value(), m.confidence())
			}
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func rowOf(titles []int, voices ...string) Row {
	row := Row{Titles: titles}
	for _, voice := range voices {
		var signs []edition.Sign
		for i, value := range strings.Fields(voice) {
			signs = append(signs, edition.Sign{Value: value, Place: edition.Place{Box: edition.Box{100 * i, 0, 100*i + 20, 100}}})
		}
		row.Voices = append(row.Voices, signs)
	}
	return row
}

func TestAssemble(t *testing.T) {
	var got []string
	for _, section := range Assemble([]Row{
		rowOf(nil, "c1 | d1 |", "e1 | f1 |"),
		rowOf(nil, "c0 | rep | t3-2 | g1 |", "e0 | rep | t3-2 | h1 |"),
		rowOf([]int{150}, "a1 | c1", "c1 | e1"),
		rowOf(nil, "d1 | t2-2"),
	}) {
		text := strconv.Itoa(section.Voice) + ":"
		for _, token := range section.Tokens {
			text += " " + token.Note.Value
		}
		got = append(got, text)
	}
	want := `1: c1 | d1 | c0 | rep |
2: e1 | f1 | e0 | rep |
1: t3-2 | g1 | a1 |
2: t3-2 | h1 | c1 |
1: c1
2: e1
1: d1 | t2-2`
	if strings.Join(got, "\n") != want {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}
