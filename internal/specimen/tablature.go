package main

import (
	"bytes"
	"image/png"
	"path/filepath"
	"strings"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/notation/organ"
	"variorum/internal/textfile"
)

// passamezzo is our own setting of the passamezzo antico, a bass that every organist of the time
// knew. It has a line for each voice of each row.
var passamezzo = [][]string{{
	"t2-2 b'4. a'8 g'8 a'8 b'4 | a'4. g'8 f'8 g'8 a'4 | g'4 d''4 c''8 b'8 a'8 g'8 | fis'2 r4 a'4 |",
	"t2-2 d'1 | f'1 | d'2 d'2 | d'1 |",
	"t2-2 g2 b2 | c'2 a2 | b1 | a2 r2 |",
	"t2-2 g,1 | f,1 | g,2 g2 | d1 |",
}, {
	"b'4. c''8 d''8 c''8 b'4 | a'4. b'8 c''8 b'8 a'4 | g'2 fis'8 e'8 fis'4 | g'1 rep |",
	"f'2 f'2 | f'1 | d'2 d'2 | d'1 rep |",
	"d'1 | c'2 c'2 | b2 a2 | h1 rep |",
	"b,1 | f1 | g2 d2 | g,1 rep |",
}, {
	"t3-2 b'2 a'2 g'2 | a'2. g'4 f'2 | g'2 g'2 fis'2 | g'0 |",
	"t3-2 d'2 d'2 d'2 | f'2. e'4 c'2 | dis'2 d'2 d'2 | d'0 |",
	"t3-2 g2 a2 b2 | c'2 c'2 a2 | c'2 b2 a2 | h0 |",
	"t3-2 g,2 d2 g2 | f2 c2 f2 | c2 g,2 d2 | g,0 |",
}}

const (
	tablatureWitness = "d"
	staffSize        = 88
	staffDistance    = 96
	rowHeight        = (frameBottom - frameTop) / 3
)

// writeTablature draws the page of organ tablature and writes its transcription.
func writeTablature(fonts string) error {
	face, err := loadFont(filepath.Join(fonts, "ukai.ttc"))
	if err != nil {
		return err
	}
	p := newPage("01", tablatureWitness, face)
	p.caption("SPECIMEN D - drawn by Variorum - not a historical source")
	t := &edition.Transcription{Notation: organ.Name}
	for v := range passamezzo[0] {
		t.Sections = append(t.Sections, edition.Section{Role: edition.Lyrics, Voice: v + 1})
	}
	p.rule(frameLeft, frameTop-3, frameRight, frameTop)
	for i, row := range passamezzo {
		top := float64(frameTop + i*rowHeight)
		p.rule(frameLeft, top+rowHeight-3, frameRight, top+rowHeight)
		p.tablatureRow(row, top, t)
	}
	if p.err != nil {
		return p.err
	}
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, p.print(0.15)); err != nil {
		return err
	}
	if err := textfile.Write("sources/"+tablatureWitness+"/pages/01.png", file.Bytes()); err != nil {
		return err
	}
	return textfile.Write(edition.TranscriptionFile(tablatureWitness, "passamezzo"), []byte(t.Format(edition.Checked)))
}

// slots is how many letters' width a sign takes.
func slots(sign string) float64 {
	if organ.IsSpecial(sign) || sign == "r1" || sign == "r2" {
		return 2
	}
	return 1
}

// tablatureRow shares out the row's width among its bars by the signs of their fullest voice.
func (p *page) tablatureRow(voices []string, top float64, t *edition.Transcription) {
	const padding = 0.3 // slots at each end of a bar
	widths := make([]float64, strings.Count(voices[0], organ.Bar))
	total := 0.0
	for b := range widths {
		for _, voice := range voices {
			needed := 2 * padding
			for sign := range strings.FieldsSeq(strings.Split(voice, organ.Bar)[b]) {
				needed += slots(sign)
			}
			widths[b] = max(widths[b], needed)
		}
		total += widths[b]
	}
	slot, left := (frameRight-frameLeft-4)/total, float64(frameLeft)
	for b, width := range widths {
		right := left + width*slot
		p.rule(right-1, top, right+1, top+rowHeight)
		for v, voice := range voices {
			x, y := left+padding*slot, top+10+(float64(v)+0.5)*staffDistance
			add := func(value string, box edition.Box) {
				sign := &edition.Sign{Value: value, Status: edition.Checked, Place: edition.Place{Page: p.id, Box: box}}
				t.Sections[v].Tokens = append(t.Sections[v].Tokens, edition.Token{Note: sign})
			}
			for sign := range strings.FieldsSeq(strings.Split(voice, organ.Bar)[b]) {
				if sign == organ.Repeat {
					x = right - (padding+slots(sign))*slot
				}
				add(sign, p.glyph(notation.Draw(organ.Notation{}, sign), x+slots(sign)*slot/2, y, staffSize))
				x += slots(sign) * slot
			}
			add(organ.Bar, edition.Box{int(right) - 5, int(y) - staffSize/2, int(right) + 5, int(y) + staffSize/2})
		}
		left = right
	}
}
