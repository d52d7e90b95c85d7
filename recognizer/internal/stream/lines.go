// Package stream turns the columns of a witness into sections, by the habits of Chinese books:
// lyrics start at the top, headings are indented, and signs stand to the right of their words.
package stream

import (
	"math"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/recognizer/internal/layout"
)

// Sheet is a page's columns in reading order. None is empty.
type Sheet struct {
	Height  int
	Skew    float64
	Columns [][]edition.Sign
}

// cell is a sign and its place down the column, counted in characters from the top of the text block.
type cell struct {
	*edition.Sign
	top, bottom float64
	// size is the width as a share of a full character's.
	size float64
}

func (c cell) middle() float64 { return (c.top + c.bottom) / 2 }

// line is a column, measured so that it can be compared with those of other pages.
type line struct {
	cells []cell
	// room is the number of characters that would still fit below the last.
	room float64
}

func (l line) isMusic() bool { return l.cells[0].Kind == edition.Note }

// indent is 0 for a column that starts at the top.
func (l line) indent() float64 { return l.cells[0].middle() - 0.5 }

// gapBefore is the blank between a cell and the one above, in characters.
func (l line) gapBefore(i int) float64 {
	above, this := l.cells[i-1], l.cells[i]
	return min(this.middle()-above.middle()-1, this.top-above.bottom)
}

func spell(cells []cell) string {
	var b strings.Builder
	for _, c := range cells {
		b.WriteString(c.Value)
	}
	return b.String()
}

// block is the extent of a page's writing, in pixels along its columns.
type block struct {
	Sheet
	top, bottom, pitch, width float64
}

func (b block) down(sign edition.Sign) float64 {
	x, y := float64(sign.Box[0]+sign.Box[2])/2, float64(sign.Box[1]+sign.Box[3])/2
	return y*math.Cos(b.Skew) + x*math.Sin(b.Skew)
}

func measure(sheet Sheet) block {
	b := block{Sheet: sheet, top: math.Inf(1), bottom: math.Inf(-1)}
	var steps, widths, heights []float64
	hasText := slices.ContainsFunc(sheet.Columns, func(c []edition.Sign) bool { return c[0].Kind == edition.Text && len(c) > 2 })
	for _, column := range sheet.Columns {
		b.top, b.bottom = min(b.top, b.down(column[0])), max(b.bottom, b.down(column[len(column)-1]))
		for i, sign := range column {
			if hasText && sign.Kind != edition.Text {
				break
			}
			widths, heights = append(widths, float64(sign.Box.Width())), append(heights, float64(sign.Box.Height()))
			if i > 0 {
				steps = append(steps, b.down(sign)-b.down(column[i-1]))
			}
		}
	}
	b.width = max(layout.Quantile(widths, 0.6), 1)
	b.pitch = max(layout.Quantile(steps, 0.5), layout.Quantile(heights, 0.5), 1)
	b.top, b.bottom = b.top-b.pitch/2, b.bottom+b.pitch/2
	return b
}

func (b block) length() float64 { return (b.bottom - b.top) / b.pitch }

// linesOf measures every column. On a page of indented prose no column reaches the top, and on
// a last page none the bottom, so the witness's full pages say where those lie.
func linesOf(sheets []Sheet) []line {
	var blocks []block
	var lengths, tops []float64
	for _, sheet := range sheets {
		if len(sheet.Columns) > 0 {
			blocks = append(blocks, measure(sheet))
			lengths = append(lengths, blocks[len(blocks)-1].length())
		}
	}
	full := layout.Quantile(lengths, 0.7)
	for _, b := range blocks {
		if b.length() > full-1 {
			tops = append(tops, b.top/float64(max(b.Height, 1)))
		}
	}
	var lines []line
	for _, b := range blocks {
		if usual := layout.Quantile(tops, 0.5) * float64(b.Height); b.length() < full-0.7 && b.top > usual+0.8*b.pitch {
			b.top = usual
		}
		for _, column := range b.Columns {
			lines = append(lines, b.line(column, full))
		}
	}
	return lines
}

func (b block) line(column []edition.Sign, full float64) line {
	var l line
	for i, sign := range column {
		middle, half := (b.down(sign)-b.top)/b.pitch, float64(sign.Box.Height())/2/b.pitch
		l.cells = append(l.cells, cell{&column[i], middle - half, middle + half, float64(sign.Box.Width()) / b.width})
	}
	if b.length() > 0.85*full {
		full = b.length()
	}
	l.room = full - 0.5 - l.cells[len(l.cells)-1].middle()
	return l
}
