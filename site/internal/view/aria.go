package view

import (
	"cmp"
	"context"
	"html/template"
	"slices"
	"unicode/utf8"

	"variorum/edition"
	"variorum/internal/export"
	"variorum/internal/export/mei"
)

// Aria is measured music that is set to Chinese words, many notes to a syllable.
type Aria struct {
	Parts []Part
	// Credit names those who typed it.
	Credit string
}

// Part is a tune, or as much of one as is sung without a long speech between.
type Part struct {
	// Cues come before it, and Remarks are the transcriber's on it.
	Cues    []edition.Cue
	Remarks []Remark
	Systems []template.HTML
	Columns [][]Syllable
	Bars    []CipherBar
}

// Remark is a note on a syllable.
type Remark struct{ Syllable, Text string }

// Syllable is a character with all its notes.
type Syllable struct {
	// Asides are the roles and short speeches before it.
	Asides []string
	Cells  []*Cell
}

const (
	// longestAside is the most characters that stand within the music.
	longestAside = 16
	// So many vertical columns stand beside the staff, each at most about so many notes long.
	columnsAbreast, columnRoom = 3, 26
)

func isAria(r *Reading) bool {
	return len(r.Voices) == 1 && r.Voices[0].Language == "zh" && slices.ContainsFunc(r.Voices[0].cells(), func(cell *Cell) bool {
		return slices.ContainsFunc(cell.events(), func(e edition.Event) bool { return e.Meter != edition.Meter{} })
	})
}

// signature is the key and metre in force.
type signature struct {
	key   int
	meter edition.Meter
}

func (s *signature) follow(event edition.Event) {
	if s.meter = cmp.Or(event.Meter, s.meter); event.NewKey {
		s.key = event.Key
	}
}

func (p Page) aria(ctx context.Context, voice *Passage, work *edition.Work, t *edition.Transcription) (*Aria, error) {
	aria := &Aria{Credit: export.Credit(work, t.Witness)}
	now := signature{key: t.Key}
	lastSung := ""
	for _, cells := range partsOf(voice) {
		part := Part{Columns: columnsOf(cells), Bars: cipherBars(cells, now)}
		var err error
		if part.Systems, err = p.engravePart(ctx, cells, now); err != nil {
			return nil, err
		}
		for i, cell := range cells {
			for _, cue := range cell.cues() {
				switch {
				case cue.Kind == edition.RemarkCue && i > 0:
					part.Remarks = append(part.Remarks, Remark{lastSung, cue.Text})
				case i == 0:
					part.Cues = append(part.Cues, cue)
				}
			}
			for _, event := range cell.events() {
				now.follow(event)
			}
			lastSung = cmp.Or(cell.token.Value(edition.TextLayer), lastSung)
		}
		aria.Parts = append(aria.Parts, part)
	}
	return aria, nil
}

func (c *Cell) cues() []edition.Cue {
	if c.token == nil {
		return nil
	}
	return c.token.Cues
}

// asides returns the cues that are printed within the music.
func (c *Cell) asides() []string {
	var asides []string
	for _, cue := range c.cues() {
		if cue.Kind != edition.RemarkCue {
			asides = append(asides, cue.Text)
		}
	}
	return asides
}

func partsOf(voice *Passage) [][]*Cell {
	var parts [][]*Cell
	for _, stanza := range voice.Stanzas {
		for i, cell := range stanza.Cells {
			if i == 0 || slices.ContainsFunc(cell.asides(), func(text string) bool { return utf8.RuneCountInString(text) > longestAside }) {
				parts = append(parts, nil)
			}
			parts[len(parts)-1] = append(parts[len(parts)-1], cell)
		}
	}
	return parts
}

func columnsOf(cells []*Cell) [][]Syllable {
	var syllables []Syllable
	for i, cell := range cells {
		if i == 0 {
			syllables = append(syllables, Syllable{})
		} else if cell.Text != nil || cell.TextLink != nil || cell.Note != nil && !cell.Melisma {
			syllables = append(syllables, Syllable{Asides: cell.asides()})
		}
		last := &syllables[len(syllables)-1]
		last.Cells = append(last.Cells, cell)
	}
	total := 0
	for _, syllable := range syllables {
		total += syllable.room()
	}
	count := columnsAbreast * (1 + (total-1)/(columnsAbreast*columnRoom))
	columns, used := make([][]Syllable, count), 0
	for _, syllable := range syllables {
		at := (2*used + syllable.room()) * count / (2 * total)
		columns[at], used = append(columns[at], syllable), used+syllable.room()
	}
	return slices.DeleteFunc(columns, func(column []Syllable) bool { return len(column) == 0 })
}

// room is the length that a syllable takes in its column, in notes.
func (s Syllable) room() int {
	return max(len(s.Cells), 2) + 2*len(s.Asides)
}

// engravePart restates the signatures, as a part may begin anywhere.
func (p Page) engravePart(ctx context.Context, cells []*Cell, opening signature) ([]template.HTML, error) {
	var tokens []edition.Token
	for i, cell := range cells {
		if cell.token == nil {
			continue
		}
		token := *cell.token
		if token.Cues = nil; i > 0 {
			for _, aside := range cell.asides() {
				token.Cues = append(token.Cues, edition.Cue{Kind: edition.AsideCue, Text: aside})
			}
		}
		if len(tokens) == 0 && len(token.Events) > 0 {
			token.Events = slices.Clone(token.Events)
			token.Events[0].Meter = cmp.Or(token.Events[0].Meter, opening.meter)
		}
		tokens = append(tokens, token)
	}
	if p.Engraver == nil || len(tokens) == 0 {
		return nil, nil
	}
	shown := &edition.Transcription{Key: opening.key, Sections: []edition.Section{{Role: edition.Lyrics, Tokens: tokens}}}
	// The signs stand beside the staff, so they need not stand over it.
	svgs, err := p.Engraver.Systems(ctx, mei.ForEngraving(shown, mei.Engraving{Sign: func(*edition.Sign) string { return "" }}))
	var systems []template.HTML
	for _, svg := range svgs {
		systems = append(systems, template.HTML(svg)) //nolint:gosec // Verovio escapes the text
	}
	return systems, err
}
