package correct

import (
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/testenv"
)

const column = `notation: suzipu
status: machine
[music]
好 p@0,0,50,50      上 p@60,0,90,50
花 p@0,60,50,110
與 p@0,180,50,230   合 p@60,180,90,230
/
`

// describe writes each token as syllable and note, with * after a checked one.
func describe(t *edition.Transcription) string {
	var words []string
	for token := range t.Tokens() {
		word := ""
		for _, sign := range []*edition.Sign{token.Text, token.Note} {
			if sign != nil {
				if word += sign.Value; sign.Status == edition.Checked {
					word += "*"
				}
			}
		}
		if token.Break {
			word += "/"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func TestApply(t *testing.T) {
	const untouched = "好上 花 與合/"
	for _, c := range [][3]string{
		{"p@63,4,92,55 che:zhe", "好尺:折* 花 與合/"},
		{"p@70,20 尺\np@70,20 工\np@5,70 text 華", "好工* 華* 與合/"},
		{"p@60,60,90,110 add 工", "好上 花工* 與合/"},
		{"p@0,120,50,170 add text 不\np@60,120,90,170 add 尺", "好上 花 不*尺* 與合/"},
		{"p@60,240,90,290 add 四", "好上 花 與合 四*/"},
		{"p@61,0,91,50 add 四", "好四* 花 與合/"},
		{"p@70,200 delete\np@20,200 delete", "好上 花/"},
		{"p@70,20 move p@100,0,130,50\np@110,20 凡", "好凡* 花 與合/"},
		{"p@60,60,90,110 工", untouched, "corrections.txt:1: warning: this correction is not applied: there is no sign at p@60,60,90,110"},
		{"p@20,20 尺", untouched, "the sign there is the character 好"},
		{"p@700,900,730,950 add 尺", untouched, "no sign of any piece stands near"},
		{"p@70,20 尺:小注", untouched, `corrections.txt:1: "尺:小注" is not a suzipu sign; did you mean "尺:小住"?`},
	} {
		ed, faults := edition.Load(testenv.Files(t, "-- config.yaml --\n-- sources/a/pages/p.png --\n-- sources/a/works/song.txt --\n"+column+"-- sources/a/corrections.txt --\n"+c[0]))
		piece := ed.Works[0].Transcriptions[0]
		faults = append(faults, Apply(ed.Witnesses[0], []*edition.Transcription{piece})...)
		if describe(piece) != c[1] || !strings.Contains(faults.Error(), c[2]) || c[2] == "" && len(faults) > 0 {
			t.Errorf("%s: got %s, want %s; %v", c[0], describe(piece), c[1], faults)
		}
	}
}

func TestMergeByVote(t *testing.T) {
	typed := func(name, lines string) *edition.Transcription {
		piece, _ := edition.ParseTranscription(name+".txt", "notation: suzipu\n[music]\n"+lines)
		piece.Transcriber = name
		return piece
	}
	machine, _ := edition.ParseTranscription("", strings.ReplaceAll(column, "p@60,0,90,50", "p@60,0,90,50 (machine:0.99)"))
	merged, faults := Merge([]*edition.Transcription{machine, typed("one", "好 尺\n花 工\n不 凡\n與 合"), typed("two", "好 上\n花 工\n不 凡\n與 合")})
	if got := describe(merged); got != "好*上* 花*工* 不*凡* 與*合*" || merged.Sections[0].Tokens[0].Note.Page != "p" {
		t.Errorf("got %s", got)
	}
	if want := "one.txt:3: warning: the transcriptions disagree at p@60,0,90,50: one has 尺, two has 上, the machine has 上; the vote takes 上"; !strings.Contains(faults.Error(), want) {
		t.Errorf("got %v", faults)
	}
	if merged, _ = Merge([]*edition.Transcription{machine, typed("one", "好 尺\n花\n與 合")}); describe(merged) != "好*尺* 花* 與*合*" {
		t.Errorf("the machine outvoted its editor: %s", describe(merged))
	}
}
