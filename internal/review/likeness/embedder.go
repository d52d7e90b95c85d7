// Package likeness compares signs by their looks, in the recognizer's embedding.
package likeness

import (
	"context"
	"image"
	"maps"
	"slices"
	"sync"
	"time"

	"variorum/edition"
	"variorum/internal/cache"
	"variorum/internal/scan"
)

// Vector is a sign's embedding. Its length is 1.
type Vector = []float32

// Model is the network that embeds signs.
type Model interface {
	Embed(img image.Image, zones []edition.Sign) ([][]float32, error)
	Close() error
}

// Job is the signs of one notation in an edition.
type Job struct {
	// Key changes with the model and the notation.
	Key   string
	Open  func() (Model, error)
	Cache cache.Dir
	Pages []Page
}

// Page is a scan and the signs on it.
type Page struct {
	Path, Hash string
	Zones      []edition.Sign
}

// embedded holds one page's vectors, by the place of their zone. It is never changed once shared.
type embedded map[string]Vector

// Embedder works through an edition's pages in the background, and remembers the vectors.
type Embedder struct {
	ctx context.Context

	mu    sync.Mutex
	pages map[string]embedded
	// busy is closed when the work under way ends; failure is what ended it.
	busy    chan struct{}
	failure error
}

// NewEmbedder returns an embedder that works until ctx ends.
func NewEmbedder(ctx context.Context) *Embedder {
	return &Embedder{ctx: ctx, pages: map[string]embedded{}}
}

// Wait returns when no work is under way.
func (e *Embedder) Wait() {
	e.mu.Lock()
	busy := e.busy
	e.mu.Unlock()
	if busy != nil {
		<-busy
	}
}

// patience is how long a caller waits before it is told how far the work has come.
const patience = time.Second

// Vectors returns a vector for each zone of each page, in order. If pages are still pending it
// returns their number instead, and the caller should ask again.
func (e *Embedder) Vectors(job Job) (vectors []Vector, pending int, err error) {
	deadline := time.After(patience)
	for {
		vectors, pending, busy, err := e.poll(job)
		if pending == 0 || err != nil {
			return vectors, 0, err
		}
		select {
		case <-busy:
		case <-deadline:
			return nil, pending, nil
		}
	}
}

func (e *Embedder) poll(job Job) (vectors []Vector, pending int, busy <-chan struct{}, err error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	var due []Page
	for _, page := range job.Pages {
		known := e.pages[cache.Key(job.Key, page.Hash)]
		if len(known.lacks(page)) > 0 {
			due = append(due, page)
		}
		for _, zone := range page.Zones {
			vectors = append(vectors, known[zone.Spell()])
		}
	}
	if err, e.failure = e.failure, nil; err == nil && len(due) > 0 && e.busy == nil {
		e.busy = make(chan struct{})
		go func() {
			err := e.work(job, due)
			e.mu.Lock()
			defer e.mu.Unlock()
			close(e.busy)
			e.busy, e.failure = nil, err
		}()
	}
	return vectors, len(due), e.busy, err
}

func (known embedded) lacks(page Page) []edition.Sign {
	return slices.DeleteFunc(slices.Clone(page.Zones), func(zone edition.Sign) bool { return known[zone.Spell()] != nil })
}

func (e *Embedder) work(job Job, pages []Page) error {
	model, err := job.Open()
	if err != nil {
		return err
	}
	defer func() { _ = model.Close() }()
	for _, page := range pages {
		if err := e.ctx.Err(); err != nil {
			return err
		}
		key, known := cache.Key(job.Key, page.Hash), embedded{}
		job.Cache.Get(key, &known)
		e.mu.Lock()
		maps.Copy(known, e.pages[key]) // in case the cache cannot be written
		e.mu.Unlock()
		if zones := known.lacks(page); len(zones) > 0 {
			if err := known.add(model, page.Path, zones); err != nil {
				return err
			}
			_ = job.Cache.Put(key, known) // without it, the next start is only slower
		}
		e.mu.Lock()
		e.pages[key] = known
		e.mu.Unlock()
	}
	return nil
}

func (known embedded) add(model Model, path string, zones []edition.Sign) error {
	img, err := scan.Open(path)
	if err != nil {
		return err
	}
	vectors, err := model.Embed(img, zones)
	for i, vector := range vectors {
		known[zones[i].Spell()] = vector
	}
	return err
}
