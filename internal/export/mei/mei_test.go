package mei_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"variorum/edition"
	"variorum/internal/collate"
	"variorum/internal/export/exporttest"
	"variorum/internal/export/mei"
	"variorum/internal/testenv"
)

func must(data []byte, err error) string {
	if err != nil {
		panic(err)
	}
	return string(data)
}

func recognized() string {
	sign := func(kind edition.Kind, value string, x int) *edition.Sign {
		return &edition.Sign{Kind: kind, Value: value, Status: edition.Machine, Confidence: 0.61, Place: edition.Place{Page: "p_1", Box: edition.Box{x, 20, x + 30, 60}}}
	}
	return must(mei.Recognized([]edition.Page{{ID: "p_1", File: "my scans/p#1.png", Width: 800, Height: 1200}}, &edition.Transcription{Sections: []edition.Section{
		{Role: edition.Title, Tokens: []edition.Token{{Text: sign(edition.Text, "令", 700)}}},
		{Role: edition.Lyrics, Tokens: []edition.Token{{Text: sign(edition.Text, "好", 10), Note: sign(edition.Note, "上", 50)}}},
	}}))
}

func TestValid(t *testing.T) {
	jing, schema := testenv.Program(t, "jing"), testenv.Data(t, "mei/mei-all-5.1.rng")
	files := map[string]string{"recognized": recognized()}
	ed := exporttest.Edition(t)
	for _, work := range ed.Works {
		files[work.ID] = must(mei.Critical(ed, work))
		for _, w := range work.Transcriptions {
			files[work.ID+"-"+w.Witness] = must(mei.Witness(ed, work, w))
		}
		if work.Edited.HasMusic() {
			files[work.ID+"-engraved"] = string(mei.ForEngraving(work.Edited, mei.Engraving{}))
		}
	}
	dir, args := t.TempDir(), []string{schema}
	for name, text := range files {
		args = append(args, filepath.Join(dir, name+".mei"))
		if err := os.WriteFile(args[len(args)-1], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		for _, ref := range regexp.MustCompile(`(?:" | |=")#([^ "]+)`).FindAllStringSubmatch(regexp.MustCompile(`>[^<]*`).ReplaceAllString(text, ">"), -1) {
			if !strings.Contains(text, `xml:id="`+ref[1]+`"`) {
				t.Errorf("%s refers to #%s, which it lacks", name, ref[1])
			}
		}
	}
	if out, err := exec.CommandContext(t.Context(), jing, args...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

// reading is a text as words by role, and as notes: each sign with its first pitch and its syllable.
type reading struct {
	words map[string]string
	notes []string
}

func readingOf(t *edition.Transcription) reading {
	r := reading{words: map[string]string{}}
	for _, section := range t.Sections {
		for _, token := range section.Tokens {
			if token.Text != nil {
				r.words[string(section.Role)] += token.Text.Value
			}
			if token.Note != nil {
				note := token.Note.Value
				if len(token.Events) > 0 && len(token.Events[0].Pitches) == 1 {
					note += fmt.Sprint(" ", token.Events[0].Pitches[0].MIDI())
				}
				r.notes = append(r.notes, fmt.Sprint(max(section.Voice, 1), " ", note, token.Value(edition.TextLayer)))
			}
		}
	}
	return r
}

// choose reads a file as another program would, taking one source's readings, or for "" the lemmas.
func choose(t *testing.T, file, source string) reading {
	t.Helper()
	r := reading{words: map[string]string{}}
	_, music, _ := strings.Cut(strings.TrimSuffix(file, "</mei>\n"), "</meiHead>")
	decoder := xml.NewDecoder(strings.NewReader(music))
	role, staff, signed := "", "", false
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			slices.SortStableFunc(r.notes, func(a, b string) int { return int(a[0]) - int(b[0]) })
			return r
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			if words := strings.Join(strings.FieldsFunc(string(text), func(r rune) bool { return strings.ContainsRune(" \n，。", r) }), ""); words != "" {
				if r.words[role] += words; signed {
					r.notes[len(r.notes)-1] += words
				}
			}
		}
		start, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		attrs := map[string]string{}
		for _, attr := range start.Attr {
			attrs[attr.Name.Local] = attr.Value
		}
		switch name := start.Name.Local; name {
		case "lem", "rdg", "reg", "annot", "dir", "facsimile":
			if source == "" && name == "lem" || slices.Contains(strings.Fields(attrs["source"]), "#"+source) {
				continue
			}
			if err := decoder.Skip(); err != nil {
				t.Fatal(err)
			}
		case "div":
			role, signed = attrs["type"], false
		case "staff":
			role, staff = "lyrics", attrs["n"]
		case "note", "chord", "rest", "barLine":
			if signed = attrs["label"] != "" || signed && attrs["dur"] == ""; attrs["label"] == "" {
				continue
			}
			note := attrs["label"]
			if pitch, err := edition.ParsePitch(attrs["pname"] + map[string]string{"s": "#", "f": "b"}[attrs["accid"]+attrs["accid.ges"]] + attrs["oct"]); err == nil {
				note += fmt.Sprint(" ", pitch.MIDI())
			}
			r.notes = append(r.notes, staff+" "+note)
		}
	}
}

func checkRoundTrip(t *testing.T, ed *edition.Edition, work *edition.Work) {
	t.Helper()
	critical := must(mei.Critical(ed, work))
	for _, w := range append(slices.Clone(work.Transcriptions), work.Edited) {
		source := strings.Replace(w.Witness, "3rd", "_3rd", 1)
		want := strings.ReplaceAll(fmt.Sprint(readingOf(w)), " ", "")
		if got := strings.ReplaceAll(fmt.Sprint(choose(t, critical, source)), " ", ""); got != want {
			t.Errorf("%s, source %q:\n got %s\nwant %s", work.ID, source, got, want)
		}
	}
}

func TestEachSourceComesBack(t *testing.T) {
	ed := exporttest.Edition(t)
	for _, work := range ed.Works {
		checkRoundTrip(t, ed, work)
	}
}

func TestEachRandomSourceComesBack(t *testing.T) {
	ed, random := exporttest.Edition(t), rand.New(rand.NewPCG(5, 1))
	for range 150 {
		work := &edition.Work{ID: "random"}
		for _, witness := range ed.Witnesses {
			text := "notation: suzipu\n"
			for _, heading := range []string{"[preface]", "[music]"} {
				text += heading + "\n"
				for i := range random.IntN(8) {
					syllable, sign := string([]rune("好花不與殢香人浪粼")[i+random.IntN(2)]), []string{" 上", " 上", " 工", " 尺 合", ""}[random.IntN(5)]
					if heading == "[preface]" {
						sign = ""
					} else if sign != "" && random.IntN(6) == 0 {
						syllable = "_"
					}
					text += syllable + sign + []string{"\n", "\n", "\n", "\n/\n"}[random.IntN(4)]
				}
			}
			w, faults := edition.ParseTranscription("random.txt", text)
			if len(faults) > 0 {
				t.Fatal(faults)
			}
			w.Witness, work.Transcriptions = witness.ID, append(work.Transcriptions, w)
		}
		if faults := collate.Work(ed, work); len(faults) > 0 {
			t.Fatal(faults)
		}
		checkRoundTrip(t, ed, work)
	}
}

func TestWhatTheFilesSay(t *testing.T) {
	ed := exporttest.Edition(t)
	song, duet := ed.Work("song"), ed.Work("duet")
	for file, phrases := range map[string][]string{
		must(mei.Critical(ed, song)): {
			`<rdg source="#two" type="secondary">`, `type="omission"/>`, `<corr resp="#editors">`, `<supplied resp="#editors">`,
			`A &lt;conjecture&gt;.</annot>`, `The rarer word.</annot>`, `All agree here too.</annot>`, `type="words-only"`, `not a historical source`,
		},
		must(mei.Witness(ed, song, song.Transcription("two"))): {`cert="low" confidence="0.410"`, `cert="high" confidence="0.990"`, `>凡</rend>`},
		must(mei.Witness(ed, duet, duet.Transcription("two"))): {`<tuplet num="3" numbase="2">`, `tie="i"`, `tie="t"`, `con="u"`, `accid="n"`, `dur="4" dots="1"`},
		recognized(): {`target="my%20scans/p%231.png"`, `ulx="50" uly="20" lrx="80" lry="60"`, `facs="#zone-scans-p_1-50-20"`},
	} {
		for _, phrase := range phrases {
			if !strings.Contains(file, phrase) {
				t.Errorf("%s is missing from\n%s", phrase, file)
			}
		}
	}
}
