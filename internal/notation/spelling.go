package notation

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"variorum/internal/hanzi"
	"variorum/internal/suggest"
)

// Find returns the index of the name that was typed, in any form of its characters or as the
// pinyin at the same index. It returns -1 if there is none.
func Find(typed string, names, pinyin []string) int {
	if i := slices.Index(names, typed); i >= 0 {
		return i
	}
	folded, latin := hanzi.Fold(typed), plainPinyin(typed)
	for i, name := range names {
		if hanzi.Fold(name) == folded || plainPinyin(pinyin[i]) == latin {
			return i
		}
	}
	return -1
}

// plainPinyin drops tones, case and separators; ü, v and u become one.
func plainPinyin(typed string) string {
	return strings.Map(func(r rune) rune {
		switch r = unicode.ToLower(r); {
		case r == 'v':
			return 'u'
		case unicode.IsMark(r) || strings.ContainsRune("_- '1234", r):
			return -1
		}
		return r
	}, norm.NFKD.String(typed))
}

// Unknown is the error for a sign that a notation lacks.
func Unknown(typed, notation string, signs []string, example string) error {
	if meant := suggest.Closest(typed, signs); meant != "" {
		return fmt.Errorf("%q is not a %s sign; did you mean %q?", typed, notation, meant)
	}
	return fmt.Errorf("%q is not a %s sign; write %s", typed, notation, example)
}
