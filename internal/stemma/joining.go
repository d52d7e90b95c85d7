package stemma

import "slices"

// side has a byte for each witness: 1 for those on one side of a branch, 0 for the rest.
type side string

func (s side) has(w int) bool { return s[w] == 1 }

// sideOf names a branch by the side that the first witness is not on.
func sideOf(members []byte) side {
	flipped := slices.Clone(members)
	for w := range flipped {
		flipped[w] ^= members[0]
	}
	return side(flipped)
}

func alone(w, of int) []byte {
	members := make([]byte, of)
	members[w] = 1
	return members
}

// rounding is the least difference of distances that is not an accident of arithmetic.
const rounding = 1e-12

// joinNeighbours returns the length of each branch of the neighbour-joining tree of three or more
// witnesses, and uses up the distances. A length may be negative. Of pairs that tie, the first in
// the order is joined.
func joinNeighbours(distance [][]float64, order []int) map[side]float64 {
	lengths := map[side]float64{}
	open := slices.Clone(order)
	members, total := make([][]byte, len(open)), make([]float64, len(open))
	for w := range members {
		members[w] = alone(w, len(open))
	}
	for len(open) > 2 {
		others := float64(len(open) - 2)
		for _, a := range open {
			total[a] = 0
			for _, b := range open {
				total[a] += distance[a][b]
			}
		}
		cost := func(a, b int) float64 { return others*distance[a][b] - total[a] - total[b] }
		a, b := open[0], open[1]
		for i, x := range open {
			for _, y := range open[i+1:] {
				if cost(x, y) < cost(a, b)-rounding {
					a, b = x, y
				}
			}
		}
		between, lean := distance[a][b], (total[a]-total[b])/others
		lengths[sideOf(members[a])], lengths[sideOf(members[b])] = (between+lean)/2, (between-lean)/2

		// From here on, a stands for the two.
		open = slices.DeleteFunc(open, func(w int) bool { return w == b })
		for _, w := range open {
			if w != a {
				distance[a][w] = (distance[a][w] + distance[b][w] - between) / 2
				distance[w][a] = distance[a][w]
			}
		}
		for w, member := range members[b] {
			members[a][w] |= member
		}
	}
	lengths[sideOf(members[open[0]])] = distance[open[0]][open[1]]
	return lengths
}
