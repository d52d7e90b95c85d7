// Package collate compares a work's witnesses. It aligns them, establishes the edited text and
// draws up the apparatus. It never alters a witness's reading.
package collate

import (
	"cmp"
	"slices"

	"variorum/edition"
	"variorum/internal/align"
)

var (
	roles  = []edition.Role{edition.Title, edition.Mode, edition.Preface, edition.Lyrics, edition.Other}
	layers = []edition.Layer{edition.MusicLayer, edition.TextLayer}
)

// collator holds what the passes over one work share.
type collator struct {
	edition *edition.Edition
	work    *edition.Work
	// notation is that of the edited text.
	notation string
	// compared lists the witnesses (by their index in the work) that have a layer at all, and
	// voters those of them that the edited text is drawn from.
	compared, voters map[edition.Layer][]int
	rulings          map[spot]*ruling
	// displaced marks, for each witness, columns of the passage in hand.
	displaced [][]bool
	faults    edition.Faults
}

// Work sets the work's Collation and Edited, and the ID of each token. The work must have one
// transcription for each witness at most, with its signs well spelled and sounded.
func Work(ed *edition.Edition, work *edition.Work) edition.Faults {
	if len(work.Transcriptions) == 0 {
		var faults edition.Faults
		for _, d := range work.Decisions {
			faults.Warn(d.Origin, "no witness has the work %s; correct this file's name", work.ID)
		}
		return faults
	}
	c := collator{edition: ed, work: work}
	work.Collation = Align(work.Transcriptions)
	c.findVoters()
	c.placeDecisions()
	work.Edited = &edition.Transcription{Work: work.ID, Notation: c.notation}
	for p := range work.Collation.Passages {
		passage := &work.Collation.Passages[p]
		if section := c.edit(passage); len(section.Tokens) > 0 {
			work.Edited.Sections = append(work.Edited.Sections, section)
		}
		passage.Apparatus = c.apparatus(passage)
	}
	numberBars(work.Collation)
	return c.faults
}

// Align lines up transcriptions, role by role and voice by voice, and sets the ID of each token.
func Align(transcriptions []*edition.Transcription) *edition.Collation {
	collation := &edition.Collation{}
	type part struct {
		role  edition.Role
		voice int
	}
	sequences := map[part][][]*edition.Token{}
	voices := 1
	for w, t := range transcriptions {
		collation.Witnesses = append(collation.Witnesses, t.Witness)
		for _, section := range t.Sections {
			key := part{section.Role, max(section.Voice, 1)}
			voices = max(voices, key.voice)
			if sequences[key] == nil {
				sequences[key] = make([][]*edition.Token, len(transcriptions))
			}
			for i := range section.Tokens {
				sequences[key][w] = append(sequences[key][w], &section.Tokens[i])
			}
		}
	}
	var byBars [][]edition.Column
	if barred(transcriptions) {
		byBars = alignByBars(transcriptions, voices)
	}
	for _, role := range roles {
		for voice := 1; voice <= voices; voice++ {
			passage, tokens := edition.Passage{Role: role}, sequences[part{role, voice}]
			if role == edition.Lyrics && byBars != nil {
				passage.Columns = byBars[voice-1]
			} else {
				passage.Columns = columnsFrom(tokens, align.Tokens(tokens))
			}
			if voices > 1 && (role == edition.Lyrics || voice > 1) {
				passage.Voice = voice
			}
			if len(passage.Columns) > 0 {
				identify(&passage)
				collation.Passages = append(collation.Passages, passage)
			}
		}
	}
	return collation
}

func columnsFrom(sequences [][]*edition.Token, aligned [][]int) []edition.Column {
	columns := make([]edition.Column, len(aligned))
	for c, indices := range aligned {
		columns[c].Cells = make([]*edition.Token, len(indices))
		for w, i := range indices {
			if i != align.Gap {
				columns[c].Cells[w] = sequences[w][i]
			}
		}
	}
	return columns
}

// findVoters narrows each layer's witnesses to the base witness if it has that layer, and
// otherwise to the historical ones. Signs of different notations cannot be mixed in one text.
func (c *collator) findVoters() {
	c.compared, c.voters = map[edition.Layer][]int{}, map[edition.Layer][]int{}
	base := cmp.Or(c.work.Follow, c.edition.Config.Follow)
	for _, layer := range layers {
		for w, t := range c.work.Transcriptions {
			for token := range t.Tokens() {
				if token.Sign(layer) != nil {
					c.compared[layer] = append(c.compared[layer], w)
					break
				}
			}
		}
		voters := c.prefer(c.compared[layer], func(t *edition.Transcription) bool { return t.Witness == base })
		voters = c.prefer(voters, func(t *edition.Transcription) bool { return !c.edition.Witness(t.Witness).Modern })
		if layer == edition.MusicLayer && len(voters) > 0 {
			c.notation = c.work.Transcriptions[voters[0]].Notation
			voters = c.prefer(voters, func(t *edition.Transcription) bool { return t.Notation == c.notation })
		}
		c.voters[layer] = voters
	}
}

// prefer returns the witnesses that pass a test, or all of them if none does.
func (c *collator) prefer(witnesses []int, test func(*edition.Transcription) bool) []int {
	passed := slices.DeleteFunc(slices.Clone(witnesses), func(w int) bool { return !test(c.work.Transcriptions[w]) })
	if len(passed) == 0 {
		return witnesses
	}
	return passed
}
