package align

import (
	"fmt"
	"strings"
	"testing"

	"variorum/edition"
)

func TestMelismasAlignWithinTheirSyllable(t *testing.T) {
	sung := func(groups string) (tokens []*edition.Token) {
		for group := range strings.FieldsSeq(groups) {
			runes := []rune(group)
			for i, note := range runes[1:] {
				tokens = append(tokens, &edition.Token{Note: &edition.Sign{Value: string(note)}, Melisma: i > 0})
			}
			tokens[len(tokens)+1-len(runes)].Text = &edition.Sign{Value: string(runes[0])}
		}
		return tokens
	}
	for _, c := range [][3]string{
		{"閒上尺工 庭四", "閒上工 庭四", "[[0 0] [1 -1] [2 1] [3 2]]"},
		{"閒上 庭四尺工六五", "閒上尺工六五 庭四", "[[0 0] [-1 1] [-1 2] [-1 3] [-1 4] [1 5] [2 -1] [3 -1] [4 -1] [5 -1]]"},
	} {
		if got := fmt.Sprint(Tokens([][]*edition.Token{sung(c[0]), sung(c[1])})); got != c[2] {
			t.Errorf("%s against %s: got %s", c[0], c[1], got)
		}
	}
}
