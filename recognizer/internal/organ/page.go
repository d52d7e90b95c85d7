// Package organ reads pages of New German organ tablature: it finds the rules, straightens the
// rows between them, reads both lines of each staff, and pairs the lines into notes.
package organ

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"slices"

	"variorum/edition"
	tablature "variorum/internal/notation/organ"
)

// usualVoices is the number that most of Ammerbach's pieces have.
const usualVoices = 4

// sureOutside is the confidence that a sign needs in a block of text or in the margin.
const sureOutside = 0.8

// Row is the staves between two rules.
type Row struct {
	// Voices holds the signs of each staff from left to right.
	Voices [][]edition.Sign
	// Titles gives the middle of each block of text in the row, in pixels from the left of the page.
	Titles []int
}

// Page is what was read on a scan.
type Page struct {
	Rows    []Row
	Notices []string
}

// ReadPage reads the rows from the top down. voices gives the number for a row that ends at a
// height on the page; where it gives 0, the number that reads best is taken.
func (r *Reader) ReadPage(img image.Image, voices func(bottom int) int) (Page, error) {
	s := newSheet(img)
	s.level()
	var page Page
	bands := s.bands(s.rules())
	lowest := math.Inf(1)
	for _, b := range bands {
		if b.closed {
			lowest = min(lowest, b.to-b.from)
		}
	}
	for _, b := range bands {
		// Outside the rules, anything much lower than a row is a running head or a signature.
		if !b.closed && !math.IsInf(lowest, 1) && b.to-b.from < 0.4*lowest {
			continue
		}
		if err := r.readBand(b, voices, &page, true); err != nil {
			return Page{}, err
		}
	}
	if len(page.Rows) == 0 {
		page.Notices = append(page.Notices, "found no organ tablature; the page is blank or text, is on its side or upside down, or has another number of voices")
	}
	return page, nil
}

func (r *Reader) readBand(b *band, voices func(int) int, page *Page, divisible bool) error {
	_, bottom := b.given((b.left+b.right)/2, b.to)
	stated := voices(int(bottom))
	count := cmp.Or(stated, usualVoices)
	l, err := r.fit(b, count)
	if err != nil {
		return err
	}
	if l.quality < convincing {
		// A row is about as wide as Ammerbach's, which says how many staves a band has room for.
		room := (b.to - b.from) / ((b.right - b.left) / staffWidth * voiceDistance)
		if rows := int(room/(float64(count)+0.3) + 0.5); divisible && rows > 1 && rows <= 12 {
			if done, err := r.readDivided(b.divided(rows), voices, page, l); done || err != nil {
				return err
			}
		}
		other, err := r.fitOther(b, count, room)
		switch {
		case err != nil:
			return err
		case other.quality < max(l.quality+0.1, 2*plausible):
		case stated == 0:
			l = other
		default:
			page.Notices = append(page.Notices, fmt.Sprintf("the row that ends at height %d seems to have %d voices, not %d; state its number of voices", int(bottom), len(other.feet), stated))
		}
	}
	if l.quality*float64(len(l.feet)) < 2*plausible || l.notes < 2 {
		return nil
	}
	left, right := b.span(l.step)
	staves, err := r.staves(b, l, left, right, finalShifts...)
	if err != nil {
		return err
	}
	if row := b.row(staves); row.isMusic() {
		page.Rows = append(page.Rows, row)
	}
	return nil
}

// isMusic tells a row from text, in which a letter may pass for a note here and there.
func (r Row) isMusic() bool {
	sure := 0
	for _, sign := range slices.Concat(r.Voices...) {
		if _, _, ok := tablature.Split(sign.Value); ok && sign.Confidence > unpairedShare {
			sure++
		}
	}
	return sure >= max(len(r.Voices), 2)
}

// finalShifts are the looks that the reading is averaged over, in the network's pixels.
var finalShifts = []float64{0, 1.5, -1.5}

// readDivided reads the parts of a band as rows, if the first reads better than the whole did.
func (r *Reader) readDivided(parts []*band, voices func(int) int, page *Page, whole layout) (bool, error) {
	if len(parts) == 0 {
		return false, nil
	}
	if l, err := r.fit(parts[0], len(whole.feet)); err != nil || l.quality < max(whole.quality, 2*plausible) {
		return false, err
	}
	for _, part := range parts {
		if err := r.readBand(part, voices, page, false); err != nil {
			return false, err
		}
	}
	return true, nil
}

// fitOther tries the numbers of voices next to the one that failed, and the one there is room for.
func (r *Reader) fitOther(b *band, failed int, room float64) (best layout, err error) {
	counts := []int{min(int(room+0.5), 12), failed + 1, failed - 1, failed + 2}
	for i, count := range counts {
		if count < 1 || count == failed || slices.Index(counts, count) < i || best.quality >= convincing {
			continue
		}
		l, err := r.fit(b, count)
		if err != nil {
			return best, err
		}
		if l.quality > best.quality {
			best = l
		}
	}
	return best, nil
}

func (b *band) row(staves []staff) Row {
	var row Row
	blocks := textBlocks(staves)
	for _, block := range blocks {
		x, _ := b.given(staves[0].point((block[0]+block[1])/2, stripFoot))
		row.Titles = append(row.Titles, int(x))
	}
	for v, bars := range barLines(staves) {
		var signs []edition.Sign
		for _, m := range pair(staves[v].lines, bars) {
			inText := slices.ContainsFunc(blocks, func(block [2]float64) bool { return m.x() > block[0] && m.x() < block[1] })
			// Words and the edge of the book give rise to stray readings, but seldom to sure ones.
			x, _ := staves[v].point(m.x(), 0)
			if !inText && !b.sheet.inMargin(x) || m.confidence() > sureOutside {
				signs = append(signs, b.sign(staves[v].window, m, v+1))
			}
		}
		row.Voices = append(row.Voices, signs)
	}
	return row
}

// textBlocks returns the spans of a row, in the network's pixels, where most staves see words.
func textBlocks(staves []staff) (blocks [][2]float64) {
	const narrowest = 10 // frames
	run := 0
	for frame := 0; frame <= len(staves[0].chances[upper]); frame++ {
		sum := 0.0
		for _, s := range staves {
			if frame < len(s.chances[upper]) {
				sum += 1 / (1 + math.Exp(-s.measure(frame, textMeasure)))
			}
		}
		if sum > 0.4*float64(len(staves)) {
			run++
			continue
		}
		if run >= narrowest {
			blocks = append(blocks, [2]float64{float64((frame - run) * frameWidth), float64(frame * frameWidth)})
		}
		run = 0
	}
	return blocks
}

func (b *band) sign(w window, m mark, voice int) edition.Sign {
	const mostAlternatives, surest = 4, 0.9999
	rounded := func(confidence float64) float64 { return math.Round(min(confidence, surest)*1e4) / 1e4 }
	sign := edition.Sign{Kind: edition.Note, Notation: tablature.Name, Value: m.value(), Status: edition.Machine, Confidence: rounded(m.confidence()), Voice: voice}
	for _, other := range m.readings[1:min(len(m.readings), 1+mostAlternatives)] {
		if other.Confidence = rounded(other.Confidence); other.Confidence > 0 {
			sign.Alternatives = append(sign.Alternatives, other)
		}
	}
	var box image.Rectangle
	for corner := range 4 {
		x, y := b.given(w.point(m.box[corner%2*2], m.box[1+corner/2*2]))
		x, y = min(max(x, 0), float64(b.sheet.levels[0].Width-1)), min(max(y, 0), float64(b.sheet.levels[0].Height-1))
		box = box.Union(image.Rect(int(x), int(y), int(x)+1, int(y)+1))
	}
	sign.Box = edition.Box{box.Min.X, box.Min.Y, box.Max.X, box.Max.Y}
	return sign
}
