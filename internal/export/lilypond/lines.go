package lilypond

import "strings"

// lineLength is in bytes; it keeps the file fit for editing by hand.
const lineLength = 90

// lines gathers words into indented lines.
type lines struct {
	done    strings.Builder
	open    string
	hasText bool
}

func (l *lines) add(word string) {
	if len(l.open)+len(word) > lineLength {
		l.endLine()
	}
	l.open += " " + word
}

// syllable adds the text under one note, which may be none.
func (l *lines) syllable(text string) {
	if text == "" {
		l.add(`\skip 1`)
		return
	}
	l.hasText = true
	// In a plain string, LilyPond would make a lyric tie of ~ and a melisma of a lone _.
	if strings.ContainsAny(text, "~_") {
		l.add(`\markup \line { ` + quote(text) + " }")
		return
	}
	l.add(quote(text))
}

func (l *lines) endLine() {
	if l.open != "" {
		l.done.WriteString("     " + l.open + "\n")
	}
	l.open = ""
}

func (l *lines) String() string {
	l.endLine()
	return l.done.String()
}
