//go:build unix

package organ

import (
	"flag"
	"math/rand/v2"
	"syscall"
	"testing"
	"time"
)

var peer = flag.String("peer", "", "the file that `python -m training.organ.peer` writes")

// processorTime does not count the time that other programs take from this one.
func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkPage sets all of our work on a page beside the paper's network alone on its staves.
func BenchmarkPage(b *testing.B) {
	if *peer == "" {
		b.Skip("name the paper's network with -peer")
	}
	s := plainStyle()
	s.rows, s.angle, s.bow, s.showThrough = 3, 1.5, 8, 0.2
	page := compose(b, loadCase(b, testDigit), s, rand.New(rand.NewPCG(1, 1)))
	r, paper, staff := builtIn(b), loadModel(b, *peer, "upper", "lower"), make([]float32, 128*2000)
	var ours, theirs time.Duration
	for b.Loop() {
		start := processorTime(b)
		if _, staves := read(b, r, page.scanned, s.voices); len(staves) != len(page.truth) {
			b.Fatalf("found %d staves", len(staves))
		}
		between := processorTime(b)
		for range page.truth {
			if _, err := paper.Run(staff, 1, 1, 128, 2000); err != nil {
				b.Fatal(err)
			}
		}
		ours, theirs = ours+between-start, theirs+processorTime(b)-between
	}
	b.ReportMetric(ours.Seconds()/float64(b.N), "s/page")
	b.ReportMetric(theirs.Seconds()/float64(b.N), "peer-s/page")
	b.ReportMetric(theirs.Seconds()/ours.Seconds(), "times-faster")
}
