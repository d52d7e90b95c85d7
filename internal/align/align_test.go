package align

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"variorum/edition"
)

func token(r *rand.Rand, words int) *edition.Token {
	t := &edition.Token{Note: &edition.Sign{Value: fmt.Sprint(r.IntN(7))}}
	if r.IntN(10) > 0 {
		t.Text = &edition.Sign{Value: string(rune('一' + r.IntN(words)))}
	}
	return t
}

// tradition copies one text several times, with slips.
func tradition(r *rand.Rand, copies, length, words int) [][]*edition.Token {
	var archetype []*edition.Token
	for range length {
		archetype = append(archetype, token(r, words))
	}
	sequences := make([][]*edition.Token, copies)
	for s := range sequences {
		for _, t := range archetype {
			switch r.IntN(40) {
			case 0:
			case 1:
				sequences[s] = append(sequences[s], token(r, words), t)
			case 2:
				sequences[s] = append(sequences[s], token(r, words))
			default:
				sequences[s] = append(sequences[s], t)
			}
		}
	}
	return sequences
}

func checkReadsBack(t *testing.T, sequences [][]*edition.Token, columns [][]int) {
	t.Helper()
	next := make([]int, len(sequences))
	for _, column := range columns {
		if slices.Max(column) == Gap {
			t.Fatal("an empty column")
		}
		for s, i := range column {
			if i != Gap && i != next[s] {
				t.Fatalf("sequence %d has token %d where %d is due", s, i, next[s])
			}
			next[s] = max(next[s], i+1)
		}
	}
	for s := range sequences {
		if next[s] != len(sequences[s]) {
			t.Fatalf("sequence %d lost its end", s)
		}
	}
}

func TestWitnessesReadBackInAnyOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		// Few words make many ties, where order could creep in.
		sequences := tradition(r, 1+r.IntN(7), r.IntN(40), 1+r.IntN(4))
		columns := Tokens(sequences)
		checkReadsBack(t, sequences, columns)
		order := r.Perm(len(sequences))
		shuffled := make([][]*edition.Token, len(sequences))
		for s, to := range order {
			shuffled[to] = sequences[s]
		}
		again := Tokens(shuffled)
		for c, column := range again {
			again[c] = make([]int, len(column))
			for s, to := range order {
				again[c][s] = column[to]
			}
		}
		if !reflect.DeepEqual(columns, again) {
			t.Fatalf("order %v changes the alignment", order)
		}
	}
}

func TestCopiesOfATokenMeetInALongPiece(t *testing.T) {
	sequences := tradition(rand.New(rand.NewPCG(2, 2)), 4, 2000, 3000)
	sequences[1] = sequences[1][700:]
	sequences[2] = slices.Delete(sequences[2], 900, 1400)
	columns := Tokens(sequences)
	checkReadsBack(t, sequences, columns)
	columnOf, apart := map[*edition.Token]int{}, 0
	for c, column := range columns {
		for s, i := range column {
			if i == Gap {
				continue
			}
			if first, seen := columnOf[sequences[s][i]]; seen && first != c {
				apart++
			}
			columnOf[sequences[s][i]] = c
		}
	}
	if apart > 10 {
		t.Errorf("%d copies of a token lie in another column", apart)
	}
}
