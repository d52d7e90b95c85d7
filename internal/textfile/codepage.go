package textfile

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"

	"variorum/internal/hanzi"
)

// codePage is an encoding that a file cannot declare.
type codePage struct {
	name     string
	encoding encoding.Encoding
	// likeliness scores a character outside ASCII between its neighbours: above 0 if people write so.
	likeliness func(before, r, after rune) int
}

var codePages = []codePage{
	{"GB18030", simplifiedchinese.GB18030, chinese},
	{"Big5", traditionalchinese.Big5, chinese},
	{"Windows-1252", charmap.Windows1252, western},
}

// reading is a file as one code page has it.
type reading struct {
	codePage
	text  string
	score int
}

// guessCodePage reads a file that is not UTF-8 if one code page makes clearly the best sense of
// it. Most bytes are valid in all three, so it goes by how usual the characters are.
func guessCodePage(data []byte) (saved, error) {
	first, sound, broken := -1, 0, 0
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 {
			if broken++; first < 0 {
				first = at
			}
		} else if size > 1 {
			sound++
		}
		at += size
	}
	line := lineOf(string(data), first)
	if sound >= 2*broken {
		return saved{}, &Error{line, "the file is UTF-8, but this line is not (it may be GB18030, Big5 or Windows-1252); type it again"}
	}
	var readings []reading
	for _, page := range codePages {
		if text, _ := page.encoding.NewDecoder().String(string(data)); !strings.ContainsRune(text, utf8.RuneError) {
			readings = append(readings, reading{page, text, page.score(text)})
		}
	}
	slices.SortStableFunc(readings, func(a, b reading) int { return b.score - a.score })
	const clearLead = 6 // one rare character in place of a common one
	switch {
	case len(readings) == 0:
		return saved{}, &Error{line, "this is not UTF-8 text, nor GB18030, Big5 or Windows-1252; save the file as UTF-8"}
	case readings[0].score > 0 && (len(readings) == 1 || readings[0].score >= readings[1].score+clearLead):
		best := readings[0]
		warning := &Error{line, fmt.Sprintf("this is not UTF-8, and is read as %s; save the file as UTF-8 to be sure", best.sample(line))}
		return saved{text: best.text, encoding: best.encoding, warning: warning}, nil
	}
	var samples []string
	for _, r := range readings {
		samples = append(samples, r.sample(line))
	}
	return saved{}, &Error{line, "this is not UTF-8 text, and may be " + strings.Join(samples, " or ") + "; save the file as UTF-8"}
}

func (p codePage) score(text string) (score int) {
	const enough = 2000
	before, r, seen := ' ', ' ', 0
	for _, after := range text + " " {
		if r >= utf8.RuneSelf {
			if score, seen = score+p.likeliness(before, r, after), seen+1; seen == enough {
				break
			}
		}
		before, r = r, after
	}
	return score
}

// sample names the code page, and shows how it reads a line from about its first odd character on.
func (r reading) sample(line int) string {
	runes := []rune(strings.TrimSpace(strings.SplitN(lineEnds.Replace(r.text), "\n", line+1)[line-1]))
	runes = runes[max(0, slices.IndexFunc(runes, func(c rune) bool { return c >= utf8.RuneSelf })-10):]
	return fmt.Sprintf("%s (%q)", r.name, string(runes[:min(len(runes), 24)]))
}

func isASCIILetter(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }

// isInWord reports whether r is a letter with an accent, among plain ones or a word by itself.
func isInWord(before, r, after rune) bool {
	return unicode.Is(unicode.Latin, r) && (isASCIILetter(before) || isASCIILetter(after) || before == ' ' && after == ' ')
}

// chinese ranks a character by where its simplified form stands in GB 2312, whose first level
// has the 3,755 commonest.
func chinese(before, r, after rune) int {
	if !unicode.Is(unicode.Han, r) {
		if strings.ContainsRune("\u3000，。、；：？！…—·“”‘’「」『』（）《》〈〉【】□○", r) || r >= '！' && r <= '～' {
			return 2
		}
		if isInWord(before, r, after) {
			return 2
		}
		return -6
	}
	if isASCIILetter(before) && isASCIILetter(after) {
		return -4
	}
	switch code, _ := simplifiedchinese.GBK.NewEncoder().String(hanzi.Fold(string(r))); {
	case len(code) != 2 || code[0] < 0xb0 || code[1] < 0xa1:
		return -4
	case code[0] > 0xd7 || isASCIILetter(before) || isASCIILetter(after):
		return -1
	}
	return 2
}

// western expects a letter or a mark of punctuation, alone or with one more among ASCII.
func western(before, r, after rune) int {
	switch {
	case before >= utf8.RuneSelf && after >= utf8.RuneSelf:
		return -4
	case isInWord(before, r, after):
		return 3
	case before >= utf8.RuneSelf || after >= utf8.RuneSelf:
		return -1
	case strings.ContainsRune("\u00a0‘’‚“”„«»–—…•°§©®€£¡¿·×½", r):
		return 3
	}
	return -4
}
