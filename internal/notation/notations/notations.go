// Package notations lists the notations. A new one needs a line here and no switch elsewhere.
package notations

import (
	"fmt"

	"variorum/internal/notation"
	"variorum/internal/notation/gongche"
	"variorum/internal/notation/jianzipu"
	"variorum/internal/notation/lulupu"
	"variorum/internal/notation/organ"
	"variorum/internal/notation/staff"
	"variorum/internal/notation/suzipu"
	"variorum/internal/suggest"
)

// All returns every notation.
func All() []notation.Notation {
	return []notation.Notation{
		suzipu.Notation{},
		lulupu.Notation{},
		jianzipu.Notation{},
		gongche.Notation{},
		organ.Notation{},
		staff.Notation{},
	}
}

// Named returns the notation with a name. The error for an unknown one suggests the likely one.
func Named(name string) (notation.Notation, error) {
	var names []string
	for _, n := range All() {
		if n.Name() == name {
			return n, nil
		}
		names = append(names, n.Name())
	}
	return nil, fmt.Errorf("unknown notation %q; %s", name, suggest.Remedy(name, names))
}

// Spell gives the one spelling of a sign in the named notation. Every notation has
// [notation.Illegible].
func Spell(name, typed string) (string, error) {
	n, err := Named(name)
	if err != nil || typed == notation.Illegible {
		return typed, err
	}
	return n.Spell(typed)
}
