package melody

import (
	"fmt"
	"strings"
	"testing"
)

func TestGuessAndParse(t *testing.T) {
	for _, c := range []struct{ typed, as, want string }{
		{"C4 D4 D4 G4 E4", "notes", "[C4 D4 D4 G4 E4] A-Cb"},
		{"f ab g f c eb f", "notes", "[F4 A♭4 G4 F4 C4 E♭4 F4] BaacBA"},
		{"B, C, bb", "notes", "[B4 C5 B♭4] Aa"},
		{"CDEbF#5", "notes", "[C4 D4 E♭4 F♯5] AAH"},
		{"Ｃ４　Ｄ４　Ｅ４", "notes", "[C4 D4 E4] AA"},
		{"5, 6, 1 - | 0 #4 1'", "cipher", "[G3 A3 C4 F♯4 C5] ABCD"},
		{"1,2,3", "cipher", "[C4 D4 E4] AA"},
		{"5\u0323 1 1\u0307", "cipher", "[G3 C4 C5] CG"},
		{"上工尺上:小住 合 高五", "suzipu", "[F4 A4 G4 F4 C4 E♭5] BaacI"},
		{"shang che gong", "suzipu", "[F4 G4 A4] AA"},
		{"工-36 合 上 乙 仩 尺+", "gongche", "[F♯3 A3 D4 C♯5 D5 E5] BCFAA"},
		{"*UDDR", "contour", "[] "},
		{"C D X", "notes", `"X" is not a note name`},
		{"1 2 9", "cipher", `"9" is not a cipher number`},
		{"上 尺 王", "suzipu", `"王" is not a suzipu sign`},
		{"C D", "notes", "three notes or more"},
		{"*U", "contour", "three notes or more"},
		{"face", "", ""},
		{"a bad day", "", ""},
		{"1202", "", ""},
		{"五", "", ""},
		{"二十四橋", "", ""},
	} {
		as := Guess(c.typed)
		if as != c.as {
			t.Errorf("%q is taken as %q, not %q", c.typed, as, c.as)
		}
		if as == "" {
			continue
		}
		typed, err := Parse(c.typed, as)
		if got := fmt.Sprint(typed.Pitches, " ", typed.Steps); err == nil && got != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %s, %v; want %s", c.typed, got, err, c.want)
		}
	}
}

func TestLulupuIsSpelledInAKey(t *testing.T) {
	typed, err := Parse("夷則 黄清 无射 夾", "lulupu")
	if got := fmt.Sprint(typed.Pitches); err != nil || got != "[A♭4 C5 B♭4 E♭4]" {
		t.Errorf("got %s, %v", got, err)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"C4 Db e", "5,,,,,,,,,,,, 6 1''", "上+ 工-3 ſi yi", "*UDR", "黃清 大 太", "A-Cb", "*", "\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		Guess(text)
		for _, as := range Spellings {
			if typed, err := Parse(text, as); err == nil && (typed.Len() < MinMotif || Check(typed.Steps) != nil) {
				t.Errorf("%q as %s gives %+v", text, as, typed)
			}
		}
	})
}
