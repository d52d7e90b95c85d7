// Package suzipu is the popular notation of the Song dynasty: a pitch sign, and under it at
// most one secondary sign.
package suzipu

import (
	"cmp"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/notation"
)

// Pitches lists the pitch signs from the lowest up, and Secondaries the secondary signs.
var (
	Pitches     = []string{"合", "四", "一", "上", "勾", "尺", "工", "凡", "六", "五", "高五"}
	Secondaries = []string{"大頓", "小住", "丁住", "大住", "折", "拽"}
)

var (
	pitchesPinyin     = []string{"he", "si", "yi", "shang", "gou", "che", "gong", "fan", "liu", "wu", "gaowu"}
	secondariesPinyin = []string{"dadun", "xiaozhu", "dingzhu", "dazhu", "zhe", "ye"}
	// semitones holds the lower and the higher pitch of each sign, above 黃鐘.
	semitones = [][2]int{{0, 0}, {1, 2}, {3, 4}, {5, 5}, {6, 6}, {7, 7}, {8, 9}, {10, 11}, {12, 12}, {13, 14}, {15, 15}}
	// Other names for the same signs, and a colon from a Chinese keyboard.
	synonyms = strings.NewReplacer("：", ":", "乙", "一", "句", "勾", "曳", "拽")
)

// Split parts a sign into its pitch and its secondary sign, which may be empty.
func Split(sign string) (pitch, secondary string) {
	pitch, secondary, _ = strings.Cut(sign, ":")
	return pitch, secondary
}

// Signs lists every sign.
func Signs() []string {
	signs := slices.Clone(Pitches)
	for _, pitch := range Pitches {
		for _, secondary := range Secondaries {
			signs = append(signs, pitch+":"+secondary)
		}
	}
	return signs
}

// Semitones returns a sign's pitch above 黃鐘: of its two, the one in the mode, and the higher
// if both are. It reports false for what is no suzipu sign.
func Semitones(sign string, mode notation.Mode) (int, bool) {
	pitch, _ := Split(sign)
	i := slices.Index(Pitches, pitch)
	if i < 0 {
		return 0, false
	}
	if mode.Has(semitones[i][1]) {
		return semitones[i][1], true
	}
	return semitones[i][0], true
}

// Notation is suzipu.
type Notation struct{}

// Name implements [notation.Notation].
func (Notation) Name() string { return "suzipu" }

// Spell implements [notation.Notation].
func (n Notation) Spell(typed string) (string, error) {
	pitch, secondary, both := strings.Cut(synonyms.Replace(typed), ":")
	p := notation.Find(pitch, Pitches, pitchesPinyin)
	if p >= 0 && !both {
		return Pitches[p], nil
	}
	if s := notation.Find(secondary, Secondaries, secondariesPinyin); p >= 0 && s >= 0 {
		return Pitches[p] + ":" + Secondaries[s], nil
	}
	return "", notation.Unknown(typed, n.Name(), Signs(),
		"one of "+strings.Join(Pitches, " ")+", and if need be a colon and one of "+strings.Join(Secondaries, " "))
}

// Compare implements [notation.Notation].
func (Notation) Compare(a, b string) edition.Variant {
	pitchA, _ := Split(a)
	if pitchB, _ := Split(b); pitchA == pitchB {
		return edition.SecondaryVariant
	}
	return edition.PitchVariant
}

// Sound implements [notation.Notation].
func (Notation) Sound(t *edition.Transcription, mode notation.Mode, config *edition.Config) edition.Faults {
	tuning := notation.NewTuning(mode, config.Pitch.Huangzhong)
	t.Key = tuning.Key
	for token := range t.Tokens() {
		sign := token.Value(edition.MusicLayer)
		if above, ok := Semitones(sign, mode); ok {
			_, secondary := Split(sign)
			token.Events = []edition.Event{tuning.Note(above, config.Playback.Durations[cmp.Or(secondary, "plain")])}
		}
	}
	var faults edition.Faults
	if mode.Final == "" {
		faults.Warn(edition.Location{File: edition.WorkFile(t.Work)},
			`the mode decides five of suzipu's pitches, and this work has none, so the scale on 黃鐘 is used; add front matter such as mode: 夷則 羽`)
	}
	return faults
}
