package recognize

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/maruel/natural"

	"variorum/internal/scan"
	"variorum/internal/textfile"
)

// Jobs lists the chosen pages of some files and folders. A file that cannot be opened is one job,
// which fails alone when it is read.
func Jobs(arguments []string, pages scan.Ranges) ([]Job, error) {
	var jobs []Job
	for _, argument := range arguments {
		files, err := scansIn(argument)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			document, err := scan.OpenDocument(file)
			if err != nil {
				jobs = append(jobs, Job{File: file, page: func(int) (image.Image, error) { return nil, err }})
				continue
			}
			numbers, err := pages.Of(document)
			if document.Close(); err != nil {
				return nil, fmt.Errorf("%s: %w", file, err)
			}
			v := &volume{file: file, unread: len(numbers)}
			jobs = append(jobs, PageJobs(file, document.Paged, numbers, v.page)...)
		}
	}
	return jobs, nil
}

// PageJobs returns a job for some pages of one file. Paged is as in [scan.Document].
func PageJobs(file string, paged bool, numbers []int, page func(n int) (image.Image, error)) []Job {
	jobs := make([]Job, len(numbers))
	for i, n := range numbers {
		if jobs[i] = (Job{File: file, page: page}); paged {
			jobs[i].number = n
		}
	}
	return jobs
}

func scansIn(argument string) ([]string, error) {
	entries, err := os.ReadDir(argument)
	if err != nil { // a file, or nothing
		return []string{argument}, nil
	}
	var inside []string
	for _, entry := range entries {
		if scan.IsDocument(entry.Name()) && !entry.IsDir() && !textfile.IsLitter(entry.Name()) {
			inside = append(inside, filepath.Join(argument, entry.Name()))
		}
	}
	if len(inside) == 0 {
		return nil, fmt.Errorf("%s holds no %s file; name the folder that has the scans", argument, scan.Formats)
	}
	slices.SortFunc(inside, natural.Compare)
	return inside, nil
}

// volume keeps a file open from the first of its pages that is read to the last.
type volume struct {
	file string

	mu       sync.Mutex
	document *scan.Document
	unread   int
}

func (v *volume) page(n int) (image.Image, error) {
	document, err := v.open()
	if err != nil {
		return nil, err
	}
	defer func() {
		v.mu.Lock()
		defer v.mu.Unlock()
		if v.unread--; v.unread == 0 {
			document.Close()
			v.document = nil
		}
	}()
	return document.Page(n)
}

func (v *volume) open() (_ *scan.Document, err error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.document == nil {
		v.document, err = scan.OpenDocument(v.file)
	}
	return v.document, err
}
