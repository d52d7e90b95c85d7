// Package stemma infers how witnesses are related from the places where they differ. The result
// is an unrooted tree: it says who goes with whom, and not who was copied from whom.
package stemma

import (
	"slices"

	"variorum/edition"
)

// The readings of a place that some witnesses leave out. No sign is spelled so.
const (
	Absent  = "\x00absent"
	Present = "\x00present"
)

// Place is one unit of variation.
type Place struct {
	// Work is an id, and Href leads from that work's folder to the place.
	Work, Href string
	// Label cites the place for a reader, unless Bar does. Role is that of its passage, if any.
	Label string
	Bar   int
	Role  edition.Role
	// Readings runs parallel to the table's witnesses. Equal strings agree, and "" is unknown.
	Readings []string
}

// Table is the evidence for a tree.
type Table struct {
	// Witnesses are ids.
	Witnesses []string
	// Places are those where the known readings differ.
	Places []Place
	// compared counts, for each pair of witnesses, the places where both are known, differing or not.
	compared [][]int
}

// NewTable returns a table without places.
func NewTable(witnesses []string) *Table {
	return &Table{Witnesses: slices.Clone(witnesses), compared: square[int](len(witnesses))}
}

func square[T any](n int) [][]T {
	rows, cells := make([][]T, n), make([]T, n*n)
	for i := range rows {
		rows[i] = cells[i*n : (i+1)*n]
	}
	return rows
}

// Add counts a place, and keeps a copy of it if its readings differ.
func (t *Table) Add(place Place) {
	for a, x := range place.Readings {
		for b, y := range place.Readings {
			if x != "" && y != "" {
				t.compared[a][b]++
			}
		}
	}
	if differ(place.Readings) {
		place.Readings = slices.Clone(place.Readings)
		t.Places = append(t.Places, place)
	}
}

// Agree counts places at which all the witnesses that are present read alike.
func (t *Table) Agree(places int, present []bool) {
	for a, x := range present {
		for b, y := range present {
			if x && y {
				t.compared[a][b] += places
			}
		}
	}
}

func differ(readings []string) bool {
	first := ""
	for _, reading := range readings {
		if first == "" {
			first = reading
		} else if reading != "" && reading != first {
			return true
		}
	}
	return false
}

// Join gathers what tables say of some witnesses, and leaves the others out.
func Join(witnesses []string, tables ...*Table) *Table {
	joined := NewTable(witnesses)
	for _, t := range tables {
		from := make([]int, len(witnesses))
		for w, id := range witnesses {
			from[w] = slices.Index(t.Witnesses, id)
		}
		for a, x := range from {
			for b, y := range from {
				if x >= 0 && y >= 0 {
					joined.compared[a][b] += t.compared[x][y]
				}
			}
		}
		for _, place := range t.Places {
			readings := make([]string, len(witnesses))
			for w, x := range from {
				if x >= 0 {
					readings[w] = place.Readings[x]
				}
			}
			if place.Readings = readings; differ(readings) {
				joined.Places = append(joined.Places, place)
			}
		}
	}
	return joined
}

// leastOverlap is how many places two witnesses must share for their distance to mean anything.
const leastOverlap = 10

// comparable returns witnesses that all overlap, in the order of their ids. It drops one at a
// time: the one that overlaps with fewest, and of those the shortest.
func (t *Table) comparable() []string {
	kept := slices.Sorted(slices.Values(t.Witnesses))
	for {
		worst, most := -1, []int{0, 0}
		for i, id := range kept {
			a, strangers := slices.Index(t.Witnesses, id), 0
			for b, other := range t.Witnesses {
				if t.compared[a][b] < leastOverlap && slices.Contains(kept, other) {
					strangers++
				}
			}
			if rank := []int{strangers, -t.compared[a][a]}; strangers > 0 && slices.Compare(rank, most) >= 0 {
				worst, most = i, rank
			}
		}
		if worst < 0 {
			return kept
		}
		kept = slices.Delete(kept, worst, worst+1)
	}
}

// states numbers a place's readings from 1 as they first appear. An unknown one is 0.
func (p Place) states() []int {
	states, next := make([]int, len(p.Readings)), 1
	for w, reading := range p.Readings {
		if first := slices.Index(p.Readings, reading); first < w {
			states[w] = states[first]
		} else if reading != "" {
			states[w], next = next, next+1
		}
	}
	return states
}

// tally counts the witnesses of each state, and the states that several witnesses share.
func tally(states []int) (counts []int, shared int) {
	counts = make([]int, len(states)+1)
	for _, state := range states {
		if counts[state]++; state != 0 && counts[state] == 2 {
			shared++
		}
	}
	return counts, shared
}
