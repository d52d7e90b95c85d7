package encoded_test

import (
	"fmt"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
	"testing"
	"time"

	"variorum/internal/encoded/mei"
	"variorum/internal/encoded/read"
	"variorum/internal/encoded/score"
)

func usage() (processor time.Duration, peakMB float64) {
	var u syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &u) // it fails only for a wrong argument
	return time.Duration(u.Utime.Nano() + u.Stime.Nano()), float64(u.Maxrss) / 1024
}

var measureNumber = regexp.MustCompile(`(<measure[^>]*)\sn="\d+"`)

// repeated plays a file's one section several times over, each with ids and measure numbers of its own.
func repeated(text string, times int) string {
	from, to := strings.Index(text, "<pb"), strings.LastIndex(text, "</section>")
	var b strings.Builder
	b.WriteString(text[:from])
	for i := range times {
		own := fmt.Sprint("t", i)
		b.WriteString(strings.NewReplacer(`xml:id="`, `xml:id="`+own, `id="#`, `id="#`+own).Replace(measureNumber.ReplaceAllString(text[from:to], "$1")))
	}
	return b.String() + text[to:]
}

// BenchmarkFreischuetz reads the three files, collates them and writes the critical MEI: for the
// movement as it is, and for ten times its measures. The peak is the process's so far.
func BenchmarkFreischuetz(b *testing.B) {
	var once time.Duration
	for _, times := range []int{1, 10} {
		b.Run(fmt.Sprint("measures=", 149*times), func(b *testing.B) {
			var texts []string
			for _, path := range pieces(b)["freischuetz"] {
				texts = append(texts, repeated(contents(b, path), times))
			}
			debug.FreeOSMemory()
			var whole, collating time.Duration
			entries := 0
			for b.Loop() {
				start, _ := usage()
				var scores []*score.Score
				for _, text := range texts {
					scores = append(scores, parse(b, text, read.MEI))
				}
				runtime.GC()
				before, _ := usage()
				c := collate(b, "", scores...)
				after, _ := usage()
				mei.Critical(header(c.Witnesses...), c)
				end, _ := usage()
				whole, collating, entries = whole+end-start, collating+after-before, len(c.Entries)
			}
			whole /= time.Duration(b.N)
			if times == 1 {
				once = whole
			}
			_, peak := usage()
			b.ReportMetric(whole.Seconds(), "cpu-s")
			b.ReportMetric(collating.Seconds()/float64(b.N), "collating-cpu-s")
			b.ReportMetric(float64(whole)/float64(once), "x-the-movement")
			b.ReportMetric(peak, "peak-MB")
			b.ReportMetric(float64(entries), "entries")
		})
	}
}
