package edition

import (
	"errors"
	"iter"
	"strconv"
	"strings"
	"unicode"

	"variorum/internal/textfile"
)

// word is one space-separated item of a line. Quoted words are never keywords.
type word struct {
	text   string
	quoted bool
}

// is reports whether w is a keyword or mark, which may be typed in full width or in capitals.
func (w word) is(mark string) bool { return !w.quoted && strings.EqualFold(narrow(w.text), mark) }

func (w word) isPlace() bool { return !w.quoted && strings.IndexAny(w.text, "@＠") > 0 }

// lines yields the words of each line that has any, without comments.
func lines(file, text string, faults *Faults) iter.Seq2[Location, []word] {
	return func(yield func(Location, []word) bool) {
		at, before := Location{File: file}, len(*faults)
		for line := range strings.Lines(text) {
			if reason := textfile.Overflow(0, len(*faults)-before); reason != "" {
				faults.Add(at, "%s", reason)
				return
			}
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
		case strings.HasPrefix(line, "＂") && strings.Count(line, "＂") > 1:
			text, rest, _ := strings.Cut(line[len("＂"):], "＂")
			words, line = append(words, word{text, true}), rest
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
	if plain == "" || strings.IndexAny(plain, `#"[(【`) == 0 || strings.Contains(plain, "@") ||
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
	return keyword(key), strings.TrimSpace(value), true
}

func joinWords(words []word) string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.text
	}
	return strings.Join(texts, " ")
}
