package gongche

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/notation"
)

func sounded(t *testing.T, text string) (*edition.Transcription, edition.Faults) {
	t.Helper()
	works, faults := Notation{}.ReadTyped("w", "w.txt", text)
	if faults.Err() != nil {
		t.Fatal(text, faults)
	}
	piece := works[0].Transcriptions[0]
	return piece, Notation{}.Sound(piece, notation.Mode{}, new(edition.DefaultConfig()))
}

// heard writes each event as its pitch, with its length in quarters unless it is free.
func heard(piece *edition.Transcription) string {
	var words []string
	for token := range piece.Tokens() {
		for _, e := range token.Events {
			if e.NewKey {
				words = append(words, fmt.Sprint("key", e.Key))
			}
			if e.Meter.Beats > 0 {
				words = append(words, fmt.Sprintf("%d/%d", e.Meter.Beats, e.Meter.Unit))
			}
			word := "r"
			for _, pitch := range e.Pitches {
				word = pitch.String()
			}
			switch {
			case e.Bar:
				word = "|"
			case e.Grace:
				word = "(" + word + ")"
			case !e.Editorial:
				word += fmt.Sprint(":", float64(e.Ticks)/edition.Quarter)
			}
			for i, has := range []bool{e.Tie, e.Fermata, e.Breath} {
				if has {
					word += string("~^,"[i])
				}
			}
			words = append(words, word)
		}
	}
	return strings.Join(words, " ")
}

func TestSound(t *testing.T) {
	for name, c := range map[string]struct{ typed, want string }{
		"scale and octaves": {"啊{工-合四一上尺工凡六五乙上+}", "F♯3 A3 B3 C♯4 D4 E4 F♯4 G4 A4 B4 C♯5 D5 |"},
		"keys":              {"【甲】（凢调）啊{上凡}【乙】啊{上}\n=（唱）（正工調）\n啊{乙}", "E♭4 A♭4 | E♭4 key1 F♯5 |"},
		"free phrases":      {"夢{五h}回{工/}囀{六5}，亂{尺}遍{上s四5}。", "B4 (D5) F♯4, A4^ | E4 D4 (E4) (D4) B3^ |"},
		"two beats":         {"一{上1尺}二{工3}三{六1}四{五3六工}", "2/4 D4:0.5 E4:0.5 F♯4:1 | A4:1 B4:0.5 A4:0.25 F♯4:0.25 |"},
		"held notes":        {"一{上1尺6工365}二{六2五36}", "4/4 D4:0.5 E4:0.5~ E4:1 F♯4:1~ F♯4:1~ | F♯4:1 A4:1 B4:1~ B4:1 |"},
		"eight beats":       {"一{上1676}二{尺4676}三{工1}", "8/4 D4:1~ D4:1~ D4:1~ D4:1 E4:1~ E4:1~ E4:1~ E4:1 | F♯4:1 |"},
		"no side beats":     {"一{上1尺3}二{工4六3}三{五1}", "8/4 D4:2 E4:2 F♯4:2 A4:2 | B4:2 |"},
		"upbeat":            {"你{合2}道{四}翠{六1五2工36}", "4/4 A3:0.5 B3:0.5 | A4:1 B4:1 F♯4:1~ F♯4:1 |"},
		"syllables first":   {"一{上1尺工}二{六}三{五3}", "2/4 D4:0.25 E4:0.125 F♯4:0.125 A4:0.5 B4:1 |"},
		"repeats and small": {"一{上1d尺3（工）}二{六1c3}", "2/4 D4:0.5 D4:0.5 E4:1 (F♯4) | A4:1 A4:1 |"},
		"spoken on a beat":  {"一{上1}\n>呀{3}\n二{尺1工3}", "2/4 D4:1 r:1 | E4:1 F♯4:1 |"},
		"into metre":        {"一{上}二{尺5}，三{工}四{六1五3}五{六1工3}", "D4 E4^ | F♯4 | 2/4 A4:1 B4:1 | A4:1 F♯4:1 |"},
	} {
		piece, faults := sounded(t, c.typed)
		if got := heard(piece); got != c.want || len(faults) > 0 {
			t.Errorf("%s:\n got %s\nwant %s\n%v", name, got, c.want, faults)
		}
	}
}

func TestContradictionIsPlacedAndMended(t *testing.T) {
	const full = "一{上1尺2工3六2}\n"
	for bar, want := range map[string]string{"二{上1工3六2}\n": "D4:2 F♯4:1 A4:1 |", "二{上1尺2尺2工3六2}\n": "5/4"} {
		piece, faults := sounded(t, full+full+bar+full+full)
		if len(faults) != 1 || !faults[0].Warning || faults[0].Line != 3 || !strings.Contains(heard(piece), want) {
			t.Errorf("%s: %v\n%s", bar, faults, heard(piece))
		}
		if got := checkBars(t, piece); got != 5 {
			t.Errorf("%s: %d full bars, want 5", bar, got)
		}
	}
}

func TestTypedKeepsWhatIsNotSung(t *testing.T) {
	works, faults := Notation{}.ReadTyped("w", "w.txt", ";戲·齣\r\n;錄入：某\r\n#齣 \r\n=（旦）好天氣！\r\n【引】（六調）\r\n𠮾-{五d}{六(上+)}，\\pz{一作\n{听}。}\n>(貼)\n來{工}。\n=（下）")
	piece := works[0].Transcriptions[0]
	var got []string
	for _, token := range piece.Voices()[0] {
		got = append(got, fmt.Sprint(token.Cues, token.Value(edition.TextLayer), token.After, token.Value(edition.MusicLayer)))
	}
	want := "[{speech （旦）好天氣！} {tune 引} {key 六字調}]𠮾，五d []六 [](上+) [{remark 一作{听}。} {aside (貼)}]來。工"
	if strings.Join(got, " ") != want || len(faults) > 0 {
		t.Errorf("got %s, %v", got, faults)
	}
	if all := fmt.Sprint(works[0].Group, piece.Credit, piece.Words(edition.Title), piece.Words(edition.Other)); all != "戲戲·齣; 錄入：某齣（下）" {
		t.Error(all)
	}
}

func TestTypedFaultsHaveLineAndColumn(t *testing.T) {
	_, faults := Notation{}.ReadTyped("w", "w.txt", "夢{五\n回{工x}\n鶯{六囀{五}\n亂尺}\n煞{（上}\n【引\n【曲】（大調）\n年{/}\n\\pz{未完")
	want := []string{"1:2: this brace is not closed", `2:4: "x" is not`, "3:2: this brace is not closed", "4:3: this brace closes nothing",
		"5:3: this bracket is not closed", "6:1: this bracket is not closed", "7:5: warning", `8:3: "/" belongs to no note`, "9:4: this brace is not closed"}
	if len(faults) != len(want) {
		t.Fatal(faults)
	}
	for i, fault := range faults {
		if !strings.HasPrefix(fault.Error(), "w.txt:"+want[i]) {
			t.Errorf("got %v, want %s", fault, want[i])
		}
	}
}

func TestSpellAndCompare(t *testing.T) {
	for typed, want := range map[string]string{"仩3": "上+3", "工３－６": "工-36", "gong-36": "工-36", "工/1": "工1/", "（凢）": "(凡)", "sis": "四s", "36": "36", "上尺": "", "上9": "", "": ""} {
		if got, err := (Notation{}).Spell(typed); got != want || (err == nil) != (want != "") {
			t.Errorf("%q: got %q, %v", typed, got, err)
		}
	}
	for pair, want := range map[[2]string]edition.Variant{{"上1", "上3h"}: edition.SecondaryVariant, {"合", "六-"}: edition.SecondaryVariant, {"上1", "上+1"}: edition.PitchVariant} {
		if got := (Notation{}).Compare(pair[0], pair[1]); got != want {
			t.Errorf("%v: got %s", pair, got)
		}
	}
}

// Whatever the marks, every note sounds, its spelling is stable, it can be drawn, and no bar overflows.
func TestAnyMarks(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for range 500 {
		var typed strings.Builder
		for range 1 + random.IntN(12) {
			typed.WriteString(pick("", "", "", "", "", "\n【曲】", "\n>呀{"+pick("1", "25", "3")+"}\n") + "字{")
			for range 1 + random.IntN(3+random.IntN(4)/3*21) {
				typed.WriteString(pick("上", "尺+", "工-", "（六）五") + pick("", "", "", "", "1", "2", "3", "4", "5", "6", "7", "8", "36", "56", "d2", "h/"))
			}
			typed.WriteString("}")
		}
		piece, _ := sounded(t, typed.String())
		for _, token := range piece.Voices()[0] {
			again, err := Notation{}.Spell(token.Note.Value)
			if _, drawn := (Notation{}).Draw(again); err != nil || again != token.Note.Value || !drawn || len(token.Events) == 0 {
				t.Fatalf("%s: %+v", &typed, token)
			}
		}
		if checkBars(t, piece); t.Failed() {
			t.Fatal(&typed, "\n", heard(piece))
		}
	}
}
