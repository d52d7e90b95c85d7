package build

import (
	"path/filepath"
	"testing"
	"time"

	"variorum/edition"
	"variorum/internal/importer"
	"variorum/internal/importer/kuiscima"
	"variorum/internal/testenv"
	"variorum/internal/textfile"
)

// BenchmarkRebuild sets a rebuild of the real edition beside its cold build, with nothing changed
// and after one correction.
func BenchmarkRebuild(b *testing.B) {
	testenv.Tools(b)
	builder := &Builder{Source: b.TempDir()}
	files, err := kuiscima.Read(testenv.Data(b, "kuiscima"), kuiscima.Options{ZonesOnly: []string{"zhu"}})
	if err == nil {
		_, err = importer.Write(builder.Source, "kuiscima", files)
	}
	if err != nil {
		b.Fatal(err)
	}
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
