package encoded_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gitlab.com/gomidi/midi/midimessage/channel"
	"gitlab.com/gomidi/midi/midimessage/meta"
	"gitlab.com/gomidi/midi/smf"
	"gitlab.com/gomidi/midi/smf/smfreader"

	"variorum/edition"
	"variorum/internal/encoded/lilypond"
	"variorum/internal/encoded/midi"
	"variorum/internal/encoded/read"
	"variorum/internal/encoded/score"
	"variorum/internal/testenv"
)

// played is a MIDI file read back. Times are in quarter notes, and each list is by track.
type played struct {
	notes, velocities, words, switches map[int][]string
	lost                               score.Tally
}

func play(t *testing.T, s *score.Score) played {
	t.Helper()
	data, lost, err := midi.Encode(midi.Header{Title: s.Title, Tempo: 72}, s)
	if err != nil {
		t.Fatal(err)
	}
	p := played{map[int][]string{}, map[int][]string{}, map[int][]string{}, map[int][]string{}, lost}
	r, track, now := smfreader.New(bytes.NewReader(data), smfreader.NoteOffVelocity()), 0, 0.0
	down := map[uint8]int{}
	for {
		message, err := r.Read()
		if errors.Is(err, smf.ErrFinished) {
			return p
		} else if err != nil {
			t.Fatal(err)
		}
		now += float64(r.Delta()) / edition.Quarter
		switch m := message.(type) {
		case channel.NoteOn:
			down[m.Key()] = len(p.notes[track])
			p.notes[track], p.velocities[track] = append(p.notes[track], fmt.Sprintf("%d@%.3g", m.Key(), now)), append(p.velocities[track], fmt.Sprint(m.Velocity()))
		case channel.NoteOffVelocity:
			p.notes[track][down[m.Key()]] += fmt.Sprintf("-%.3g", now)
			delete(down, m.Key())
		case channel.ControlChange:
			p.switches[track] = append(p.switches[track], fmt.Sprintf("%d=%d@%.3g", m.Controller(), m.Value(), now))
		case meta.Lyric:
			p.words[track] = append(p.words[track], m.Text())
		case meta.Text:
			p.words[track] = append(p.words[track], m.Text())
		}
		if message == meta.EndOfTrack {
			if track, now = track+1, 0; len(down) > 0 {
				t.Errorf("track %d leaves keys down: %v", track, down)
			}
		}
	}
}

func TestMIDI(t *testing.T) {
	p := play(t, parse(t, contents(t, "testdata/everything.mei"), read.MEI))
	for what, pair := range map[string][2]string{
		"a transposing voice, repeated": {strings.Join(p.notes[1], " "), "65@0-1 64@1-2 65@4-5 64@5-6 70@6-8 77@8-10"},
		"a verse for each playing":      {strings.Join(p.words[1], " "), `Ky- <b> \evil" <b>`},
		"a grace, a triplet, two voices, a tie that only the first ending has, 8va, a tremolo": {strings.Join(p.notes[2], " "),
			"74@0-0.125 72@0-0.333 70@0.333-0.667 69@0.667-1 72@1-3 57@1-2 87@3-4 74@3.88-4 72@4-4.33 70@4.33-4.67 69@4.67-5 72@5-6 57@5-6 " +
				"72@6-6.5 76@6.5-7 72@7-7.5 76@7.5-8 72@8-8.5 76@8.5-9 72@9-9.5 76@9.5-10"},
		"a chord, a tremolo on one note": {strings.Join(p.notes[3], " "), "41@0-2 48@0-2 48@2-2.5 48@2.5-3 41@4-6 48@4-6 60@6-10"},
		"p, a hairpin, f":                {strings.Join(p.velocities[2][1:7], " "), "49 51 54 57 57 96"},
		"a slur":                         {strings.Join(p.switches[1], " "), "68=127@0 68=0@1 68=127@4 68=0@5"},
		"the pedal":                      {strings.Join(p.switches[3][:3], " "), "64=0@0 64=127@9.92e-05 64=0@1.5"},
		"what is lost": {p.words[0][0], "Not carried over: arpeggio (1), breath mark (1), chord symbol (1), dynamic in words (1), fermata (1), fingering (1), " +
			"glissando (1), open tie (1), staccato (1), trill (1), turn (1), upper mordent (1)"},
	} {
		if pair[0] != pair[1] {
			t.Errorf("%s:\n got %s\nwant %s", what, pair[0], pair[1])
		}
	}
}

func TestTheOrderOfPlaying(t *testing.T) {
	for music, want := range map[string]string{
		"C4|D4:|E4|]":                     "CDCDE",
		"C4|:D4::E4:|":                    "CDDEE",
		"C4|1 D4:|2 E4||G4:|":             "CDCEGG",
		"|:C4|1,2 D4:|3 E4|]":             "CDCDCE",
		"C4:|!fine!D4||E4|!D.C.!G4|]":     "CCDEGCD",
		"C4|SD4|!fine!E4||!D.S.!G4|]":     "CDEGDE",
		"C4|1 D4:|2 !fine!E4||!D.C.!G4|]": "CDCEGCE",
	} {
		got := ""
		for _, note := range play(t, tune(t, music)).notes[1] {
			got += map[string]string{"60": "C", "62": "D", "64": "E", "67": "G"}[note[:2]]
		}
		if got != want {
			t.Errorf("%s is played %s, not %s", music, got, want)
		}
	}
}

func TestLilyPond(t *testing.T) {
	rich := parse(t, contents(t, "testdata/everything.mei"), read.MEI)
	data, lost := lilypond.Encode(lilypond.Header{Title: rich.Title}, rich)
	for _, part := range []string{
		`title = "\"#{ \\evil #(exit 1) %{ <script>"`, `\repeat volta 2 {`, `\volta 2 {`, `<f, c>2\arpeggio`, `\voiceTwo s4 \change Staff = "s3" \voiceThree a4`, `\tuplet 3/2 { c''8[`,
		`c''4~`, `g'4-\trill(`, `fis'4-.-\prall)`, `"Ky" -- "<b>"`, `"\\evil\""`, `<>\p`, `<>\<`, `\sustainOn`, `\ottava #1`, `ees'''?4`, `\repeat tremolo 4 { c''8 e''8 }`,
		"% Not read from the encoding: <bracketSpan> (1)",
	} {
		if !strings.Contains(string(data), part) {
			t.Errorf("the file lacks %s", part)
		}
	}
	if len(lost) > 0 || t.Failed() {
		t.Errorf("lost %v in\n%s", lost, data)
	}
	if data, lost = lilypond.Encode(lilypond.Header{}, tune(t, "(G x3 & x3 A)|")); !slices.Equal(lost.List(), []string{"slur whose ends no one voice has (1)"}) ||
		!strings.Contains(string(data), "% Not carried over: slur") {
		t.Errorf("a slur between voices is not listed: %v", lost)
	}
	program, dir := testenv.Program(t, "lilypond"), t.TempDir()
	files := map[string]*score.Score{"everything": rich, "prelude": load(t, pieces(t)["028-007"][0])}
	// VARIORUM_LILYPOND adds the real files whose names match it. Compiling them all takes minutes.
	wanted := regexp.MustCompile(cmp.Or(os.Getenv("VARIORUM_LILYPOND"), "^$"))
	others, _ := filepath.Glob(filepath.Join(testenv.Data(t, "encodings"), "*", "*.mei"))
	for _, paths := range append(slices.Collect(maps.Values(pieces(t))), others) {
		for _, path := range paths {
			if wanted.MatchString(filepath.Base(path)) {
				files[filepath.Base(path)] = load(t, path)
			}
		}
	}
	args := []string{"-dno-print-pages", "--loglevel=WARNING"}
	for name, s := range files {
		data, _ := lilypond.Encode(lilypond.Header{Title: s.Title}, s)
		args = append(args, name+".ly")
		testenv.WriteFile(t, filepath.Join(dir, name+".ly"), string(data))
	}
	compile := exec.CommandContext(t.Context(), program, args...)
	compile.Dir = dir
	if out, err := compile.CombinedOutput(); err != nil || len(out) > 0 {
		t.Errorf("%v\n%.4000s", err, out)
	}
}
