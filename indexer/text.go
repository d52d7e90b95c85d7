package indexer

import (
	"slices"
	"strings"

	"variorum/internal/melody"
)

// longestText is the most characters in a query.
const longestText = 200

// text finds the query as one phrase, in titles and then elsewhere; and then, if it has several
// words, the texts that have them all.
func (s *search) text() error {
	phrase := fold(s.Text)
	if len(phrase.runes) == 0 {
		return refuse("punctuation is not searched; type a character, a word or a phrase")
	}
	if len(phrase.runes) > longestText {
		return refuse("this is too long to search for; type %d characters at most", longestText)
	}
	lead := textClues(phrase)
	inTitle := append(slices.Clone(lead), clue{field: facetsField, term: titleFacet})
	passes := []pass{{[][]clue{inTitle}, locateAll(phrase)}, {[][]clue{lead}, locateAll(phrase)}}
	var words []folded
	for word := range strings.FieldsSeq(s.Text) {
		if f := fold(word); len(f.runes) > 0 {
			words = append(words, f)
		}
	}
	if len(words) > 1 {
		longest := slices.MaxFunc(words, func(a, b folded) int { return len(a.runes) - len(b.runes) })
		passes = append(passes, pass{[][]clue{textClues(longest)}, locateAll(words...)})
	}
	return s.scan(passes)
}

func textClues(phrase folded) []clue {
	var clues []clue
	for i, character := range phrase.characters() {
		clues = append(clues, clue{charsField, character, i})
	}
	return clues
}

// locateAll finds each of some phrases in a text, or nothing if one is not there.
func locateAll(phrases ...folded) func(*record) []match {
	return func(r *record) []match {
		text := fold(r.text())
		var spans []melody.Span
		for _, phrase := range phrases {
			before, n := len(spans), len(phrase.runes)
			for i := 0; i+n <= len(text.runes); i++ {
				if slices.Equal(text.runes[i:i+n], phrase.runes) {
					spans = append(spans, melody.Span{From: text.origins[i], To: text.origins[i+n-1] + 1})
					i += n - 1
				}
			}
			if len(spans) == before {
				return nil
			}
		}
		return matchesAt(textMatch, spans...)
	}
}
