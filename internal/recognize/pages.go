// Package recognize reads scans outside any edition, and writes what it finds as JSON, as MEI or
// as an overlay on the scans.
package recognize

import (
	"context"
	"fmt"
	"iter"
	"runtime"

	"variorum/edition"
	"variorum/internal/scan"
	"variorum/recognizer"
)

// Job is a scan to read. With Zones, even an empty list of them, only those boxes are read.
type Job struct {
	File  string
	Zones []edition.Sign
}

// Result is a scan as read, or the reason why it could not be.
type Result struct {
	File string
	Page recognizer.Page
	Err  error
}

// Read yields a result for each job, in order.
func Read(ctx context.Context, r *recognizer.Recognizer, jobs []Job, options recognizer.PageOptions) iter.Seq[Result] {
	return InOrder(ctx, jobs, func(job Job) Result {
		img, err := scan.Open(job.File)
		if err != nil {
			return Result{File: job.File, Err: err}
		}
		page := recognizer.Page{Width: img.Bounds().Dx(), Height: img.Bounds().Dy()}
		if job.Zones != nil {
			page.Signs, err = r.ReadZones(img, job.Zones)
		} else {
			page, err = r.ReadPageWith(img, options)
		}
		if err != nil {
			err = fmt.Errorf("%s: %w", job.File, err)
		}
		return Result{job.File, page, err}
	})
}

// InOrder works on an item for each core and yields the results in order. It runs only a little
// ahead, so memory does not grow with the number of items. It stops early if ctx is cancelled.
func InOrder[Item, Out any](ctx context.Context, items []Item, work func(Item) Out) iter.Seq[Out] {
	return func(yield func(Out) bool) {
		cores := make(chan struct{}, runtime.GOMAXPROCS(0))
		var pending []chan Out
		defer func() {
			for _, result := range pending {
				<-result
			}
		}()
		for next := 0; (next < len(items) || len(pending) > 0) && ctx.Err() == nil; {
			for ; next < len(items) && len(pending) < 2*cap(cores); next++ {
				result, item := make(chan Out, 1), items[next]
				pending = append(pending, result)
				go func() {
					cores <- struct{}{}
					result <- work(item)
					<-cores
				}()
			}
			out := <-pending[0]
			if pending = pending[1:]; !yield(out) {
				return
			}
		}
	}
}
