// Package api answers the HTTP APIs of the TROMPA project: F-TEMPO's from an edition's search index,
// and that of optical music recognition with its recognizer. It changes nothing.
package api

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"sync"

	"variorum/indexer"
	"variorum/internal/build"
)

// Handler serves the routes below /api/ and /omr/. It follows the index from build to build.
type Handler struct {
	source, site string

	// mu is held for reading while index is in use.
	mu    sync.RWMutex
	index *indexer.Index
	// reading has room for one, since an image takes much memory.
	reading chan struct{}
}

// New returns the handler for the edition in the folder source, whose site is in the folder site.
func New(source, site string) *Handler {
	return &Handler{source: source, site: site, reading: make(chan struct{}, 1)}
}

// Close releases the index. A later request opens it again.
func (h *Handler) Close() error {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.replace(nil)
}

func (h *Handler) replace(index *indexer.Index) (err error) {
	if h.index != nil {
		err = h.index.Close()
	}
	h.index = index
	return err
}

// withIndex calls use with the index of the last build.
func (h *Handler) withIndex(use func(*indexer.Index) error) error {
	for refreshed := false; ; refreshed = true {
		if used, err := h.tryIndex(use, refreshed); used {
			return err
		}
		if err := h.refresh(); err != nil {
			return failure{http.StatusServiceUnavailable, err.Error()}
		}
	}
}

func (h *Handler) tryIndex(use func(*indexer.Index) error, refreshed bool) (used bool, err error) {
	h.mu.RLock()
	defer h.mu.RUnlock()
	if h.index == nil || !refreshed && !h.index.Current() {
		return false, nil
	}
	return true, use(h.index)
}

func (h *Handler) refresh() error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.index != nil && h.index.Current() {
		return nil
	}
	index, err := indexer.Open(build.IndexFolder(h.source))
	return errors.Join(err, h.replace(index))
}

type route struct {
	method string
	answer func(*Handler, http.ResponseWriter, *http.Request) error
}

var routes = map[string]route{
	"/api/query":          {http.MethodPost, (*Handler).query},
	"/api/image_query":    {http.MethodPost, (*Handler).imageQuery},
	"/api/get_codestring": {http.MethodGet, (*Handler).codestring},
	"/api/get_mei":        {http.MethodGet, (*Handler).mei},
	"/omr/mei":            {http.MethodPost, (*Handler).omrMEI},
	"/omr/boxes":          {http.MethodPost, (*Handler).omrBoxes},
	"/omr/boxes/png":      {http.MethodPost, (*Handler).omrBoxes},
	"/omr/boxes/jpg":      {http.MethodPost, (*Handler).omrBoxes},
	"/omr/boxes/svg":      {http.MethodPost, (*Handler).omrOverlay},
}

func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("X-Content-Type-Options", "nosniff")
	var err error
	switch route, known := routes[r.URL.Path]; {
	case !known:
		err = fail(http.StatusNotFound, "there is no such route; use /api/query, /api/image_query, /api/get_codestring, /api/get_mei, /omr/mei or /omr/boxes")
	case r.URL.Query().Has("url"):
		err = errNoFetching
	case r.Method != route.method && (r.Method != http.MethodHead || route.method != http.MethodGet):
		w.Header().Set("Allow", route.method)
		err = fail(http.StatusMethodNotAllowed, "send this as a %s request", route.method)
	default:
		err = route.answer(h, w, r)
	}
	if err != nil {
		f := failureOf(err)
		writeJSON(w, f.status, map[string]string{"status": "error", "error": f.message})
	}
}

// failure is an error with its HTTP status.
type failure struct {
	status  int
	message string
}

func (f failure) Error() string { return f.message }

func fail(status int, format string, args ...any) error {
	return failure{status, fmt.Sprintf(format, args...)}
}

func failureOf(err error) failure {
	if f, ok := errors.AsType[failure](err); ok {
		return f
	}
	status := http.StatusInternalServerError
	switch {
	case errors.Is(err, indexer.ErrUnknownID), errors.Is(err, indexer.ErrFewWords):
		status = http.StatusNotFound
	case errors.Is(err, indexer.ErrQuery):
		status = http.StatusBadRequest
	}
	return failure{status, err.Error()}
}

func writeJSON(w http.ResponseWriter, status int, value any) {
	w.Header().Set("Content-Type", "application/json; charset=utf-8")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // the client has gone
}

func writeData(w http.ResponseWriter, data any) {
	writeJSON(w, http.StatusOK, map[string]any{"status": "ok", "data": data})
}
