// Package gongche is the notation of Kunqu opera: a character for each degree of the scale, with
// marks beside it for the beats.
package gongche

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"variorum/edition"
)

// Name is the notation's name in files and flags.
const Name = "gongche"

// Notation is gongche.
type Notation struct{}

// Name implements [notation.Notation].
func (Notation) Name() string { return Name }

// Spell implements [notation.Notation].
func (Notation) Spell(typed string) (string, error) {
	text := latin.ReplaceAllStringFunc(strings.TrimSpace(typed), func(name string) string {
		bare := strings.TrimLeft(name, "(（")
		return name[:len(name)-len(bare)] + pinyin[strings.ToLower(bare)]
	})
	signs, problem := scanSigns([]rune(text))
	if problem != nil || len(signs) != 1 {
		return "", fmt.Errorf("%q is not a gongche sign; write one of %s, then + or - for another octave, then the digits of its beat marks, such as 工-36",
			typed, pitchList)
	}
	return signs[0].String(), nil
}

// Compare implements [notation.Notation]. Beat marks, ornaments and breaths are secondary.
func (Notation) Compare(a, b string) edition.Variant {
	first, _ := Parse(a)
	second, _ := Parse(b)
	if (first.Pitch == 0) == (second.Pitch == 0) && first.Step() == second.Step() {
		return edition.SecondaryVariant
	}
	return edition.PitchVariant
}

var (
	latin  = regexp.MustCompile(`^[(（]?(?i:shang|gong|che|chi|fan|liu|he|si|yi|wu)`)
	pinyin = map[string]string{"he": "合", "si": "四", "shang": "上", "che": "尺", "chi": "尺", "gong": "工", "fan": "凡", "liu": "六", "wu": "五", "yi": "乙"}
)

// spelled writes a token as a typist would, for messages.
func spelled(token *edition.Token) string {
	return cmp.Or(token.Value(edition.TextLayer), "…") + "{" + token.Value(edition.MusicLayer) + "}"
}
