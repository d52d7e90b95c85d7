package kuiscima

import (
	"encoding/json"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"variorum/edition"
)

// FuzzPiece holds that whatever is imported makes a transcription that can be read.
func FuzzPiece(f *testing.F) {
	for _, file := range txtar.Parse([]byte(oddities)).Files {
		f.Add(file.Data, true)
		f.Add(file.Data, false)
	}
	f.Fuzz(func(t *testing.T, data []byte, scanned bool) {
		var p piece
		if json.Unmarshal(data, &p) != nil {
			return
		}
		var pages strip
		if p.mode(); scanned {
			pages = strip{{ID: "1", Width: 100, Height: 100}, {ID: "2", Width: 80, Height: 100}}
		}
		transcription, err := p.transcribe(pages)
		if err != nil {
			return
		}
		text := transcription.Format(edition.Imported)
		if _, faults := edition.ParseTranscription("t", text); len(faults) > 0 {
			t.Errorf("%v in\n%s", faults, text)
		}
	})
}
