package pieces

import "iter"

// shortRun is the most tokens that count as a rubric or a slip, and not as a piece.
const shortRun = 30

// runs yields the bounds of each stretch of items with the same key.
func runs[K comparable](items []item, key func(*item) K) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for from := 0; from < len(items); {
			to := from + 1
			for to < len(items) && key(&items[to]) == key(&items[from]) {
				to++
			}
			if !yield(from, to) {
				return
			}
			from = to
		}
	}
}

// attachLeftovers gives short unclaimed stretches to the piece that they stand with.
func attachLeftovers(items []item) {
	for from, to := range runs(items, func(it *item) string { return it.work }) {
		if items[from].work != "" {
			continue
		}
		var previous, next item
		if from > 0 {
			previous = items[from-1]
			from = joinSection(items, from, to, 1, previous)
		}
		if to < len(items) {
			next = items[to]
			to = joinSection(items, to-1, from-1, -1, next) + 1
		}
		if from >= to {
			continue
		}
		inside := previous.work != "" && previous.work == next.work
		if !inside && (to-from > shortRun || hasNotes(items[from:to]) && to-from > shortRun/3) {
			continue
		}
		work := next.work
		if work == "" || previous.work != "" && closesPiece(items, from) {
			work = previous.work
		}
		for i := from; i < to; i++ {
			items[i].work = work
		}
	}
}

// joinSection labels the items from start toward limit like a neighbour whose section they
// share, unless they are too many to be an addition to it. It returns where it stopped.
func joinSection(items []item, start, limit, step int, neighbour item) int {
	end := start
	for end != limit && items[end].section == neighbour.section {
		end += step
	}
	if (end-start)*step > shortRun && neighbour.token.Note == nil {
		return start
	}
	for i := start; i != end; i += step {
		items[i].work, items[i].role = neighbour.work, neighbour.role
	}
	return end
}
