package correct

import (
	"testing"

	"variorum/edition"
	"variorum/internal/testenv"
)

func TestNotesStayWithTheirSyllable(t *testing.T) {
	const stacks = `notation: gongche
status: machine
[music]
桂 p@0,0,40,40    五 p@50,0,64,10  六 p@50,22,64,32
輪 p@0,54,40,94   工 p@50,66,64,76
`
	for correction, want := range map[string]string{
		"p@50,11,64,21 add 仩3": "桂五 上+3* 六 輪工",
		"p@50,54,64,64 add 尺1": "桂五 六 輪尺1* 工",
		"p@55,5 delete":        "桂六 輪工",
	} {
		ed, faults := edition.Load(testenv.Files(t, "-- config.yaml --\n-- sources/a/pages/p.png --\n-- sources/a/works/song.txt --\n"+stacks+"-- sources/a/corrections.txt --\n"+correction))
		piece := ed.Works[0].Transcriptions[0]
		if faults = append(faults, Apply(ed.Witnesses[0], []*edition.Transcription{piece})...); describe(piece) != want || len(faults) > 0 {
			t.Errorf("%s: got %s, want %s; %v", correction, describe(piece), want, faults)
		}
		for token := range piece.Tokens() {
			if token.Melisma != (token.Text == nil) {
				t.Errorf("%s: %s has no syllable", correction, token.Note.Value)
			}
		}
	}
}
