package stemma

import (
	"cmp"
	"slices"
)

// Fewest is the number of witnesses that a tree needs. It takes one more to have a group.
const Fewest = 3

// Tree is a hypothesis of how witnesses are related.
type Tree struct {
	// Table has the witnesses of the tree, in the order of their ids.
	*Table
	// Apart are the witnesses that share too little with these to be placed.
	Apart []string
	// Top is the fork next to the first witness. It is where the tree is held, and is no root.
	Top *Node
	// Splits are the branches between forks, the best supported first.
	Splits []*Split
}

// Node is a witness or a fork, with the branch that leads to it.
type Node struct {
	// Witness is empty at a fork, and Split is nil at a witness and at the top.
	Witness string
	Split   *Split
	// Length counts the places at which the two ends of the branch differ.
	Length   int
	Children []*Node
}

// Split is a branch that parts the witnesses into two groups.
type Split struct {
	// Group is the smaller side.
	Group, Rest []string
	// Support is the percentage of resamplings that have the branch, rounded down.
	Support int
	// For are the places where each side has a reading in common and none of the other's.
	// Against are those where two readings each stand on both sides.
	For, Against []Place
}

// Infer returns the tree that needs the fewest changes of those that it tries, without the branches that
// half of the resamplings lack. It is nil if too few witnesses overlap, or if they never differ. The order of
// the witnesses and of the places makes no difference.
func Infer(table *Table) *Tree {
	t := &Tree{Table: Join(table.comparable(), table), Top: &Node{}}
	n := len(t.Witnesses)
	if n < Fewest || len(t.Places) == 0 {
		return nil
	}
	t.Apart = slices.DeleteFunc(slices.Sorted(slices.Values(table.Witnesses)), func(id string) bool { return slices.Contains(t.Witnesses, id) })
	// Only a place where two readings are each shared can tell one tree from another.
	var all, grouping [][]int
	for _, place := range t.Places {
		states := place.states()
		if _, shared := tally(states); shared > 1 {
			grouping = append(grouping, states)
		}
		all = append(all, states)
	}
	var search, measure fitch
	search.patterns, search.weights = patternsOf(grouping)
	measure.patterns, measure.weights = patternsOf(all)
	order := make([]int, n)
	for w := range order {
		order[w] = w
	}
	best := joinNeighbours(t.distances(search.patterns, search.weights), order)
	held := search.improve(best)
	measure.reshape(best)
	var counts map[side]int
	if len(held) > 0 {
		counts = t.bootstrap(search.patterns, search.weights)
	}

	var hang func(parent *Node, node, from int)
	hang = func(parent *Node, node, from int) {
		if node < n {
			parent.Children = append(parent.Children, &Node{Witness: t.Witnesses[node], Length: measure.changes(node, from)})
			return
		}
		if s := best.side(from, node); held[s] && 2*counts[s] > Resamplings {
			branch := &Node{Split: t.split(s, 100*counts[s]/Resamplings), Length: search.changes(node, from)}
			parent.Children = append(parent.Children, branch)
			t.Splits, parent = append(t.Splits, branch.Split), branch
		}
		a, b := best.beyond(node, from)
		hang(parent, a, node)
		hang(parent, b, node)
	}
	hang(t.Top, 0, best[0][0])
	hang(t.Top, best[0][0], 0)
	t.Top.sort()
	slices.SortStableFunc(t.Splits, func(a, b *Split) int { return cmp.Or(b.Support-a.Support, len(b.For)-len(a.For)) })
	return t
}

// sort puts each fork's children in the order of their first witnesses, and returns its own first.
func (n *Node) sort() string {
	if n.Witness != "" {
		return n.Witness
	}
	first := map[*Node]string{}
	for _, child := range n.Children {
		first[child] = child.sort()
	}
	slices.SortFunc(n.Children, func(a, b *Node) int { return cmp.Compare(first[a], first[b]) })
	return first[n.Children[0]]
}

func (t *Tree) split(s side, support int) *Split {
	split := &Split{Support: support}
	for w, id := range t.Witnesses {
		if s.has(w) {
			split.Group = append(split.Group, id)
		} else {
			split.Rest = append(split.Rest, id)
		}
	}
	if len(split.Group) >= len(split.Rest) {
		split.Group, split.Rest = split.Rest, split.Group
	}
	for _, place := range t.Places {
		counts := make([][2]int, len(t.Witnesses)+1) // of each state, on each side
		for w, state := range place.states() {
			counts[state][s[w]]++
		}
		crossing, most := 0, [2]int{}
		for _, count := range counts[1:] {
			most = [2]int{max(most[0], count[0]), max(most[1], count[1])}
			if count[0] > 0 && count[1] > 0 {
				crossing++
			}
		}
		if crossing > 1 {
			split.Against = append(split.Against, place)
		} else if crossing == 0 && min(most[0], most[1]) > 1 {
			split.For = append(split.For, place)
		}
	}
	return split
}

// Alone counts the places where a witness has a reading of its own against others that agree.
func (t *Tree) Alone(witness string) (places int) {
	w := slices.Index(t.Witnesses, witness)
	for _, place := range t.Places {
		states := place.states()
		if counts, shared := tally(states); states[w] != 0 && counts[states[w]] == 1 && shared > 0 {
			places++
		}
	}
	return places
}

// Known counts the places at which a witness's reading was used.
func (t *Tree) Known(witness string) int {
	w := slices.Index(t.Witnesses, witness)
	return t.compared[w][w]
}
