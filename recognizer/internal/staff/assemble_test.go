package staff

import (
	"slices"
	"strings"
	"testing"

	"variorum/edition"
)

// system makes one of a line for each staff. A ! marks a note with an accidental of its own, and
// a last line "end" the final bar line.
func system(lines ...string) System {
	s := System{Page: "1", System: edition.System{Measures: []edition.Box{{0, 0, 50, 40}, {50, 0, 99, 40}}}}
	for _, line := range lines {
		if s.Closed = line == "end"; s.Closed {
			break
		}
		var reading Reading
		for i, word := range strings.Fields(line) {
			value, marked := strings.CutSuffix(word, "!")
			if reading.Signs = append(reading.Signs, edition.Sign{Value: value}); marked {
				reading.Marked = append(reading.Marked, i)
			}
		}
		s.Readings, s.Staves = append(s.Readings, reading), append(s.Staves, edition.Staff{Box: edition.Box{0, 0, 99, 40}})
	}
	return s
}

func TestAssemble(t *testing.T) {
	for name, c := range map[string]struct {
		systems []System
		want    []string
	}{
		"an accidental holds for its bar and its octave": {
			[]System{system("note-F#4_half! note-F4_half note-F5_half note-F4_half! note-F4_half note-Bb4_half! barline note-B4_half")},
			[]string{"note-F#4_half note-F#4_half note-F5_half note-F4_half note-F4_half note-Bb4_half barline note-B4_half"},
		},
		"but not on a staff without bars": {
			[]System{system("note-F#4_half! note-F4_half barline")},
			[]string{"note-F#4_half note-F4_half barline"},
		},
		"it holds through a tie to the next line": {
			[]System{system("clef-G2 note-C#5_half! tie barline"), system("clef-G2 note-C5_half note-C5_half")},
			[]string{"clef-G2 note-C#5_half tie barline note-C#5_half note-C5_half"},
		},
		"only a change of signature is kept": {
			[]System{system("clef-G2 keySignature-GM rest-whole barline timeSignature-C"), system("clef-G2 keySignature-DM rest-half"), system("clef-F4 keySignature-DM rest-half")},
			[]string{"clef-G2 keySignature-GM rest-whole barline timeSignature-C keySignature-DM rest-half clef-F4 rest-half"},
		},
		"a final bar line ends the piece": {
			[]System{system("clef-G2 rest-half", "end"), system("clef-G2 rest-whole")},
			[]string{"clef-G2 rest-half", "clef-G2 rest-whole"},
		},
		"but a repeat at the end of a line does not": {
			[]System{system("timeSignature-C rest-half", "end"), system("rest-whole", "end"), system("timeSignature-3/4 rest-whole")},
			[]string{"timeSignature-C rest-half rest-whole", "timeSignature-3/4 rest-whole"},
		},
		"an unread line keeps its measures": {
			[]System{system("rest-half barline"), system(""), system("rest-whole")},
			[]string{"rest-half barline □ barline □ barline rest-whole"},
		},
		"an accompaniment makes no voice": {
			[]System{system("rest-half", "", ""), system("rest-half", "", "rest-whole"), system("rest-half", "", "")},
			[]string{"rest-half rest-half rest-half"},
		},
	} {
		var got []string
		for _, section := range Assemble(c.systems) {
			var values []string
			for _, token := range section.Tokens {
				values = append(values, token.Note.Value)
			}
			got = append(got, strings.Join(values, " "))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}
