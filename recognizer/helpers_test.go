package recognizer_test

import (
	"image"
	"path/filepath"
	"testing"

	"variorum/edition"
	"variorum/internal/scan"
	"variorum/internal/testenv"
	"variorum/recognizer"
)

var allNotations = []string{"suzipu", "lulupu", "jianzipu"}

func openWith(t testing.TB, options recognizer.Options) *recognizer.Recognizer {
	t.Helper()
	var err error
	if options.Library, err = testenv.Tools(t).Library(); err != nil {
		testenv.Missing(t, "%v", err)
	}
	r := must(recognizer.Open(options))
	t.Cleanup(func() {
		if err := r.Close(); err != nil {
			t.Error(err)
		}
	})
	return r
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// specimenSong returns the starter edition's first page, and the true suzipu song on it.
func specimenSong(t testing.TB) (image.Image, []edition.Token) {
	t.Helper()
	ed, faults := edition.Load(testenv.Root())
	if err := faults.Err(); err != nil {
		t.Fatal(err)
	}
	var song []edition.Token
	for _, token := range ed.Work("geximeiling").Transcription("a").Voices()[0] {
		token.Note.Notation = "suzipu"
		song = append(song, *token)
	}
	return must(scan.Open(filepath.Join(ed.Dir, ed.Witness("a").Page(song[0].Note.Page).File))), song
}

func notesOf(song []edition.Token) (notes []edition.Sign) {
	for _, token := range song {
		notes = append(notes, *token.Note)
	}
	return notes
}

func realPage(t testing.TB, name string) string {
	return testenv.Data(t, "kuiscima/KuiSCIMA/optical_symbolic_dataset/"+name)
}
