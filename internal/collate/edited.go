package collate

import (
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/hanzi"
)

// edit establishes the edited text of a passage, and links each column to its token.
func (c *collator) edit(passage *edition.Passage) edition.Section {
	// The columns point into Tokens, so it must never grow past this capacity.
	section := edition.Section{Role: passage.Role, Voice: passage.Voice, Tokens: make([]edition.Token, 0, len(passage.Columns))}
	punctuator := c.punctuator(passage)
	voters := c.voters[edition.TextLayer]
	if len(voters) == 0 {
		voters = c.voters[edition.MusicLayer]
	}
	var last *edition.Token
	breaks := map[int]bool{} // the voters that have ended a stanza since last
	prompter := c.prompter(passage)
	var cues []edition.Cue // the prompter's, since last
	number, musicVoters := 0, c.voters[edition.MusicLayer]
	for i := range passage.Columns {
		column := &passage.Columns[i]
		if column.Bar > 0 && (i == 0 || column.Bar != passage.Columns[i-1].Bar) {
			musicVoters = c.barVoters(barAt(passage.Columns[i:]))
		}
		token := edition.Token{ID: column.ID, Text: c.lemma(column, edition.TextLayer, c.voters[edition.TextLayer]), Note: c.lemma(column, edition.MusicLayer, musicVoters)}
		if prompter >= 0 && column.Cells[prompter] != nil {
			cues = append(cues, column.Cells[prompter].Cues...)
		}
		if token.Text != nil || token.Note != nil {
			token.Cues, cues = cues, nil
			token.Melisma = token.Text == nil && last != nil && slices.ContainsFunc(column.Cells, func(t *edition.Token) bool { return t != nil && t.Melisma })
			section.Tokens = append(section.Tokens, token)
			last = &section.Tokens[len(section.Tokens)-1]
			column.Edited = last
			clear(breaks)
			if token.Text != nil || len(c.voters[edition.TextLayer]) == 0 {
				number++
			}
		}
		column.Number = max(number, 1)
		if last == nil {
			continue
		}
		if punctuator >= 0 && column.Cells[punctuator] != nil && last.Text != nil {
			punctuate(last, column.Cells[punctuator], column.Edited != nil)
		}
		for _, w := range voters {
			if cell := column.Cells[w]; cell != nil && cell.Break {
				breaks[w] = true
			}
		}
		last.Break = 2*len(breaks) >= len(voters)
	}
	return section
}

// punctuate copies a cell's punctuation. Where its syllable is not printed, what closed the
// phrase there moves back to the last one that is.
func punctuate(last, cell *edition.Token, printed bool) {
	if printed {
		last.Before, last.After = cell.Before, cell.After
	} else if last.After == "" {
		last.After = cell.After
	}
}

// punctuator returns the witness that lends its punctuation: the first that has any, a voter
// before the others. Failing that, the first voter lends its spaces.
func (c *collator) punctuator(passage *edition.Passage) int {
	voters := c.voters[edition.TextLayer]
	for _, w := range slices.Concat(voters, c.compared[edition.TextLayer]) {
		if slices.ContainsFunc(passage.Columns, func(column edition.Column) bool {
			return column.Cells[w] != nil && strings.TrimSpace(column.Cells[w].After) != ""
		}) {
			return w
		}
	}
	if len(voters) == 0 {
		return -1
	}
	return voters[0]
}

// prompter returns the witness that lends its cues, or -1. As they set the key, it is one that
// the music is drawn from if possible.
func (c *collator) prompter(passage *edition.Passage) int {
	for _, w := range slices.Concat(c.voters[edition.MusicLayer], c.compared[edition.TextLayer]) {
		if slices.ContainsFunc(passage.Columns, func(column edition.Column) bool {
			return column.Cells[w] != nil && len(column.Cells[w].Cues) > 0
		}) {
			return w
		}
	}
	return -1
}

// lemma returns the sign that the edited text prints, or nil. It lies on no page.
func (c *collator) lemma(column *edition.Column, layer edition.Layer, voters []int) *edition.Sign {
	var sign *edition.Sign
	switch r := c.rulings[spot{column.ID, layer}]; {
	case r != nil && r.action == edition.Emend:
		sign = r.emended
	case r != nil && r.action == edition.Choose:
		sign = column.Cells[r.witness].Sign(layer)
	default:
		sign = Vote(column.Cells, voters, layer)
	}
	if sign == nil {
		return nil
	}
	printed := *sign
	printed.Place, printed.Alternatives = edition.Place{}, nil
	return &printed
}

// Vote returns the sign that most of the voting cells have, or nil if most have none. The forms
// of a word pool their votes, and the commonest form is returned. A machine reading counts for
// its confidence and so never for as much as a person's; a tie goes to the earlier voter.
func Vote(cells []*edition.Token, voters []int, layer edition.Layer) *edition.Sign {
	var best *edition.Sign
	var top [3]float64
	for _, w := range voters {
		sign := cells[w].Sign(layer)
		value := cells[w].Value(layer)
		support := [3]float64{2: weight(cells[w], layer)}
		for _, other := range voters {
			otherValue := cells[other].Value(layer)
			if otherValue == value {
				support[1] += weight(cells[other], layer)
			}
			if otherValue == value || layer == edition.TextLayer && hanzi.Word(otherValue) == hanzi.Word(value) {
				support[0] += weight(cells[other], layer)
			}
		}
		if slices.Compare(support[:], top[:]) > 0 {
			best, top = sign, support
		}
	}
	return best
}

func weight(cell *edition.Token, layer edition.Layer) float64 {
	if sign := cell.Sign(layer); sign != nil && sign.Status == edition.Machine {
		return 0.001 + 0.99*sign.Confidence
	}
	return 1
}
