package correct

import (
	"path/filepath"
	"slices"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/textfile"
)

// Selection narrows down the readings to accept.
type Selection struct {
	// Works is empty for all of them.
	Works []string
	// Above is the least confidence.
	Above float64
}

// Accept records a witness's machine readings as checked, and counts them. Found holds the pieces
// that the machine found on bare pages, before corrections. Such a piece is written out whole, so
// that its zones and its bounds stay fixed too.
func Accept(ed *edition.Edition, witness string, found []*edition.Transcription, which Selection) (int, error) {
	var lines []string
	total := 0
	for _, work := range ed.Works {
		t := work.Transcription(witness)
		if t == nil || len(which.Works) > 0 && !slices.Contains(which.Works, work.ID) {
			continue
		}
		var accepted []*edition.Sign
		for sign := range t.Signs() {
			if sign.Status == edition.Machine && sign.Page != "" && sign.Confidence >= which.Above && sign.Value != notation.Illegible {
				accepted = append(accepted, sign)
			}
		}
		total += len(accepted)
		if len(accepted) > 0 && t.File == "" {
			raw := found[slices.IndexFunc(found, func(f *edition.Transcription) bool { return f.Witness == witness && f.Work == work.ID })]
			var err error
			if accepted, err = writePiece(ed.Dir, raw.Clone(), accepted); err != nil {
				return 0, err
			}
		}
		for _, sign := range accepted {
			c := edition.Correction{Place: sign.Place, Action: edition.Read, Layer: edition.MusicLayer, Value: sign.Value}
			if sign.Kind == edition.Text {
				c.Layer = edition.TextLayer
			}
			lines = append(lines, c.Line())
		}
	}
	if len(lines) == 0 {
		return total, nil
	}
	return total, textfile.Append(filepath.Join(ed.Dir, edition.CorrectionsFile(witness)), edition.CorrectionsHeader, lines...)
}

// writePiece leaves the signs that are corrected, or not accepted, marked as the machine's, so
// that the corrections still apply. It returns the accepted signs that a correction has moved.
func writePiece(dir string, piece *edition.Transcription, accepted []*edition.Sign) ([]*edition.Sign, error) {
	for sign := range piece.Signs() {
		if i := slices.IndexFunc(accepted, func(a *edition.Sign) bool { return a.Place == sign.Place && a.Kind == sign.Kind }); i >= 0 {
			sign.Status, accepted = edition.Checked, slices.Delete(accepted, i, i+1)
		}
	}
	return accepted, textfile.Edit(filepath.Join(dir, edition.TranscriptionFile(piece.Witness, piece.Work)), func(text string) (string, error) {
		if text != "" {
			return "", textfile.ErrChanged
		}
		return piece.Format(edition.Checked), nil
	})
}
