package collate

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
)

// collated takes each witness as words and signs, such as "好花|上 工". Witnesses are a, b, c, ….
func collated(t *testing.T, change func(*edition.Edition), witnesses ...string) (*edition.Edition, edition.Faults) {
	t.Helper()
	work := &edition.Work{ID: "song"}
	ed := &edition.Edition{Config: edition.DefaultConfig(), Works: []*edition.Work{work}}
	for w, typed := range witnesses {
		words, signs, _ := strings.Cut(typed, "|")
		tokens := edition.Tokenize(words)
		for i, sign := range strings.Fields(signs) {
			if sign != "_" {
				tokens[i].Note = &edition.Sign{Kind: edition.Note, Notation: "suzipu", Value: sign, Status: edition.Checked}
			}
		}
		id := string(rune('a' + w))
		ed.Witnesses = append(ed.Witnesses, &edition.Witness{ID: id})
		work.Transcriptions = append(work.Transcriptions, &edition.Transcription{
			Witness: id, Notation: "suzipu", File: id, Sections: []edition.Section{{Role: edition.Lyrics, Tokens: tokens}},
		})
	}
	if change != nil {
		change(ed)
	}
	return ed, Work(ed, work)
}

func describe(ed *edition.Edition) string {
	var entries []string
	for _, e := range ed.Works[0].Collation.Passages[0].Apparatus {
		text := e.Lemma.Value + "]"
		for _, r := range e.Readings {
			text += fmt.Sprintf(" %s %s %s", r.Value, strings.Join(r.Witnesses, ""), r.Kind)
			if r.Doubtful {
				text += "?"
			}
		}
		if e.Chosen {
			text += " chosen"
		}
		if e.Emended {
			text += " emended"
		}
		entries = append(entries, strings.Join(append(strings.Fields(text), e.Notes...), " "))
	}
	return ed.Works[0].Edited.Words(edition.Lyrics) + " " + strings.Join(entries, "; ")
}

func decide(decisions ...edition.Decision) func(*edition.Edition) {
	return func(ed *edition.Edition) { ed.Works[0].Decisions = decisions }
}

func machine(confidence float64, witnesses ...int) func(*edition.Edition) {
	return func(ed *edition.Edition) {
		for _, w := range witnesses {
			for token := range ed.Works[0].Transcriptions[w].Tokens() {
				token.Note.Status, token.Note.Confidence = edition.Machine, confidence
			}
		}
	}
}

func TestApparatus(t *testing.T) {
	flower := edition.Anchor{Witness: "a", Words: "[花]"}
	for name, c := range map[string]struct {
		witnesses []string
		change    func(*edition.Edition)
		want      string
	}{
		"kinds": {
			[]string{"黃花不與|上 工 尺 合", "黃花不與|上 工 尺 合", "黄華不與|上 工 尺:折 四"}, nil,
			"黃花不與 黃] 黄 c form; 花] 華 c wording; 尺] 尺:折 c secondary; 合] 四 c pitch",
		},
		"a missing phrase is one entry": {
			[]string{"好花不與人", "好花不與人", "好人來"}, nil, "好花不與人 花不與] c omission; ] 來 c addition",
		},
		"forms pool their votes": {
			[]string{"白", "白", "黃", "黄", "黄"}, nil, "黄 黄] 白 ab wording 黃 c form",
		},
		"slipped underlay": {
			[]string{"好花不與人|上 工 尺 合 四", "好花不與人|上 工 尺 合 四", "好花不與人|_ 上 工 尺 合"}, nil,
			"好花不與人 上] c omission; 工] 上 c underlay; 尺] 工 c underlay; 合] 尺 c underlay; 四] 合 c underlay",
		},
		"a witness of the words alone omits no notes": {[]string{"好花", "好花", "好花|上 工"}, nil, "好花 "},
		"base witness": {
			[]string{"好|上", "好|上", "好|工"}, func(ed *edition.Edition) { ed.Config.Follow = "c" }, "好 工] 上 ab pitch",
		},
		"modern editions lend punctuation, but do not vote": {
			[]string{"好花|上 工", "好，花。|上 尺", "好花|上 尺"},
			func(ed *edition.Edition) { ed.Witnesses[1].Modern, ed.Witnesses[2].Modern = true, true }, "好，花。 工] 尺 bc pitch",
		},
		"doubtful readings do not outvote a person": {
			[]string{"好|上", "好|上", "好|工"}, machine(0.4, 0, 1), "好 工] 上 ab pitch?",
		},
		"the last decision stands": {
			[]string{"好花|上 工", "好花|上 工", "好花|上 尺"},
			decide(edition.Decision{Anchor: flower, Layer: edition.MusicLayer, Action: edition.Emend, Value: "合", Note: "old"},
				edition.Decision{Anchor: flower, Layer: edition.MusicLayer, Action: edition.Choose, Value: "c", Note: "new"}),
			"好花 尺] 工 ab pitch chosen new",
		},
		"emendations": {
			[]string{"好花|上 工"},
			decide(edition.Decision{Anchor: flower, Layer: edition.MusicLayer, Action: edition.Emend, Value: "gong:zhe"},
				edition.Decision{Anchor: flower, Layer: edition.TextLayer, Action: edition.Emend}),
			"好 工:折] 工 a secondary emended; ] 花 a addition emended",
		},
	} {
		if ed, faults := collated(t, c.change, c.witnesses...); describe(ed) != c.want || len(faults) > 0 {
			t.Errorf("%s: %v\ngot  %s\nwant %s", name, faults, describe(ed), c.want)
		}
	}
}

func TestDecisionWithoutAPlaceIsReported(t *testing.T) {
	ed, faults := collated(t, decide(edition.Decision{
		Anchor: edition.Anchor{Witness: "a", Words: "[山]"}, Layer: edition.TextLayer, Action: edition.Emend, Value: "水",
	}), "孤山山下")
	if !strings.Contains(faults.Error(), "a has [山] 2 times") || describe(ed) != "孤山山下 " {
		t.Errorf("%v: %s", faults, describe(ed))
	}
}

func TestIDsOutlastInsertionsAndCorrections(t *testing.T) {
	ids := func(witnesses ...string) (all []string) {
		ed, _ := collated(t, nil, witnesses...)
		for _, column := range ed.Works[0].Collation.Passages[0].Columns {
			all = append(all, column.ID)
		}
		return all
	}
	before, after := ids("孤山山下|上 工 尺 合", "孤山山下"), ids("向孤山山下|六 上 凡 尺 合", "向孤山山下", "向山孤山山下")
	if !slices.Equal(before, after[2:]) || len(slices.Compact(slices.Sorted(slices.Values(after)))) != len(after) {
		t.Errorf("%v became %v", before, after)
	}
}

func TestDisagreementRaisesADoubtAndChangesNothing(t *testing.T) {
	ed, _ := collated(t, machine(0.95, 2), "好花不|上 工 尺", "好花不|上 工 尺", "好花不|上 凡 尺")
	doubts := Doubts(ed)
	if len(doubts) != 3 || doubts[0].Sign.Value != "凡" || doubts[0].Disagree != 2 || doubts[0].Rank <= doubts[1].Rank {
		t.Errorf("%+v", doubts)
	}
}
