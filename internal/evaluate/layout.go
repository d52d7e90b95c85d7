package evaluate

import (
	"cmp"

	"variorum/edition"
)

// Layout measures how the signs that were found were put together.
type Layout struct {
	// Paired counts the notes that stand with their true syllable, or rightly with none.
	Paired Share `json:"paired"`
	// Ordered counts the characters that directly follow the one before them in their section.
	Ordered Share `json:"ordered"`
	// Roles counts, for each true role, the characters that were given it.
	Roles map[edition.Role]Share `json:"roles"`
	// Breaks counts the stanza breaks that were found, and FalseBreaks those that are none.
	Breaks      Share `json:"breaks"`
	FalseBreaks int   `json:"false_breaks"`
	// StrayNotes counts the notes found on pages that no transcription covers.
	StrayNotes int `json:"stray_notes"`
}

// seat is where a sign stands in the assembled witness.
type seat struct {
	token *edition.Token
	role  edition.Role
	// rank numbers the characters.
	rank int
}

func seats(outcomes []outcome, assembled []edition.Section) map[*edition.Sign]seat {
	byPlace, rank := map[edition.Place]seat{}, 0
	for _, section := range assembled {
		for i := range section.Tokens {
			token := &section.Tokens[i]
			if token.Text != nil {
				rank++
				byPlace[token.Text.Place] = seat{token, section.Role, rank}
			}
			if token.Note != nil {
				byPlace[token.Note.Place] = seat{token, section.Role, rank}
			}
		}
	}
	found := map[*edition.Sign]seat{}
	for _, o := range outcomes {
		if o.truth != nil && o.read != nil {
			found[o.truth] = byPlace[edition.Place{Page: o.truth.Page, Box: o.read.Box}]
		}
	}
	return found
}

func scoreLayout(truth *Truth, outcomes []outcome, assembled []edition.Section) *Layout {
	l, seatOf := &Layout{Roles: map[edition.Role]Share{}}, seats(outcomes, assembled)
	for _, work := range truth.Works {
		for _, section := range work.Sections {
			l.scoreSection(section, seatOf)
		}
	}
	return l
}

func (l *Layout) scoreSection(section edition.Section, seatOf map[*edition.Sign]seat) {
	var before seat
	for _, token := range section.Tokens {
		note, text := seatOf[token.Note], seatOf[token.Text]
		if note.token != nil {
			l.Paired.add(note.token == text.token || (token.Text == nil && note.token.Text == nil))
		}
		if text.token != nil {
			share := l.Roles[section.Role]
			share.add(text.role == section.Role)
			l.Roles[section.Role] = share
			if before.token != nil {
				l.Ordered.add(text.rank == before.rank+1)
			}
		}
		if token.Text != nil {
			before = text
		}
		if found := cmp.Or(text.token, note.token); found != nil && section.Role == edition.Lyrics {
			if token.Break {
				l.Breaks.add(found.Break)
			} else if found.Break {
				l.FalseBreaks++
			}
		}
	}
}
