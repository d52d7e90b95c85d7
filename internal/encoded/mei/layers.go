package mei

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/score"
)

// key is what two events must share to be written once.
func key(e *score.Event) string {
	num, base := e.Ratio()
	b := fmt.Appendf(nil, "%d %v %v %s %d:%d %d %v", e.Sort, e.Value, e.Counted, e.Grace, num, base, e.Tremolo, e.Articulations)
	if e.Sort == score.MeasureRest {
		return "measure rest"
	}
	for _, n := range e.Notes {
		b = fmt.Appendf(b, "|%v %v %t %d %s %t %t %t %d", n.Pitch, n.Value, n.Apart, n.Shift, n.Accidental, n.Editorial, n.Tie, n.Tied, n.Cross)
	}
	for _, s := range e.Syllables {
		b = fmt.Appendf(b, "|%q", s.Text)
	}
	return string(b)
}

func seen(layer score.Layer) score.Layer {
	return slices.DeleteFunc(slices.Clone(layer), func(e score.Event) bool { return e.Sort == score.Space })
}

// layerKey passes over how the gaps in a layer are spelled.
func layerKey(layer score.Layer) string {
	var b strings.Builder
	for _, e := range seen(layer) {
		fmt.Fprintf(&b, "%d %s\n", e.Onset, key(&e))
	}
	return b.String()
}

// place is a staff's measure as it is being written.
type place struct {
	*writer
	measure, staff int
	// clefs are still to be written into the first layer.
	clefs []score.ClefChange
}

func (p place) concerns(layers ...score.Layer) func(*collation.Entry) bool {
	return func(entry *collation.Entry) bool {
		if !entry.InNotes {
			return false
		}
		for _, e := range slices.Concat(layers...) {
			if slices.ContainsFunc(e.Notes, func(n score.Note) bool { return slices.Contains(entry.Notes, n.ID) }) {
				return true
			}
		}
		return false
	}
}

func (w *writer) staff(parent *element, texts []int, m, s int) {
	lemma := &w.texts[texts[0]].Measures[m].Staves[s]
	p := place{writer: w, measure: m, staff: s, clefs: lemma.Clefs}
	if slices.ContainsFunc(texts, func(t int) bool { return w.states[t].clefs[s] != lemma.Clef }) {
		p.clefs = append([]score.ClefChange{{Clef: lemma.Clef}}, p.clefs...)
	}
	for _, t := range texts {
		if w.states[t].clefs[s] = lemma.Clef; len(lemma.Clefs) > 0 {
			w.states[t].clefs[s] = lemma.Clefs[len(lemma.Clefs)-1].Clef
		}
	}
	layersOf := func(t int) []score.Layer { return w.texts[t].Measures[m].Staves[s].Layers }
	var all []score.Layer
	for _, t := range texts {
		all = append(all, layersOf(t)...)
	}
	w.vary(parent, split(texts, func(t int) string { return strconv.Itoa(len(layersOf(t))) }), m, p.concerns(all...), func(parent *element, texts []int) {
		if len(layersOf(texts[0])) == 0 {
			own, layer := p, add(parent, "layer", "n", "1")
			own.writeClefs(layer, score.Longest)
			add(layer, "mSpace")
		}
		paired := map[int][]score.Layer{}
		for _, t := range texts {
			paired[t] = inOrderOf(layersOf(texts[0]), layersOf(t))
		}
		for l := range layersOf(texts[0]) {
			own, layers := p, map[int]score.Layer{}
			if l > 0 {
				own.clefs = nil
			}
			for _, t := range texts {
				layers[t] = paired[t][l]
			}
			own.layer(add(parent, "layer", "n", strconv.Itoa(l+1)), texts, layers)
		}
	})
}

// inOrderOf puts layers in the order of those that they share most notes with, since their numbers mean nothing.
func inOrderOf(model, layers []score.Layer) []score.Layer {
	layers = slices.Clone(layers)
	shared := func(a, b score.Layer) int {
		if layerKey(a) == layerKey(b) {
			return score.MostEvents * score.MostHeads
		}
		ids := map[string]int{}
		count := 0
		for _, e := range slices.Concat(a, b) {
			for _, n := range e.Notes {
				count += ids[n.ID]
				ids[n.ID]++
			}
		}
		return count
	}
	for i := range layers {
		for j := i + 1; j < len(layers); j++ {
			if shared(model[i], layers[j])+shared(model[j], layers[i]) > shared(model[i], layers[i])+shared(model[j], layers[j]) {
				layers[i], layers[j] = layers[j], layers[i]
			}
		}
	}
	return layers
}

// slot is one event of the lemma's layer, and how to write what the texts have there.
type slot struct {
	event *score.Event
	write func(parent *element)
}

// layer writes what the texts share once. If they have as many events, each that differs gets an
// app; otherwise one app holds all from the first difference to the last.
func (p *place) layer(parent *element, texts []int, layers map[int]score.Layer) {
	lemma := layers[texts[0]]
	if len(split(texts, func(t int) string { return layerKey(layers[t]) })) == 1 {
		p.shared(parent, texts, layers)
		p.writeClefs(parent, score.Longest)
		return
	}
	shortest := len(lemma)
	for t, layer := range layers {
		for len(layer) > 0 && layer[len(layer)-1].Sort == score.Space {
			layer = layer[:len(layer)-1]
		}
		layers[t], shortest = layer, min(shortest, len(layer))
	}
	lemma = layers[texts[0]]
	cut := func(from, fromEnd int) map[int]score.Layer {
		parts := map[int]score.Layer{}
		for t, layer := range layers {
			parts[t] = layer[from : len(layer)-fromEnd]
		}
		return parts
	}
	if len(split(texts, func(t int) string { return shape(layers[t]) })) == 1 {
		p.eventByEvent(parent, texts, layers)
		p.writeClefs(parent, score.Longest)
		return
	}
	agree := func(at func(score.Layer) int) bool {
		return len(split(texts, func(t int) string { return key(&layers[t][at(layers[t])]) })) == 1
	}
	splitsTuplet := func(at func(score.Layer) int) bool {
		return slices.ContainsFunc(texts, func(t int) bool {
			layer, i := layers[t], at(layers[t])
			return i > 0 && i < len(layer) && len(layer[i].Tuplets) > 0 && len(layer[i-1].Tuplets) > 0 && layer[i].Tuplets[0] == layer[i-1].Tuplets[0]
		})
	}
	before, after := 0, 0
	for before < shortest && agree(func(score.Layer) int { return before }) {
		before++
	}
	for splitsTuplet(func(score.Layer) int { return before }) {
		before--
	}
	for before+after < shortest && agree(func(l score.Layer) int { return len(l) - after - 1 }) {
		after++
	}
	for splitsTuplet(func(l score.Layer) int { return len(l) - after }) {
		after--
	}
	head, middle, tail := map[int]score.Layer{}, cut(before, after), map[int]score.Layer{}
	var all []score.Layer
	for _, t := range texts {
		head[t], tail[t], all = layers[t][:before], layers[t][len(layers[t])-after:], append(all, middle[t])
	}
	p.eventByEvent(parent, texts, head)
	clefs := p.clefs
	p.vary(parent, split(texts, func(t int) string { return layerKey(middle[t]) + ends(middle[t]) }), p.measure, p.concerns(all...), func(parent *element, texts []int) {
		p.clefs = clefs
		p.shared(parent, texts, middle)
		until := score.Longest
		if after > 0 {
			until = lemma[len(lemma)-after].Onset
		}
		p.writeClefs(parent, until)
	})
	p.eventByEvent(parent, texts, tail)
	p.writeClefs(parent, score.Longest)
}

func ends(layer score.Layer) string {
	if len(layer) == 0 {
		return ""
	}
	return strconv.FormatInt(int64(layer[len(layer)-1].Onset+layer[len(layer)-1].Length), 10)
}

// shape is what layers must share for their events to be set against each other one by one.
func shape(layer score.Layer) string {
	var b strings.Builder
	for i := range layer {
		num, base := layer[i].Ratio()
		fmt.Fprintf(&b, "%d:%d ", num, base)
	}
	return b.String()
}

// shared writes layers that differ in their spaces at most.
func (p *place) shared(parent *element, texts []int, layers map[int]score.Layer) {
	lemma, others := layers[texts[0]], map[int]score.Layer{}
	for _, t := range texts {
		others[t] = seen(layers[t])
	}
	var slots []slot
	count := 0
	for i := range lemma {
		events := map[int]*score.Event{texts[0]: &lemma[i]}
		if lemma[i].Sort != score.Space {
			for _, t := range texts {
				events[t] = &others[t][count]
			}
			count++
		}
		slots = append(slots, slot{&lemma[i], func(parent *element) { p.event(parent, texts, events) }})
	}
	p.nest(parent, slots, 0, false)
}

func (p *place) eventByEvent(parent *element, texts []int, layers map[int]score.Layer) {
	var slots []slot
	for i := range layers[texts[0]] {
		events, all := map[int]*score.Event{}, score.Layer{}
		for _, t := range texts {
			events[t], all = &layers[t][i], append(all, layers[t][i])
		}
		slots = append(slots, slot{events[texts[0]], func(parent *element) {
			p.vary(parent, split(texts, func(t int) string { return key(events[t]) }), p.measure, p.concerns(all), func(parent *element, texts []int) {
				p.event(parent, texts, events)
			})
		}})
	}
	p.nest(parent, slots, 0, false)
}

// nest puts slots into their tuplets and beams. A beam that crosses the edge of a tuplet without
// holding all of it is broken there.
func (p *place) nest(parent *element, slots []slot, depth int, beamed bool) {
	tupletEnd := func(from int) int {
		to := from + 1
		for own := slots[from].event.Tuplets; depth < len(own) && to < len(slots); to++ {
			if other := slots[to].event.Tuplets; depth >= len(other) || other[depth] != own[depth] {
				break
			}
		}
		return to
	}
	for i := 0; i < len(slots); {
		first, unitEnd := slots[i].event, tupletEnd(i)
		beamEnd := i
		for !beamed && first.Beam != 0 && beamEnd < len(slots) {
			next := tupletEnd(beamEnd)
			if slots[beamEnd].event.Beam != first.Beam || slots[next-1].event.Beam != first.Beam {
				break
			}
			beamEnd = next
		}
		switch {
		case beamEnd > unitEnd:
			p.writeClefs(parent, first.Onset)
			p.nest(add(parent, "beam"), slots[i:beamEnd], depth, true)
			i = beamEnd
		case depth < len(first.Tuplets):
			p.writeClefs(parent, first.Onset)
			t, inside := first.Tuplets[depth], slots[i:unitEnd]
			if t.Beams > 0 && len(inside) == 2 && len(p.texts) == 1 && inside[0].event.Sort == score.Sound && inside[1].event.Sort == score.Sound {
				group := add(parent, "fTrem", "beams", nonzero(t.Beams))
				inside[0].write(group)
				inside[1].write(group)
			} else {
				p.nest(add(parent, "tuplet", "num", nonzero(t.Num), "numbase", nonzero(t.Base), "num.visible", given(t.Hidden || t.Beams > 0, "false"),
					"bracket.visible", given(t.Hidden || t.Beams > 0, "false"), "type", given(t.Beams > 0, "tremolo")), inside, depth+1, beamed)
			}
			i = unitEnd
		default:
			p.writeClefs(parent, first.Onset)
			slots[i].write(parent)
			i++
		}
	}
}

func (p *place) writeClefs(parent *element, until score.Time) {
	for ; len(p.clefs) > 0 && p.clefs[0].Onset <= until; p.clefs = p.clefs[1:] {
		setClef(add(parent, "clef"), "", p.clefs[0].Clef)
	}
}

func dur(v score.Value) string {
	if v.Log < 0 {
		return [...]string{"breve", "long", "long"}[-v.Log-1]
	}
	return strconv.Itoa(1 << v.Log)
}

// event writes what some texts share. One that has a space here may be missing from events.
func (p *place) event(parent *element, texts []int, events map[int]*score.Event) {
	e := events[texts[0]]
	name := [...]string{"note", "rest", "mRest", "space"}[e.Sort]
	if len(e.Notes) > 1 {
		name = "chord"
	}
	if e.Tremolo > 0 {
		parent = add(parent, "bTrem", "unitdur", dur(score.Value{Log: min(max(2, e.Value.Log)+e.Tremolo, 11)}))
	}
	element := add(parent, name)
	id := ""
	if name == "chord" {
		id = p.claim(e.Top().ID + "-chord")
		set(element, "xml:id", id)
	}
	for i, n := range e.Notes {
		head, own, cancels := element, p.claim(n.ID), false
		if name == "chord" {
			head = add(element, "note")
		} else {
			id = own
		}
		for _, t := range texts {
			theirs := &events[t].Notes[i]
			p.ids[t][theirs.ID], p.noteIDs[t][theirs.ID], cancels = id, own, cancels || theirs.Implied != 0
		}
		if set(head, "xml:id", own); e.Sort == score.Sound {
			p.pitch(head, &n, cancels)
		}
		if n.Apart && name == "chord" {
			set(head, "dur", dur(n.Value), "dots", strconv.Itoa(n.Value.Dots))
		}
	}
	if e.Sort != score.MeasureRest {
		set(element, "dur", dur(e.Value), "dots", nonzero(e.Value.Dots), "grace", e.Grace)
		if e.Counted != e.Value {
			set(element, "dur.ges", dur(e.Counted), "dots.ges", strconv.Itoa(e.Counted.Dots))
		}
	}
	if e.Sort != score.Sound {
		return
	}
	set(element, "stem.dir", e.Stem, "stem.mod", given(e.Tremolo > 0, strconv.Itoa(e.Tremolo)+"slash"))
	for _, a := range e.Articulations {
		add(element, "artic", "artic", p.articulation(a))
	}
	for _, s := range e.Syllables {
		position := map[[2]bool]string{{false, true}: "i", {true, true}: "m", {true, false}: "t"}[[2]bool{s.Within, s.Hyphen}]
		addText(add(element, "verse", "n", nonzero(s.Verse)), "syl", s.Text, "wordpos", position, "con", given(s.Hyphen, "d"), "con", given(s.Extended && !s.Hyphen, "u"))
	}
}

// articulation gives Verovio the names that it draws.
func (p *place) articulation(name string) string {
	if drawn := map[string]string{"dot": "stacc", "stroke": "stacciss"}[name]; p.engraving && drawn != "" {
		return drawn
	}
	return name
}

func (p *place) pitch(head *element, n *score.Note, cancels bool) {
	set(head, "pname", strings.ToLower(n.Step), "oct", strconv.Itoa(n.Octave-n.Shift), "oct.ges", given(n.Shift != 0, strconv.Itoa(n.Octave)),
		"staff", given(n.Cross != 0 && p.has(p.all(), p.staff+n.Cross), strconv.Itoa(p.staff+n.Cross+1)))
	if !p.engraving {
		set(head, "tie", map[[2]bool]string{{false, true}: "i", {true, true}: "m", {true, false}: "t"}[[2]bool{n.Tied, n.Tie}])
	}
	if written, has := score.Alterations[n.Accidental]; has && written != n.Alter || !has && (n.Alter != 0 || cancels) {
		set(head, "accid.ges", strings.Replace(score.AccidentalFor(n.Alter), "x", "ss", 1))
	}
	if n.Editorial {
		add(head, "accid", "accid", n.Accidental, "func", "edit")
	} else {
		set(head, "accid", n.Accidental)
	}
}
