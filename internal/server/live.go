package server

import (
	"crypto/rand"
	"embed"
	"encoding/json"
	"fmt"
	"net/http"
	"sync"
)

// livePath is where open pages hear of builds.
const livePath = "/_live/"

//go:embed reload.js builds.js
var scripts embed.FS

// status is the outcome of the latest build.
type status struct {
	// Site changes whenever the site does, and when the server starts.
	Site string `json:"site"`
	// Failure says why the site is out of date, if it is.
	Failure string `json:"failure"`
	// superseded is closed by the next build.
	superseded chan struct{}
}

type live struct {
	mu     sync.Mutex
	latest status
	// first is closed by the first build.
	first chan struct{}
}

func newLive() *live {
	first := make(chan struct{})
	return &live{latest: status{Site: rand.Text(), superseded: first}, first: first}
}

func (l *live) now() status {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.latest
}

func (l *live) announce(siteChanged bool, failure error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	close(l.latest.superseded)
	l.latest = status{Site: l.latest.Site, superseded: make(chan struct{})}
	if siteChanged {
		l.latest.Site = rand.Text()
	}
	if failure != nil {
		l.latest.Failure = failure.Error()
	}
}

func (l *live) afterFirstBuild(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		select {
		case <-l.first:
			next.ServeHTTP(w, r)
		case <-r.Context().Done():
		}
	})
}

func (l *live) handler() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET "+livePath+"events", l.stream)
	mux.HandleFunc("GET "+livePath+"{script}", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", contentTypes[".js"])
		http.ServeFileFS(w, r, scripts, r.PathValue("script"))
	})
	return mux
}

// stream sends the status now and after each build, as server-sent events.
func (l *live) stream(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("Cache-Control", "no-store")
	for {
		latest := l.now()
		data, _ := json.Marshal(latest) // two strings cannot fail
		if _, err := fmt.Fprintf(w, "retry: 1000\ndata: %s\n\n", data); err != nil || http.NewResponseController(w).Flush() != nil {
			return
		}
		select {
		case <-latest.superseded:
		case <-r.Context().Done():
			return
		}
	}
}
