package stemma

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Resamplings is how many trees the bootstrap grows.
const Resamplings = 1000

// pattern is one way of parting the witnesses.
type pattern struct {
	readings  []stateSet
	differing [][2]int
}

// patternsOf gathers places by how they part the witnesses, in an order of their own so that the
// order of places and works does not matter. It also counts the places of each.
func patternsOf(places [][]int) (patterns []pattern, weights []int) {
	slices.SortFunc(places, slices.Compare)
	for i, states := range places {
		if i > 0 && slices.Equal(states, places[i-1]) {
			weights[len(weights)-1]++
			continue
		}
		var p pattern
		for a, x := range states {
			set := ^stateSet(0)
			if x > 0 && x < 64 {
				set = 1 << x
			}
			p.readings = append(p.readings, set)
			for b, y := range states[:a] {
				if x != y && x != 0 && y != 0 {
					p.differing = append(p.differing, [2]int{a, b})
				}
			}
		}
		patterns, weights = append(patterns, p), append(weights, 1)
	}
	return patterns, weights
}

// bootstrap counts how many resamplings have each branch. Drawing places with replacement takes
// each a Poisson number of times, so the many that group nothing need not be drawn. Ties in the
// starting tree are broken by lot, lest they pass for support.
func (t *Table) bootstrap(patterns []pattern, weights []int) map[side]int {
	random := rand.New(rand.NewPCG(1, 1))
	counts, f := map[side]int{}, fitch{patterns: patterns, weights: make([]int, len(weights))}
	for range Resamplings {
		for p, places := range weights {
			f.weights[p] = poisson(random, places)
		}
		for s := range f.improve(joinNeighbours(t.distances(patterns, f.weights), random.Perm(len(t.Witnesses)))) {
			counts[s]++
		}
	}
	return counts
}

// poisson draws by inversion, a part of the mean at a time so that the exponential cannot vanish.
func poisson(random *rand.Rand, mean int) (count int) {
	const part = 200
	for ; mean > 0; mean -= part {
		rate := float64(min(mean, part))
		chance, left := math.Exp(-rate), random.Float64()
		for k := 1.0; left > chance && chance > 0; k++ {
			left, chance, count = left-chance, chance*rate/k, count+1
		}
	}
	return count
}
