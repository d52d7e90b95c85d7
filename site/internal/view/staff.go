package view

import (
	"context"
	"slices"

	"variorum/edition"
	"variorum/site/internal/engrave"
)

// Engraver is what pages need of [engrave.Engraver].
type Engraver interface {
	Opening(ctx context.Context, clef engrave.Clef, key int) (engrave.Sort, error)
	Note(ctx context.Context, clef engrave.Clef, key int, event edition.Event) (engrave.Sort, error)
	Systems(ctx context.Context, mei []byte) ([]string, error)
	Score(ctx context.Context, mei []byte, staves int, broken bool) (engrave.Score, error)
}

// Staff is the frame that all notes of a stanza share, so that the lyrics clear the lowest one.
type Staff struct {
	// Opening is the id of the clef and key signature in the sprite.
	Opening string
	// Top, Height and OpeningWidth are in the engraving's units, from the top line.
	Top, Height, OpeningWidth int
}

func (p Page) engrave(ctx context.Context, r *Reading, t *edition.Transcription) error {
	measured := false
	for _, voice := range r.Voices {
		voice.setCiphers(t.Key)
		for _, cell := range voice.cells() {
			measured = measured || slices.ContainsFunc(cell.events(), func(e edition.Event) bool { return e.Ticks > 0 && !e.Editorial })
		}
	}
	if p.Engraver == nil {
		return nil
	}
	if measured {
		return p.engraveSystems(ctx, r, t)
	}
	for _, voice := range r.Voices {
		for i := range voice.Stanzas {
			if err := p.setType(ctx, &voice.Stanzas[i], t.Key); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *Cell) events() []edition.Event {
	if c.token == nil {
		return nil
	}
	return c.token.Events
}

func pitchesOf(cells []*Cell) []edition.Pitch {
	var pitches []edition.Pitch
	for _, cell := range cells {
		for _, event := range cell.events() {
			pitches = append(pitches, event.Pitches...)
		}
	}
	return pitches
}

func (p Page) setType(ctx context.Context, stanza *Stanza, key int) error {
	clef := engrave.ClefFor(pitchesOf(stanza.Cells))
	opening, err := p.Engraver.Opening(ctx, clef, key)
	if err != nil {
		return err
	}
	// Room for one ledger line each way keeps the lyrics level from witness to witness.
	top, bottom := -engrave.Space*3/2, engrave.Space*11/2
	for _, cell := range stanza.Cells {
		for _, event := range cell.events() {
			if len(event.Pitches) == 0 {
				continue
			}
			sort, err := p.Engraver.Note(ctx, clef, key, event)
			if err != nil {
				return err
			}
			cell.Heads = append(cell.Heads, p.Sprite.sort(sort))
			top, bottom = min(top, sort.Top), max(bottom, sort.Bottom)
		}
	}
	// Whole spaces keep the staff lines on the screen's pixels.
	spaces := func(extent int) int { return (extent + engrave.Space*5/4) / engrave.Space * engrave.Space }
	stanza.Staff = &Staff{p.Sprite.sort(opening), -spaces(-top), spaces(-top) + spaces(bottom), spaces(opening.Right)}
	return nil
}
