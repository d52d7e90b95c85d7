// Specimen draws the starter edition's pages and writes the transcriptions that point into them.
// Run it from the repository's folder, with LilyPond and the AR PL fonts installed:
//
//	go run ./internal/specimen [-fonts DIR]
package main

import (
	"bytes"
	"flag"
	"fmt"
	"image/png"
	"log"
	"path/filepath"

	"variorum/edition"
	"variorum/internal/textfile"
)

func main() {
	fonts := flag.String("fonts", "/usr/share/fonts/truetype/arphic", "the folder that holds ukai.ttc and uming.ttc")
	flag.Parse()
	for _, p := range parts {
		if err := p.write(); err != nil {
			log.Fatalf("specimen %s: %v", p.witness, err)
		}
	}
	for _, w := range witnesses {
		if err := w.write(*fonts); err != nil {
			log.Fatalf("specimen %s: %v", w.id, err)
		}
	}
	if err := writeTablature(*fonts); err != nil {
		log.Fatalf("specimen %s: %v", tablatureWitness, err)
	}
}

func (w witness) write(fonts string) error {
	face, err := loadFont(filepath.Join(fonts, w.font))
	if err != nil {
		return err
	}
	b := &book{witness: w, font: face}
	for _, p := range w.pieces {
		t, err := b.set(p)
		if err != nil {
			return err
		}
		if w.bare {
			continue
		}
		if err := textfile.Write(edition.TranscriptionFile(w.id, p.id), []byte(t.Format(edition.Checked))); err != nil {
			return err
		}
	}
	for _, page := range b.pages {
		var file bytes.Buffer
		if page.err != nil {
			return page.err
		}
		if err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, page.print(w.wear)); err != nil {
			return err
		}
		if err := textfile.Write(fmt.Sprintf("sources/%s/pages/%s.png", w.id, page.id), file.Bytes()); err != nil {
			return err
		}
	}
	return nil
}
