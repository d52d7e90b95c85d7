package stemma

import "slices"

// rounding is the least difference of distances that is not an accident of arithmetic.
const rounding = 1e-12

// distances gives each pair's weighted differences as a share of the places that both have.
func (t *Table) distances(patterns []pattern, weights []int) [][]float64 {
	distance := square[float64](len(t.Witnesses))
	for p := range patterns {
		for _, pair := range patterns[p].differing {
			distance[pair[0]][pair[1]] += float64(weights[p])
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

// joinNeighbours returns the neighbour-joining tree of three or more witnesses, and uses up the
// distances. Of pairs that tie, the first in the order is joined.
func joinNeighbours(distance [][]float64, order []int) shape {
	open, node := slices.Clone(order), slices.Sorted(slices.Values(order))
	tree, total := make(shape, len(open), 2*len(open)), make([]float64, len(open))
	for len(open) > 2 {
		for _, a := range open {
			total[a] = 0
			for _, b := range open {
				total[a] += distance[a][b]
			}
		}
		cost := func(a, b int) float64 { return float64(len(open)-2)*distance[a][b] - total[a] - total[b] }
		a, b := open[0], open[1]
		for i, x := range open {
			for _, y := range open[i+1:] {
				if cost(x, y) < cost(a, b)-rounding {
					a, b = x, y
				}
			}
		}
		// From here on, a stands for the fork of the two.
		fork := len(tree)
		tree = append(tree, nil)
		tree.link(fork, node[a])
		tree.link(fork, node[b])
		node[a], open = fork, slices.DeleteFunc(open, func(w int) bool { return w == b })
		for _, w := range open {
			if w != a {
				distance[a][w] = (distance[a][w] + distance[b][w] - distance[a][b]) / 2
				distance[w][a] = distance[a][w]
			}
		}
	}
	tree.link(node[open[0]], node[open[1]])
	return tree
}
