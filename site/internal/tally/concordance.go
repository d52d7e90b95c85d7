package tally

import (
	"cmp"
	"maps"
	"slices"

	"variorum/edition"
)

// Sign is one sign of a notation, and everywhere that it occurs.
type Sign struct {
	Notation, Value string
	// Instances are by witness, in the order of the works.
	Instances map[string][]Instance
	Count     int
	// lowest is the lowest MIDI key that the sign sounds as.
	lowest int
}

// Instance is one occurrence of a [Sign].
type Instance struct {
	Work   *edition.Work
	Column *edition.Column
	Token  *edition.Token
}

// Concordance returns the signs of each notation, from the lowest pitch up.
func Concordance(ed *edition.Edition) []*Sign {
	const silent = 1000
	signs := map[[2]string]*Sign{}
	for _, work := range ed.Works {
		if work.Collation == nil {
			continue
		}
		for _, passage := range work.Collation.Passages {
			for c := range passage.Columns {
				for w, token := range passage.Columns[c].Cells {
					if token == nil || token.Note == nil || token.Note.Value == "" {
						continue
					}
					key := [2]string{token.Note.Notation, token.Note.Value}
					if signs[key] == nil {
						signs[key] = &Sign{Notation: key[0], Value: key[1], Instances: map[string][]Instance{}, lowest: silent}
					}
					signs[key].add(work.Collation.Witnesses[w], Instance{work, &passage.Columns[c], token})
				}
			}
		}
	}
	// A compound sign is spelled as its pitch and more, and stands beside that pitch.
	for _, sign := range signs {
		for end := range sign.Value {
			if plain := signs[[2]string{sign.Notation, sign.Value[:end]}]; plain != nil && sign.Value[end] == ':' {
				sign.lowest = plain.lowest
			}
		}
	}
	return slices.SortedFunc(maps.Values(signs), func(a, b *Sign) int {
		return cmp.Or(cmp.Compare(b.Notation, a.Notation), cmp.Compare(a.lowest, b.lowest), cmp.Compare(a.Value, b.Value))
	})
}

func (s *Sign) add(witness string, instance Instance) {
	s.Instances[witness] = append(s.Instances[witness], instance)
	s.Count++
	for _, event := range instance.Token.Events {
		for _, pitch := range event.Pitches {
			s.lowest = min(s.lowest, pitch.MIDI())
		}
	}
}
