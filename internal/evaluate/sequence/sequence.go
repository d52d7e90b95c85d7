// Package sequence compares a reading with the truth, sign by sign and bar by bar.
package sequence

import (
	"slices"
	"strings"
)

// Distance is the fewest insertions, deletions and substitutions that turn a into b.
func Distance(a, b []string) int { return edits(a, b, 1) }

// Shared is the length of the longest run, with gaps, that a and b have in common.
func Shared(a, b []string) int { return (len(a) + len(b) - edits(a, b, 2)) / 2 }

func edits(a, b []string, substitution int) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0]++
		for j := range b {
			if a[i] != b[j] {
				diagonal += substitution
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}

// Bars cuts the lines of a staff at "|", and returns what all of them have in each bar. Bars that
// are empty in every line are left out, since nothing in them can be misread.
func Bars(lines ...[]string) []string {
	var bars []string
	for _, line := range lines {
		for i, bar := range strings.Split(strings.Join(line, " "), "|") {
			if i == len(bars) {
				bars = append(bars, "")
			}
			bars[i] += strings.TrimSpace(bar) + "/"
		}
	}
	return slices.DeleteFunc(bars, func(bar string) bool { return strings.Trim(bar, "/") == "" })
}
