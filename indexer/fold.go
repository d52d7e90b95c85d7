package indexer

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"variorum/edition"
	"variorum/internal/hanzi"
)

// folded is a text as it is searched: one form for each Chinese character, no capitals, accents
// or punctuation, and a single space between words in scripts that have spaces.
type folded struct {
	runes []rune
	// origins holds, for each rune, the index of the rune in the text that it came from.
	origins []int
}

// firstIdeograph begins the scripts that put no space between words.
const firstIdeograph = 0x2e80

func fold(text string) folded {
	var f folded
	apart := false
	for origin, typed := range []rune(text) {
		for _, r := range norm.NFKD.String(string(typed)) {
			if unicode.IsMark(r) {
				continue
			}
			if unicode.IsPunct(r) || unicode.IsSpace(r) || unicode.IsControl(r) {
				apart = true
				continue
			}
			if n := len(f.runes); apart && n > 0 && f.runes[n-1] < firstIdeograph && r < firstIdeograph {
				f.runes, f.origins = append(f.runes, ' '), append(f.origins, origin)
			}
			f.runes, f.origins, apart = append(f.runes, foldRune(r)), append(f.origins, origin), false
		}
	}
	return f
}

func foldRune(r rune) rune {
	if r < firstIdeograph {
		return unicode.ToLower(r)
	}
	return []rune(hanzi.Fold(string(r)))[0]
}

func (f folded) characters() []string { return strings.Split(string(f.runes), "") }

// forms lists every Chinese character that folding changes, each followed by what it becomes.
func forms() string {
	var pairs strings.Builder
	for r := rune(firstIdeograph); r < 0x33480; r++ {
		if unicode.Is(unicode.Han, r) && norm.NFKD.IsNormalString(string(r)) && foldRune(r) != r {
			pairs.WriteRune(r)
			pairs.WriteRune(foldRune(r))
		}
	}
	return pairs.String()
}

// phrases returns the pairs of characters and the longer words in a text, each once.
func phrases(t *edition.Transcription) []string {
	const shortestWord = 4
	var found []string
	for _, role := range []edition.Role{edition.Title, edition.Preface, edition.Lyrics, edition.Other} {
		for word := range strings.FieldsSeq(string(fold(t.Words(role)).runes)) {
			runes := []rune(word)
			if len(runes) >= shortestWord && slices.Max(runes) < firstIdeograph {
				found = append(found, word)
			}
			for i := 1; i < len(runes); i++ {
				if min(runes[i-1], runes[i]) >= firstIdeograph {
					found = append(found, string(runes[i-1:i+1]))
				}
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}
