package lilypond

import (
	"cmp"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/export"
)

// majorKeys runs from seven flats to seven sharps.
var majorKeys = strings.Fields("ces ges des aes ees bes f c g d a e b fis cis")

// staff writes one voice as three lines: the original signs, the notes and the words.
type staff struct {
	notes, signs, words lines
	accidentals         export.Accidentals
	key                 int
	// tied says that the next note is held over, and so takes no syllable.
	tied     bool
	stemless bool
	tuplet   export.Ratio
	ticks    int // within the open tuplet
	grace    bool
	// beams holds [ or ] for some values of the voice, which written counts.
	beams   map[int]string
	written int
	clef    export.Clef
	// inStep says that other voices sound too, so a stemless note must take its true time.
	inStep bool
	// shared marks where another voice on the staff calls for an accidental, in the bar that bars counts.
	shared map[position]bool
	bars   int
}

func newStaff(key int, clef export.Clef, voice []*edition.Token) *staff {
	return &staff{key: key, clef: clef, accidentals: export.Accidentals{Key: key, Barred: export.HasBars(voice)}, beams: beamsOf(voice)}
}

// music returns the notes of a voice, with its last bar line.
func (s *staff) music(voice []*edition.Token, changes map[*edition.Token]export.Clef) string {
	// A sign such as a repeat may have left all its meaning to its neighbours.
	voice = slices.DeleteFunc(slices.Clone(voice), func(t *edition.Token) bool {
		return t.Text == nil && len(t.Events) == 1 && reflect.ValueOf(t.Events[0]).IsZero()
	})
	closing := "|."
	for i, token := range voice {
		s.changeClef(changes[token])
		s.token(token, voice[i+1:])
		if n := len(token.Events); i+1 == len(voice) && n > 0 && token.Events[n-1].Repeat {
			closing = repeatBar
		}
	}
	s.closeGroups()
	return fmt.Sprintf("%s      \\bar %q\n", s.notes.String(), closing)
}

func writeStaff(b *strings.Builder, key, number int, voice []*edition.Token, inStep bool) {
	clef, changes := export.Clefs(voice)
	for _, token := range voice[:min(len(voice), 2)] { // after its clef, a voice may state a key of its own
		if len(token.Events) > 0 && token.Events[0].NewKey && export.IsSignature(token.Events[0]) {
			key = token.Events[0].Key
		}
	}
	s := newStaff(key, clef, voice)
	if s.inStep = inStep; breaksAtBars(voice) {
		s.notes.add(`\set Score.forbidBreakBetweenBarLines = ##t`)
	}
	fmt.Fprintf(b, "    \\new Staff = \"staff%d\" \\new Voice = \"voice%[1]d\" {\n      \\clef %s \\key %s \\major \\autoBeamOff\n%s    }\n",
		number, clefs[clef], majorKeys[min(max(key, -7), 7)+7], s.music(voice, changes))
	if s.signs.hasText {
		fmt.Fprintf(b, "    \\new Lyrics \\with {\n      alignAboveContext = \"staff%d\"\n      \\override VerticalAxisGroup.staff-affinity = #DOWN\n"+
			"      \\override LyricText.font-size = -2\n    } \\lyricsto \"voice%[1]d\" {\n%s    }\n", number, s.signs.String())
	}
	if s.words.hasText {
		fmt.Fprintf(b, "    \\new Lyrics \\lyricsto \"voice%d\" {\n%s    }\n", number, s.words.String())
	}
}

func (s *staff) token(token *edition.Token, following []*edition.Token) {
	sign, word := token.Value(edition.MusicLayer), strings.TrimSpace(token.Before+token.Value(edition.TextLayer)+token.After)
	if export.IsEngraved(token.Note) {
		sign = ""
	}
	sung := false
	sing := func() {
		s.signs.syllable(sign)
		switch {
		case word == "" && (token.Melisma || sung) && s.words.hasText:
			s.words.add("_")
		case word != "" && len(following) > 0 && following[0].Melisma:
			s.words.syllable(word)
			s.words.add("__")
		default:
			s.words.syllable(word)
		}
		sign, word, sung = "", "", true
	}
	s.cues(token.Cues)
	for i, event := range token.Events {
		s.signatures(event)
		if ends := i+1 == len(token.Events); event.Repeat {
			s.bar(repeatBar, ends && len(following) == 0)
		} else if event.Bar {
			s.bar("|", ends && (len(following) == 0 || token.Break))
		}
		if event.Bar {
			s.bars++
		}
		if event.Bar || export.IsSignature(event) {
			continue
		}
		values := export.Values(event)
		for j, value := range values {
			if (len(event.Pitches) > 0 || event.Unpitched) && !s.tied {
				sing()
			}
			s.sound(event, value, j+1 < len(values) || event.Tie && continues(event, token.Events[i+1:], following))
		}
		if event.Fermata && event.Bars == 0 {
			s.notes.add(`\fermata`)
		}
		if event.Breath && !event.Grace {
			s.notes.add(`\breathe`)
		}
	}
	if len(token.Events) == 0 || word != "" && !s.tied {
		// Only a note carries a syllable, so an unseen one holds the place.
		s.closeGroups()
		s.notes.add(`\once \hideNotes \tweak no-ledgers ##t ` + s.pitchInKey() + "4")
		s.tied = false
		sing()
	}
	if s.grace && len(following) == 0 {
		// A grace note needs something to stand before.
		s.closeGroups()
		s.notes.add("s128")
	}
	if token.Break && len(following) > 0 {
		s.bar("||", len(token.Events) > 0 && token.Events[len(token.Events)-1].Repeat)
		s.notes.add(`\break`)
	}
	if token.Break || strings.TrimSpace(token.After) != "" {
		s.notes.endLine()
		s.signs.endLine()
		s.words.endLine()
	}
}

// continues reports whether a tie has a note of the same pitch to end on.
func continues(event edition.Event, rest []edition.Event, following []*edition.Token) bool {
	for {
		for _, next := range rest {
			if !next.Bar && !export.IsSignature(next) {
				return fmt.Sprint(next.Pitches) == fmt.Sprint(event.Pitches)
			}
		}
		if len(following) == 0 || len(following[0].Events) == 0 || following[0].Text != nil {
			return false
		}
		rest, following = following[0].Events, following[1:]
	}
}

// pitchInKey returns a pitch that prints no accidental.
func (s *staff) pitchInKey() string { return majorKeys[min(max(s.key, -7), 7)+7] + "'" }

// bar writes a bar line, unless a stronger one is about to take its place.
func (s *staff) bar(kind string, replaced bool) {
	s.accidentals.Reset()
	if !replaced {
		s.closeGroups()
		s.notes.add(`\bar "` + kind + `"`)
		s.notes.endLine()
	}
}

func (s *staff) sound(event edition.Event, value export.Value, tiesOn bool) {
	if event.Bars > 0 {
		s.restBars(event)
		return
	}
	if value.Tuplet != s.tuplet || event.Grace != s.grace {
		s.closeGroups()
	}
	if event.Editorial != s.stemless && !export.IsGap(event) {
		s.stemless = event.Editorial
		s.notes.add(map[bool]string{true: `\omit Stem`, false: `\undo \omit Stem`}[s.stemless])
	}
	if value.Tuplet != s.tuplet {
		s.tuplet = value.Tuplet
		s.notes.add(fmt.Sprintf(`\tuplet %d/%d {`, s.tuplet.Num, s.tuplet.Base))
	}
	if event.Grace && !s.grace {
		s.grace = true
		s.notes.add(`\grace {`)
	}
	var heads []string
	for _, pitch := range event.Pitches {
		head := s.pitch(pitch)
		if event.Harmonic {
			head += `\harmonic`
		}
		heads = append(heads, head)
	}
	written := cmp.Or(strings.Join(heads, " "), "r")
	switch {
	case len(heads) > 1 || len(heads) == 1 && event.Harmonic:
		written = "<" + written + ">"
	case event.Unpitched:
		written = `\xNote ` + s.middleLine()
	case export.IsGap(event):
		written = "s"
	}
	written += cmp.Or(map[int]string{-2: `\longa`, -1: `\breve`}[value.Log], strconv.Itoa(1<<max(value.Log, 0))) + strings.Repeat(".", value.Dots)
	if s.inStep && value == export.Stemless && event.Editorial && !export.IsGap(event) && event.Ticks != value.Ticks {
		written += "*" + big.NewRat(int64(event.Ticks), int64(value.Ticks)).RatString()
	}
	if s.tied = tiesOn && len(heads) > 0; s.tied {
		written += "~"
	}
	s.notes.add(written + s.beams[s.written])
	s.written++
	if s.tuplet.Num > 0 {
		if s.ticks += value.Ticks; export.ClosesTuplet(s.ticks) {
			s.closeGroups()
		}
	}
}

// closeGroups ends the tuplet or the run of grace notes that is open.
func (s *staff) closeGroups() {
	if s.tuplet.Num > 0 || s.grace {
		s.notes.add("}")
	}
	s.tuplet, s.ticks, s.grace = export.Ratio{}, 0, false
}

func pitchName(p edition.Pitch) string {
	return strings.ToLower(p.Step) + strings.Repeat("is", max(p.Alter, 0)) + strings.Repeat("es", max(-p.Alter, 0)) +
		strings.Repeat("'", max(p.Octave-3, 0)) + strings.Repeat(",", max(3-p.Octave, 0))
}

func (s *staff) pitch(p edition.Pitch) string {
	name := pitchName(p)
	if !s.tied && (s.accidentals.Shows(p) || s.shared[position{s.bars, p.Diatonic()}]) {
		name += "!"
	}
	return name
}
