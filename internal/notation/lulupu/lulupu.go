// Package lulupu is the notation that names each pitch after one of the twelve pitch pipes.
package lulupu

import (
	"slices"

	"variorum/edition"
	"variorum/internal/hanzi"
	"variorum/internal/notation"
)

// Zhezi is the sign that borrows the pitch of the one after it.
const Zhezi = "折字"

// Signs lists the sixteen pitches from 黃鐘 up by semitones, and then [Zhezi].
var Signs = slices.Concat(notation.Lu, []string{"黃鐘清", "大呂清", "太簇清", "夾鐘清", Zhezi})

var pinyin = slices.Concat(notation.LuPinyin, []string{"huangzhongqing", "dalüqing", "taicuqing", "jiazhongqing", "zhezi"})

// Written returns a sign as the page shows it: 黃 for 黃鐘, 黃清 for 黃鐘清.
func Written(sign string) string {
	name := []rune(sign)
	if sign == Zhezi || len(name) < 2 {
		return sign
	}
	return string(name[:1]) + string(name[2:])
}

// Notation is lülüpu.
type Notation struct{}

// Name implements [notation.Notation].
func (Notation) Name() string { return "lulupu" }

// Spell implements [notation.Notation]. It also takes a sign as the page shows it.
func (n Notation) Spell(typed string) (string, error) {
	i := notation.Find(typed, Signs, pinyin)
	if i < 0 {
		i = slices.IndexFunc(Signs, func(sign string) bool { return hanzi.Fold(Written(sign)) == hanzi.Fold(typed) })
	}
	if i < 0 {
		return "", notation.Unknown(typed, n.Name(), Signs, "the name of a pitch, such as 黃鐘 or 太簇清, or 折字")
	}
	return Signs[i], nil
}

// Compare implements [notation.Notation].
func (Notation) Compare(_, _ string) edition.Variant { return edition.PitchVariant }

// Sound implements [notation.Notation].
func (Notation) Sound(t *edition.Transcription, mode notation.Mode, config *edition.Config) edition.Faults {
	var faults edition.Faults
	tuning := notation.NewTuning(mode, config.Pitch.Huangzhong)
	t.Key = tuning.Key
	for _, voice := range t.Voices() {
		following := -1
		for _, token := range slices.Backward(voice) {
			value := token.Value(edition.MusicLayer)
			if value == Zhezi && following < 0 {
				faults.Warn(token.Note.Origin, "折字 takes the pitch of the next sign, and none follows; it is left silent")
				continue
			}
			if value != Zhezi {
				i := slices.Index(Signs, value)
				if i < 0 {
					continue
				}
				following = i
			}
			event := tuning.Note(following, config.Playback.Durations["plain"])
			event.OutOfMode = event.OutOfMode && value != Zhezi
			token.Events = []edition.Event{event}
		}
	}
	return faults
}
