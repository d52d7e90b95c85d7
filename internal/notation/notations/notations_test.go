package notations

import (
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/notation"
)

func TestSpell(t *testing.T) {
	for _, c := range [][3]string{
		{"suzipu", "上：大顿", "上:大頓"}, {"suzipu", "GAO_WU:xiǎozhù", "高五:小住"}, {"suzipu", "□", "□"},
		{"suzipu", "尺:小注", `did you mean "尺:小住"?`}, {"suzipu", "好", "write one of 合"},
		{"lulupu", "黄鍾清", "黃鐘清"}, {"lulupu", "太清", "太簇清"}, {"lulupu", "nanlv", "南呂"}, {"lulupu", "无", "無射"},
		{"jianzipu", "中十一历六", "中11歷6"}, {"jianzipu", "大７-８.６", "大7-8.6"}, {"jianzipu", "大9跳7", `from "跳7" on`},
		{"suzipoo", "上", `did you mean "suzipu"?`},
	} {
		got, err := Spell(c[0], c[1])
		if err == nil && got != c[2] || err != nil && (len(c[2]) < 12 || !strings.Contains(err.Error(), c[2])) {
			t.Errorf("%s %s: got %q, %v; want %s", c[0], c[1], got, err, c[2])
		}
	}
}

// sound names each sign's pitches, with ! for one outside the mode and - for silence.
func sound(t *testing.T, name, modeName, signs string) string {
	t.Helper()
	piece, _ := edition.ParseTranscription("a", "notation: "+name+"\n[music]\n_ "+signs)
	n, _ := Named(name)
	mode, err := notation.ParseMode(modeName)
	if err != nil {
		t.Fatal(err)
	}
	if err := n.Sound(piece, mode, new(edition.DefaultConfig())).Err(); err != nil {
		t.Fatal(err)
	}
	var names []string
	for token := range piece.Tokens() {
		name := "-"
		for _, event := range token.Events {
			name = ""
			for _, pitch := range event.Pitches {
				name += pitch.String()
			}
			if event.OutOfMode {
				name += "!"
			}
		}
		names = append(names, name)
	}
	return strings.Join(names, " ")
}

func TestSound(t *testing.T) {
	for _, c := range [][4]string{
		{"suzipu", "仙吕调", "上 工 尺 上 合 一 上", "F4 A♭4 G4 F4 C4 E♭4 F4"},
		{"suzipu", "yize yu", "勾 四 高五", "G♭4! D4 E♭5"},
		{"suzipu", "黃鐘 宮", "四 一 工 凡 五 上", "D4 E4 A4 B4 D5 F4!"},
		{"suzipu", "仲呂 羽", "凡 一", "B4 E4"},
		{"suzipu", "無射 宮", "工 凡", "A4 B♭4"},
		{"suzipu", "大呂 宮", "四 工", "D♭4 A♭4"},
		{"lulupu", "夾鐘 商", "林鐘 折字 折字 無射 夾鐘清 折字", "G4 B♭4 B♭4 B♭4 E♭5 -"},
		// Open, stopped at a fifth and an octave, then the same hui on another string.
		{"jianzipu", "", "散勾1 2 大9挑7 大7抹7 6 散打5", "C2 D2 A3 D4 B3 A2"},
		{"jianzipu", "", "名10勾3 上9 吟 6猱 帶起 名外勾2 2撮7", "A2 B2 - G♯3 E2 E2 D2D3"},
		{"jianzipu", "", "泛起 中7勾1 中9勾1 中10勾1 中11勾1 泛止 勾1", "- C3 G3 C4 E4 - C2"},
		{"jianzipu", "", "大8-9挑4 中9-10勾4 中9-10勾5 大7-8挑6", "D3 C3 E♭3 A3"},
	} {
		if got := sound(t, c[0], c[1], c[2]); got != c[3] {
			t.Errorf("%s in %s: got %s, want %s", c[2], c[1], got, c[3])
		}
	}
}

func TestSpellingKeepsThePitch(t *testing.T) {
	for key := -7; key <= 7; key++ {
		for midi := 24; midi < 108; midi++ {
			if pitch := notation.SpellPitch(midi, key); pitch.MIDI() != midi {
				t.Fatalf("%d in key %d is spelled %s", midi, key, pitch)
			}
		}
	}
}
