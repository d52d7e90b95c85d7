package build

import (
	"os"
	"path/filepath"
	"testing"

	"variorum/edition"
	"variorum/internal/importer"
	"variorum/internal/importer/kuiscima"
	"variorum/internal/testenv"
)

func realEdition(b *testing.B, options kuiscima.Options) *Builder {
	testenv.Tools(b)
	builder := &Builder{Source: b.TempDir()}
	files, err := kuiscima.Read(testenv.Data(b, "kuiscima"), options)
	if err == nil {
		_, err = importer.Write(builder.Source, "kuiscima", files)
	}
	if err != nil {
		b.Fatal(err)
	}
	return builder
}

// BenchmarkFindPieces adds each labelled edition as bare pages, read by models that never saw it,
// and counts the pieces with music that are found: those with nine tenths of their notes in the
// right work. VARIORUM_FOLDS is the training's folder, which holds without-<edition>/.
func BenchmarkFindPieces(b *testing.B) {
	folds := os.Getenv("VARIORUM_FOLDS")
	if folds == "" {
		b.Skip("set VARIORUM_FOLDS to the folder of the leave-one-out models")
	}
	labelled, _ := edition.Load(realEdition(b, kuiscima.Options{}).Source)
	for _, witness := range []string{"lu", "zhang", "siku", "zhu"} {
		b.Run(witness, func(b *testing.B) {
			builder := realEdition(b, kuiscima.Options{PagesOnly: []string{witness}})
			config := "recognition:\n  models:\n"
			for _, name := range []string{"detector", "text", "suzipu", "lulupu", "jianzipu"} {
				model, err := os.ReadFile(filepath.Join(folds, "without-"+witness, name+".onnx"))
				if err != nil {
					b.Fatal(err)
				}
				testenv.WriteFile(b, filepath.Join(builder.Source, name+".onnx"), string(model))
				config += "    " + name + ": " + name + ".onnx\n"
			}
			testenv.WriteFile(b, filepath.Join(builder.Source, edition.ConfigFile), config)
			testenv.WriteFile(b, filepath.Join(builder.Source, edition.WitnessFile("shanghai")), "")
			for b.Loop() {
				read, err := builder.Prepare(b.Context())
				if err != nil {
					b.Fatal(err)
				}
				var pieces, found float64
				for _, work := range labelled.Works {
					if truth := work.Transcription(witness); truth != nil && truth.HasMusic() {
						pieces++
						if share := shareOfNotes(truth, read.Work(work.ID).Transcription(witness)); share >= 0.9 {
							found++
						} else {
							b.Logf("%s has %.0f %% of its notes", work.ID, 100*share)
						}
					}
				}
				b.ReportMetric(pieces, "pieces")
				b.ReportMetric(found, "found")
			}
		})
	}
}

func shareOfNotes(truth, read *edition.Transcription) float64 {
	var notes, placed float64
	for sign := range truth.Signs() {
		if sign.Kind == edition.Note && read != nil {
			notes++
			if token, _ := edition.Locate([]*edition.Transcription{read}, sign.Place, edition.MusicLayer); token != nil {
				placed++
			}
		}
	}
	return placed / max(notes, 1)
}
