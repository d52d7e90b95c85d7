package collation

import (
	"cmp"
	"hash/crc32"
	"math"
	"slices"
	"strings"

	"variorum/internal/encoded/score"
)

// sketch is a sorted bag of numbers that stand for the notes of a measure.
type sketch []uint64

func (s sketch) add(staff *score.Staff) sketch {
	const odd = 0x9e3779b97f4a7c15
	for e := range staff.Events() {
		for i := 0; e.Sort == score.Sound && i < len(e.Notes); i++ {
			// One number outlasts a change of value, and the other a shift in time.
			height := uint64(e.Notes[i].Diatonic())
			s = append(s, 2*(uint64(e.Onset)*odd+height), 2*(uint64(e.Length)*odd+height)+1)
		}
	}
	return s
}

// timed returns the numbers that stand for a pitch at a time.
func (s sketch) timed() sketch {
	return slices.DeleteFunc(slices.Clone(s), func(n uint64) bool { return n%2 == 1 })
}

func (s sketch) shared(other sketch) int {
	shared := 0
	for i, j := 0, 0; i < len(s) && j < len(other); {
		switch {
		case s[i] < other[j]:
			i++
		case s[i] > other[j]:
			j++
		default:
			shared, i, j = shared+1, i+1, j+1
		}
	}
	return shared
}

// distance is 0 for the same notes, and 1 for none in common.
func (s sketch) distance(other sketch) float64 {
	if len(s)+len(other) == 0 {
		return 0
	}
	return 1 - 2*float64(s.shared(other))/float64(len(s)+len(other))
}

func sketches(s *score.Score) []sketch {
	all := make([]sketch, len(s.Measures))
	for m := range all {
		for staff := range s.Measures[m].Staves {
			all[m] = all[m].add(&s.Measures[m].Staves[staff])
		}
		slices.Sort(all[m])
	}
	return all
}

// markings sketches all that each measure has beside the steps and values of its notes.
func markings(s *score.Score) []sketch {
	all := make([]sketch, len(s.Measures))
	for m, measure := range s.Measures {
		add := func(onset score.Time, what string) {
			if what != "" {
				all[m] = append(all[m], uint64(onset)+uint64(crc32.ChecksumIEEE([]byte(what))))
			}
		}
		add(0, measure.Left+measure.Right+measure.Ending)
		for _, c := range measure.Controls {
			add(c.Start.Onset, Family(&c)+c.Form+Bare(c.Text))
		}
		for _, staff := range measure.Staves {
			for e := range staff.Events() {
				add(e.Onset, articulations([]*score.Event{e}))
				for _, syllable := range e.Syllables {
					add(e.Onset, Bare(syllable.Text))
				}
				for _, n := range e.Notes {
					if add(e.Onset, n.Accidental); n.Tie {
						add(e.Onset, "tie")
					}
				}
			}
		}
		slices.Sort(all[m])
	}
	return all
}

// grid has a row for each measure or staff of a collation, with its index in each witness or -1.
type grid [][]int

// join adds a witness whose items are paired with the rows.
func (g grid) join(pairs []pair, witness, witnesses int) grid {
	var joined grid
	for _, p := range pairs {
		row := slices.Repeat([]int{-1}, witnesses)
		if p.a >= 0 {
			row = g[p.a]
		}
		row[witness], joined = p.b, append(joined, row)
	}
	return joined
}

// alignMeasures aligns each witness in turn with all those before it.
func alignMeasures(witnesses []Witness) (grid, error) {
	var g grid
	sketched, marked := make([][]sketch, len(witnesses)), make([][]sketch, len(witnesses))
	for w, witness := range witnesses {
		sketched[w], marked[w] = sketches(witness.Score), markings(witness.Score)
		own := witness.Score.Measures
		cost := func(row, m int) float64 {
			least := math.Inf(1)
			for other, at := range g[row][:w] {
				if at >= 0 {
					theirs := &witnesses[other].Score.Measures[at]
					distance, unlike := sketched[other][at].distance(sketched[w][m]), 1.0
					// Among measures that repeat, their words and marks tell which is meant, and then their numbers.
					if distance < 0.5 {
						unlike = marked[other][at].distance(marked[w][m])
					}
					least = min(least, distance+0.2*unlike+when(theirs.Label != own[m].Label, 0.001))
				}
			}
			return least
		}
		s := sequence{n: len(g), m: len(own), cost: cost, open: 0.3, extend: 0.45}
		const narrow, wide = 16, 512
		pairs, _ := s.align(narrow)
		if adrift(pairs, cost) {
			pairs, _ = s.align(wide)
		}
		g = g.join(pairs, w, len(witnesses))
		if err := checkKinship(g, sketched, w); err != nil && !witness.Kin {
			return nil, err
		}
	}
	return g, nil
}

// adrift reports whether an alignment has a run of poor matches or of gaps that a wider search might mend.
func adrift(pairs []pair, cost func(a, b int) float64) bool {
	const long = 8
	run := 0
	for _, p := range pairs {
		if run++; p.a >= 0 && p.b >= 0 && cost(p.a, p.b) < 0.55 {
			run = 0
		} else if run == long {
			return true
		}
	}
	return false
}

// Strangers is the error for a witness that is not the same piece as any before it.
type Strangers struct {
	// Witness and Nearest are indexes, and Share is how much of their notes they have in common.
	Witness, Nearest int
	Share            float64
}

func (*Strangers) Error() string { return "the witnesses are different pieces" }

// leastKinship is the share of the shorter witness's notes that the other must have too.
const leastKinship = 0.5

func checkKinship(g grid, sketched [][]sketch, w int) error {
	nearest := &Strangers{Witness: w}
	for other := range w {
		shared, own, theirs := 0, 0, 0
		both := func(r int) bool { return r >= 0 && r < len(g) && g[r][w] >= 0 && g[r][other] >= 0 }
		for r, row := range g {
			var a, b sketch
			if row[w] >= 0 {
				a = sketched[w][row[w]].timed()
			}
			if row[other] >= 0 {
				b = sketched[other][row[other]].timed()
			}
			// A long piece has some measure like each of a short one's, so a match on its own says nothing.
			if own, theirs = own+len(a), theirs+len(b); both(r-1) || both(r+1) || len(g) < 3 {
				shared += a.shared(b)
			}
		}
		const tooFewToTell = 12
		share := float64(shared) / float64(max(min(own, theirs), 1))
		if share >= leastKinship || max(own, theirs) < tooFewToTell {
			return nil
		} else if share > nearest.Share {
			nearest.Nearest, nearest.Share = other, share
		}
	}
	if w == 0 {
		return nil
	}
	return nearest
}

// alignStaves matches staves by what they play, since scores differ in their order and their names.
func alignStaves(witnesses []Witness, measures grid) grid {
	var g grid
	sketched := make([][]sketch, len(witnesses))
	for w, witness := range witnesses {
		own := witness.Score.Staves
		sketched[w] = make([]sketch, len(own))
		for s := range own {
			for r, row := range measures {
				if row[w] >= 0 {
					for _, n := range (sketch{}).add(&witness.Score.Measures[row[w]].Staves[s]) {
						sketched[w][s] = append(sketched[w][s], n+uint64(r)<<32)
					}
				}
			}
			slices.Sort(sketched[w][s])
		}
		matches := pairUp(len(g), len(own), 1.05, func(row, s int) float64 {
			other := slices.IndexFunc(g[row], func(at int) bool { return at >= 0 })
			theirs := witnesses[other].Score.Staves
			at := g[row][other]
			renamed := own[s].Label == "" || !strings.EqualFold(own[s].Label, theirs[at].Label)
			moved := at != s || len(own) != len(theirs)
			return sketched[other][at].distance(sketched[w][s]) + when(renamed, 0.04) + when(moved, 0.15) + 0.0001*math.Abs(float64(at-s))
		})
		// A staff that is new goes below the one that it follows in its own score.
		pairs := make([]pair, len(g))
		for row := range pairs {
			pairs[row] = pair{row, -1}
		}
		for _, p := range matches {
			pairs[p.a] = p
		}
		for s := range own {
			if !slices.ContainsFunc(pairs, func(p pair) bool { return p.b == s }) {
				after := slices.IndexFunc(pairs, func(p pair) bool { return s > 0 && p.b == s-1 })
				pairs = slices.Insert(pairs, after+1, pair{-1, s})
			}
		}
		g = g.join(pairs, w, len(witnesses))
	}
	return g
}

// rowsOf returns the row of each of a witness's items.
func (g grid) rowsOf(witness int) []int {
	rows := make([]int, len(g))
	for r, row := range g {
		if row[witness] >= 0 {
			rows[row[witness]] = r
		}
	}
	return rows
}

// labels numbers the rows as one witness does. A measure that it lacks is 12a, 12b and so on.
func labels(measures grid, witnesses []Witness, reference int) []string {
	taken := map[string]bool{}
	for _, m := range witnesses[reference].Score.Measures {
		taken[m.Label] = true
	}
	all := make([]string, len(measures))
	last, suffix := "0", 0
	for r, row := range measures {
		if at := row[reference]; at >= 0 {
			all[r] = witnesses[reference].Score.Measures[at].Label
			last, suffix = all[r], 0
			continue
		}
		for all[r] == "" || taken[all[r]] {
			suffix++
			all[r] = last + score.Letters(suffix)
		}
		taken[all[r]] = true
	}
	return all
}

// frame returns the staves and groups that all the texts are to have. The reference's come first.
func frame(witnesses []Witness, staves grid, order []int) ([]score.StaffDef, []score.Group) {
	defs := make([]score.StaffDef, len(staves))
	for r, row := range staves {
		defs[r].Part = r
		for _, w := range slices.Backward(order) {
			if row[w] >= 0 {
				def := witnesses[w].Score.Staves[row[w]]
				// If any witness has two staves as one instrument, notes may move between them.
				if def.Part = min(defs[r].Part, staves.rowsOf(w)[def.Part]); r-def.Part > 2 {
					def.Part = r
				}
				def.Label = cmp.Or(def.Label, defs[r].Label)
				defs[r] = def
			}
		}
		defs[r].Part = defs[defs[r].Part].Part
	}
	rows := staves.rowsOf(order[0])
	var groups []score.Group
	for _, g := range witnesses[order[0]].Score.Groups {
		if g.From, g.To = rows[g.From], rows[g.To]; g.From <= g.To {
			groups = append(groups, g)
		}
	}
	return defs, groups
}

// lay returns a copy of a witness on the collation's measures and staves.
func (c *collator) lay(w int, source *score.Score, labels []string, defs []score.StaffDef, groups []score.Group) *score.Score {
	text := *source
	text.Staves, text.Groups, text.Measures = slices.Clone(defs), groups, make([]score.Measure, len(labels))
	measureRows, staffRows := c.measures.rowsOf(w), c.staves.rowsOf(w)
	for r, row := range c.staves {
		if text.Staves[r].Absent = row[w] < 0; row[w] >= 0 {
			text.Staves[r].Semitones, text.Staves[r].Steps = source.Staves[row[w]].Semitones, source.Staves[row[w]].Steps
		}
	}
	for r, row := range c.measures {
		m := &text.Measures[r]
		if row[w] < 0 {
			*m = score.Measure{Label: labels[r], Absent: true, Staves: make([]score.Staff, len(defs))}
			continue
		}
		own := source.Measures[row[w]]
		*m = own
		m.Label, m.Staves, m.Controls = labels[r], make([]score.Staff, len(defs)), slices.Clone(own.Controls)
		for s, staff := range own.Staves {
			staff = staff.Clone()
			for e := range staff.Events() {
				for i := range e.Notes {
					e.Notes[i].Cross = staffRows[s+e.Notes[i].Cross] - staffRows[s]
				}
			}
			m.Staves[staffRows[s]] = staff
		}
		for i := range m.Controls {
			mark := &m.Controls[i]
			if mark.Staff, mark.Start.Measure = staffRows[mark.Staff], r; mark.Spans {
				mark.End.Measure = measureRows[mark.End.Measure]
			}
		}
	}
	return &text
}
