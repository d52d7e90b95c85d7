package read

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"variorum/internal/encoded/score"
	"variorum/internal/encoded/xmltree"
)

// number reads a whole number, and gives otherwise for anything outside a range.
func number(text string, least, most, otherwise int) int {
	if n, err := strconv.Atoi(text); err == nil && n >= least && n <= most {
		return n
	}
	return otherwise
}

func (r *reader) scoreDef(e *element) {
	r.defaultDur, r.defaultOct = cmp.Or(get(e, "dur.default"), r.defaultDur), cmp.Or(get(e, "oct.default", "octave.default"), r.defaultOct)
	if r.score.Tempo == 0 {
		r.score.Tempo = r.tempoOf(e)
	}
	var groups []*element
	var signatures []*element
	for child := range r.children(e) {
		if child.Tag == "staffGrp" {
			groups = append(groups, child)
		} else {
			signatures = append(signatures, child)
		}
	}
	// Staves must exist before the score's signatures reach them, and their own come after.
	var defs []*element
	for _, group := range groups {
		defs = append(defs, r.staffGrp(group)...)
	}
	for staff := range r.staves {
		r.signatures(e, signatures, staff)
	}
	for _, def := range defs {
		r.staffDef(def)
	}
}

// staffGrp makes the staves of a group, and returns their definitions.
func (r *reader) staffGrp(e *element) []*element {
	from, at := len(r.staves), len(r.score.Groups)
	group := score.Group{From: from, Symbol: get(e, "symbol"), Label: get(e, "label"), BarThrough: get(e, "bar.thru", "barthru") == "true"}
	var defs []*element
	for child := range r.children(e) {
		switch child.Tag {
		case "staffGrp":
			defs = append(defs, r.staffGrp(child)...)
		case "staffDef":
			r.staffIndex(child, get(child, "n"))
			defs = append(defs, child)
		case "grpSym":
			group.Symbol = get(child, "symbol")
		case "label":
			group.Label = r.text(child)
		}
	}
	if !slices.Contains([]string{"brace", "bracket", "bracketsq", "line"}, group.Symbol) {
		group.Symbol = ""
	}
	if group.To = len(r.staves) - 1; group.To >= from && (group.Symbol != "" || group.Label != "" || group.BarThrough) {
		r.score.Groups = slices.Insert(r.score.Groups, at, group)
	}
	return defs
}

// staffIndex returns the place of the staff with an @n, making it if need be.
func (r *reader) staffIndex(e *element, n string) int {
	n = cmp.Or(n, "1")
	if i := slices.Index(r.numbers, n); i >= 0 {
		return i
	}
	if len(r.staves) == score.MostStaves {
		r.fail(e, "a score may have %d staves at most", score.MostStaves)
		return 0
	}
	r.numbers, r.staves = append(r.numbers, n), append(r.staves, staffState{clef: score.Clef{Shape: "G", Line: 2}})
	r.score.Staves = append(r.score.Staves, score.StaffDef{Part: len(r.staves) - 1, Lines: 5})
	return len(r.staves) - 1
}

func (r *reader) staffDef(e *element) {
	staff := r.staffIndex(e, get(e, "n"))
	children := slices.Collect(r.children(e))
	def := &r.score.Staves[staff]
	def.Label = cmp.Or(def.Label, get(e, "label"))
	for _, child := range children {
		if child.Tag == "label" {
			def.Label = cmp.Or(def.Label, r.text(child))
		}
	}
	semitones := number(get(e, "trans.semi"), -48, 48, def.Semitones)
	if len(r.score.Measures) == 0 {
		def.Lines, def.Semitones, def.Steps = number(get(e, "lines"), 1, 9, def.Lines), semitones, number(get(e, "trans.diat"), -28, 28, def.Steps)
	} else if semitones != def.Semitones {
		r.score.Omitted["change of an instrument's transposition"]++
	}
	r.signatures(e, children, staff)
}

// signatures takes the clef, key and meter of a definition, given as attributes or as children.
func (r *reader) signatures(e *element, children []*element, staff int) {
	r.setClef(e, "clef.", staff)
	r.setKey(get(e, "keysig", "key.sig"), staff)
	r.setMeter(e, "meter.")
	for _, child := range children {
		switch child.Tag {
		case "clef":
			r.setClef(child, "", staff)
		case "keySig":
			r.keySig(child, staff)
		case "meterSig":
			r.setMeter(child, "")
		default:
			if staff == 0 || e.Tag == "staffDef" {
				r.omit(child)
			}
		}
	}
}

func (r *reader) setClef(e *element, prefix string, staff int) {
	shape := get(e, prefix+"shape")
	line, known := map[string]int{"G": 2, "GG": 2, "F": 4, "C": 3, "perc": 3}[shape]
	if !known {
		return
	}
	clef := score.Clef{Shape: shape, Line: number(get(e, prefix+"line"), 1, 5, line), Octaves: octaves(get(e, prefix+"dis"), get(e, prefix+"dis.place"))}
	if shape == "GG" {
		clef.Shape, clef.Octaves = "G", -1
	}
	r.staves[staff].clef = clef
}

func octaves(distance, place string) int {
	n := map[string]int{"8": 1, "15": 2, "22": 3}[distance]
	if place == "below" {
		return -n
	}
	return n
}

func (r *reader) keySig(e *element, staff int) {
	sig := get(e, "sig")
	if accidentals := xmltree.All(e, "keyAccid"); len(accidentals) > 0 && (sig == "" || sig == "mixed") {
		steps := map[string]bool{}
		for _, a := range accidentals {
			steps[get(a, "pname")] = true
		}
		sig = strconv.Itoa(len(steps)) + get(accidentals[0], "accid")
	}
	r.setKey(sig, staff)
}

func (r *reader) setKey(sig string, staff int) {
	switch {
	case sig == "0":
		r.staves[staff].key = 0
	case strings.HasSuffix(sig, "s"):
		r.staves[staff].key = number(strings.TrimSuffix(sig, "s"), 0, 7, 0)
	case strings.HasSuffix(sig, "f"):
		r.staves[staff].key = -number(strings.TrimSuffix(sig, "f"), 0, 7, 0)
	case sig != "":
		r.score.Omitted["irregular key signature"]++
	}
}

func (r *reader) setMeter(e *element, prefix string) {
	meter := score.Meter{Unit: number(get(e, prefix+"unit"), 1, 128, 0)}
	for part := range strings.SplitSeq(get(e, prefix+"count"), "+") {
		meter.Count = min(meter.Count+number(strings.TrimSpace(part), 1, 128, 0), 128)
	}
	switch symbol := get(e, prefix+"sym"); symbol {
	case "common", "cut":
		usual := map[string]int{"common": 4, "cut": 2}[symbol]
		meter = score.Meter{Count: cmp.Or(meter.Count, usual), Unit: cmp.Or(meter.Unit, usual), Symbol: symbol}
	case "open":
		r.meter = score.Meter{}
	}
	if meter.Count > 0 {
		meter.Unit = cmp.Or(meter.Unit, r.meter.Unit, 4)
		r.meter = meter
	}
}

// findParts joins the staves of one instrument: two or three under a brace, unless they have
// names of their own.
func (r *reader) findParts() {
	staves := r.score.Staves
	for _, g := range r.score.Groups {
		names := map[string]bool{}
		for _, def := range staves[g.From : g.To+1] {
			if def.Label != "" {
				names[def.Label] = true
			}
		}
		if g.Symbol == "brace" && g.To-g.From < 3 && len(names) < 2 {
			for i := g.From; i <= g.To; i++ {
				staves[i].Part = g.From
			}
		}
	}
}

// tempoOf returns quarter notes a minute, or 0.
func (r *reader) tempoOf(e *element) float64 {
	tempo, err := strconv.ParseFloat(get(e, "midi.bpm", "midi.tempo"), 64)
	if err != nil {
		tempo, _ = strconv.ParseFloat(get(e, "mm"), 64) // 0 if there is none
		if unit, ok := parseValue(get(e, "mm.unit"), get(e, "mm.dots")); ok {
			tempo *= float64(unit.Length()) / float64(score.Quarter)
		}
	}
	if tempo >= 5 && tempo <= 1000 {
		return tempo
	}
	return 0
}
