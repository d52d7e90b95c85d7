package melody

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"variorum/edition"
)

// Spellings names the ways to type a melody.
var Spellings = []string{"notes", "cipher", "gongche", "suzipu", "lulupu", "contour", "codestring"}

// Typed is a melody as somebody typed it, in as much detail as its spelling gives.
type Typed struct {
	// Pitches is empty for a contour or a codestring.
	Pitches []edition.Pitch
	// Semitones is empty where the mode would decide, and Steps is empty for a contour.
	Semitones, Steps, Contour string
}

// Len is the number of notes.
func (t Typed) Len() int { return len(t.Contour) + 1 }

// spelling is one way to type a melody.
type spelling struct {
	// sign matches one sign at the start of a word, and later the signs after it, if they differ.
	sign, later *regexp.Regexp
	// read turns the submatches of each sign into a melody.
	read func(signs [][]string) Typed
	// noun and example go into messages.
	noun, example string
}

var (
	separators = regexp.MustCompile(`[\s|、;]+`)
	listed     = regexp.MustCompile(`,\d`)
)

// words cuts a query at spaces, bar lines and the commas of a list. In cipher numbers a comma
// lowers the octave instead, unless there are no spaces and a number follows one.
func words(text, as string) []string {
	text = strings.TrimSpace(strings.ReplaceAll(norm.NFKC.String(text), "’", "'"))
	if as != "cipher" || !separators.MatchString(text) && listed.MatchString(text) {
		text = strings.ReplaceAll(text, ",", " ")
	}
	return strings.Fields(separators.ReplaceAllString(text, " "))
}

// scan returns the signs of a word, or nil if it has anything else.
func (s spelling) scan(word string) [][]string {
	var signs [][]string
	for pattern := s.sign; word != ""; {
		sign := pattern.FindStringSubmatch(word)
		if sign == nil {
			return nil
		}
		signs, word = append(signs, sign), word[len(sign[0]):]
		if s.later != nil {
			pattern = s.later
		}
	}
	return signs
}

// Parse reads a melody in one of [Spellings]. Its errors say what to type.
func Parse(text, as string) (Typed, error) {
	s := spellings[as]
	var signs [][]string
	for _, word := range words(text, as) {
		found := s.scan(word)
		if found == nil && as == "notes" {
			found = s.scan(strings.ToUpper(word))
		}
		if found == nil {
			return Typed{}, fmt.Errorf("%q is not %s; type %s", word, s.noun, s.example)
		}
		signs = append(signs, found...)
	}
	typed := s.read(signs)
	if typed.Len() < MinMotif {
		return Typed{}, fmt.Errorf("a melody needs three notes or more; type %s", s.example)
	}
	return typed, Check(typed.Contour)
}

var (
	// A year is not a tune, if it has a digit that no tune has.
	number = regexp.MustCompile(`^\d*[089]\d*$`)
	// In small letters and unspaced, a contour is more likely a word such as "dur".
	smallWord = regexp.MustCompile(`^[a-z]+$`)
	// These signs are gongche's alone.
	gongcheOnly = regexp.MustCompile(`[乙仩伬仜伍亿𠆩𠆾+-]`)
)

// Guess returns the spelling that a query seems to be in, or "" if it seems to be words. It
// allows for a slip of the finger, so that [Parse] can point it out.
func Guess(text string) string {
	text = strings.TrimSpace(norm.NFKC.String(text))
	if number.MatchString(text) || len(text) > 1 && smallWord.MatchString(text) {
		return ""
	}
	order := []string{"notes", "cipher", "contour", "suzipu", "gongche"}
	if gongcheOnly.MatchString(text) {
		order[3], order[4] = order[4], order[3]
	}
	mistyped := ""
	for _, as := range order {
		signs, good, bad, long := 0, 0, 0, false
		for _, word := range words(text, as) {
			if found := spellings[as].scan(word); found != nil {
				signs, good = signs+len(found), good+1
			} else {
				bad, long = bad+1, long || utf8.RuneCountInString(word) > 3
			}
		}
		// One or two signs such as 五 and 上 are everyday words.
		if bad == 0 && signs > 0 && (signs >= MinMotif || as != "suzipu" && as != "gongche") {
			return as
		}
		if mistyped == "" && bad > 0 && good > bad && !long {
			mistyped = as
		}
	}
	return mistyped
}
