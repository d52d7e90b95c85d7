package systems

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"variorum/internal/testenv"
)

// scoring is a kind of score: LilyPond's staves, with a %s for the music of each.
type scoring struct {
	name, staves string
	// centres holds each staff's middle pitch, in steps from middle C.
	centres          []int
	systems, size    int
	chords, twoHands bool
}

var scorings = []scoring{
	{"piano", `\new PianoStaff \with { connectArpeggios = ##t } << \new Staff = "up" { %s } \new Staff = "down" { \clef bass %s } >>`, []int{6, -6}, 6, 16, true, true},
	{"song", `<< \new Staff \with { \magnifyStaff #3/4 } { %s } \new PianoStaff << \new Staff { %s } \new Staff { \clef bass %s } >> >>`, []int{6, 6, -6}, 4, 16, true, false},
	{"choir", `\new ChoirStaff << \new Staff { %s } \new Staff { \clef bass %s } >>`, []int{6, -6}, 6, 17, true, false},
	{"part", `\new Staff { \clef alto %s }`, []int{0}, 11, 18, false, false},
	{"orchestra", `<< \new StaffGroup << \new Staff { %s } \new Staff { %s } \new Staff { \clef tenor %s } >> \new Staff { %s }
		\new StaffGroup << \new Staff { %s } \new Staff { \clef alto %s } \new Staff { \clef bass %s } >> >>`, []int{6, 6, -2, 6, 6, 0, -6}, 2, 13, false, false},
}

func pitch(random *rand.Rand, step int) string {
	octave, name := (step+70)/7-9, string("cdefgab"[(step+70)%7])
	if random.IntN(7) == 0 {
		name += []string{"is", "es"}[random.IntN(2)]
	}
	return name + strings.Repeat("'", max(octave, 0)) + strings.Repeat(",", max(-octave, 0))
}

// beats writes so many quarters of whatever is most easily taken for a bar line.
func (s scoring) beats(random *rand.Rand, staff, count int) string {
	near := func() int { return s.centres[staff] + random.IntN(13) - 6 }
	sound := func() string {
		low := near()
		if !s.chords || len(s.centres) == 3 && staff == 0 || random.IntN(2) == 0 {
			return pitch(random, low)
		}
		return "<" + pitch(random, low-3) + " " + pitch(random, low+random.IntN(3)-1) + " " + pitch(random, low+4) + ">"
	}
	var b strings.Builder
	for count > 0 {
		switch kind := random.IntN(12); {
		case kind < 2 && count >= 2:
			b.WriteString(sound() + "2 ")
			count--
		case kind < 5:
			b.WriteString(sound() + "4" + []string{"", "", "", `\sf`, `\p`}[random.IntN(5)] + " ")
		case kind < 7:
			b.WriteString(sound() + "8( " + sound() + "8) ")
		case kind == 7:
			b.WriteString(pitch(random, near()) + "16 " + pitch(random, near()) + " " + pitch(random, near()) + " " + pitch(random, near()) + " ")
		case kind == 8 && s.twoHands && staff == 1:
			fmt.Fprintf(&b, `\stemUp %s8[ \change Staff = "up" %s8] \change Staff = "down" \stemNeutral `, pitch(random, -11+random.IntN(4)), pitch(random, 2+random.IntN(5)))
		case kind == 9 && s.twoHands:
			fmt.Fprintf(&b, `<%s %s %s>4\arpeggio `, pitch(random, s.centres[staff]-4), pitch(random, s.centres[staff]), pitch(random, s.centres[staff]+5))
		default:
			b.WriteString("r4 ")
		}
		count--
	}
	return b.String()
}

// compose returns a page of random music for LilyPond, and the number of measures in each system.
func (s scoring) compose(random *rand.Rand) (source string, measures []int) {
	music, beats := make([]any, len(s.centres)), 3
	write := func(text func(staff int) string) {
		for i := range music {
			before, _ := music[i].(string)
			music[i] = before + text(i)
		}
	}
	all := func(text string) { write(func(int) string { return text }) }
	all(`\time 3/4 \partial 4 `)
	for system := range s.systems {
		measures = append(measures, 5+random.IntN(3))
		for m := range measures[system] {
			opening := system+m == 0
			if change := random.IntN(14); change == 0 || change < 5 && m == 0 {
				all(`\key ` + []string{"c", "e", "aes", "b", "f", "des"}[random.IntN(6)] + ` \major `)
			} else if !opening && (change == 5 || change < 8 && m == 0) {
				beats = 2 + random.IntN(3)
				all(fmt.Sprintf(`\numericTimeSignature \time %d/4 `, beats))
			}
			write(func(staff int) string {
				if opening {
					return pitch(random, s.centres[staff]) + "4 "
				} else if random.IntN(12) == 0 {
					return fmt.Sprintf("R4*%d ", beats)
				}
				return s.beats(random, staff, beats)
			})
			if kind := random.IntN(24); system == s.systems-1 && m == measures[system]-1 {
				all(`\bar "|." `)
			} else if kind < 4 || kind < 12 && m == measures[system]-1 {
				all(`\bar "` + []string{"||", ".|:-|", ":|.", ":..:"}[kind%4] + `" `)
			}
		}
		all(`\break `)
	}
	return fmt.Sprintf(`\book { \header { title = "Study" tagline = "Words at the foot of the page, which are no staff." }
		\paper { page-count = 1 #(layout-set-staff-size %d) } \score { %s \layout { \context { \Score \override NonMusicalPaperColumn.line-break-permission = ##f } } } }`+"\n",
		s.size, fmt.Sprintf(s.staves, music...)), measures
}

// engraved is a page with its truth.
type engraved struct {
	scoring
	file     string
	measures []int
}

// engrave has LilyPond set so many pages of each scoring in dir.
func engrave(t testing.TB, dir string, seed uint64, each int) (pages []engraved) {
	t.Helper()
	random, sources := rand.New(rand.NewPCG(seed, 1)), "\\version \"2.24.0\"\n"
	for i := range each * len(scorings) {
		s := scorings[i%len(scorings)]
		source, measures := s.compose(random)
		name := fmt.Sprintf("%s%d", s.name, i)
		sources += strings.Replace(source, `\book {`, `\book { \bookOutputName "`+name+`"`, 1)
		pages = append(pages, engraved{s, filepath.Join(dir, name+".pdf"), measures})
	}
	if err := os.WriteFile(filepath.Join(dir, "pages.ly"), []byte(sources), 0o644); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(testenv.Program(t, "lilypond"), "--loglevel=ERROR", "-dno-point-and-click", "pages.ly")
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return pages
}
