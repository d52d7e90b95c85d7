// Package staff reads single-voice staves: it straightens each, has the network name the symbols
// on it and their traits, and spells them as signs.
package staff

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"variorum/recognizer/internal/ink"
	"variorum/recognizer/internal/network"
)

// The network sees so many pixels to a space and spaces of height, and speaks every stride pixels.
const inputSpace, inputSpaces, stride = 8, 12, 4

// smoothing is the probability that training spread over all of a trait's values, and that is no doubt.
const smoothing = 0.004

// traitNames are those that a model must have. Each of its labels is one of them, a colon and a value.
var traitNames = strings.Fields("kind position duration dots accidental fermata tie tied clef key hundreds tens units beat")

// The kinds that are no sign: nothing, and heads that sound together.
const blank, chord = "blank", "chord"

// Reader reads staves. It is safe for concurrent use.
type Reader struct {
	model *network.Model
	// columns lists the labels of each trait.
	columns map[string][]int
}

// NewReader checks that a model has the labels that a staff is read by.
func NewReader(model *network.Model) (*Reader, error) {
	r := &Reader{model, map[string][]int{}}
	for i, label := range model.Labels {
		trait, value, _ := strings.Cut(label, ":")
		if !spellable(trait, value) {
			return nil, fmt.Errorf("its label %q is none of staff notation", label)
		}
		r.columns[trait] = append(r.columns[trait], i)
	}
	if model.Labels[0] != "kind:"+blank || slices.ContainsFunc(traitNames, func(name string) bool { return len(r.columns[name]) < 2 }) {
		return nil, fmt.Errorf("its labels must start with kind:blank, and give values of %s", strings.Join(traitNames, ", "))
	}
	return r, nil
}

// option is a value that a trait may have, and its probability.
type option struct {
	value  string
	chance float64
}

// symbol is something that the network saw.
type symbol struct {
	// traits holds the options for each, the likeliest first.
	traits map[string][]option
	// presence is the probability that anything is there.
	presence float64
	// x is its anchor and edges are its left, top, right and bottom, in staff spaces.
	x     float64
	edges [4]float64
}

func (s symbol) best(trait string) string { return s.traits[trait][0].value }

func (s symbol) chance(trait, value string) float64 {
	if i := slices.IndexFunc(s.traits[trait], func(o option) bool { return o.value == value }); i >= 0 {
		return s.traits[trait][i].chance
	}
	return 0
}

// Staff is a staff that the network has looked at.
type Staff struct {
	strip   *Strip
	symbols []symbol
}

// Look finds the symbols on a staff. The page is from [ink.Darkness].
func (r *Reader) Look(page *ink.Plane, course Course) (*Staff, error) {
	strip := Straighten(page, course, inputSpace, inputSpaces)
	outputs, err := r.model.Run(strip.Pix, 1, 1, int64(strip.Height), int64(strip.Width))
	if err != nil {
		return nil, err
	}
	count, labels := strip.Width/stride, len(r.model.Labels)
	if len(outputs[0]) != count*labels || len(outputs[1]) != count*4 {
		return nil, errors.New("its outputs must have a frame for every four columns")
	}
	frames, boxes := slices.Collect(slices.Chunk(outputs[0], labels)), slices.Collect(slices.Chunk(outputs[1], 4))
	for i, score := range outputs[0] {
		outputs[0][i] = float32(math.Exp(float64(score)))
	}
	staff := &Staff{strip: strip}
	for _, run := range r.runs(frames) {
		staff.symbols = append(staff.symbols, r.symbol(frames, boxes, run[0], run[1]))
	}
	return staff, nil
}

// runs returns the frames of each symbol, from its first to after its last. This is CTC's best
// path, but a symbol whose probability is spread over neighbouring frames is not lost.
func (r *Reader) runs(frames [][]float32) (runs [][2]int) {
	something := func(t int) float32 {
		if t < 0 || t >= len(frames) {
			return 0
		}
		return 1 - frames[t][0]
	}
	kind := func(t int) int {
		return slices.MaxFunc(r.columns["kind"][1:], func(a, b int) int { return cmp.Compare(frames[t][a], frames[t][b]) })
	}
	// A head that is a note in one frame and a grace note in the next is still one head.
	alike := func(t int) bool { return kind(t) == kind(t-1) || frames[t][kind(t-1)]+frames[t-1][kind(t)] > 0.1 }
	for t := range frames {
		before, here, after := something(t-1), something(t), something(t+1)
		switch {
		case here > 0.5 && before > 0.5 && alike(t):
			runs[len(runs)-1][1]++
		case here > 0.5:
			runs = append(runs, [2]int{t, t + 1})
		case here > before && here >= after && before+here+after > 0.55:
			runs = append(runs, [2]int{t, t + 1})
		}
	}
	return runs
}

// symbol averages what the frames of a run say.
func (r *Reader) symbol(frames, boxes [][]float32, from, to int) symbol {
	s := symbol{traits: map[string][]option{}}
	chances, total := make([]float64, len(r.model.Labels)), 0.0
	for t := from; t < to; t++ {
		weight, x := float64(1-frames[t][0]), (float64(t)+0.5)*stride/inputSpace
		total, s.x = total+weight, s.x+weight*x
		for i, chance := range frames[t] {
			chances[i] += weight * float64(chance)
		}
		for i, edge := range boxes[t] {
			s.edges[i] += weight * (float64(edge) + x*float64(1-i%2))
		}
	}
	s.x /= total
	for i := range s.edges {
		s.edges[i] /= total
	}
	for t := max(from-1, 0); t < min(to+1, len(frames)); t++ {
		s.presence = min(s.presence+float64(1-frames[t][0]), 1)
	}
	chances[0] = 0
	for trait, columns := range r.columns {
		sum := 0.0
		for _, i := range columns {
			chances[i] = max(chances[i]-smoothing/float64(len(columns)), chances[i]/10)
			sum += chances[i]
		}
		for _, i := range columns {
			s.traits[trait] = append(s.traits[trait], option{r.model.Labels[i][len(trait)+1:], chances[i] / sum})
		}
		slices.SortStableFunc(s.traits[trait], func(a, b option) int { return cmp.Compare(b.chance, a.chance) })
	}
	return s
}

// Polyphonic reports whether the staff has chords or several voices: the network is sure of one
// place where heads sound together, or inclines to several.
func (s *Staff) Polyphonic() bool {
	const sure, several = 0.9, 1.5
	sum := 0.0
	for _, symbol := range s.symbols {
		chance := symbol.presence * symbol.chance("kind", chord)
		if chance > 0.3 {
			sum += chance
		}
		if chance > sure || sum > several {
			return true
		}
	}
	return false
}
