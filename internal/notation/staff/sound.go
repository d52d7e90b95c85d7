package staff

import (
	"cmp"
	"slices"

	"variorum/edition"
	"variorum/internal/notation"
)

// written is a token with its sign taken apart. An illegible sign has no kind.
type written struct {
	Sign
	token *edition.Token
}

func (w written) event() *edition.Event { return &w.token.Events[0] }

// Sound implements [notation.Notation]. A note sounds as it is spelled, and no sign is changed to
// make a bar add up.
func (Notation) Sound(t *edition.Transcription, _ notation.Mode, _ *edition.Config) edition.Faults {
	var faults edition.Faults
	voices := t.Voices()
	for v, voice := range voices {
		var signs []written
		for _, token := range voice {
			if token.Events = nil; token.Note != nil {
				sign, _ := Parse(token.Note.Value)
				token.Events, signs = []edition.Event{eventOf(sign)}, append(signs, written{sign, token})
			}
		}
		if v == 0 {
			t.Key = openingKey(signs)
		}
		tieNotes(signs, &faults)
		settle(cut(signs), &faults)
	}
	if len(voices) > 1 {
		keepInStep(voices)
	}
	return faults
}

func eventOf(s Sign) edition.Event {
	switch s.Kind {
	case Note:
		return edition.Event{Pitches: []edition.Pitch{s.Pitch}, Ticks: s.Ticks(), Fermata: s.Fermata}
	case Grace:
		return edition.Event{Pitches: []edition.Pitch{s.Pitch}, Grace: true, Written: s.Ticks(), Fermata: s.Fermata}
	case Rest:
		return edition.Event{Ticks: s.Ticks(), Fermata: s.Fermata}
	case MultiRest:
		return edition.Event{Bars: s.Bars, Ticks: s.Bars * 4 * edition.Quarter} // until the metre is known
	case Barline:
		return edition.Event{Bar: true, Repeat: s.Repeat}
	case Clef, Key, Time, Tie:
		return edition.Event{Clef: s.Clef, NewKey: s.Kind == Key, Key: s.Fifths, Meter: s.Meter}
	}
	return edition.Event{Unpitched: true, Editorial: true, Ticks: edition.Quarter}
}

func openingKey(signs []written) int {
	for _, w := range signs {
		if w.Kind == Key || w.Pitched() {
			return w.Fifths
		}
	}
	return 0
}

// tieNotes holds a note over where a tie leads from it to another of its pitch.
func tieNotes(signs []written, faults *edition.Faults) {
	var last, tie *written
	for i := range signs {
		switch w := &signs[i]; w.Kind {
		case Tie:
			tie = w
		case Barline, Clef, Key, Time:
		default:
			if tie != nil && last != nil && last.Pitched() && last.Pitch == w.Pitch {
				last.event().Tie = true
			} else if tie != nil {
				faults.Warn(tie.token.Note.Origin, "this tie does not join two notes of one pitch, so it is not played; correct the pitches, or remove it if it is a slur")
			}
			last, tie = w, nil
		}
	}
}

// keepInStep gives the voices of a score the same bars: a multi-bar rest is written out, and a
// voice that is shorter than another in a bar is filled up with a gap.
func keepInStep(voices [][]*edition.Token) {
	type end struct {
		token      *edition.Token
		bar, ticks int
	}
	var ends []end
	longest := map[int]int{}
	for _, voice := range voices {
		n, ticks := 0, 0
		for _, token := range voice {
			if len(token.Events) == 1 && token.Events[0].Bars > 1 {
				rest := token.Events[0]
				token.Events = slices.Repeat([]edition.Event{{Bar: true}, {Bars: 1, Ticks: rest.Ticks / rest.Bars}}, rest.Bars)[1:]
			}
			for _, event := range token.Events {
				ticks += event.Ticks
				if longest[n] = max(longest[n], ticks); event.Bar {
					ends, n, ticks = append(ends, end{token, n, ticks}), n+1, 0
				}
			}
		}
	}
	for _, e := range ends {
		if gap := longest[e.bar] - e.ticks; gap > 0 && e.token.Events[0].Bar {
			e.token.Events = slices.Insert(e.token.Events, 0, edition.Event{Ticks: gap, Editorial: true})
		}
	}
}

// cut parts a voice at its bar lines.
func cut(signs []written) []bar {
	var bars []bar
	var open bar
	for _, w := range signs {
		switch open.meter = cmp.Or(w.Meter, open.meter); {
		case w.Kind == Barline:
			bars, open = append(bars, open), bar{meter: open.meter}
		case w.event().Ticks > 0:
			open.notes, open.full = append(open.notes, w), cmp.Or(open.full, open.meter.Ticks())
		}
	}
	if len(open.notes) > 0 {
		bars = append(bars, open)
	}
	return bars
}
