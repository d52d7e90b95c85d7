package stemma

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Resamplings is how many trees the bootstrap grows.
const Resamplings = 1000

// pattern is one way of parting the witnesses, and the number of places that do so.
type pattern struct {
	differing [][2]int
	places    int
}

// patterns returns those in which two readings are each shared, in an order of their own so that
// the order of places and works does not matter. The other places cannot tell one tree from another,
// but would seem to wherever a witness is unknown. They only lengthen the witnesses' own branches.
func (t *Table) patterns() (patterns []pattern, own []float64) {
	var all [][]int
	own = make([]float64, len(t.Witnesses))
	for _, place := range t.Places {
		states := place.states()
		counts, shared := tally(states)
		if shared > 1 {
			all = append(all, states)
			continue
		}
		for w, state := range states {
			if state != 0 && counts[state] == 1 {
				own[w] += float64(1+shared) / 2 // where none agree, two share each difference
			}
		}
	}
	for w := range own {
		own[w] /= float64(t.compared[w][w])
	}
	slices.SortFunc(all, slices.Compare)
	for p, states := range all {
		if p == 0 || !slices.Equal(states, all[p-1]) {
			var differing [][2]int
			for a, x := range states {
				for b, y := range states[:a] {
					if x != y && x != 0 && y != 0 {
						differing = append(differing, [2]int{a, b})
					}
				}
			}
			patterns = append(patterns, pattern{differing: differing})
		}
		patterns[len(patterns)-1].places++
	}
	return patterns, own
}

// distances gives each pair's differences as a share of the places that both have. weigh says
// how often a pattern with so many places counts.
func (t *Table) distances(patterns []pattern, weigh func(places int) int) [][]float64 {
	distance := square[float64](len(t.Witnesses))
	for _, p := range patterns {
		weight := float64(weigh(p.places))
		for _, pair := range p.differing {
			distance[pair[0]][pair[1]] += weight
		}
	}
	for a := range distance {
		for b := range a {
			distance[a][b] /= float64(t.compared[a][b])
			distance[b][a] = distance[a][b]
		}
	}
	return distance
}

// bootstrap counts how many resamplings have each branch. Drawing places with replacement takes
// each a Poisson number of times, so the many where all agree need not be drawn. A branch without
// length does not count, and ties are broken by lot: neither may pass for support.
func (t *Table) bootstrap(patterns []pattern) map[side]int {
	random := rand.New(rand.NewPCG(1, 1))
	counts := map[side]int{}
	for range Resamplings {
		distance := t.distances(patterns, func(places int) int { return poisson(random, places) })
		for s, length := range joinNeighbours(distance, random.Perm(len(distance))) {
			if length > rounding {
				counts[s]++
			}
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
