package main

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"golang.org/x/image/draw"

	"variorum/edition"
	"variorum/internal/export/lilypond"
	"variorum/internal/notation"
	"variorum/internal/notation/staff"
	"variorum/internal/scan"
	"variorum/internal/textfile"
)

// typedPart is the air from which the pages of the part books are engraved.
const typedPart = "sources/p/scores/air.staff.txt"

// part is a page of staff notation.
type part struct {
	witness string
	// size is the height of a staff in points, which decides where the lines break.
	size int
	// variants lists what it has in place of the typed part's signs, as old, new, old, new, ….
	variants []string
}

var parts = []part{
	{"q", 26, []string{"note-E5_quarter. note-D5_eighth", "note-E5_quarter note-D5_quarter"}},
	{"r", 30, []string{"clef-G2", "clef-C1", "note-F5_quarter", "note-F#5_quarter", "gracenote-B4_eighth ", ""}},
}

// source returns the part as LilyPond.
func (p part) source() ([]byte, error) {
	text, err := textfile.Read(typedPart)
	if err != nil {
		return nil, err
	}
	works, faults := staff.Notation{}.ReadTyped("Air", typedPart, strings.NewReplacer(p.variants...).Replace(text))
	if err := faults.Err(); err != nil {
		return nil, err
	}
	t := works[0].Transcriptions[0]
	t.Witness = p.witness
	if faults := (staff.Notation{}).Sound(t, notation.Mode{}, nil); len(faults) > 0 {
		return nil, faults
	}
	ed := &edition.Edition{Witnesses: []*edition.Witness{{ID: p.witness, Name: "Specimen " + strings.ToUpper(p.witness), Specimen: true}}}
	ed.Config.Title = "Engraved by Variorum"
	score, err := lilypond.Encode(ed, works[0], t)
	return append(fmt.Appendf(nil, "#(set-global-staff-size %d)\n", p.size), score...), err
}

// write engraves the page with LilyPond, and wears it as the drawn pages are worn.
func (p part) write() error {
	source, err := p.source()
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "specimen")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }() // the system clears what is left
	engrave := exec.CommandContext(context.Background(), "lilypond", "--silent", "--png", "-dresolution=170", `-dpaper-size="a5landscape"`, "-o", "part", "-")
	engrave.Dir, engrave.Stdin, engrave.Stderr = dir, bytes.NewReader(source), os.Stderr
	if err := engrave.Run(); err != nil {
		return fmt.Errorf("running lilypond: %w", err)
	}
	engraved, err := scan.Open(filepath.Join(dir, "part.png"))
	if err != nil {
		return err
	}
	gray := image.NewGray(engraved.Bounds())
	draw.Draw(gray, gray.Rect, engraved, image.Point{}, draw.Src)
	sheet := newPage("01", p.witness, nil)
	sheet.ink = image.NewAlpha(gray.Rect)
	for i, shade := range gray.Pix {
		sheet.ink.Pix[i] = 255 - shade
	}
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, sheet.print(0.15)); err != nil {
		return err
	}
	return textfile.Write("sources/"+p.witness+"/pages/01.png", file.Bytes())
}
