package gongche

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/notation"
)

// sound is one stroke of a sign, on its way to becoming events.
type sound struct {
	Stroke
	token *edition.Token
	// syllable numbers the syllables of the tune.
	syllable int
	// pitch and above, the next note up, are empty in a rest.
	pitch, above []edition.Pitch
	grace        bool
	// events has one entry for each beat that the sound lasts into, and the bar lines between.
	events []edition.Event
}

// Sound implements [notation.Notation]. Each stanza is a tune with a metre of its own.
func (Notation) Sound(t *edition.Transcription, mode notation.Mode, config *edition.Config) edition.Faults {
	var faults edition.Faults
	for _, voice := range t.Voices() {
		key, ok := notation.FindFluteKey(mode.Flute)
		if !ok {
			key = notation.DefaultFluteKey
		}
		keys := map[*edition.Token]notation.FluteKey{}
		for _, token := range voice {
			for _, cue := range token.Cues {
				if named, ok := notation.FindFluteKey(cue.Text); ok && cue.Kind == edition.KeyCue {
					key = named
				}
			}
			keys[token], token.Events = key, nil
		}
		plain := int(math.Round(config.Playback.Durations["plain"] * edition.Quarter))
		for len(voice) > 0 {
			end := cmp.Or(1+slices.IndexFunc(voice, func(token *edition.Token) bool { return token.Break }), len(voice))
			sounds := soundsOf(voice[:end], keys)
			faults = append(faults, measure(sounds, plain)...)
			for _, s := range sounds {
				s.token.Events = append(s.token.Events, s.ornamented()...)
			}
			voice = voice[end:]
		}
		setSignatures(t, keys)
	}
	return faults
}

func soundsOf(tune []*edition.Token, keys map[*edition.Token]notation.FluteKey) []*sound {
	var sounds []*sound
	syllable := 0
	for _, token := range tune {
		if !token.Melisma {
			syllable++
		}
		if token.Note == nil {
			continue
		}
		sign, ok := Parse(token.Note.Value)
		if !ok { // an illegible sign keeps its share of the beat
			sign = Sign{Strokes: []Stroke{{}}}
		}
		for _, stroke := range sign.Strokes {
			s := &sound{Stroke: stroke, token: token, syllable: syllable, grace: sign.Small && stroke.Beats == "" && sign.Pitch != 0}
			if sign.Pitch != 0 {
				s.pitch, s.above = pitchOf(sign.Step(), keys[token]), pitchOf(stepAbove(sign.Step()), keys[token])
			}
			sounds = append(sounds, s)
		}
	}
	return sounds
}

func degreeOf(step int) int { return (step%7 + 7) % 7 }

func pitchOf(step int, key notation.FluteKey) []edition.Pitch {
	major := [...]int{0, 2, 4, 5, 7, 9, 11}
	octave := (step - degreeOf(step)) / 7
	return []edition.Pitch{notation.SpellPitch(key.Tonic+12*octave+major[degreeOf(step)], key.Signature)}
}

// stepAbove moves up the five-note scale, which has no 凡 and no 乙.
func stepAbove(step int) int {
	if degree := degreeOf(step + 1); degree == 3 || degree == 6 {
		return step + 2
	}
	return step + 1
}

// ornamented returns the sound's events with its ornaments and breath, which come before the bar
// line that follows it.
func (s *sound) ornamented() []edition.Event {
	end := len(s.events)
	if s.events[end-1].Bar {
		end--
	}
	events := slices.Clone(s.events[:end])
	for i := range events {
		events[i].Ornament = s.Again != 0 && !events[i].Bar
	}
	for _, mark := range s.After {
		switch mark {
		case flick:
			events = append(events, edition.Event{Pitches: s.above, Grace: true, Ornament: true})
		case shake:
			events = append(events, edition.Event{Pitches: s.above, Grace: true, Ornament: true}, edition.Event{Pitches: s.pitch, Grace: true, Ornament: true})
		}
	}
	events[end-1].Breath = strings.ContainsRune(s.After, breath)
	return append(events, s.events[end:]...)
}

// setSignatures sets the key signatures, and leaves a time signature only where it changes.
func setSignatures(t *edition.Transcription, keys map[*edition.Token]notation.FluteKey) {
	var key notation.FluteKey
	var meter edition.Meter
	for token := range t.Tokens() {
		here, inVoice := keys[token]
		if !inVoice || len(token.Events) == 0 {
			continue
		}
		if key.Name == "" {
			t.Key = here.Signature
		} else if here.Name != key.Name {
			token.Events[0].NewKey, token.Events[0].Key = true, here.Signature
		}
		key = here
		for i := range token.Events {
			if event := &token.Events[i]; event.Meter == meter {
				event.Meter = edition.Meter{}
			} else {
				meter = cmp.Or(event.Meter, meter)
			}
		}
	}
}
