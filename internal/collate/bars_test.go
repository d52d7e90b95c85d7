package collate

import (
	"fmt"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/notation/organ"
)

// tablatures collates typed organ tablatures. The machine is taken to have read them, and to be
// a little less sure of a sign the further it stands from the start of its voice.
func tablatures(t *testing.T, witnesses ...string) *edition.Edition {
	t.Helper()
	work := &edition.Work{ID: "dance"}
	ed := &edition.Edition{Config: edition.DefaultConfig(), Works: []*edition.Work{work}}
	for w, typed := range witnesses {
		read, faults := organ.Notation{}.ReadTyped(work.ID, "", typed)
		if len(faults) > 0 {
			t.Fatal(faults)
		}
		tr := read[0].Transcriptions[0]
		tr.Witness = string(rune('a' + w))
		for _, voice := range tr.Voices() {
			for i, token := range voice {
				token.Note.Status, token.Note.Confidence = edition.Machine, 0.999+0.0001*float64(w-i)
			}
		}
		if err := (organ.Notation{}).Sound(tr, notation.Mode{}, nil).Err(); err != nil {
			t.Fatal(err)
		}
		ed.Witnesses, work.Transcriptions = append(ed.Witnesses, &edition.Witness{ID: tr.Witness}), append(work.Transcriptions, tr)
	}
	if faults := Work(ed, work); len(faults) > 0 {
		t.Fatal(faults)
	}
	return ed
}

func TestBarByBarAndVoiceByVoice(t *testing.T) {
	for _, c := range []struct{ name, a, b, want string }{
		{"pitch and rhythm", "c2 d2 | e1 |\nc1 | g2. g4 |", "c2 f2 | e1 |\nc1 | g2 g2 |", "v1 bar 1 pitch, v2 bar 2 rhythm, v2 bar 2 rhythm"},
		{
			"all voices agree on the missing bar, though one could not tell", "c1 | d1 | e1 |\ng1 | g1 | g1 |", "c1 | e1 |\ng1 | g1 |",
			"v1 bar 1 addition, v1 bar 1 addition, v2 bar 1 addition, v2 bar 1 addition",
		},
		{"no variant reaches across a bar line", "c2 d2 | e2 f2 |", "d2 e2 | f2 g2 |", "v1 bar 1 pitch, v1 bar 1 pitch, v1 bar 2 pitch, v1 bar 2 pitch"},
	} {
		t.Run(c.name, func(t *testing.T) {
			var got []string
			for _, passage := range tablatures(t, c.a, c.b).Works[0].Collation.Passages {
				for _, entry := range passage.Apparatus {
					got = append(got, fmt.Sprintf("v%d bar %d %s", max(passage.Voice, 1), passage.Columns[entry.From].Bar, entry.Readings[0].Kind))
				}
			}
			if strings.Join(got, ", ") != c.want {
				t.Errorf("got %s, want %s", strings.Join(got, ", "), c.want)
			}
		})
	}
}

func TestTheEditedTextMixesNoRhythms(t *testing.T) {
	var got []string
	for _, token := range tablatures(t, "g2 c2 |", "g4 a4 c2 |").Works[0].Edited.Voices()[0] {
		got = append(got, token.Note.Value)
	}
	if text := strings.Join(got, " "); text != "g2 c2 |" && text != "g4 a4 c2 |" {
		t.Errorf("the edited bar is %s, which no witness has", text)
	}
}

func TestABarThatDoesNotAddUpIsDoubtedFirst(t *testing.T) {
	first := Doubts(tablatures(t, "c1 | d2 d2 |\ne2 | f1 |\ng1 | a1 |"))[0]
	if first.Sign.Value != "e2" || !first.Uneven {
		t.Errorf("the first doubt is %s, want the uneven e2", first.Sign.Value)
	}
}
