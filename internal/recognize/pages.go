// Package recognize reads scans outside any edition, and writes what it finds as JSON, as MEI or
// as an overlay on the scans.
package recognize

import (
	"context"
	"fmt"
	"image"
	"iter"
	"runtime"
	"strings"

	"variorum/edition"
	"variorum/internal/scan"
	"variorum/recognizer"
)

// Scan names an image file, or a page of a PDF or TIFF.
type Scan struct {
	File string
	// Number counts the file's pages from 1. It is 0 for a plain image.
	Number int
}

// Name is how messages and MEI call the scan.
func (s Scan) Name() string {
	if s.Number == 0 {
		return s.File
	}
	return scan.PageName(s.File, s.Number)
}

// Job is a scan to read. With Zones, even an empty list of them, only those boxes are read.
type Job struct {
	File  string
	Zones []edition.Sign

	number int
	// page is nil for a file of one image.
	page func(n int) (image.Image, error)
}

func (j Job) scan() Scan { return Scan{j.File, j.number} }

// Open gives the scan. An error names it.
func (j Job) Open() (image.Image, error) {
	if j.page == nil {
		return scan.Open(j.File)
	}
	img, err := j.page(max(j.number, 1))
	if err != nil && !strings.HasPrefix(err.Error(), j.File) {
		err = fmt.Errorf("%s: %w", j.scan().Name(), err)
	}
	return img, err
}

// Result is a scan as read, or the reason why it could not be.
type Result struct {
	Scan
	Image image.Image
	Page  recognizer.Page
	Err   error
}

// Read yields a result for each job, in order.
func Read(ctx context.Context, r *recognizer.Recognizer, jobs []Job, options recognizer.PageOptions) iter.Seq[Result] {
	return InOrder(ctx, jobs, func(job Job) Result {
		img, err := job.Open()
		if err != nil {
			return Result{Scan: job.scan(), Err: err}
		}
		page := recognizer.Page{Width: img.Bounds().Dx(), Height: img.Bounds().Dy()}
		if job.Zones != nil {
			page.Signs, err = r.ReadZones(img, job.Zones)
		} else {
			page, err = r.ReadPageWith(img, options)
		}
		if err != nil {
			err = fmt.Errorf("%s: %w", job.scan().Name(), err)
		}
		return Result{job.scan(), img, page, err}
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
