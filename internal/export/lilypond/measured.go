package lilypond

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/export"
	spelling "variorum/internal/notation/staff"
)

const repeatBar = ":|."

// clefs gives LilyPond's name for each clef.
var clefs = map[export.Clef]string{
	"G1": "french", "G2": "treble", "C1": "soprano", "C2": "mezzosoprano", "C3": "alto",
	"C4": "tenor", "C5": "baritone", "F3": "varbaritone", "F4": "bass", "F5": "subbass",
}

func (s *staff) changeClef(clef export.Clef) {
	if clef != "" && clef != s.clef {
		s.clef = clef
		s.notes.add(`\clef ` + clefs[clef])
	}
}

// middleLine returns the pitch that stands on it.
func (s *staff) middleLine() string { return pitchName(spelling.PitchAt(4, string(s.clef), s.key)) }

// restBars writes a rest of whole bars. LilyPond draws one only while it counts bars itself, which
// it cannot do for one voice among others.
func (s *staff) restBars(event edition.Event) {
	s.closeGroups()
	length, pause := big.NewRat(int64(event.Ticks/event.Bars), 4*edition.Quarter).RatString(), ""
	if event.Fermata {
		pause = `\fermata`
	}
	if s.inStep {
		s.notes.add(fmt.Sprintf("r1*%s*%d%s", length, event.Bars, pause))
	} else {
		s.notes.add(`\set Timing.timing = ##t \set Timing.measureLength = #(ly:make-moment ` + length + ")")
		s.notes.add(fmt.Sprintf(`\compressMMRests { \tweak expand-limit 1 R1*%s*%d%s }`, length, event.Bars, pause))
		s.notes.add(`\set Timing.timing = ##f`)
	}
	s.tied = false
	s.written++
}

// breaksAtBars reports whether a voice's lines should end only at its bar lines: it is a part in
// staff notation, and no bar of it is too long for a line.
func breaksAtBars(voice []*edition.Token) bool {
	const longest = 32
	signs := 0
	for i, token := range voice {
		if signs++; export.HasBars(voice[i : i+1]) {
			signs = 0
		}
		if signs > longest || !export.IsEngraved(token.Note) {
			return false
		}
	}
	return true
}

func (s *staff) signatures(event edition.Event) {
	s.changeClef(export.Clef(event.Clef))
	if event.NewKey && (event.Key != s.key || s.written > 0) {
		s.closeGroups()
		s.key, s.accidentals.Key = event.Key, event.Key
		s.accidentals.Reset()
		s.notes.add(`\key ` + majorKeys[min(max(s.key, -7), 7)+7] + ` \major`)
	}
	if event.Meter.Ticks() > 0 {
		s.closeGroups()
		if event.Meter.Symbol {
			s.notes.add(`\once \defaultTimeSignature`)
		}
		s.notes.add(fmt.Sprintf(`\undo \omit Staff.TimeSignature \time %d/%d`, event.Meter.Beats, event.Meter.Unit))
	}
}

// cues prints what stands before a token above the staff.
func (s *staff) cues(cues []edition.Cue) {
	// LilyPond cannot break Chinese text into lines.
	const charactersInLine = 20
	var lines []string
	for _, cue := range cues {
		for line := range slices.Chunk([]rune(cue.Text), charactersInLine) {
			if cue.Kind == edition.TuneCue {
				lines = append(lines, `\bold `+quote(string(line)))
			} else {
				lines = append(lines, `\tiny `+quote(string(line)))
			}
		}
	}
	if len(lines) > 0 {
		s.closeGroups()
		s.notes.add(`\textMark \markup \override #'(baseline-skip . 2.6) \column { ` + strings.Join(lines, " ") + " }")
	}
}

// beamsOf says which of a voice's values, counted from 0, open and close a beam.
func beamsOf(voice []*edition.Token) map[int]string {
	marks := map[int]string{}
	var meter edition.Meter
	var bar []export.Value
	before := 0
	endBar := func() {
		for _, beam := range export.Beams(bar, meter) {
			marks[before+beam[0]], marks[before+beam[1]] = "[", "]"
		}
		before, bar = before+len(bar), nil
	}
	for _, token := range voice {
		for _, event := range token.Events {
			meter = cmp.Or(event.Meter, meter)
			if event.Bar {
				endBar()
			} else if !export.IsSignature(event) {
				for _, value := range export.Values(event) {
					if len(event.Pitches) == 0 {
						value = export.Value{Ticks: value.Ticks}
					}
					bar = append(bar, value)
				}
			}
		}
	}
	endBar()
	return marks
}
