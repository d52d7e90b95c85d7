package stream

import (
	"math/rand/v2"
	"strings"
	"testing"

	"variorum/edition"
)

// sheet lays out columns of twelve places. A dot is a blank and a Latin letter a note.
func sheet(columns ...string) Sheet {
	s := Sheet{Height: 800}
	for i, column := range columns {
		var signs []edition.Sign
		for row, r := range []rune(column) {
			sign := edition.Sign{Kind: edition.Text, Value: string(r)}
			sign.Box = edition.Box{700 - 70*i, 20 + 60*row, 754 - 70*i, 74 + 60*row}
			if r < 128 {
				sign.Kind, sign.Notation = edition.Note, "suzipu"
			}
			if r != '.' {
				signs = append(signs, sign)
			}
		}
		s.Columns = append(s.Columns, signs)
	}
	return s
}

func describe(sections []edition.Section) string {
	var b strings.Builder
	for _, section := range sections {
		b.WriteString(" " + string(section.Role) + ":")
		for _, token := range section.Tokens {
			b.WriteString(token.Value(edition.TextLayer) + token.Value(edition.MusicLayer))
			if token.Break {
				b.WriteString("/")
			}
		}
	}
	return strings.TrimSpace(b.String())
}

func TestSections(t *testing.T) {
	const full = "天地玄黃宇宙洪荒日月盈昃"
	for want, sheets := range map[string][]Sheet{
		"title:梅令 mode:仙呂調 preface:丙辰冬自無錫歸作此寓意 lyrics:好a花b/不c與d": {
			sheet("..梅令.仙呂調", "...丙辰冬自無錫歸作此", "...寓意", "ab.cd", "好花.不與")},
		"lyrics:" + full + "好a花b不c":                       {sheet(full, "abc"), sheet("好花不")},
		"lyrics:好a花不cd與e":                                 {sheet("a.cde", "好花不.與")},
		"lyrics:好花 title:右帝舜 title:古怨 lyrics:" + full:     {sheet("好花", "...右帝舜", "...古怨", full)},
		"other:歌曲卷之一 title:上帝命 preface:太祖受命也 lyrics:上帝命惟": {sheet("歌曲卷之一", ".上帝命太祖受命也", "上帝命惟")},
		"lyrics:" + full + "/寒來暑往秋收冬藏閏餘成":                 {sheet(full, ".寒來暑往秋收冬藏閏餘成")},
		"lyrics:" + full + " title:梅令 preface:丙辰冬自無錫歸作此寓意寒來暑往秋收冬藏閏餘成歲律呂調陽": {
			sheet(full, "..梅令", "...丙辰冬自無錫歸作此"), sheet("...寓意寒來暑往秋收冬", "...藏閏餘成歲律呂調陽")},
	} {
		if got := describe(Sections(sheets)); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestEverySignIsKeptOnceAndInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		var sheets []Sheet
		var want, got [2]string
		for range random.IntN(4) {
			var columns []string
			for range random.IntN(6) {
				layer := random.IntN(2)
				alphabet := []rune([]string{"abc.", "右調卷一天地."}[layer])
				column := strings.Repeat(".", random.IntN(2)*random.IntN(10)) + string(alphabet[0])
				for range random.IntN(14) {
					column += string(alphabet[random.IntN(len(alphabet))])
				}
				columns, want[layer] = append(columns, column), want[layer]+strings.ReplaceAll(column, ".", "")
			}
			sheets = append(sheets, sheet(columns...))
		}
		for token := range (&edition.Transcription{Sections: Sections(sheets)}).Tokens() {
			got[0], got[1] = got[0]+token.Value(edition.MusicLayer), got[1]+token.Value(edition.TextLayer)
		}
		if got != want {
			t.Fatalf("got %q; want %q", got, want)
		}
	}
}
