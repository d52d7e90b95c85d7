package view

import (
	"fmt"
	"strings"

	"variorum/edition"
	"variorum/internal/export"
	"variorum/internal/notation"
)

// CipherBar is a bar of cipher notation with its rhythm.
type CipherBar struct {
	// Tonic and Meter are empty unless they change here. Free rhythm is 散.
	Tonic, Meter string
	Figures      []Figure
	Closed       bool
}

// Figure is one number of cipher notation, or the dash that lengthens the one before.
type Figure struct {
	Cipher
	Cell *Cell
	// First marks the cell's first figure, which bears its syllable.
	First bool
	// Lines counts the underlines, each of which halves a quarter note.
	Lines                             int
	Dash, Tie, Grace, Breath, Fermata bool
	// EndsBeat parts its underlines from the next figure's.
	EndsBeat bool
}

// fluteTonic is the key's tonic in the octave where the flute has it, from B♭3 up.
func fluteTonic(key int) edition.Pitch {
	const lowest, fifth = 58, 7
	return notation.SpellPitch(lowest+((key*fifth-lowest)%12+12)%12, key)
}

func cipherBars(cells []*Cell, now signature) []CipherBar {
	var bars []CipherBar
	var printed signature
	ticks, held := 0, false
	for _, cell := range cells {
		events := cell.events()
		if len(events) == 0 && cell.Text != nil {
			events = []edition.Event{{}}
		}
		for i, event := range events {
			if event.Bar {
				bars[len(bars)-1].Closed, ticks = true, 0
				continue
			}
			if now.follow(event); len(bars) == 0 || bars[len(bars)-1].Closed || now != printed {
				bars, printed = append(bars, openBar(now, printed, len(bars) == 0)), now
			}
			figure := Figure{Cell: cell, First: i == 0, Grace: event.Grace, Tie: event.Tie, Breath: event.Breath, Fermata: event.Fermata}
			if len(event.Pitches) > 0 {
				figure.Cipher = newCipher(event.Pitches[0], fluteTonic(now.key))
			}
			bar := &bars[len(bars)-1]
			bar.add(figure, event, held, ticks)
			ticks, held = ticks+event.Ticks, event.Tie
		}
	}
	return bars
}

func openBar(now, printed signature, first bool) CipherBar {
	var bar CipherBar
	if first || now.key != printed.key {
		bar.Tonic = strings.TrimRight(fluteTonic(now.key).String(), "0123456789")
	}
	if now.meter != printed.meter {
		if bar.Meter = "散"; !now.meter.Free {
			bar.Meter = fmt.Sprintf("%d/%d", now.meter.Beats, now.meter.Unit)
		}
	}
	return bar
}

// add writes an event that begins so many ticks into the bar. A whole beat that is held over from
// another whole beat becomes a dash.
func (b *CipherBar) add(figure Figure, event edition.Event, held bool, at int) {
	if event.Editorial || event.Ticks == 0 {
		b.Figures = append(b.Figures, figure)
		return
	}
	for left := event.Ticks; left > 0; held = true {
		share, part := min(left, edition.Quarter), figure
		left, at = left-share, at+share
		part.Lines, part.EndsBeat = max(export.Values(edition.Event{Ticks: share})[0].Log-2, 0), at%edition.Quarter == 0
		part.Tie, part.Breath = len(event.Pitches) > 0 && (left > 0 || event.Tie), event.Breath && left == 0
		if n := len(b.Figures); held && n > 0 && len(event.Pitches) > 0 && part.Lines == 0 && b.Figures[n-1].Lines == 0 {
			part.Dash, b.Figures[n-1].Tie = true, false
		}
		b.Figures, figure.First = append(b.Figures, part), false
	}
}
