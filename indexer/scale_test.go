//go:build linux

package indexer

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/blevesearch/bleve/v2"

	"variorum/edition"
	"variorum/internal/ftempo"
	"variorum/internal/melody"
)

// BenchmarkScale indexes a collection, and then times the top 20 by likeness against Bleve's
// stock disjunction of the same words on the same index. The first 5,000 pages are real; the
// rest are copies of them with a tenth of their notes misread.
//
// Run one size to a process, with -benchtime 100x, so that the peak memory is its own. If
// VARIORUM_BENCH_DIR is set, the editions stay there and are not indexed a second time.
func BenchmarkScale(b *testing.B) {
	for _, size := range []int{5_000, 50_000, 500_000} {
		b.Run(fmt.Sprint("pages=", size), func(b *testing.B) {
			pages := scaledUp(realPages(b), size)
			ed := &edition.Edition{Dir: filepath.Join(cmp.Or(os.Getenv("VARIORUM_BENCH_DIR"), b.TempDir()), fmt.Sprint(size))}
			writeCollection(b, ed.Dir, "pages", pages)
			var building, ours, stock, motifs stopwatch
			var index *Index
			building.time(func() { index = update(b, ed) })
			peak := usage().Maxrss
			alias := stockIndex(b, index)
			random := rand.New(rand.NewPCG(9, 9))
			ask(b, index, Query{Text: "C D E"}) // opens the parts, as the stock index has
			for b.Loop() {
				code := misread(random, pages[random.IntN(size)].Codestring, 0.05, 3)
				for len(melody.AbsentWords(code)) < melody.MinWords {
					code = pages[random.IntN(size)].Codestring
				}
				ours.time(func() { ask(b, index, Query{Text: code, As: "codestring", Like: true}) })
				stock.time(func() { stockSearch(b, alias, melody.AbsentWords(code)) })
				motif := excerptOf(random, pages, 4+random.IntN(9))
				motifs.time(func() { ask(b, index, Query{Text: motif, As: "codestring"}) })
			}
			for unit, value := range map[string]float64{
				"index-cpu-s": building.cpu.Seconds(), "index-s": building.total().Seconds(), "index-peak-MB": float64(peak) / 1024,
				"p50-ms": ours.percentile(50), "p95-ms": ours.percentile(95), "cpu-ms": ours.cpu.Seconds() * 1000 / float64(b.N),
				"stock-p50-ms": stock.percentile(50), "stock-p95-ms": stock.percentile(95),
				"x-faster": float64(stock.total()) / float64(ours.total()), "x-less-cpu": float64(stock.cpu) / float64(ours.cpu),
				"motif-p50-ms": motifs.percentile(50), "motif-p95-ms": motifs.percentile(95), "ns/op": 0,
			} {
				b.ReportMetric(value, unit)
			}
		})
	}
}

func scaledUp(pages []ftempo.Page, size int) []ftempo.Page {
	random, real := rand.New(rand.NewPCG(10, 10)), len(pages)
	for i := real; i < size; i++ {
		page := pages[i%real]
		pages = append(pages, ftempo.Page{ID: fmt.Sprintf("%s-copy%d", page.ID, i/real), Codestring: misread(random, page.Codestring, 0.1, 3)})
	}
	return pages
}

// stockIndex opens the parts through Bleve's own front door, which searches them in parallel.
func stockIndex(b *testing.B, index *Index) bleve.Index {
	alias := bleve.NewIndexAlias()
	for _, key := range index.groups[1].Keys {
		part, err := bleve.OpenUsing(index.shelf.Path(key), map[string]any{"read_only": true})
		must(b, err)
		b.Cleanup(func() { must(b, part.Close()) })
		alias.Add(part)
	}
	return alias
}

func stockSearch(b *testing.B, index bleve.Index, words []string) {
	disjunction := bleve.NewDisjunctionQuery()
	for _, word := range words {
		term := bleve.NewTermQuery(word)
		term.SetField(wordsField.Name)
		disjunction.AddQuery(term)
	}
	found, err := index.Search(bleve.NewSearchRequestOptions(disjunction, defaultLimit, 0, false))
	must(b, err)
	if len(found.Hits) == 0 {
		b.Fatal("the stock query found nothing")
	}
}

type stopwatch struct {
	laps []time.Duration
	cpu  time.Duration
}

func usage() (u syscall.Rusage) {
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &u)
	return u
}

func (s *stopwatch) time(do func()) {
	before, start := usage(), time.Now()
	do()
	s.laps = append(s.laps, time.Since(start))
	after := usage()
	s.cpu += time.Duration(after.Utime.Nano() + after.Stime.Nano() - before.Utime.Nano() - before.Stime.Nano())
}

func (s *stopwatch) total() (sum time.Duration) {
	for _, lap := range s.laps {
		sum += lap
	}
	return sum
}

func (s *stopwatch) percentile(p int) float64 {
	return slices.Sorted(slices.Values(s.laps))[(len(s.laps)*p+99)/100-1].Seconds() * 1000
}
