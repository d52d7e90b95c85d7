package edition

import (
	"errors"
	"iter"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// word is one space-separated item of a line. Quoted words are never keywords.
type word struct {
	text   string
	quoted bool
}

// is reports whether w is a keyword or mark, which may be typed in full width or in capitals.
func (w word) is(keyword string) bool { return !w.quoted && strings.EqualFold(narrow(w.text), keyword) }

func (w word) isPlace() bool { return !w.quoted && strings.IndexAny(w.text, "@＠") > 0 }

// narrow turns full-width letters, digits and punctuation into ASCII.
func narrow(s string) string {
	// This runs several times on each word of an edition, and hardly any has such a character.
	if !strings.ContainsFunc(s, func(r rune) bool { return r >= 0xff00 && r <= 0xffef }) {
		return s
	}
	return width.Fold.String(s)
}

// lines yields the words of each line that has any, without comments.
func lines(file, text string, faults *Faults) iter.Seq2[Location, []word] {
	return func(yield func(Location, []word) bool) {
		at := Location{File: file}
		for line := range strings.Lines(text) {
			at.Line++
			words, err := splitWords(line)
			if err != nil {
				faults.Add(at, "%v", err)
			} else if len(words) > 0 && !yield(at, words) {
				return
			}
		}
	}
}

func splitWords(line string) ([]word, error) {
	words := make([]word, 0, 4)
	for {
		line = strings.TrimLeftFunc(line, unicode.IsSpace)
		switch {
		case line == "" || line[0] == '#' || strings.HasPrefix(line, "＃"):
			return words, nil
		case line[0] == '"':
			literal, err := strconv.QuotedPrefix(line)
			if err != nil {
				return nil, errors.New(`this quotation is not closed; end it with ", and inside it write \" for a quotation mark and \\ for a backslash`)
			}
			text, _ := strconv.Unquote(literal)
			words, line = append(words, word{text, true}), line[len(literal):]
		default:
			end := strings.IndexFunc(line, unicode.IsSpace)
			if end < 0 {
				end = len(line)
			}
			words, line = append(words, word{text: line[:end]}), line[end:]
		}
	}
}

// quote writes a value so that it reads back as one word, and never as a mark or keyword.
func quote(value string) string {
	plain := narrow(value)
	if plain == "" || strings.ContainsAny(plain[:1], `#"[(`) || strings.Contains(plain, "@") ||
		strings.ContainsFunc(value, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }) ||
		reserved[strings.ToLower(plain)] {
		return strconv.Quote(value)
	}
	return value
}

var reserved = map[string]bool{
	"_": true, "+": true, "/": true, "?": true, "format:": true,
	"text": true, "add": true, "move": true, "delete": true,
}

// formatLine consumes "format: N", which opens each of the edition's own line formats.
func formatLine(at Location, words []word, faults *Faults) bool {
	key, value, ok := headerLine(words)
	if ok = ok && key == "format"; ok {
		checkFormat(at, value, faults)
	}
	return ok
}

// headerLine reads "key: value".
func headerLine(words []word) (key, value string, ok bool) {
	if words[0].quoted || !strings.ContainsAny(words[0].text, ":：") {
		return "", "", false
	}
	key, value, _ = strings.Cut(strings.Replace(joinWords(words), "：", ":", 1), ":")
	return strings.ToLower(narrow(key)), strings.TrimSpace(value), true
}

func joinWords(words []word) string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.text
	}
	return strings.Join(texts, " ")
}
