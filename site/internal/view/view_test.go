package view

import (
	"testing"

	"variorum/edition"
)

func TestCipher(t *testing.T) {
	tonic := edition.Pitch{Step: "E", Alter: -1, Octave: 4}
	for name, want := range map[string]Cipher{
		"Eb4": {"", 1, 0, 0}, "A4": {"♯", 4, 0, 0}, "Gb4": {"♭", 3, 0, 0}, "D5": {"", 7, 0, 0},
		"D4": {"", 7, 0, 1}, "Eb5": {"", 1, 1, 0}, "C3": {"", 6, 0, 2},
	} {
		if pitch, _ := edition.ParsePitch(name); newCipher(pitch, tonic) != want {
			t.Errorf("%s is %v, want %v", name, newCipher(pitch, tonic), want)
		}
	}
}

func TestPhrasesKeepEveryCellAndFitAPhone(t *testing.T) {
	for length := range 40 {
		var stanza Stanza
		for i := range length {
			stanza.Cells = append(stanza.Cells, &Cell{Text: &Mark{}, endsPhrase: i%11 == 2})
		}
		next := 0
		for _, phrase := range stanza.Phrases() {
			if len(phrase) == 0 || len(phrase) > longestPhrase || phrase[0] != stanza.Cells[next] {
				t.Fatalf("%d cells: a phrase of %d at %d", length, len(phrase), next)
			}
			next += len(phrase)
		}
		if next != length {
			t.Errorf("%d of %d cells are set", next, length)
		}
	}
}

func TestMarkSystem(t *testing.T) {
	cells := map[string]*Cell{"n1": {ID: "n1", Place: "1", Note: &Mark{Value: "<g", Machine: true}, MusicLink: &Link{Href: "#app", Kind: "pitch"}}}
	got := markSystem(`<g data-id="m"><g data-id="n1" data-class="note" class="note"><g data-id="a"/><g><use/></g></g><path/></g>`, cells)
	want := `<g><g class="sounded machine k-pitch" id="n1" data-id="n1"><title>1 &lt;g</title><a href="#app" aria-label="1 &lt;g">` +
		`<g class="note"><g/><g><use/></g></g></a></g><path/></g>`
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
