package edition

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Tokenize cuts running text into tokens: one for each Chinese character, and one for each word
// in a script that has spaces. Punctuation and spaces cling to their neighbour.
func Tokenize(text string) []Token {
	var tokens []Token
	// The last token's word starts at word and what follows it at after. Punctuation from opening on awaits the next.
	word, after, opening, inWord := 0, 0, 0, false
	for at, r := range text {
		var last *Token
		if len(tokens) > 0 {
			last = &tokens[len(tokens)-1]
		}
		_, size := utf8.DecodeRuneInString(text[at:])
		switch end := at + size; {
		case isPunctuation(r) && (last == nil || opening < at || unicode.In(r, unicode.Ps, unicode.Pi)):
			inWord = false
		case isPunctuation(r):
			last.After, opening, inWord = text[after:end], end, false
		case last != nil && after == at && (unicode.IsMark(r) || inWord && !isSyllabic(r)):
			last.Text.Value, after, opening = text[word:end], end, end
		default:
			tokens = append(tokens, Token{Text: &Sign{Kind: Text, Value: text[at:end]}, Before: text[opening:at]})
			word, after, opening, inWord = at, end, end, !isSyllabic(r)
		}
	}
	if len(tokens) > 0 {
		tokens[len(tokens)-1].After = text[after:]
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
