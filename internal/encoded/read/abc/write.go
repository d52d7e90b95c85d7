package abc

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"

	"variorum/internal/encoded/score"
)

func setClef(e *element, prefix string, c score.Clef) *element {
	if c.Octaves != 0 {
		set(e, prefix+"dis", "8", prefix+"dis.place", map[int]string{1: "above", -1: "below"}[c.Octaves])
	}
	return set(e, prefix+"shape", c.Shape, prefix+"line", strconv.Itoa(c.Line))
}

func (s setting) define(def *element) {
	key := strconv.Itoa(max(s.key, -s.key)) + map[int]string{1: "s", -1: "f"}[cmp.Compare(s.key, 0)]
	if set(setClef(def, "clef.", s.clef), "keysig", key, "meter.sym", s.meter.Symbol); s.meter.Count > 0 {
		set(def, "meter.count", strconv.Itoa(s.meter.Count), "meter.unit", strconv.Itoa(s.meter.Unit))
	} else {
		set(def, "meter.sym", "open")
	}
}

var layoutWord = regexp.MustCompile(`[(){}\[\]]|[^\s(){}\[\]|*]+`)

// staves defines the staves as %%score lays them out, and returns the voices on each.
func (t *tune) staves(def *element) (staves [][]*voice) {
	voices := slices.DeleteFunc(slices.Clone(t.voices), func(v *voice) bool { return len(v.bars) == 0 })
	groups, sharing := []*element{add(def, "staffGrp")}, -1
	words := layoutWord.FindAllString(t.layout, 4*score.MostStaves)
	for _, v := range voices {
		words = append(words, ")", v.id) // for those that the layout leaves out
	}
	for _, word := range words {
		i := slices.IndexFunc(voices, func(v *voice) bool { return v.id == word })
		switch {
		case i >= 0 && sharing >= 0 && sharing < len(staves):
			staves[sharing], voices = append(staves[sharing], voices[i]), slices.Delete(slices.Clone(voices), i, i+1)
		case i >= 0:
			add(groups[len(groups)-1], "staffDef", "n", strconv.Itoa(len(staves)+1), "label", voices[i].name)
			staves, voices = append(staves, []*voice{voices[i]}), slices.Delete(slices.Clone(voices), i, i+1)
		case word == "(":
			sharing = len(staves)
		case word == ")":
			sharing = -1
		case word == "{" || word == "[":
			groups = append(groups, add(groups[len(groups)-1], "staffGrp", "symbol", map[string]string{"{": "brace", "[": "bracket"}[word], "bar.thru", strconv.FormatBool(word == "{")))
		case (word == "}" || word == "]") && len(groups) > 1:
			groups = groups[:len(groups)-1]
		}
	}
	return staves
}

func (t *tune) write(into *element) {
	staves := t.staves(add(into, "scoreDef"))
	length := 0
	for _, v := range t.voices {
		length = max(length, len(v.bars))
	}
	section := add(into, "section")
	for m := range length {
		var first *bar
		for s, voices := range staves {
			if m < len(voices[0].bars) {
				first = cmp.Or(first, voices[0].bars[m])
				voices[0].bars[m].define(add(section, "staffDef", "n", strconv.Itoa(s+1)))
			}
		}
		parent := section
		if first = cmp.Or(first, &bar{}); first.ending != "" {
			parent = add(section, "ending", "n", first.ending)
		}
		measure := add(parent, "measure", "left", first.left, "right", first.right)
		if m == 0 && t.tempo != "" {
			measure.AddChild(tempo(t.tempo, t.unit))
		}
		for s, voices := range staves {
			staff := add(measure, "staff", "n", strconv.Itoa(s+1))
			for _, v := range voices {
				if m < len(v.bars) {
					v.bars[m].write(staff, measure)
				}
			}
		}
	}
}

func (b *bar) write(staff, measure *element) {
	for _, events := range b.layers {
		layer := add(staff, "layer")
		short := func(e *event) bool {
			return e.length > 0 && e.length < score.Quarter && e.element.Tag != "rest" && e.element.Tag != "space"
		}
		for len(events) > 0 {
			run, parent := 1, layer
			for run < len(events) && short(events[0]) && short(events[run]) && events[run].beam == events[0].beam {
				run++
			}
			if run > 1 {
				parent = add(layer, "beam")
			}
			for _, e := range events[:run] {
				e.write(parent)
			}
			events = events[run:]
		}
	}
	for _, mark := range b.marks {
		measure.AddChild(mark)
	}
}

// write ties several notes together for a length that no one value has.
func (e *event) write(parent *element) {
	element := e.element
	for left := e.length; ; {
		parent.AddChild(element)
		if left == 0 {
			return
		}
		value, exact := score.ValueOf(left)
		for value.Log = map[bool]int{true: value.Log, false: -1}[exact]; !exact && value.Length() > left && value.Log < score.Shortest; {
			value.Log++
		}
		set(element, "dur", cmp.Or(map[int]string{-1: "breve", -2: "long", -3: "maxima"}[value.Log], strconv.Itoa(1<<max(value.Log, 0))), "dots", strconv.Itoa(value.Dots))
		if left -= value.Length(); left < (score.Value{Log: score.Shortest}).Length() {
			return
		}
		next := element.Copy()
		next.RemoveAttr("xml:id")
		for _, child := range next.ChildElements() {
			if child.Tag != "note" {
				next.RemoveChild(child)
			}
			child.RemoveAttr("accid")
		}
		next.RemoveAttr("accid")
		tie(element, "i")
		tie(next, "t")
		element = next
	}
}
