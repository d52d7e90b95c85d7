package exporttest

import (
	"testing"

	"variorum/edition"
	"variorum/internal/testenv"
)

// Part returns an edition in staff notation. Its work "air" has every kind of sign, and a witness
// "rough" that differs in each; "canon" has two voices, of which one opens with a multi-bar rest.
func Part(t testing.TB) *edition.Edition {
	t.Helper()
	return Prepare(t, testenv.Files(t, `
-- config.yaml --
title: Airs
follow: clean
-- sources/clean/scores/air.staff.txt --
clef-C1 keySignature-DM timeSignature-C/ multirest-3 |
gracenote-E4_eighth F#4_half F4_quarter F4_quarter tie |
F4_quarter G4_eighth A4_eighth B4_eighth C##5_half_fermata barline-repeat
clef-F4 keySignature-FM timeSignature-3/4 rest-whole_fermata |
Bb2_eighth tie Bb2_eighth clef-C4 C4_half |
-- sources/rough/scores/air.staff.txt --
clef-G2 keySignature-GM timeSignature-C multirest-2 |
F#4_half F4_quarter F4_quarter |
□ |
rest-whole | tie clef-C4 Bb2_quarter C4_half gracenote-D4_half
-- sources/clean/scores/canon.staff.txt --
clef-G2 keySignature-GM timeSignature-2/4 G4_half | A4_half | B4_half |
voice: 2
clef-C3 keySignature-AM timeSignature-2/4 multirest-2 | A3_half |
`))
}
