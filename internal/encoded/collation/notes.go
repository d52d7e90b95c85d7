package collation

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"variorum/internal/encoded/score"
)

// What it costs to pair two notes that differ, or to leave one alone.
const (
	pitchCost      = 1.0
	accidentalCost = 0.5
	valueCost      = 0.9
	restCost       = 1.15
	aloneCost      = 1.1
	shiftCost      = 0.08
)

// heads is the notes and rests of one instrument in one measure of one text.
type heads []score.Place

// sameValue takes a rest that fills its measure for a measure rest.
func sameValue(a, b *score.Event) bool {
	if a.Sort == score.MeasureRest || b.Sort == score.MeasureRest {
		return a.Sort == b.Sort || a.Length == b.Length
	}
	numA, baseA := a.Ratio()
	numB, baseB := b.Ratio()
	slashed := a.Grace != b.Grace && a.Grace != "unknown" && b.Grace != "unknown"
	return a.Value == b.Value && numA == numB && baseA == baseB && a.Tremolo == b.Tremolo && (a.Grace == "") == (b.Grace == "") && !slashed
}

func silent(e *score.Event) bool { return e.Sort != score.Sound }

func headCost(a, b score.Place) float64 {
	cost := when(!sameValue(a.Event.For(a.Note), b.Event.For(b.Note)), valueCost) + when(a.Event.Onset != b.Event.Onset, shiftCost) + when(a.Layer != b.Layer, 0.001)
	cost += when((a.Event.Grace == "") != (b.Event.Grace == ""), 0.6)
	apart := a.Staff != b.Staff && a.Staff+a.Note.Cross != b.Staff+b.Note.Cross
	switch steps := math.Abs(float64(a.Note.Diatonic() - b.Note.Diatonic())); {
	case silent(a.Event) != silent(b.Event):
		return cost + restCost + when(apart, 9)
	case silent(a.Event):
		return cost + when(apart, 9)
	case a.Note.Pitch == b.Note.Pitch:
		return cost + when(a.Staff != b.Staff, 0.02)
	case steps == 0 || a.Note.MIDI() == b.Note.MIDI():
		return cost + accidentalCost + when(apart, 1)
	default:
		return cost + pitchCost + 0.005*steps + when(apart, 9)
	}
}

// match pairs two texts' heads. It aligns the trees: layers, then events, then the notes of
// chords. That fails where the texts share the notes differently among their voices, so it also
// pairs by time alone, and keeps whichever leaves less to explain.
func match(a, b heads) []pair {
	if slices.EqualFunc(a, b, func(x, y score.Place) bool { return headCost(x, y) == 0 }) {
		pairs := make([]pair, len(a))
		for i := range pairs {
			pairs[i] = pair{i, i}
		}
		return pairs
	}
	cost := func(pairs []pair) float64 {
		sum := aloneCost * float64(len(a)+len(b)-2*len(pairs))
		for _, p := range pairs {
			sum += headCost(a[p.a], b[p.b])
		}
		return sum
	}
	byTree, byTime := matchByTime(a, b, matchLayers(a, b)), matchByTime(a, b, nil)
	if cost(byTime) < cost(byTree)-1e-6 {
		return byTime
	}
	return byTree
}

// span is the heads of one event, by their indexes.
type span struct{ from, to int }

// layers cuts heads into layers of events.
func (h heads) layers() [][]span {
	var layers [][]span
	for i, head := range h {
		if i == 0 || head.Staff != h[i-1].Staff || head.Layer != h[i-1].Layer {
			layers = append(layers, nil)
		}
		if layer := &layers[len(layers)-1]; i == 0 || head.Event != h[i-1].Event {
			*layer = append(*layer, span{i, i + len(head.Event.Notes)})
		}
	}
	return layers
}

func matchLayers(a, b heads) []pair {
	layersA, layersB := a.layers(), b.layers()
	chords := func(x, y span) (pairs []pair, cost float64) {
		pairs = pairUp(x.to-x.from, y.to-y.from, math.Inf(1), func(i, j int) float64 { return headCost(a[x.from+i], b[y.from+j]) })
		for i := range pairs {
			pairs[i] = pair{x.from + pairs[i].a, y.from + pairs[i].b}
			cost += headCost(a[pairs[i].a], b[pairs[i].b])
		}
		heads := max(x.to-x.from, y.to-y.from)
		return pairs, (cost + aloneCost*float64(heads-len(pairs))) / float64(heads)
	}
	events := func(x, y []span) ([]pair, float64) {
		const reach = 24
		return sequence{n: len(x), m: len(y), extend: aloneCost, cost: func(i, j int) float64 {
			_, cost := chords(x[i], y[j])
			return cost
		}}.align(reach)
	}
	aligned := map[pair][]pair{}
	var pairs []pair
	for _, layers := range pairUp(len(layersA), len(layersB), 0, func(i, j int) float64 {
		x, y := layersA[i], layersB[j]
		if a[x[0].from].Staff != b[y[0].from].Staff {
			return 0
		}
		var cost float64
		aligned[pair{i, j}], cost = events(x, y)
		return cost/float64(len(x)+len(y)) - aloneCost
	}) {
		for _, p := range aligned[layers] {
			if p.a >= 0 && p.b >= 0 {
				notes, _ := chords(layersA[layers.a][p.a], layersB[layers.b][p.b])
				pairs = append(pairs, notes...)
			}
		}
	}
	return pairs
}

// matchByTime adds to some pairs those that the remaining heads make at each moment.
func matchByTime(a, b heads, pairs []pair) []pair {
	taken := make([]bool, len(a)+len(b))
	for _, p := range pairs {
		taken[p.a], taken[len(a)+p.b] = true, true
	}
	var order []score.Time
	left, right := map[score.Time][]int{}, map[score.Time][]int{}
	for i, head := range a {
		if onset := head.Event.Onset; !taken[i] {
			if left[onset] == nil {
				order = append(order, onset)
			}
			left[onset] = append(left[onset], i)
		}
	}
	for j, head := range b {
		if !taken[len(a)+j] {
			right[head.Event.Onset] = append(right[head.Event.Onset], j)
		}
	}
	for _, onset := range order {
		x, y := left[onset], right[onset]
		const most = 512 // more can only be a run of grace notes, which the layers have dealt with
		for _, p := range pairUp(min(len(x), most), min(len(y), most), 2*aloneCost, func(i, j int) float64 { return headCost(a[x[i]], b[y[j]]) }) {
			pairs = append(pairs, pair{x[p.a], y[p.b]})
		}
	}
	return pairs
}

// unit is one note or rest across the witnesses. A cell's Note is nil where a witness lacks it.
type unit struct {
	id    string
	cells []score.Place
	// first is the cell of the first witness that has it, the reference before the others.
	first score.Place
	chord *chord
}

// chord is one event across the witnesses: the units that any of them joins on a stem.
type chord struct {
	units []*unit
	// events has, for each witness, the events that hold those units.
	events [][]*score.Event
}

// unite aligns an instrument's measure in every witness: each with the reference, and what that
// leaves over with each of the others.
func (c *collator) unite(measure int, staves []int) []*chord {
	var units []*unit
	all, unitOf := make([]heads, len(c.Texts)), make([][]*unit, len(c.Texts))
	for i, w := range c.order {
		for _, staff := range staves {
			all[w] = slices.AppendSeq(all[w], c.Texts[w].NotesOf(measure, staff))
		}
		unitOf[w] = make([]*unit, len(all[w]))
		for _, other := range c.order[:i] {
			if !slices.Contains(unitOf[w], nil) {
				break
			}
			for _, p := range match(all[other], all[w]) {
				if u := unitOf[other][p.a]; unitOf[w][p.b] == nil && u.cells[w].Note == nil {
					unitOf[w][p.b], u.cells[w] = u, all[w][p.b]
				}
			}
		}
		for h, head := range all[w] {
			if unitOf[w][h] == nil {
				unitOf[w][h] = &unit{cells: make([]score.Place, len(c.Texts)), first: head}
				unitOf[w][h].cells[w], units = head, append(units, unitOf[w][h])
			}
		}
	}
	for _, u := range units {
		u.chord = &chord{units: []*unit{u}}
	}
	for w, own := range all {
		for h := 1; h < len(own); h++ {
			if kept, merged := unitOf[w][h-1].chord, unitOf[w][h].chord; own[h].Event == own[h-1].Event && kept != merged {
				kept.units = append(kept.units, merged.units...)
				for _, u := range merged.units {
					u.chord = kept
				}
			}
		}
	}
	var chords []*chord
	for _, u := range units {
		if u.chord.events == nil {
			chords = append(chords, u.chord.gather(len(c.Texts), u))
		}
	}
	slices.SortStableFunc(chords, func(a, b *chord) int {
		earlyA, lateA := a.onsets()
		earlyB, lateB := b.onsets()
		return cmp.Or(cmp.Compare(earlyA, earlyB), cmp.Compare(lateA, lateB), cmp.Compare(min(a.first().Event.Length, 1), min(b.first().Event.Length, 1)))
	})
	c.name(measure, chords)
	return chords
}

// gather lists the chord's events, and puts the unit given first.
func (ch *chord) gather(witnesses int, first *unit) *chord {
	at := slices.Index(ch.units, first)
	ch.units[0], ch.units[at] = ch.units[at], ch.units[0]
	ch.events = make([][]*score.Event, witnesses)
	for _, u := range ch.units {
		for w, cell := range u.cells {
			if cell.Note != nil && !slices.Contains(ch.events[w], cell.Event) {
				ch.events[w] = append(ch.events[w], cell.Event)
			}
		}
	}
	return ch
}

func (ch *chord) first() score.Place { return ch.units[0].first }

func (ch *chord) onsets() (earliest, latest score.Time) {
	earliest = score.Longest
	for _, events := range ch.events {
		for _, e := range events {
			earliest, latest = min(earliest, e.Onset), max(latest, e.Onset)
		}
	}
	return earliest, latest
}

// name gives each unit an id such as m12-s1-b3-F4, in every text. It holds as long as the note
// keeps its place and its step in the reference.
func (c *collator) name(measure int, chords []*chord) {
	text := c.textWith(measure)
	beats := map[score.Time]string{}
	for _, ch := range chords {
		for _, u := range ch.units {
			onset, pitch := u.first.Event.Onset, "r"
			if beats[onset] == "" {
				beats[onset] = beatID(text.Beat(measure, onset))
			}
			if n := u.first.Note; n.Step != "" {
				pitch = n.Step + strconv.Itoa(n.Octave)
			}
			u.id = c.ids.claim("m" + text.Measures[measure].Label + "-s" + strconv.Itoa(u.first.Staff+1) + "-b" + beats[onset] + "-" + pitch)
			c.units[u.id] = u
			for w, cell := range u.cells {
				if cell.Note != nil {
					c.renamed[w][cell.Note.ID], cell.Note.ID = u.id, u.id
				}
			}
		}
	}
}

func beatID(beat float64) string { return strconv.FormatFloat(math.Round(100*beat)/100, 'f', -1, 64) }

// identifiers counts how often each id has been asked for.
type identifiers map[string]int

func (taken identifiers) claim(id string) string {
	if taken[id]++; taken[id] > 1 {
		return id + "-" + strconv.Itoa(taken[id])
	}
	return id
}
