package mei

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/score"
)

// state is what is in force in a text.
type state struct {
	meter score.Meter
	keys  []int
	clefs []score.Clef
}

func stateAt(m *score.Measure) state {
	s := state{meter: m.Meter}
	for _, staff := range m.Staves {
		s.keys, s.clefs = append(s.keys, staff.Key), append(s.clefs, staff.Clef)
	}
	return s
}

func (w *writer) all() []int {
	all := make([]int, len(w.texts))
	for t := range all {
		all[t] = t
	}
	return all
}

// has reports whether any of the texts has a staff.
func (w *writer) has(texts []int, staff int) bool {
	return slices.ContainsFunc(texts, func(t int) bool { return !w.texts[t].Staves[staff].Absent })
}

func (w *writer) body(music *element) {
	body := add(music, "body")
	for from := w.from; from < w.to; {
		to := from + 1
		for to < w.to && (w.texts[0].Measures[to].Movement == "" || w.engraving) {
			to++
		}
		movement := add(add(body, "mdiv", "label", w.texts[0].Measures[from].Movement), "score")
		w.scoreDef(movement, from)
		w.flow(add(movement, "section"), w.all(), from, to)
		from = to
	}
	for _, m := range w.measures {
		w.marks(m)
	}
}

func (w *writer) scoreDef(parent *element, from int) {
	// A text that lacks the first measure or a staff starts with what another has there.
	var opening state
	for _, text := range slices.Backward(w.texts) {
		if at := slices.IndexFunc(text.Measures[from:], func(m score.Measure) bool { return !m.Absent }); at >= 0 {
			own := stateAt(&text.Measures[from+at])
			for s, def := range text.Staves {
				if def.Absent && opening.keys != nil {
					own.keys[s], own.clefs[s] = opening.keys[s], opening.clefs[s]
				}
			}
			opening = own
		}
	}
	if opening.keys == nil {
		opening = stateAt(&w.texts[0].Measures[from])
	}
	for t := range w.states {
		w.states[t] = state{opening.meter, slices.Clone(opening.keys), slices.Clone(opening.clefs)}
	}
	text := w.texts[0]
	def := add(parent, "scoreDef", "midi.bpm", given(text.Tempo > 0, decimal(text.Tempo)))
	if setMeter(def, opening.meter); from > 0 && w.engraving && text.Measures[from-1].Meter == opening.meter {
		set(def, "meter.visible", given(opening.meter.Count > 0, "false"))
	}
	open, ends := []*element{add(def, "staffGrp")}, []int{len(text.Staves)}
	for s, staff := range text.Staves {
		for len(ends) > 1 && ends[len(ends)-1] < s {
			open, ends = open[:len(open)-1], ends[:len(ends)-1]
		}
		for _, g := range text.Groups {
			present := false
			for member := g.From; member <= g.To; member++ {
				present = present || w.has(w.all(), member)
			}
			if g.From == s && present && g.To <= ends[len(ends)-1] {
				group := add(open[len(open)-1], "staffGrp", "symbol", g.Symbol, "bar.thru", given(g.BarThrough, "true"))
				addText(group, "label", g.Label)
				open, ends = append(open, group), append(ends, g.To)
			}
		}
		if w.has(w.all(), s) {
			e := add(open[len(open)-1], "staffDef", "n", strconv.Itoa(s+1), "lines", strconv.Itoa(staff.Lines), "keysig", keyName(opening.keys[s]),
				"trans.semi", nonzero(staff.Semitones), "trans.diat", given(staff.Semitones != 0, strconv.Itoa(staff.Steps)))
			setClef(e, "clef.", opening.clefs[s])
			addText(e, "label", staff.Label)
		}
	}
}

func decimal(x float64) string {
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 4, 64), "0"), ".")
}

func setMeter(e *element, m score.Meter) {
	set(e, "meter.count", nonzero(m.Count), "meter.unit", nonzero(m.Unit), "meter.sym", m.Symbol)
}

func keyName(key int) string {
	if key < 0 {
		return strconv.Itoa(-key) + "f"
	}
	return strconv.Itoa(key) + given(key > 0, "s")
}

func setClef(e *element, prefix string, c score.Clef) {
	set(e, prefix+"shape", c.Shape, prefix+"line", nonzero(c.Line))
	setOctaves(e, prefix, c.Octaves)
}

func setOctaves(e *element, prefix string, octaves int) {
	if octaves != 0 {
		set(e, prefix+"dis", strconv.Itoa(1+7*max(octaves, -octaves)), prefix+"dis.place", map[bool]string{true: "above", false: "below"}[octaves > 0])
	}
}

func structural(e *collation.Entry) bool { return e.Kind == score.Structure }

// flow writes measures, with those of first and second endings in an ending.
func (w *writer) flow(parent *element, texts []int, from, to int) {
	ending := func(t, m int) string { return w.texts[t].Measures[m].Ending }
	inEnding := func(m int) bool { return slices.ContainsFunc(texts, func(t int) bool { return ending(t, m) != "" }) }
	// named returns the ending that the texts with a measure give it, or false if they disagree.
	named := func(texts []int, m int) (string, bool) {
		present := slices.DeleteFunc(slices.Clone(texts), func(t int) bool { return w.texts[t].Measures[m].Absent })
		if len(present) == 0 {
			return "", true
		}
		return ending(present[0], m), len(split(present, func(t int) string { return ending(t, m) })) == 1
	}
	for m := from; m < to; {
		end, agreed := m, true
		for ; end < to && inEnding(end); end++ {
			_, alike := named(texts, end)
			agreed = agreed && alike
		}
		if end == m {
			w.measure(parent, texts, m)
			m++
			continue
		}
		groups := split(texts, func(t int) string {
			var names []string
			for i := m; i < end && !agreed; i++ {
				names = append(names, ending(t, i))
			}
			return strings.Join(names, "/")
		})
		w.vary(parent, groups, m, structural, func(parent *element, texts []int) {
			within, last := parent, ""
			for i := m; i < end; i++ {
				if name, _ := named(texts, i); name != last && name == "" {
					within, last = parent, ""
				} else if name != last {
					within, last = add(parent, "ending", "n", name), name
				}
				w.measure(within, texts, i)
			}
		})
		m = end
	}
}

// signatures writes the changes of meter and key that texts make at a measure.
func (w *writer) signatures(parent *element, texts []int, m int) {
	type change struct {
		meter *score.Meter
		keys  map[int]int
	}
	changes := map[int]change{}
	for _, t := range texts {
		measure, c := &w.texts[t].Measures[m], change{keys: map[int]int{}}
		if !measure.Absent && measure.Meter != w.states[t].meter {
			c.meter, w.states[t].meter = &measure.Meter, measure.Meter
		}
		for s, staff := range measure.Staves {
			if !measure.Absent && !w.texts[t].Staves[s].Absent && staff.Key != w.states[t].keys[s] {
				c.keys[s], w.states[t].keys[s] = staff.Key, staff.Key
			}
		}
		changes[t] = c
	}
	groups := split(texts, func(t int) string { return fmt.Sprint(changes[t].meter, changes[t].keys) })
	w.vary(parent, groups, m, func(e *collation.Entry) bool { return e.Staff < 0 && !structural(e) }, func(parent *element, texts []int) {
		c := changes[texts[0]]
		if c.meter == nil && len(c.keys) == 0 {
			return
		}
		def := add(parent, "scoreDef")
		if c.meter != nil {
			setMeter(def, *c.meter)
			set(def, "meter.sym", given(c.meter.Count == 0, "open"))
		}
		var group *element
		for s := range w.texts[0].Staves {
			if key, changed := c.keys[s]; changed {
				if group == nil {
					group = add(def, "staffGrp")
				}
				add(group, "staffDef", "n", strconv.Itoa(s+1), "keysig", keyName(key))
			}
		}
	})
}

func (w *writer) measure(parent *element, texts []int, m int) {
	if slices.Contains(w.breaks, m) && m > w.from {
		add(parent, "sb")
	}
	w.signatures(parent, texts, m)
	groups := split(texts, func(t int) string {
		measure := &w.texts[t].Measures[m]
		return fmt.Sprint(measure.Absent, measure.Left, measure.Right == "rptend")
	})
	w.vary(parent, groups, m, structural, func(parent *element, texts []int) {
		measure := &w.texts[texts[0]].Measures[m]
		if measure.Absent {
			return
		}
		zones := ""
		for _, t := range texts {
			zones += w.zones[[2]int{t, m}]
		}
		// A later movement's labels have its number before theirs.
		e := add(parent, "measure", "xml:id", w.claim("m"+measure.Label), "n", measure.Label[strings.Index(measure.Label, ".")+1:],
			"left", measure.Left, "right", measure.Right, "facs", strings.TrimSpace(zones),
			"metcon", given(measure.Meter.Count > 0 && measure.Length() != measure.Meter.Length(), "false"))
		for s := range measure.Staves {
			w.vary(e, split(texts, func(t int) string { return strconv.FormatBool(w.texts[t].Staves[s].Absent) }), m, structural, func(parent *element, texts []int) {
				if w.has(texts, s) {
					w.staff(add(parent, "staff", "n", strconv.Itoa(s+1)), texts, m, s)
				}
			})
		}
		w.measures = append(w.measures, written{e, texts, m})
	})
}
