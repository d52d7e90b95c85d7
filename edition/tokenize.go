package edition

import (
	"strings"
	"unicode"
)

// Tokenize cuts running text into tokens: one for each Chinese character, and one for each word
// in a script that has spaces. Punctuation and spaces cling to their neighbour.
func Tokenize(text string) []Token {
	var tokens []Token
	var opening string
	inWord := false
	for _, r := range text {
		var last *Token
		if len(tokens) > 0 {
			last = &tokens[len(tokens)-1]
		}
		switch {
		case isPunctuation(r) && (last == nil || opening != "" || unicode.In(r, unicode.Ps, unicode.Pi)):
			opening, inWord = opening+string(r), false
		case isPunctuation(r):
			last.After, inWord = last.After+string(r), false
		case last != nil && opening == "" && last.After == "" && (unicode.IsMark(r) || inWord && !isSyllabic(r)):
			last.Text.Value += string(r)
		default:
			tokens = append(tokens, Token{Text: &Sign{Kind: Text, Value: string(r)}, Before: opening})
			opening, inWord = "", !isSyllabic(r)
		}
	}
	if len(tokens) > 0 {
		tokens[len(tokens)-1].After += opening
	}
	return tokens
}

// Syllable makes one token of text, however many characters it has, with the punctuation at
// its ends set apart. Text that is nothing but punctuation stays whole.
func Syllable(text string) Token {
	rest := strings.TrimLeftFunc(text, isPunctuation)
	core := strings.TrimRightFunc(rest, isPunctuation)
	if core == "" {
		return Token{Text: &Sign{Kind: Text, Value: text}}
	}
	return Token{Text: &Sign{Kind: Text, Value: core}, Before: text[:len(text)-len(rest)], After: rest[len(core):]}
}

func isPunctuation(r rune) bool { return unicode.IsPunct(r) || unicode.IsSpace(r) }

// isSyllabic also covers □ and ○, which stand for one lost character each.
func isSyllabic(r rune) bool {
	return r >= 0x2e80 && !unicode.Is(unicode.Latin, r) || r == '□' || r == '○'
}
