// Package jianzipu is qin tablature. A sign is spelled as its parts in reading order: left
// finger, position, right-hand stroke, string. 大9挑7 is "thumb at hui 9, push string 7".
package jianzipu

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"variorum/edition"
	"variorum/internal/hanzi"
)

// The parts of signs, by what they do.
var (
	fingers = []string{"大", "食", "中", "名", "跪"}
	// strokes set a string sounding; 罨 does so with the left hand.
	strokes = []string{"挑", "打", "勾", "抹", "剔", "歷", "擘", "托", "摘", "涓", "撮", "罨"}
	slides  = []string{"引上", "引下", "上", "下"}
	// lifts pluck the open string as the left finger leaves it.
	lifts  = []string{"帶起", "抓起"}
	others = []string{"散", "外", "泛起", "泛止", "吟", "猱", "對按", "從頭再作", "曲終"}
	words  = slices.Concat(fingers, strokes, slides, lifts, others)
)

var (
	// A number is a string or a hui; 8-9 lies between two hui.
	number  = regexp.MustCompile(`^(1[0-3]|[1-9])(-(1[0-3]|[1-9]))?`)
	numeral = strings.NewReplacer("十一", "11", "十二", "12", "十三", "13", "十", "10", "一", "1", "二", "2", "三", "3",
		"四", "4", "五", "5", "六", "6", "七", "7", "八", "8", "九", "9")
)

// Parts cuts a sign into its words and numbers.
func Parts(sign string) ([]string, error) {
	rest := hanzi.Fold(numeral.Replace(width.Fold.String(sign)))
	var parts []string
	for rest != "" {
		part := number.FindString(rest)
		length := len(part)
		for _, word := range words {
			if folded := hanzi.Fold(word); part == "" && strings.HasPrefix(rest, folded) {
				part, length = word, len(folded)
			}
		}
		if part == "" {
			return nil, fmt.Errorf("%q is not a jianzipu sign, from %q on; write finger, hui, stroke and string, such as 大9挑7 or 散勾3, from these parts: %s",
				sign, rest, strings.Join(words, " "))
		}
		parts, rest = append(parts, part), strings.TrimPrefix(rest[length:], ".")
	}
	return parts, nil
}

// Join spells parts as a sign, with a dot between two numbers.
func Join(parts []string) string {
	var b strings.Builder
	for i, part := range parts {
		if i > 0 && isNumber(part) && isNumber(parts[i-1]) {
			b.WriteByte('.')
		}
		b.WriteString(part)
	}
	return b.String()
}

func isNumber(part string) bool { return part != "" && part[0] >= '1' && part[0] <= '9' }

// numbers returns the one or two numbers in a part.
func numbers(part string) []int {
	var found []int
	for digits := range strings.SplitSeq(part, "-") {
		if n, err := strconv.Atoi(digits); err == nil {
			found = append(found, n)
		}
	}
	return found
}

// Notation is jianzipu.
type Notation struct{}

// Name implements [notation.Notation].
func (Notation) Name() string { return "jianzipu" }

// Spell implements [notation.Notation].
func (Notation) Spell(typed string) (string, error) {
	parts, err := Parts(typed)
	return Join(parts), err
}

// Compare implements [notation.Notation]. Signs that agree on string and position differ in
// fingering alone, which counts as secondary.
func (Notation) Compare(a, b string) edition.Variant {
	x, y := read(a), read(b)
	if x.open == y.open && slices.Equal(x.hui, y.hui) && slices.Equal(x.strings, y.strings) {
		return edition.SecondaryVariant
	}
	return edition.PitchVariant
}
