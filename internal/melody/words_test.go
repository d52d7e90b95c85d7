package melody

import (
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"variorum/internal/testenv"
)

func randomCode(random *rand.Rand, length int, letters string) string {
	code := make([]byte, length)
	for i := range code {
		code[i] = letters[random.IntN(len(letters))]
	}
	return string(code)
}

func fieldsByID(t *testing.T, file string) map[string][]string {
	data, err := os.ReadFile(testenv.Data(t, file))
	if err != nil {
		t.Fatal(err)
	}
	byID := map[string][]string{}
	for line := range strings.Lines(string(data)) {
		fields := strings.Fields(line)
		byID[fields[0]] = fields[1:]
	}
	return byID
}

func TestAbsentWordsAreFTEMPOs(t *testing.T) {
	codes, compared := fieldsByID(t, "ftempo/codestrings.txt"), 0
	for id, want := range fieldsByID(t, "ftempo/maws.txt") {
		code, ok := codes[id]
		if !ok {
			continue
		}
		compared++
		got := AbsentWords(strings.Join(code, ""))
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Errorf("%s: got %v, want %v", id, got, want)
		}
	}
	if compared < 4916 {
		t.Errorf("only %d pages were compared", compared)
	}
	t.Logf("%d pages", compared)
}

func TestAbsentWordsMeetTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		letters := "aA-Zz"[:1+random.IntN(5)]
		code := randomCode(random, random.IntN(200), letters)
		var want []string
		for n := shortestWord - 1; n < longestWord; n++ {
			for _, prefix := range Grams(code, n) {
				for _, last := range letters {
					if word := prefix + string(last); strings.Contains(code, word[1:]) && !strings.Contains(code, word) {
						want = append(want, word)
					}
				}
			}
		}
		slices.Sort(want)
		if got := slices.Sorted(slices.Values(AbsentWords(code))); !slices.Equal(got, slices.Compact(want)) {
			t.Fatalf("%s: got %v, want %v", code, got, want)
		}
	}
}

// The time for each note stays level as melodies grow.
func BenchmarkAbsentWords(b *testing.B) {
	for _, notes := range []int{200, 2000, 20000} {
		code := randomCode(rand.New(rand.NewPCG(1, 1)), notes, "aaaAAA--bBcC")
		b.Run(strconv.Itoa(notes), func(b *testing.B) {
			for b.Loop() {
				AbsentWords(code)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*notes), "ns/note")
		})
	}
}
