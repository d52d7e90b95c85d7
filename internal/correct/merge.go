package correct

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/collate"
)

// Merge makes one transcription of several that were made of the same piece in the same witness.
// They are aligned and each sign is decided by vote, in which people always outweigh the machine.
// Every disagreement is returned as a warning.
func Merge(transcriptions []*edition.Transcription) (*edition.Transcription, edition.Faults) {
	if len(transcriptions) == 1 {
		return transcriptions[0], nil
	}
	m := merger{all: slices.Clone(transcriptions)}
	// Ties go to the earlier voter: the file without a transcriber's name, and the machine last.
	slices.SortStableFunc(m.all, func(a, b *edition.Transcription) int {
		return cmp.Or(cmp.Compare(min(len(b.File), 1), min(len(a.File), 1)), cmp.Compare(a.Transcriber, b.Transcriber))
	})
	merged := *m.all[0]
	merged.Transcriber, merged.Sections = "", nil
	for _, t := range m.all {
		merged.Notation, merged.Mode = cmp.Or(merged.Notation, t.Notation), cmp.Or(merged.Mode, t.Mode)
	}
	for _, passage := range collate.Align(m.all).Passages {
		section := edition.Section{Role: passage.Role, Voice: passage.Voice}
		texts, notes := m.voters(passage, edition.TextLayer), m.voters(passage, edition.MusicLayer)
		for _, column := range passage.Columns {
			var token edition.Token
			for _, cell := range slices.Backward(column.Cells) {
				if cell != nil {
					token = *cell
				}
			}
			token.Text, token.Note = m.decide(column.Cells, texts, edition.TextLayer), m.decide(column.Cells, notes, edition.MusicLayer)
			section.Tokens = append(section.Tokens, token)
		}
		merged.Sections = append(merged.Sections, section)
	}
	dropEmpty(&merged)
	return &merged, m.faults
}

type merger struct {
	all    []*edition.Transcription
	faults edition.Faults
}

// voters leaves out whoever did not transcribe this layer of this passage at all.
func (m *merger) voters(passage edition.Passage, layer edition.Layer) []int {
	var voters []int
	for v := range m.all {
		if slices.ContainsFunc(passage.Columns, func(c edition.Column) bool { return c.Cells[v].Sign(layer) != nil }) {
			voters = append(voters, v)
		}
	}
	return voters
}

func (m *merger) decide(cells []*edition.Token, voters []int, layer edition.Layer) *edition.Sign {
	winner := collate.Vote(cells, voters, layer)
	var at edition.Location
	var place edition.Place
	var votes []string
	differ := false
	for _, v := range voters {
		value := cells[v].Value(layer)
		differ = differ || value != cells[voters[0]].Value(layer)
		votes = append(votes, voterName(m.all[v], cells[v].Sign(layer))+" has "+cmp.Or(value, "nothing"))
		if sign := cells[v].Sign(layer); sign != nil {
			at, place = cmp.Or(at, sign.Origin), cmp.Or(place, sign.Place)
		}
	}
	taken := "nothing"
	if winner != nil {
		// A typed reading takes its zone from whoever gave one.
		winner.Place, taken = cmp.Or(winner.Place, place), winner.Value
	}
	if differ {
		where := ""
		if place.Page != "" {
			where = " at " + place.Spell()
		}
		m.faults.Warn(cmp.Or(at, edition.Location{File: m.all[0].File}), "the transcriptions disagree%s: %s; the vote takes %s", where, strings.Join(votes, ", "), taken)
	}
	return winner
}

func voterName(t *edition.Transcription, sign *edition.Sign) string {
	if t.File == "" || sign != nil && sign.Status == edition.Machine {
		return "the machine"
	}
	return cmp.Or(t.Transcriber, path.Base(t.File))
}
