// Package suggest finds the word that someone probably meant.
package suggest

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Closest returns the first of the known words that are nearest to typed, or "" if none is near.
func Closest(typed string, known []string) string {
	typed = strings.ToLower(typed)
	best, least := "", utf8.RuneCountInString(typed)/3+2
	for _, word := range known {
		distance := levenshtein.ComputeDistance(typed, strings.ToLower(word))
		if distance < least && distance < max(utf8.RuneCountInString(typed), utf8.RuneCountInString(word)) {
			best, least = word, distance
		}
	}
	return best
}

// Remedy ends a message about an unknown word: with the likely one, or else with the choices.
func Remedy(typed string, known []string) string {
	const longestList = 20
	if word := Closest(typed, known); word != "" {
		return fmt.Sprintf("did you mean %q?", word)
	}
	if len(known) == 0 {
		return "there are none yet"
	}
	if len(known) > longestList {
		known = append(known[:longestList:longestList], "…")
	}
	return "use one of " + strings.Join(known, ", ")
}
