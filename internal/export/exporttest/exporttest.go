// Package exporttest gives the tests of each format the same editions to write.
package exporttest

import (
	_ "embed"
	"os"
	"testing"

	"golang.org/x/tools/txtar"

	"variorum/edition"
	"variorum/internal/build"
	"variorum/internal/collate"
)

//go:embed edition.txtar
var archive []byte

// Hostile is a title that would be code, were it not escaped.
const Hostile = `"#{ \evil #(exit 1) %{ <a>&amp; ]]> $x`

// Edition returns a small collated edition. Its works are song (suzipu, with variants of every
// kind), qin (jianzipu), aria (gongche), poem (words alone) and duet (measured, in two voices).
func Edition(t testing.TB) *edition.Edition {
	t.Helper()
	dir := t.TempDir()
	files, err := txtar.FS(txtar.Parse(archive))
	if err == nil {
		err = os.CopyFS(dir, files)
	}
	if err != nil {
		t.Fatal(err)
	}
	ed := Prepare(t, dir)
	ed.Work("song").Title = Hostile
	duet := &edition.Work{ID: "duet", Title: "Duet", Transcriptions: []*edition.Transcription{Duet("one", "F#4"), Duet("two", "F4")}}
	if err := collate.Work(ed, duet).Err(); err != nil {
		t.Fatal(err)
	}
	// No notation sounds these signs, so the edited text borrows the events that go with them.
	for _, passage := range duet.Collation.Passages {
		for _, column := range passage.Columns {
			column.Edited.Events = column.Cells[0].Events
		}
	}
	duet.Edited.Key = 1
	ed.Works = append(ed.Works, duet)
	return ed
}

// Prepare reads and collates the edition in a folder.
func Prepare(t testing.TB, dir string) *edition.Edition {
	t.Helper()
	p, err := (&build.Builder{Source: dir}).Prepare(t.Context())
	if err == nil {
		err = p.Faults.Err()
	}
	if err != nil {
		t.Fatal(err)
	}
	return p.Edition
}

// Duet is two bars of four quarters, with a melisma, a triplet, a tie over the bar line, a rest, a
// chord and a length that takes two note values. Third is the pitch of the upper voice's third note.
func Duet(witness, third string) *edition.Transcription {
	const q = edition.Quarter
	token := func(syllable string, ticks int, names ...string) edition.Token {
		event := edition.Event{Ticks: ticks}
		sign := &edition.Sign{Kind: edition.Note, Value: "r", Status: edition.Checked}
		for _, name := range names {
			pitch, _ := edition.ParsePitch(name)
			event.Pitches, sign.Value = append(event.Pitches, pitch), name
		}
		made := edition.Token{Note: sign, Events: []edition.Event{event}, Melisma: syllable == "+"}
		if syllable != "" && syllable != "+" {
			made.Text = &edition.Sign{Kind: edition.Text, Value: syllable, Status: edition.Checked}
		}
		return made
	}
	bar := func() edition.Token {
		return edition.Token{Note: &edition.Sign{Kind: edition.Note, Value: "|", Status: edition.Checked}, Events: []edition.Event{{Bar: true}}}
	}
	held := token("三", q, "B4")
	held.Events = []edition.Event{{Pitches: held.Events[0].Pitches, Ticks: q, Tie: true}, {Bar: true}, {Pitches: held.Events[0].Pitches, Ticks: 2 * q}}
	upper := []edition.Token{
		token("一", 3*q/2, "G4"), token("+", q/2, "A4"), token("二", q/3, third), token("+", q/3, "G4"), token("+", q/3, "A4"),
		held, token("", q), token("四", q, "G4"), bar(),
	}
	lower := []edition.Token{token("", 5*q/2, "G2"), token("", 3*q/2, "D3"), bar(), token("", 4*q, "G2", "D3"), bar()}
	return &edition.Transcription{Work: "duet", Witness: witness, Key: 1, Sections: []edition.Section{
		{Role: edition.Lyrics, Voice: 1, Tokens: upper}, {Role: edition.Lyrics, Voice: 2, Tokens: lower},
	}}
}
