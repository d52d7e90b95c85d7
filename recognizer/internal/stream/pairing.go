package stream

import (
	"math"

	"variorum/edition"
)

// alone is the cost of leaving a sign or a syllable unpaired, in characters of misalignment.
const alone = 0.7

// pair sets each sign beside the syllable at its height, keeping both in order. A scribe's
// columns drift apart and the two may lie on different pages, so a few stretches and shifts of
// the signs are tried.
func pair(signs, text []cell) []edition.Token {
	var best []edition.Token
	least := math.Inf(1)
	for _, shift := range []float64{0, -0.3, 0.3, -0.6, 0.6} {
		for _, stretch := range []float64{0, -0.025, 0.025, -0.05, 0.05, -0.08, 0.08} {
			tokens, cost := align(signs, text, func(at float64) float64 { return at*(1+stretch) + shift })
			if cost += math.Abs(shift) + 6*math.Abs(stretch); cost < least {
				best, least = tokens, cost
			}
		}
	}
	return best
}

func align(signs, text []cell, move func(float64) float64) ([]edition.Token, float64) {
	apart := func(i, j int) float64 { return math.Pow(move(signs[i].middle())-text[j].middle(), 2) }
	// cost[i][j] is that of the signs from i on with the syllables from j on.
	cost := make([][]float64, len(signs)+1)
	for i := len(signs); i >= 0; i-- {
		cost[i] = make([]float64, len(text)+1)
		for j := len(text); j >= 0; j-- {
			if i == len(signs) || j == len(text) {
				cost[i][j] = alone * float64(len(signs)-i+len(text)-j)
			} else {
				cost[i][j] = min(cost[i+1][j+1]+apart(i, j), cost[i+1][j]+alone, cost[i][j+1]+alone)
			}
		}
	}
	var tokens []edition.Token
	for i, j := 0, 0; i < len(signs) || j < len(text); {
		both := i < len(signs) && j < len(text)
		switch {
		case both && cost[i+1][j+1]+apart(i, j) <= cost[i][j]+1e-9:
			tokens = append(tokens, edition.Token{Note: signs[i].Sign, Text: text[j].Sign})
			i, j = i+1, j+1
		case j == len(text) || (both && cost[i+1][j] <= cost[i][j+1]+1e-9 && (cost[i+1][j] < cost[i][j+1]-1e-9 || signs[i].top < text[j].top)):
			tokens = append(tokens, edition.Token{Note: signs[i].Sign})
			i++
		default:
			tokens = append(tokens, edition.Token{Text: text[j].Sign})
			j++
		}
	}
	return tokens, cost[0][0]
}
