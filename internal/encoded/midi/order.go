package midi

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"variorum/internal/encoded/score"
)

var (
	daCapo   = regexp.MustCompile(`(?i)^(?:d\. ?c\b|da capo)`)
	dalSegno = regexp.MustCompile(`(?i)^(?:d\. ?s\b|dal segno)`)
	segno    = regexp.MustCompile(`^𝄋$`)
	fine     = regexp.MustCompile(`(?i)^fine\W*$`)
	coda     = regexp.MustCompile(`(?i)\bcoda\b|𝄌`)
)

func says(m *score.Measure, words *regexp.Regexp) bool {
	return slices.ContainsFunc(m.Controls, func(c score.Control) bool { return words.MatchString(c.Text) })
}

// order returns the measures as they are played: with repeats and endings, and after a da capo or
// dal segno once more without repeats, as far as Fine.
func order(s *score.Score) []int {
	var present, played []int
	for m := range s.Measures {
		if s.Measures[m].Movement != "" {
			played, present = append(played, movement(s, present)...), nil
		}
		if !s.Measures[m].Absent {
			present = append(present, m)
		}
	}
	return append(played, movement(s, present)...)
}

func movement(s *score.Score, measures []int) (played []int) {
	at := func(i int) *score.Measure { return &s.Measures[measures[i]] }
	serves := func(i, pass int) bool { return slices.Contains(strings.Split(at(i).Ending, ","), strconv.Itoa(pass)) }
	// later reports whether an ending follows the one at i, in the same group, that is for a pass or, with 0, for any.
	later := func(i, pass int) bool {
		for j := i; j < len(measures) && at(j).Ending != "" && (j == i || at(j).Left != "rptstart"); j++ {
			if pass == 0 && at(j).Ending != at(i).Ending || serves(j, pass) {
				return true
			}
		}
		return false
	}
	const mostPasses = 16
	start, pass, returned := 0, 1, false
	for i := 0; i < len(measures); i++ {
		m := at(i)
		if m.Left == "rptstart" && i != start {
			start, pass = i, 1
		}
		if m.Ending != "" && (returned || !serves(i, pass)) && (later(i, 0) || pass > 1 && m.Ending == "1") {
			continue
		}
		played = append(played, measures[i])
		switch {
		case returned && says(m, fine):
			return played
		case returned:
		case m.Right == "rptend" && pass < mostPasses && (pass == 1 && (m.Ending == "" || serves(i, 1)) || m.Ending != "" && later(i, pass+1)):
			i, pass = start-1, pass+1
		case says(m, daCapo):
			i, returned = -1, true
		case says(m, dalSegno):
			if sign := slices.IndexFunc(measures[:i+1], func(index int) bool { return says(&s.Measures[index], segno) }); sign >= 0 {
				i, returned = sign-1, true
			}
		case m.Right == "rptend" || m.Ending != "" && (i+1 == len(measures) || at(i+1).Ending != m.Ending):
			start, pass = i+1, 1
		}
	}
	return played
}
