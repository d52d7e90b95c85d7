// Package pdf turns the pages of a PDF into images. PDFium does the drawing, as WebAssembly with
// no access to files, so the same page gives the same pixels on every machine.
package pdf

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/klippa-app/go-pdfium"
	failures "github.com/klippa-app/go-pdfium/errors"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/webassembly"
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"

	"variorum/internal/toolchain"
)

const (
	// mostMemory, in WebAssembly's pages of 64 KB, is 2 GB.
	mostMemory = 1 << 15
	// pagesPerInstance bounds memory: PDFium keeps every stream that it has parsed until the
	// document is closed, and WebAssembly never gives memory back.
	pagesPerInstance = 8
)

// engine compiles PDFium once. That takes seconds, so the machine code is kept between runs.
var engine = sync.OnceValues(func() (pdfium.Pool, error) {
	config := wazero.NewRuntimeConfig().WithMemoryLimitPages(mostMemory).WithDebugInfoEnabled(false).
		WithCoreFeatures(api.CoreFeaturesV2 | experimental.CoreFeaturesExceptionHandling)
	start := func(config wazero.RuntimeConfig) (pdfium.Pool, error) {
		return webassembly.Init(webassembly.Config{MaxTotal: -1, FSConfig: wazero.NewFSConfig(), RuntimeConfig: config, Stdout: io.Discard, Stderr: io.Discard})
	}
	if dir, err := toolchain.CacheDir(); err == nil {
		dir = filepath.Join(dir, "pdfium")
		if cache, err := wazero.NewCompilationCacheWithDir(dir); err == nil {
			if pool, err := start(config.WithCompilationCache(cache)); err == nil {
				return pool, nil
			}
			_ = os.RemoveAll(dir) // it is damaged, and the next run makes it again
		}
	}
	return start(config)
})

// Document is an open PDF. It is safe for concurrent use, and draws one page at a time.
type Document struct {
	file      *io.SectionReader
	maxPixels int
	pages     int

	mu       sync.Mutex
	instance pdfium.Pdfium
	handle   references.FPDF_DOCUMENT
	drawn    int
}

// Open reads a PDF's table of pages. No page of more than maxPixels will be drawn.
func Open(file *io.SectionReader, maxPixels int) (*Document, error) {
	d := &Document{file: file, maxPixels: maxPixels}
	if err := d.start(); err != nil {
		return nil, err
	}
	count, err := d.instance.FPDF_GetPageCount(&requests.FPDF_GetPageCount{Document: d.handle})
	if err != nil || count.PageCount < 1 {
		d.stop()
		return nil, errDamaged
	}
	d.pages = count.PageCount
	return d, nil
}

var errDamaged = errors.New("the PDF is damaged or incomplete; download or copy it again")

func (d *Document) start() error {
	pool, err := engine()
	if err == nil {
		d.instance, err = pool.GetInstance(time.Minute)
	}
	if err != nil {
		return fmt.Errorf("the reader of PDFs could not start: %w", err)
	}
	opened, err := d.instance.OpenDocument(&requests.OpenDocument{FileReader: io.NewSectionReader(d.file, 0, d.file.Size()), FileReaderSize: d.file.Size()})
	if err == nil {
		d.handle, d.drawn = opened.Document, 0
		return nil
	}
	d.stop()
	if errors.Is(err, failures.ErrPassword) || errors.Is(err, failures.ErrSecurity) {
		return errors.New("the PDF is encrypted; open it with its password and save a copy without one")
	}
	return errDamaged
}

func (d *Document) stop() {
	if d.instance != nil {
		_ = d.instance.Close() // after a crash it may fail, and its memory is freed all the same
		d.instance = nil
	}
}

// Len returns the number of pages.
func (d *Document) Len() int { return d.pages }

// Close frees the document's memory. It may still be used, and then takes memory again.
func (d *Document) Close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.stop()
}

// Page draws a page, counted from 1.
func (d *Document) Page(n int) (Page, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.instance == nil {
		if err := d.start(); err != nil {
			return Page{}, err
		}
	}
	page, err := d.draw(n)
	if d.drawn++; err != nil || d.drawn == pagesPerInstance {
		d.stop()
	}
	if _, large := errors.AsType[tooLarge](err); err != nil && !large {
		err = errors.New("the page is damaged; download or copy the PDF again")
	}
	return page, err
}

func (d *Document) draw(n int) (Page, error) {
	loaded, err := d.instance.FPDF_LoadPage(&requests.FPDF_LoadPage{Document: d.handle, Index: n - 1})
	if err != nil {
		return Page{}, err
	}
	defer func() { _, _ = d.instance.FPDF_ClosePage(&requests.FPDF_ClosePage{Page: loaded.Page}) }()
	s := &sheet{Pdfium: d.instance, page: requests.Page{ByReference: &loaded.Page}}
	if err := s.survey(); err != nil {
		return Page{}, err
	}
	view := s.view()
	for _, picture := range append(s.pictures, picture{width: view.width, height: view.height}) {
		if picture.width*picture.height > float64(d.maxPixels) {
			return Page{}, tooLarge{picture.width, picture.height, d.maxPixels}
		}
	}
	return s.draw(view)
}

type tooLarge struct {
	width, height float64
	most          int
}

func (e tooLarge) Error() string {
	return fmt.Sprintf("the page holds an image of %.0f by %.0f pixels; reduce it to under %d megapixels", e.width, e.height, e.most/1_000_000)
}
