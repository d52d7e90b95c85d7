package stream

import (
	"regexp"
	"slices"
	"strings"

	"variorum/edition"
)

var (
	// chapter matches the heading or colophon of a chapter, which starts at the top as lyrics do.
	chapter = regexp.MustCompile(`^.{2,}([卷巻][之第]?[一二三四五六七八九十上中下]+|[別别]集|全書|目錄)[終]?$`)
	// modeName matches the name of a mode, alone or in a short remark.
	modeName = regexp.MustCompile(`^.{1,14}[宮宫商角徵徴羽調][近]?$|調`)
)

// longestTitle is in characters. A longer heading is prose.
const longestTitle = 11

// Sections gives each column its role.
func Sections(sheets []Sheet) []edition.Section {
	a := assembler{lines: linesOf(sheets)}
	for a.at < len(a.lines) {
		l := a.lines[a.at]
		switch {
		case l.isMusic():
			a.song()
		case a.isRubric(l):
			a.add(edition.Other, words(l.cells))
		case l.indent() < 0.6 || a.resumesAfterBreak(l):
			a.lyrics(l, words(l.cells))
		default:
			a.heading(l)
		}
		a.previous = a.lines[a.at]
		a.at++
	}
	for _, section := range a.sections {
		section.Tokens[len(section.Tokens)-1].Break = false
	}
	return a.sections
}

type assembler struct {
	lines    []line
	at       int
	previous line
	sections []edition.Section
}

func words(cells []cell) []edition.Token {
	tokens := make([]edition.Token, len(cells))
	for i, c := range cells {
		tokens[i].Text = c.Sign
	}
	return tokens
}

func (a *assembler) role() edition.Role {
	if len(a.sections) == 0 {
		return ""
	}
	return a.sections[len(a.sections)-1].Role
}

func (a *assembler) add(role edition.Role, tokens []edition.Token) {
	if len(tokens) == 0 {
		return
	}
	if role != a.role() || role == edition.Title || a.changesNotation(tokens) {
		a.sections = append(a.sections, edition.Section{Role: role})
	}
	last := &a.sections[len(a.sections)-1]
	last.Tokens = append(last.Tokens, tokens...)
}

// changesNotation reports whether tokens start another piece, whose title is still to come.
func (a *assembler) changesNotation(tokens []edition.Token) bool {
	notation := func(tokens []edition.Token) string {
		if i := slices.IndexFunc(tokens, func(t edition.Token) bool { return t.Note != nil }); i >= 0 {
			return tokens[i].Note.Notation
		}
		return ""
	}
	before, now := notation(a.sections[len(a.sections)-1].Tokens), notation(tokens)
	return before != "" && now != "" && before != now
}

// isRubric knows a chapter's heading by its wording, and the author's name by its place low in the column.
func (a *assembler) isRubric(l line) bool {
	end := 1
	for end < len(l.cells) && l.gapBefore(end) < 0.6 {
		end++
	}
	return (end <= 12 && chapter.MatchString(spell(l.cells[:end]))) || (l.indent() > 8 && a.role() != edition.Preface)
}

// resumesAfterBreak reports whether the blank between two stanzas fell at the top of this column.
func (a *assembler) resumesAfterBreak(l line) bool {
	return a.role() == edition.Lyrics && a.previous.room < 0.6 && l.indent() < 2.4 && a.incipit(l) == 0 &&
		(len(l.cells) > longestTitle || l.room < 0.6)
}

// song takes a column of signs with the column of words after it, which may be on the next page.
func (a *assembler) song() {
	signs, text := a.lines[a.at], line{}
	if a.at+1 < len(a.lines) {
		if next := a.lines[a.at+1]; !next.isMusic() && underlies(next, signs) {
			text = next
			a.at++
		}
	}
	tokens := pair(signs.cells, text.cells)
	if text.cells == nil {
		a.add(edition.Lyrics, tokens)
		return
	}
	text.room = min(text.room, signs.room)
	a.lines[a.at] = text
	a.lyrics(text, tokens)
}

// underlies tells words from a title that follows a wordless column.
func underlies(text, signs line) bool {
	return text.indent() < signs.indent()+1.5 || len(text.cells) > longestTitle || text.room < 0.6
}

// lyrics adds a column's tokens, with a break wherever both words and signs leave a blank.
func (a *assembler) lyrics(l line, tokens []edition.Token) {
	if a.role() == edition.Lyrics && tokens[0].Text != nil && (a.previous.room > 0.7 || l.indent() > 0.6) {
		before := a.sections[len(a.sections)-1].Tokens
		before[len(before)-1].Break = true
	}
	next := 0
	for i, token := range tokens {
		if token.Text == nil {
			continue
		}
		if next > 0 && l.gapBefore(next) > 0.6 && tokens[i-1].Text != nil {
			tokens[i-1].Break = true
		}
		next++
	}
	a.add(edition.Lyrics, tokens)
}

// heading takes an indented column: a title with whatever follows it there, or more of a preface.
func (a *assembler) heading(l line) {
	end := a.titleLength(l)
	a.add(edition.Title, words(l.cells[:end]))
	rest := l.cells[end:]
	if end > 0 && len(rest) <= 16 && modeName.MatchString(spell(rest)) {
		a.add(edition.Mode, words(rest))
	} else {
		a.add(edition.Preface, words(rest))
	}
}

// titleLength returns 0 for a column that does not start with a title.
func (a *assembler) titleLength(l line) int {
	inProse := a.role() == edition.Preface
	if inProse && a.previous.room < 0.7 && l.indent() > a.previous.indent()-0.6 {
		return 0
	}
	if n := a.incipit(l); n > 0 && a.role() != edition.Title && a.role() != edition.Mode {
		return n
	}
	// Under a title, a column is its preface unless it stands higher, or the title closed a piece.
	if slices.Contains([]edition.Role{edition.Title, edition.Mode, edition.Preface}, a.role()) {
		closed := !inProse && strings.HasPrefix(spell(a.previous.cells), "右")
		if !closed && l.indent() > a.previous.indent()-0.6 {
			return 0
		}
	}
	end := 1
	for end < len(l.cells) && l.gapBefore(end) < 0.45 && !isSmall(l.cells[end:]) {
		end++
	}
	if end > longestTitle {
		return 0
	}
	return end
}

// isSmall reports whether the rest of a column is in small characters.
func isSmall(cells []cell) bool {
	sum := 0.0
	for _, c := range cells {
		sum += c.size
	}
	return len(cells) > 1 && cells[0].size < 0.8 && sum/float64(len(cells)) < 0.76
}

// incipit returns the length of a title that runs on into its preface, which shows only because
// the piece is named after its first words; or else 0.
func (a *assembler) incipit(l line) int {
	for _, next := range a.lines[a.at+1 : min(a.at+5, len(a.lines))] {
		if next.isMusic() || next.indent() > 0.6 {
			continue
		}
		const usual = 3
		same := 0
		for i := range min(usual, len(l.cells), len(next.cells)) {
			if l.cells[i].Value == next.cells[i].Value {
				same++
			}
		}
		if same >= 2 && len(l.cells) > 2*usual && l.gapBefore(usual) < 0.45 && !isSmall(l.cells[len(l.cells)-3:]) {
			return usual
		}
		break
	}
	return 0
}
