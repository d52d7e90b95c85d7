package view

import (
	"strings"

	"variorum/edition"
	"variorum/internal/notation"
)

// Cipher is a pitch in cipher notation (jianpu).
type Cipher struct {
	Accidental string
	Degree     int
	// Above and Below count the dots that move it by octaves.
	Above, Below int
}

// setCiphers numbers the pitches from the mode's 宮, which lies a fifth below the tonic of the
// key signature.
func (p *Passage) setCiphers(key int) {
	const fifth = 7
	gong := notation.SpellPitch(60+((key-1)*fifth%12+12)%12, key)
	// The octave without dots is the one that holds the most notes.
	notes := map[int]int{}
	best := 0
	for _, pitch := range pitchesOf(p.cells()) {
		octave := floorDivide(pitch.Diatonic()-gong.Diatonic(), 7)
		if notes[octave]++; notes[octave] > notes[best] {
			best = octave
		}
	}
	p.Tonic = strings.TrimRight(gong.String(), "0123456789")
	gong.Octave += best
	for _, cell := range p.cells() {
		for _, event := range cell.events() {
			for _, pitch := range event.Pitches {
				cell.Ciphers = append(cell.Ciphers, newCipher(pitch, gong))
			}
		}
	}
}

func newCipher(pitch, tonic edition.Pitch) Cipher {
	major := [...]int{0, 2, 4, 5, 7, 9, 11}
	steps := pitch.Diatonic() - tonic.Diatonic()
	octave := floorDivide(steps, 7)
	degree := steps - 7*octave
	alter := pitch.MIDI() - tonic.MIDI() - 12*octave - major[degree]
	accidental := strings.Repeat("♯", max(0, alter)) + strings.Repeat("♭", max(0, -alter))
	return Cipher{accidental, degree + 1, max(0, octave), max(0, -octave)}
}

func floorDivide(a, b int) int { return (a - (a%b+b)%b) / b }
