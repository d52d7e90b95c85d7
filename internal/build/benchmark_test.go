package build

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"variorum/edition"
	"variorum/internal/importer"
	"variorum/internal/importer/kuiscima"
	"variorum/internal/testenv"
	"variorum/internal/textfile"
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

// BenchmarkRebuild sets a rebuild of the real edition beside its cold build, with nothing changed
// and after one correction.
func BenchmarkRebuild(b *testing.B) {
	builder := realEdition(b, kuiscima.Options{ZonesOnly: []string{"zhu"}})
	timed := func() float64 {
		start := time.Now()
		if _, err := builder.Build(b.Context()); err != nil {
			b.Fatal(err)
		}
		return time.Since(start).Seconds()
	}
	cold := timed()
	time.Sleep(3 * time.Second) // a file this fresh is hashed again, as a person's rebuild would not
	timed()
	var unchanged, corrected, rounds float64
	for b.Loop() {
		unchanged += timed()
		sign := []string{"合", "四", "一", "六", "五"}[int(rounds)%5]
		if err := textfile.Append(filepath.Join(builder.Source, edition.CorrectionsFile("lu")), "", "049@730,120 "+sign); err != nil {
			b.Fatal(err)
		}
		corrected += timed()
		rounds++
	}
	b.ReportMetric(cold, "s/cold")
	b.ReportMetric(unchanged/rounds, "s/unchanged")
	b.ReportMetric(corrected/rounds, "s/corrected")
	b.ReportMetric(cold*rounds/corrected, "cold/corrected")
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
