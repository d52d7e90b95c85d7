package organ

import (
	"cmp"
	"math"
	"slices"
)

// prefix is a sequence of labels, with the summed chances of the paths that spell it so far.
type prefix struct {
	// labels has a byte for each label, so that it can key a map.
	labels string
	// blank and held part the paths that end in a blank from those still on the last label.
	blank, held float64
}

func (p prefix) chance() float64 { return p.blank + p.held }

// beamSearch returns up to width sequences that the frames may spell, the likeliest first.
// Label 0 is the blank of connectionist temporal classification.
func beamSearch(chances [][]float64, width int) []prefix {
	beam, logScale := []prefix{{blank: 1}}, 0.0
	index := map[string]int{}
	for _, frame := range chances {
		var next []prefix
		clear(index)
		add := func(labels string, blank, held float64) {
			if i, ok := index[labels]; ok {
				next[i].blank, next[i].held = next[i].blank+blank, next[i].held+held
			} else if blank+held > 0 {
				index[labels], next = len(next), append(next, prefix{labels, blank, held})
			}
		}
		for label, chance := range frame {
			for i := 0; chance > 0 && i < len(beam); i++ {
				switch p, letter := beam[i], string([]byte{byte(label)}); {
				case label == 0:
					add(p.labels, p.chance()*chance, 0)
				case p.labels != "" && p.labels[len(p.labels)-1:] == letter:
					add(p.labels, 0, p.held*chance)
					add(p.labels+letter, 0, p.blank*chance)
				default:
					add(p.labels+letter, 0, p.chance()*chance)
				}
			}
		}
		if len(next) == 0 {
			continue // a model that gives no numbers says nothing of this frame
		}
		slices.SortStableFunc(next, func(a, b prefix) int { return cmp.Compare(b.chance(), a.chance()) })
		beam = next[:min(len(next), width)]
		// A long, unsure line would otherwise fall below the least float.
		best := beam[0].chance()
		logScale += math.Log(best)
		for i := range beam {
			beam[i].blank, beam[i].held = beam[i].blank/best, beam[i].held/best
		}
	}
	for i := range beam {
		beam[i].blank, beam[i].held = beam[i].blank*math.Exp(logScale), beam[i].held*math.Exp(logScale)
	}
	return beam
}
