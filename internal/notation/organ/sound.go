package organ

import (
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/notation"
)

const (
	semibreve = 4 * edition.Quarter
	long      = 4 * semibreve
)

// Sound implements [notation.Notation]. No sign is changed to make a bar add up.
func (Notation) Sound(t *edition.Transcription, _ notation.Mode, _ *edition.Config) edition.Faults {
	voices := t.Voices()
	for _, voice := range voices {
		for _, token := range voice {
			token.Events = events(token.Value(edition.MusicLayer))
		}
		spellLeadingNotes(voice)
	}
	return reportBars(t, settleBars(voices))
}

// events gives each sign one event. Those of bar lines and repeats stay empty until all the
// voices have been seen.
func events(sign string) []edition.Event {
	event := edition.Event{Meter: meters[sign]}
	pitch, duration, ok := Split(sign)
	if sign == notation.Illegible {
		pitch, duration, ok = Missing, Missing, true
	}
	if !ok {
		return []edition.Event{event}
	}
	switch duration {
	case Missing:
		event.Ticks, event.Editorial = edition.Quarter, true
	case Long:
		event.Ticks, event.Fermata = long, true
	default:
		plain, dotted := strings.CutSuffix(duration, ".")
		parts, _ := strconv.Atoi(plain) // Split has checked it
		if event.Ticks = semibreve / parts; dotted {
			event.Ticks += event.Ticks / 2
		}
	}
	if event.Unpitched = pitch == Missing; !event.Unpitched && pitch != Rest {
		event.Pitches = []edition.Pitch{pitchOf(pitch)}
	}
	return []edition.Event{event}
}

func pitchOf(name string) edition.Pitch {
	p := edition.Pitch{Step: strings.ToUpper(name[:1]), Octave: 3 + strings.Count(name, "'") - strings.Count(name, ",")}
	switch letter := strings.TrimRight(name, ",'"); letter {
	case "h":
		p.Step = "B"
	case "b":
		p.Alter = -1
	case "dis":
		p.Step, p.Alter = "E", -1
	default:
		if len(letter) > 1 {
			p.Alter = 1
		}
	}
	return p
}

// spellLeadingNotes makes D♯ of a dis that rises to e. Any other is E♭, to which the key was tuned.
func spellLeadingNotes(voice []*edition.Token) {
	var next edition.Pitch
	for i := len(voice) - 1; i >= 0; i-- {
		pitches := voice[i].Events[0].Pitches
		if len(pitches) == 0 {
			continue
		}
		sharp := edition.Pitch{Step: "D", Alter: 1, Octave: pitches[0].Octave}
		if pitches[0].MIDI() == sharp.MIDI() && (next == sharp || next.MIDI() == sharp.MIDI()+1) {
			pitches[0] = sharp
		}
		next = pitches[0]
	}
}
