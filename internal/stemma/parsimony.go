package stemma

import (
	"iter"
	"slices"
)

// shape is an unrooted tree, as the neighbours of each node. The witnesses come first and have
// one; each fork has three.
type shape [][]int

func (s shape) link(a, b int) { s[a], s[b] = append(s[a], b), append(s[b], a) }

// beyond returns the other two neighbours of a fork.
func (s shape) beyond(fork, from int) (int, int) {
	i := slices.Index(s[fork], from)
	return s[fork][(i+1)%3], s[fork][(i+2)%3]
}

// inner yields the two forks of each branch that has no witness at its end.
func (s shape) inner() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for u := range s {
			for _, v := range s[u] {
				if u < v && len(s[u]) > 1 && !yield(u, v) {
					return
				}
			}
		}
	}
}

// side has a byte for each witness: 1 for those on the far side of a branch from the first, else 0.
type side string

func (s side) has(w int) bool { return s[w] == 1 }

func (s shape) side(u, v int) side {
	members := make([]byte, len(s)/2+1)
	var mark func(node, from int)
	mark = func(node, from int) {
		if node < len(members) {
			members[node] = 1
			return
		}
		a, b := s.beyond(node, from)
		mark(a, node)
		mark(b, node)
	}
	mark(v, u)
	for w := len(members) - 1; w >= 0; w-- {
		members[w] ^= members[0]
	}
	return side(members)
}

// fitch counts the changes that a tree needs. An unknown reading fits any other at no cost, so it
// neither draws its witness to a group nor keeps it away.
type fitch struct {
	shape
	patterns []pattern
	weights  []int
	// views holds what [fitch.view] has worked out for the present shape.
	views [][3][]stateSet
}

// stateSet has a bit for each reading of a place.
type stateSet uint64

// meet returns the readings that a fork over a and b may have, and whether that takes a change.
func meet(a, b stateSet) (stateSet, int) {
	if a&b != 0 {
		return a & b, 0
	}
	return a | b, 1
}

// reshape keeps the memory of the views, which a bootstrap would otherwise take a thousand times.
func (f *fitch) reshape(s shape) {
	if f.shape = s; f.views == nil {
		f.views = make([][3][]stateSet, len(s))
	}
	for node := range f.views {
		for i, view := range f.views[node] {
			f.views[node][i] = view[:0]
		}
	}
}

// view gives, for each pattern, the best readings of a node by all that lies beyond it from a neighbour.
func (f *fitch) view(node, from int) []stateSet {
	view := &f.views[node][slices.Index(f.shape[node], from)]
	if len(*view) > 0 {
		return *view
	}
	if len(f.shape[node]) == 1 {
		for _, p := range f.patterns {
			*view = append(*view, p.readings[node])
		}
		return *view
	}
	a, b := f.beyond(node, from)
	other := f.view(b, node)
	for p, one := range f.view(a, node) {
		set, _ := meet(one, other[p])
		*view = append(*view, set)
	}
	return *view
}

// changes counts the places at which the two sides of a branch have no best reading in common.
func (f *fitch) changes(u, v int) (places int) {
	other := f.view(v, u)
	for p, one := range f.view(u, v) {
		_, change := meet(one, other[p])
		places += change * f.weights[p]
	}
	return places
}

// rival finds the best exchange across an inner branch, of a neighbour of u with one of v. The
// saving is below 0 if the branch is better as it stands.
func (f *fitch) rival(u, v int) (ofU, ofV, saving int) {
	a, b := f.beyond(u, v)
	c, d := f.beyond(v, u)
	cost := func(w, x, y, z []stateSet) (changes int) {
		for p, weight := range f.weights {
			left, first := meet(w[p], x[p])
			right, second := meet(y[p], z[p])
			_, third := meet(left, right)
			changes += weight * (first + second + third)
		}
		return changes
	}
	w, x, y, z := f.view(a, u), f.view(b, u), f.view(c, v), f.view(d, v)
	now, withC, withD := cost(w, x, y, z), cost(w, y, x, z), cost(w, z, y, x)
	if withD < withC {
		return b, d, now - withD
	}
	return b, c, now - withC
}

// improve exchanges neighbours as long as that saves a change. It returns the inner branches that
// are better than both their rivals.
func (f *fitch) improve(start shape) map[side]bool {
	replace := func(node, old, next int) { start[node][slices.Index(start[node], old)] = next }
search:
	for {
		f.reshape(start)
		held := map[side]bool{}
		for u, v := range start.inner() {
			if ofU, ofV, saving := f.rival(u, v); saving < 0 {
				held[start.side(u, v)] = true
			} else if saving > 0 {
				replace(u, ofU, ofV)
				replace(v, ofV, ofU)
				replace(ofU, u, v)
				replace(ofV, v, u)
				continue search
			}
		}
		return held
	}
}
