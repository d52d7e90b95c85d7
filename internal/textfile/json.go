package textfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Narrow turns full-width letters, digits and punctuation into ASCII.
func Narrow(s string) string {
	// This runs several times on each word of an edition, and hardly any has such a character.
	if !strings.ContainsFunc(s, func(r rune) bool { return r >= 0xff00 && r <= 0xffef }) {
		return s
	}
	return width.Fold.String(s)
}

// ReadJSON decodes a file whose punctuation and digits may be in full width. A fault in it is an [Error].
func ReadJSON(path string, into any) error {
	text, err := Read(path)
	if err != nil {
		return err
	}
	return decodeJSON(text, into)
}

func decodeJSON(text string, into any) error {
	var b strings.Builder
	b.Grow(len(text))
	quoted, escaped, depth := false, false, 0
	for at, r := range text {
		if quoted {
			quoted, escaped = escaped || r != '"', !escaped && r == '\\'
			b.WriteRune(r)
			continue
		}
		if r > unicode.MaxASCII && unicode.IsSpace(r) {
			r = ' '
		} else if folded := width.LookupRune(r).Folded(); folded != 0 && folded != '"' {
			r = folded
		}
		switch b.WriteRune(r); r {
		case '"':
			quoted = true
		case ']', '}':
			depth--
		case '[', '{':
			if depth++; depth > MaxNesting {
				return &Error{lineOf(text, at), fmt.Sprintf("this is nested more than %d deep", MaxNesting)}
			}
		}
	}
	text = b.String()
	err := json.Unmarshal([]byte(text), into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return &Error{lineOf(text, int(syntax.Offset)), "this is not valid JSON (" + err.Error() + ")"}
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return &Error{lineOf(text, int(mismatch.Offset)), fmt.Sprintf("a JSON %s cannot stand here", mismatch.Value)}
	}
	return err
}
