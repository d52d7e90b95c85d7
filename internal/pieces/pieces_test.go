package pieces

import (
	"strings"
	"testing"

	"variorum/edition"
)

// sections reads "title:令 lyrics:好花". The nth token stands on page 1 at y = 10n.
func sections(typed string) []edition.Section {
	var all []edition.Section
	y := 0
	for part := range strings.FieldsSeq(typed) {
		role, words, _ := strings.Cut(part, ":")
		tokens := edition.Tokenize(words)
		for _, token := range tokens {
			token.Text.Place = edition.Place{Page: "1", Box: edition.Box{0, y, 9, y + 9}}
			y += 10
		}
		all = append(all, edition.Section{Role: edition.Role(role), Tokens: tokens})
	}
	return all
}

func TestSplit(t *testing.T) {
	const (
		plum  = "好花不與殢香人浪粼粼"
		moon  = "月上海雲沈鷗去吳波迥"
		hymn  = "央央帝旂羣冕相輿聿來我嬀"
		other = "天地玄黃宇宙洪荒日月盈昃辰宿列張寒來暑往秋收冬藏閏餘成歲律呂調陽雲騰致雨"
	)
	var known []*edition.Work
	for _, work := range [][2]string{
		{"plum", "title:鬲溪梅令 mode:仙呂調 preface:丙辰冬作 lyrics:" + plum},
		{"moon", "title:又 lyrics:" + moon},
		{"hymn", "other:右 title:帝舜楚調 lyrics:" + hymn},
	} {
		known = append(known, &edition.Work{ID: work[0], Transcriptions: []*edition.Transcription{{Sections: sections(work[1])}}})
	}
	at := func(token int, work string) edition.Boundary {
		return edition.Boundary{Place: edition.Place{Page: "1", Box: edition.Box{5, 10*token + 5, 5, 10*token + 5}}, Work: work}
	}
	for name, c := range map[string]struct {
		stream   string
		works    []*edition.Work
		contents []edition.Boundary
		want     string
		warning  string
	}{
		"another order, misread and with the roles confused": {
			stream: "lyrics:" + hymn + " title:右帝舜楚調 title:又 lyrics:" + moon + " title:隔溪梅令仙呂調 lyrics:丙辰冬作奸花不與帶香人浪粼鄰", works: known,
			want: "hymn lyrics:" + hymn + " other:右 title:帝舜楚調 | moon title:又 lyrics:" + moon + " | plum title:隔溪梅令 mode:仙呂調 preface:丙辰冬作 lyrics:奸花不與帶香人浪粼鄰",
		},
		"a poem that is set twice": {
			stream: "lyrics:" + plum + " lyrics:" + hymn + " lyrics:" + plum,
			works:  append(known[:3:3], &edition.Work{ID: "again", Transcriptions: known[0].Transcriptions}),
			want:   "plum lyrics:" + plum + " | hymn lyrics:" + hymn + " | again lyrics:" + plum,
		},
		"what matches nothing is kept": {
			stream: "title:千字文 lyrics:" + other + " title:又 lyrics:" + moon, works: known,
			want: "x-1-1 title:千字文 lyrics:" + other + " | moon title:又 lyrics:" + moon, warning: "matches no work and is kept as x-1-1",
		},
		"alone, at titles before and after": {
			stream: "lyrics:" + hymn + " title:右帝舜 lyrics:" + plum + " title:右王禹 title:又 lyrics:" + moon,
			want:   "x-1-1 lyrics:" + hymn + " title:右帝舜 | x-1-2 lyrics:" + plum + " title:右王禹 | x-1-3 title:又 lyrics:" + moon,
		},
		"the editor renames, joins and leaves out": {
			stream: "title:甲 lyrics:一二 title:乙 lyrics:三四 title:丙 lyrics:五六", contents: []edition.Boundary{at(0, "a"), at(3, "a"), at(8, "")},
			want: "a title:甲 lyrics:一二 title:乙 lyrics:三四 | x-1-3 title:丙 lyrics:五",
		},
		"the editor moves a beginning": {
			stream: "lyrics:" + plum + " title:又 lyrics:" + moon, works: known, contents: []edition.Boundary{at(11, "moon"), at(99, "hymn")},
			want: "plum lyrics:" + plum + " title:又 | moon lyrics:" + moon, warning: "this line is not applied",
		},
	} {
		found, faults := Split(&edition.Witness{ID: "x", Pages: []edition.Page{{ID: "1"}}, Contents: c.contents}, sections(c.stream), c.works)
		var got []string
		for _, piece := range found {
			text := piece.Work
			for _, section := range piece.Sections {
				text += " " + string(section.Role) + ":"
				for _, token := range section.Tokens {
					text += token.Text.Value
				}
			}
			got = append(got, text)
		}
		if strings.Join(got, " | ") != c.want || !strings.Contains(faults.Error(), c.warning) || c.warning == "" && len(faults) > 0 {
			t.Errorf("%s: %v\ngot  %s\nwant %s", name, faults, strings.Join(got, " | "), c.want)
		}
	}
}
