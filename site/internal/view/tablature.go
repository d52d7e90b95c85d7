package view

import (
	"math"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/notation/notations"
)

// TablatureBar is one bar of a notation that sets its voices one under another.
type TablatureBar struct {
	Number int
	Voices [][]TablatureCell
}

// TablatureCell is a cell with the room that it takes.
type TablatureCell struct {
	*Cell
	// Width is a share of the sign's height, and Time counts 64th notes.
	Width float64
	Time  int
}

// Engraved reports whether the staff shows the reading's signs as they are, so that they need not stand under it too.
func (r *Reading) Engraved() bool {
	n, _ := notations.Named(r.Notation)
	_, engraved := n.(notation.Engraved)
	return engraved
}

// tablature returns the bars of a reading whose signs run across the page, or nil for any other.
func tablature(r *Reading) []TablatureBar {
	n, _ := notations.Named(r.Notation)
	if _, horizontal := n.(notation.Horizontal); !horizontal {
		return nil
	}
	if _, drawn := n.(notation.Drawer); !drawn {
		return nil
	}
	var all, filled []TablatureBar
	for v, voice := range r.Voices {
		for _, cell := range voice.cells() {
			number := max(cell.bar, 1)
			for len(all) < number {
				all = append(all, TablatureBar{Number: len(all) + 1})
			}
			bar := &all[number-1]
			if bar.Voices == nil {
				bar.Voices = make([][]TablatureCell, len(r.Voices))
			}
			bar.Voices[v] = append(bar.Voices[v], tablatureCell(n, cell))
		}
	}
	for _, bar := range all {
		if bar.Voices != nil {
			filled = append(filled, bar)
		}
	}
	return filled
}

func tablatureCell(n notation.Notation, cell *Cell) TablatureCell {
	const margin = 0.07
	reach := 0.04 // from the middle of the glyph
	for _, stroke := range notation.Draw(n, cell.token.Value(edition.MusicLayer)).Strokes {
		for _, point := range stroke {
			reach = max(reach, math.Abs(point.X-0.5))
		}
	}
	sized := TablatureCell{Cell: cell, Width: math.Round(200*(reach+margin)) / 100}
	if cell.token != nil {
		for _, event := range cell.token.Events {
			sized.Time += event.Ticks * 16 / edition.Quarter
		}
	}
	return sized
}
