package likeness

import (
	"cmp"
	"slices"
)

// Match is one of the vectors that were searched, and its cosine with the one sought.
type Match struct {
	Index      int
	Similarity float64
}

// Nearest returns at most limit of the eligible vectors, the most like sought first.
func Nearest(sought Vector, vectors []Vector, limit int, eligible func(index int) bool) []Match {
	var matches []Match
	for i, vector := range vectors {
		if eligible(i) {
			matches = append(matches, Match{i, dot(sought, vector)})
		}
	}
	slices.SortStableFunc(matches, func(a, b Match) int { return cmp.Compare(b.Similarity, a.Similarity) })
	return matches[:min(limit, len(matches))]
}

func dot(a, b Vector) float64 {
	var sum float32
	for i, x := range a {
		sum += x * b[i]
	}
	return float64(sum)
}
