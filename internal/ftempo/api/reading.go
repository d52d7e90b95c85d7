package api

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"slices"

	"variorum/edition"
	"variorum/internal/build"
	"variorum/internal/melody"
	"variorum/internal/notation"
	"variorum/internal/notation/notations"
	"variorum/internal/toolchain"
	"variorum/recognizer"
)

var errUnreadable = errors.New("the page cannot be read as asked")

// readMelody reads a page with the edition's recognizer. Unless notations are asked for, it tries
// those of the witnesses, and then, if they give too few notes, all the others.
func readMelody(source string, img image.Image, asked recognizer.PageOptions) ([]melody.Note, error) {
	ed, _ := edition.Load(source) // the build reports faults; what loads is enough here
	engine, err := openRecognizer(ed)
	if err != nil {
		return nil, err
	}
	defer func() { _ = engine.Close() }()
	r := reader{engine, img, &ed.Config}
	if len(asked.Notations) > 0 {
		notes, err := r.surest([]recognizer.PageOptions{asked})
		if err != nil {
			err = fmt.Errorf("%w: %w", errUnreadable, err)
		}
		return notes, err
	}
	own, others := layouts(ed, asked.Voices)
	notes, err := r.surest(own)
	if len(melody.AbsentWords(melody.Steps(melody.Pitches(notes)))) >= melody.MinWords {
		return notes, nil
	}
	if more, failure := r.surest(others); failure == nil && len(more) > len(notes) || len(own) == 0 {
		return more, failure
	}
	return notes, err
}

func openRecognizer(ed *edition.Edition) (_ *recognizer.Recognizer, err error) {
	resolve := func(path string) string {
		if path == "" || filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(ed.Dir, path)
	}
	tools := toolchain.Tools{Packages: resolve(ed.Config.Tools.Packages), ONNXRuntime: resolve(ed.Config.Tools.ONNXRuntime)}
	options := build.RecognizerOptions(ed)
	if options.Library, err = tools.Library(); err != nil {
		return nil, err
	}
	return recognizer.Open(options)
}

// layouts returns the ways to read the witnesses' pages, each once, and one for each other notation.
func layouts(ed *edition.Edition, voices int) (own, others []recognizer.PageOptions) {
	covered := func(names ...string) bool {
		return slices.ContainsFunc(own, func(layout recognizer.PageOptions) bool {
			return !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(layout.Notations, name) })
		})
	}
	for _, w := range ed.Witnesses {
		if len(w.Notations) > 0 && !covered(w.Notations...) {
			own = append(own, recognizer.PageOptions{Notations: w.Notations, Voices: cmp.Or(voices, w.Voices)})
		}
	}
	for _, n := range notations.All() {
		if !covered(n.Name()) {
			others = append(others, recognizer.PageOptions{Notations: []string{n.Name()}, Voices: voices})
		}
	}
	return own, others
}

type reader struct {
	engine *recognizer.Recognizer
	img    image.Image
	config *edition.Config
}

// surest returns the voice with the most confidence in all, in any of the layouts. It fails only
// if none of them can be read.
func (r reader) surest(layouts []recognizer.PageOptions) ([]melody.Note, error) {
	var best []melody.Note
	var failures []error
	for _, layout := range layouts {
		page, err := r.engine.ReadPageWith(r.img, layout)
		if err != nil {
			failures = append(failures, err)
			continue
		}
		read := &edition.Transcription{Sections: recognizer.Assemble([]recognizer.Page{page})}
		for _, name := range layout.Notations {
			for _, voice := range r.sound(read, name).Voices() {
				if notes := melody.Notes(voice); confidence(notes) > confidence(best) {
					best = notes
				}
			}
		}
	}
	if len(failures) > 0 && len(failures) == len(layouts) {
		return nil, failures[0]
	}
	return best, nil
}

func confidence(notes []melody.Note) (sum float64) {
	for _, note := range notes {
		sum += note.Token.Note.Confidence
	}
	return sum
}

// sound gives pitch to the signs of one notation. A page seldom names its mode, on which the
// spelling of pitches hangs, so it takes the scale that leaves the fewest notes out.
func (r reader) sound(read *edition.Transcription, name string) *edition.Transcription {
	best, fewest := &edition.Transcription{}, -1
	n, err := notations.Named(name)
	for gong := 0; err == nil && gong < len(notation.Lu) && fewest != 0; gong++ {
		t := read.Clone()
		t.Notation = name
		for token := range t.Tokens() {
			if token.Note != nil && token.Note.Notation != name {
				token.Note = nil
			}
		}
		_ = n.Sound(t, notation.Mode{Gong: gong, Final: "宮"}, r.config) // its faults are for editors
		outside := 0
		for token := range t.Tokens() {
			if len(token.Events) > 0 && token.Events[0].OutOfMode {
				outside++
			}
		}
		if fewest < 0 || outside < fewest {
			best, fewest = t, outside
		}
	}
	return best
}
