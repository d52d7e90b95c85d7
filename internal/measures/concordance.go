package measures

import (
	"slices"
	"strconv"

	"variorum/edition"
)

// slot is a measure of the work. Witnesses are aligned with the slots, which start as the base's measures.
type slot struct {
	*content
	number int
	// own are the base's zones for it. It has none if the numbers pass over it.
	own []*zone
}

// concord aligns the witnesses of one work.
func concord(runs []run, base int, faults *edition.Faults) edition.Concordance {
	seen := make([][]*content, len(runs))
	for i, r := range runs {
		seen[i] = contents(r.zones)
	}
	slots := numbered(byVote(runs, seen, base), hasUpbeat(seen))
	// Each slot has a row, and before each slot and after the last stand rows for what it lacks.
	type row [][]edition.MeasureZone
	rows, extra := make([]row, len(slots)), make([][]row, len(slots)+1)
	for s := range rows {
		rows[s] = make(row, len(runs))
	}
	var c edition.Concordance
	for w, r := range runs {
		c.Witnesses = append(c.Witnesses, r.witness.ID)
		added := map[int]int{}
		for _, step := range stepsOf(r, seen[w], slots, w == base, faults) {
			report(r, step, slots, faults)
			var zones []edition.MeasureZone
			for _, z := range r.zones[step.b.from:step.b.to] {
				zones = append(zones, z.published(step.a.len() > 1))
			}
			for s := step.a.from; s < step.a.to; s++ {
				rows[s][w] = zones
			}
			if s := step.a.from; step.a.len() == 0 {
				if added[s]++; added[s] > len(extra[s]) {
					extra[s] = append(extra[s], make(row, len(runs)))
				}
				extra[s][added[s]-1][w] = zones
			}
		}
	}
	uses := map[int]int{}
	write := func(number int, r row) {
		if slices.ContainsFunc(r, func(zones []edition.MeasureZone) bool { return len(zones) > 0 }) {
			c.Measures = append(c.Measures, edition.Measure{Number: strconv.Itoa(number) + letters(uses[number]), Zones: r})
			uses[number]++
		}
	}
	for s := range extra {
		for i, r := range extra[s] {
			switch {
			case s == 0:
				write(max(slots[0].number-len(extra[s])+i, min(slots[0].number-1, 0)), r)
			case s == len(slots):
				write(slots[s-1].number+1+i, r)
			default:
				write(slots[s-1].number, r)
			}
		}
		if s < len(slots) {
			write(slots[s].number, rows[s])
		}
	}
	return c
}

// letters counts "", a, b, … z, aa.
func letters(n int) (text string) {
	for ; n > 0; n = (n - 1) / 26 {
		text = string(rune('a'+(n-1)%26)) + text
	}
	return text
}

// byVote returns the base's measures, divided or joined where most witnesses have it so. Thus a bar
// line that was missed in the base shifts no number.
func byVote(runs []run, seen [][]*content, base int) []slot {
	zones := runs[base].zones
	divided, joins := make([][][]*content, len(zones)), make([]int, len(zones))
	for w := range runs {
		if w == base || len(runs) < 3 {
			continue
		}
		for _, step := range align(seen[base], seen[w]) {
			if step.b.len() == 2 {
				divided[step.a.from] = append(divided[step.a.from], seen[w][step.b.from:step.b.to])
			} else if step.a.len() == 2 {
				joins[step.a.from]++
			}
		}
	}
	var slots []slot
	for i := 0; i < len(zones); i++ {
		switch own := zones[i : i+1]; {
		case 2*len(divided[i]) > len(runs) && zones[i].pin == nil:
			slots = append(slots, slot{content: divided[i][0][0], own: own}, slot{content: divided[i][0][1], own: own})
		case 2*joins[i] > len(runs) && zones[i].pin == nil && zones[i+1].pin == nil:
			slots = append(slots, slot{content: joined(seen[base][i], seen[base][i+1]), own: zones[i : i+2]})
			i++
		default:
			slots = append(slots, slot{content: seen[base][i], own: own})
		}
	}
	return slots
}

// hasUpbeat reports whether most witnesses open with a measure far shorter than those after it.
func hasUpbeat(seen [][]*content) bool {
	const following, short = 4, 0.5
	votes := 0
	for _, own := range seen {
		if len(own) > following && len(own[0].heads) > 0 &&
			!slices.ContainsFunc(own[1:following+1], func(c *content) bool { return own[0].width > short*c.width }) {
			votes++
		}
	}
	return 2*votes > len(seen)
}

// numbered counts from 1, or from 0 for an upbeat, and on from each number that the editor gives
// the base. The first of those counts backward too, if it is too low for the measures before it.
func numbered(slots []slot, upbeat bool) (all []slot) {
	const mostSkipped = 500
	next := 1
	if upbeat {
		next = 0
	}
	if i := slices.IndexFunc(slots, func(s slot) bool { return s.own[0].pin != nil }); i >= 0 {
		if start := slots[i].own[0].pin.Number - i; i == 0 || start == 0 {
			next = start
		}
	}
	skipTo := func(number int) {
		for ; next < number && number-next <= mostSkipped; next++ {
			all = append(all, slot{content: newContent(nil, 1), number: next})
		}
		next = number
	}
	for _, s := range slots {
		if pin := s.own[0].pin; pin != nil {
			skipTo(pin.Number)
		}
		s.number = next
		all, next = append(all, s), next+1
		skipTo(s.number + max(s.own[0].rests, 1))
	}
	return all
}

// stepsOf pairs the slots with a witness's measures. Those that the editor has numbered are fixed,
// and the stretches between them are aligned.
func stepsOf(r run, seen []*content, slots []slot, isBase bool, faults *edition.Faults) (path []step) {
	if isBase {
		return ownSteps(slots)
	}
	wanted := make([]*content, len(slots))
	for i, s := range slots {
		wanted[i] = s.content
	}
	a, b := 0, 0
	upTo := func(slot, measure int) {
		for _, s := range align(wanted[a:slot], seen[b:measure]) {
			path = append(path, step{span{a + s.a.from, a + s.a.to}, span{b + s.b.from, b + s.b.to}})
		}
	}
	for m, z := range r.zones {
		if z.pin == nil {
			continue
		}
		at := slices.IndexFunc(slots[a:], func(s slot) bool { return s.number == z.pin.Number })
		if at < 0 {
			faults.Warn(z.pin.Origin, "this line is not applied: from here on the work's measures are %d to %d; correct the number, or number the witness that the edition follows",
				slots[min(a, len(slots)-1)].number, slots[len(slots)-1].number)
			continue
		}
		at += a
		upTo(at, m)
		path, a, b = append(path, step{span{at, at + 1}, span{m, m + 1}}), at+1, m+1
	}
	upTo(len(slots), len(seen))
	return path
}

func ownSteps(slots []slot) (path []step) {
	next := 0
	for i, s := range slots {
		if i > 0 && len(s.own) > 0 && slices.Equal(s.own, slots[i-1].own) {
			path[len(path)-1].a.to++
			continue
		}
		path, next = append(path, step{span{i, i + 1}, span{next, next + len(s.own)}}), next+len(s.own)
	}
	return path
}

// report tells the editor where a witness's bar lines are not the others'. That is more often a
// fault of the recognizer than a variant.
func report(r run, s step, slots []slot, faults *edition.Faults) {
	file := edition.MeasuresFile(r.witness.ID)
	switch {
	case s.a.len() == 2:
		z := r.zones[s.b.from]
		faults.Warn(pageFile(r.witness, z), "the measure at %s holds what other witnesses have as %d and %d; if a bar line was missed, add a point on it and the word split to %s, and if not, the line `%[1]s %[2]d`",
			z.point(), slots[s.a.from].number, slots[s.a.from+1].number, file)
	case s.b.len() == 2:
		z := r.zones[s.b.from+1]
		_, y := z.Box.Centre()
		faults.Warn(pageFile(r.witness, z), "a bar line divides measure %d, as it does not in other witnesses; if it is false, add the line `%s@%d,%d join` to %s, and if not, `%s %[1]d`",
			slots[s.a.from].number, z.Page, z.Box[0]+1, y, file, r.zones[s.b.from].point())
	}
}
