package score

import (
	"cmp"
	"slices"
	"strings"
)

// Alterations gives the semitones of each accidental that the model knows, by MEI's name.
var Alterations = map[string]int{"n": 0, "s": 1, "f": -1, "x": 2, "ss": 2, "ff": -2, "ns": 1, "nf": -1, "ts": 3, "xs": 3, "sx": 3, "tf": -3}

// AccidentalFor returns MEI's name for the accidental that gives an alteration.
func AccidentalFor(alter int) string {
	return [...]string{"tf", "ff", "f", "n", "s", "x", "ts"}[min(max(alter, -3), 3)+3]
}

// InKey returns what a key signature does to a step.
func InKey(key int, step string) int {
	switch at := strings.Index("FCGDAEB", step); {
	case at < key:
		return 1
	case 6-at < -key:
		return -1
	}
	return 0
}

// Written reports whether the source itself has an accidental before the note.
func (n *Note) Written() bool { return n.Accidental != "" && !n.Editorial }

// Regular reports whether the note has an accidental just if it needs one.
func (n *Note) Regular() bool { return n.Written() == (n.Alter != n.Implied) }

// Imply works out each note's Implied, in the order in which a player meets the notes, and hands
// the note to settle, which may change its alteration or its accidental.
func (s *Score) Imply(settle func(*Note)) {
	type line struct{ staff, height int }
	held := map[line]int{} // by part, since a tie may cross the staves
	for m := range s.Measures {
		var places []Place
		for staff := range s.Measures[m].Staves {
			places = slices.AppendSeq(places, s.NotesOf(m, staff))
		}
		slices.SortStableFunc(places, func(a, b Place) int {
			return cmp.Or(cmp.Compare(a.Event.Onset, b.Event.Onset), cmp.Compare(min(a.Event.Length, 1), min(b.Event.Length, 1)))
		})
		altered := map[line]int{}
		for _, p := range places {
			if p.Event.Sort != Sound {
				continue
			}
			n := p.Note
			on, sounding := line{p.Staff + n.Cross, n.Diatonic() - 7*n.Shift}, line{s.Staves[p.Staff].Part, n.Diatonic()}
			var known bool
			if n.Implied, known = held[sounding]; !known || !n.Tied {
				if n.Implied, known = altered[on]; !known {
					n.Implied = InKey(s.Measures[m].Staves[on.staff].Key, n.Step)
				}
			}
			if settle(n); n.Written() {
				altered[on] = n.Alter
			}
			if n.Tie {
				held[sounding] = n.Alter
			}
		}
	}
}

// Ties pairs the notes that are tied: each note that is held on, with the next of its pitch in its
// instrument that is marked as held. A note whose tie leads nowhere has no entry.
func (s *Score) Ties() map[*Note]Place {
	type line struct{ part, height int }
	ties, open := map[*Note]Place{}, map[line][]Place{}
	order := map[int]int{} // counts the measures that are there
	for m := range s.Measures {
		if s.Measures[m].Absent {
			continue
		}
		order[m] = len(order)
		var places []Place
		for staff := range s.Measures[m].Staves {
			for p := range s.NotesOf(m, staff) {
				if p.Note.Tie || p.Note.Tied {
					places = append(places, p)
				}
			}
		}
		slices.SortStableFunc(places, func(a, b Place) int {
			return cmp.Or(cmp.Compare(a.Event.Onset, b.Event.Onset), cmp.Compare(min(a.Event.Length, 1), min(b.Event.Length, 1)))
		})
		for _, p := range places {
			on := line{s.Staves[p.Staff].Part, p.Note.MIDI()}
			waiting := slices.DeleteFunc(open[on], func(from Place) bool { return order[m]-order[from.Measure] > 1 })
			if p.Note.Tied && len(waiting) > 0 {
				i := max(0, slices.IndexFunc(waiting, func(from Place) bool { return from.Staff == p.Staff && from.Layer == p.Layer }))
				ties[waiting[i].Note] = p
				waiting = slices.Delete(waiting, i, i+1)
			}
			if p.Note.Tie {
				waiting = append(waiting, p)
			}
			open[on] = waiting
		}
	}
	return ties
}
