package indexer

import (
	"slices"

	"variorum/indexer/internal/part"
	"variorum/internal/melody"
)

// motifPasses returns the ranks of a search for a motif.
func motifPasses(motif melody.Typed, exact bool) []pass {
	if motif.Steps == "" {
		return []pass{contourPass(motif.Contour)}
	}
	var passes []pass
	steps := runClues(melody.Run{Code: motif.Steps})
	if motif.Semitones != "" {
		lead := gramClues(semitonesField, melody.Run{Code: motif.Semitones}, gramLength)
		if len(lead) == 0 {
			lead = append(slices.Clone(steps), clue{field: facetsField, term: pitchedFacet})
		}
		passes = append(passes, pass{[][]clue{lead}, func(r *record) []match {
			if len(melody.Occurrences(r.Semitones, motif.Semitones)) == 0 {
				return nil
			}
			return exactMatches(r, motif)
		}})
	}
	passes = append(passes, pass{[][]clue{steps}, func(r *record) []match { return exactMatches(r, motif) }})
	if !exact {
		passes = append(passes, nearPass(motif.Steps))
	}
	return passes
}

// exactMatches returns the passages with the motif's semitones, then the others with its steps.
func exactMatches(r *record, motif melody.Typed) []match {
	same := melody.Occurrences(r.Semitones, motif.Semitones)
	others := slices.DeleteFunc(melody.Occurrences(r.Steps, motif.Steps), func(span melody.Span) bool { return slices.Contains(same, span) })
	kind := diatonicMatch
	if r.Semitones == "" || motif.Semitones == "" {
		kind = exactMatch // as exact as can be known
	}
	return append(matchesAt(exactMatch, same...), matchesAt(kind, others...)...)
}

func nearPass(motif string) pass {
	variants := melody.Variants(motif)
	var leads [][]clue
	for _, variant := range variants {
		leads = append(leads, runClues(variant.Runs()...))
	}
	return pass{leads, func(r *record) []match {
		var matches []match
		for _, near := range melody.Near(r.Steps, variants) {
			matches = append(matches, match{near.Span, string(near.Slip), near.Odd})
		}
		return matches
	}}
}

// contourPass reads every melody in turn for a short contour, which nearly all of them have.
func contourPass(contour string) pass {
	lead := append(gramClues(contourField, melody.Run{Code: contour}, contourLength), clue{field: facetsField, term: melodyFacet})
	return pass{[][]clue{lead}, func(r *record) []match {
		return matchesAt(contourMatch, melody.Occurrences(melody.Contour(r.Steps), contour)...)
	}}
}

// runClues returns the clues to runs of steps. Those too short for an n-gram have no position.
func runClues(runs ...melody.Run) []clue {
	var placed, short []clue
	for _, run := range runs {
		placed = append(placed, gramClues(stepsField, run, gramLength)...)
		if run.Code != "" && len(run.Code) < gramLength {
			short = append(short, clue{field: shortField, term: run.Code})
		}
	}
	return append(placed, short...)
}

// gramClues covers a run with n-grams: end to end where positions join them up, and otherwise
// with all that it has.
func gramClues(field part.Field, run melody.Run, n int) []clue {
	var clues []clue
	grams := melody.Grams(run.Code, n)
	for i, gram := range grams {
		if !field.Positional {
			clues = append(clues, clue{field: field, term: gram})
		} else if i%n == 0 || i == len(grams)-1 {
			clues = append(clues, clue{field, gram, run.Offset + i})
		}
	}
	return clues
}
