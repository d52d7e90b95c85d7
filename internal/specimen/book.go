package main

import (
	"fmt"
	"strings"

	"github.com/go-text/typesetting/font"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/notation/notations"
)

// The page and its frame, in pixels, after the eighteenth-century editions.
const (
	pageWidth, pageHeight = 800, 1300
	frameLeft, frameRight = 26, 774
	frameTop, frameBottom = 24, 1236
	columns               = 11
	columnWidth           = (frameRight - frameLeft) / columns
)

// book sets pieces in columns from right to left, each column of signs to the right of its words.
type book struct {
	witness
	font  *font.Face
	pages []*page
	// column counts from the right, on the last page.
	column int
}

// reserve makes sure that the page has so many columns left.
func (b *book) reserve(needed int) {
	if len(b.pages) > 0 && b.column+needed <= columns {
		return
	}
	p := newPage(fmt.Sprintf("%02d", len(b.pages)+1), b.id, b.font)
	p.frame()
	p.caption("SPECIMEN " + strings.ToUpper(b.id) + " - drawn by Variorum - not a historical source")
	b.pages, b.column = append(b.pages, p), 0
}

// draw puts a glyph in a cell of the open page and returns its place.
func (b *book) draw(glyph notation.Glyph, column, row int, blot bool) edition.Place {
	p := b.pages[len(b.pages)-1]
	height := float64(frameBottom-frameTop-16) / float64(b.rows)
	x := frameRight - (float64(column)+0.5)*columnWidth
	y := frameTop + 8 + (float64(row)+0.5)*height
	box := p.glyph(glyph, x, y, min(height, columnWidth)*0.92)
	if blot {
		p.blot(box)
	}
	return edition.Place{Page: p.id, Box: box}
}

func (b *book) set(p piece) (*edition.Transcription, error) {
	vary := strings.NewReplacer(b.variants...).Replace
	n, err := notations.Named(p.notation)
	if err != nil {
		return nil, err
	}
	t := &edition.Transcription{Notation: p.notation}
	heading := func() {
		b.reserve(1)
		t.Sections = append(t.Sections, b.words(edition.Title, p.title, 3))
		if p.mode != "" {
			t.Sections = append(t.Sections, b.words(edition.Mode, p.mode, 4+len([]rune(p.title))))
		}
		b.column++
	}
	if !p.titleFollows {
		b.reserve(3)
		heading()
	}
	if p.preface != "" {
		b.reserve(1)
		t.Sections = append(t.Sections, b.words(edition.Preface, vary(p.preface), 4))
		b.column++
	}
	t.Sections = append(t.Sections, b.music(n, vary(p.music)))
	if p.titleFollows {
		heading()
	}
	return t, nil
}

func (b *book) words(role edition.Role, text string, row int) edition.Section {
	tokens := edition.Tokenize(text)
	for i, token := range tokens {
		token.Text.Place = b.draw(notation.Column(token.Text.Value), b.column, row+i, false)
		token.Text.Status = edition.Checked
	}
	return edition.Section{Role: role, Tokens: tokens}
}

// glyph sets 清 to the left of its pitch, as the Lu edition does.
func glyph(n notation.Notation, sign string) notation.Glyph {
	if !strings.HasSuffix(sign, "清") {
		return notation.Draw(n, sign)
	}
	return notation.Glyph{}.With(notation.Column(string([]rune(sign)[0])), notation.Frame{X: 0.48, Y: 0.16, Width: 0.52, Height: 0.68}).
		With(notation.Column("清"), notation.Frame{X: 0, Y: 0.16, Width: 0.52, Height: 0.68})
}

func (b *book) music(n notation.Notation, text string) edition.Section {
	var tokens []edition.Token
	b.reserve(2)
	row := 0
	for word := range strings.FieldsSeq(text) {
		if word == "/" {
			tokens[len(tokens)-1].Break = true
			row++
			continue
		}
		if row >= b.rows {
			b.column, row = b.column+2, 0
			b.reserve(2)
		}
		syllable, sign, _ := strings.Cut(word, "/")
		sign, blot := strings.CutSuffix(sign, "*")
		var token edition.Token
		if syllable != "_" {
			token = edition.Syllable(syllable)
			token.Text.Place, token.Text.Status = b.draw(notation.Column(token.Text.Value), b.column+1, row, false), edition.Checked
		}
		token.Note = &edition.Sign{Value: sign, Status: edition.Checked, Place: b.draw(glyph(n, sign), b.column, row, blot)}
		// The recognizer does not read qin tablature.
		if b.unread && n.Name() != "jianzipu" {
			token.Note.Value = ""
		}
		tokens = append(tokens, token)
		row++
	}
	b.column += 2
	return edition.Section{Role: edition.Lyrics, Tokens: tokens}
}
