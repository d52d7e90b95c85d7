package lilypond

import (
	"fmt"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/export"
)

// forKeyboard reports whether voices are worth a second score on two staves: there are more than
// two, and none has words or is a part in staff notation.
func forKeyboard(voices [][]*edition.Token) bool {
	return len(voices) > 2 && !slices.ContainsFunc(slices.Concat(voices...), func(token *edition.Token) bool { return token.Text != nil || export.IsEngraved(token.Note) })
}

// writeKeyboard sets the upper voices on a treble staff and the lower on a bass staff.
func writeKeyboard(b *strings.Builder, key int, voices [][]*edition.Token) {
	b.WriteString("\n\\pageBreak\n\n\\score {\n  \\header { piece = \"On two staves\" }\n  \\new PianoStaff <<\n")
	half := (len(voices) + 1) / 2
	for i, hand := range [][][]*edition.Token{voices[:half], voices[half:]} {
		clef := []export.Clef{export.Treble, export.Bass}[i]
		fmt.Fprintf(b, "    \\new Staff <<\n      { \\clef %s \\key %s \\major }\n", clefs[clef], majorKeys[min(max(key, -7), 7)+7])
		altered := alteredInBars(hand)
		for v, voice := range hand {
			s := newStaff(key, clef, voice)
			s.shared, s.inStep = altered, true
			fmt.Fprintf(b, "      \\new Voice { %s \\autoBeamOff\n%s      }\n", direction(v, len(hand)), s.music(voice, nil))
		}
		b.WriteString("    >>\n")
	}
	b.WriteString("  >>\n" + layout + "}\n")
}

// direction turns the stems of the outer voices outward.
func direction(voice, voices int) string {
	switch {
	case voices == 1:
		return `\oneVoice`
	case voice == 0:
		return `\voiceOne`
	case voice+1 == voices:
		return `\voiceTwo`
	case voice%2 == 1:
		return `\voiceThree`
	}
	return `\voiceFour`
}

// position is a line or space of the staff in one bar.
type position struct{ bar, diatonic int }

// alteredInBars finds where voices that share a staff give one position two meanings in a bar.
func alteredInBars(voices [][]*edition.Token) map[position]bool {
	first, differs := map[position]int{}, map[position]bool{}
	for _, voice := range voices {
		bar := 0
		for _, token := range voice {
			for _, event := range token.Events {
				if event.Bar {
					bar++
				}
				for _, pitch := range event.Pitches {
					at := position{bar, pitch.Diatonic()}
					if alter, seen := first[at]; !seen {
						first[at] = pitch.Alter
					} else if alter != pitch.Alter {
						differs[at] = true
					}
				}
			}
		}
	}
	return differs
}
