package review

import (
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/build"
	"variorum/themes"
)

// Path is where the review screen is served. What lies below it is the screen's own affair, and
// no public interface.
const Path = "/_review/"

//go:embed screen
var screen embed.FS

// refusal is an error in words for the editor.
type refusal struct {
	status  int
	message string
}

func (r refusal) Error() string { return r.message }

func invalid(format string, args ...any) error {
	return refusal{http.StatusBadRequest, fmt.Sprintf(format, args...)}
}

func missing(what string) error { return refusal{http.StatusNotFound, what} }

func conflict(format string, args ...any) error {
	return refusal{http.StatusConflict, fmt.Sprintf(format, args...)}
}

// Handler serves the screen. It refuses a change that comes from a page of another origin.
func (d *Desk) Handler() http.Handler {
	mux := http.NewServeMux()
	files, _ := fs.Sub(screen, "screen") // fails only for a malformed name
	mux.Handle("GET /", http.FileServerFS(files))
	mux.HandleFunc("GET /tokens.css", func(w http.ResponseWriter, r *http.Request) {
		http.ServeFileFS(w, r, themes.Default, "styles/tokens.css")
	})
	mux.HandleFunc("GET /scan", d.serveScan)
	mux.HandleFunc("GET /glyph", serveGlyph)
	mux.HandleFunc("GET /api/overview", func(w http.ResponseWriter, _ *http.Request) {
		if p, faults, err := d.current(); err != nil {
			answer(w, nil, err)
		} else {
			answer(w, survey(p.Edition, faults), nil)
		}
	})
	mux.Handle("GET /api/queue", d.query(func(p *build.Prepared, q url.Values) (any, error) {
		skip, _ := strconv.Atoi(q.Get("skip"))
		return list(p.Edition, filter{q.Get("list"), q.Get("work"), q.Get("witness"), edition.Layer(q.Get("layer"))}, skip), nil
	}))
	mux.Handle("GET /api/zones", d.query(func(p *build.Prepared, q url.Values) (any, error) {
		return zones(p.Edition, q.Get("witness"), q.Get("page")), nil
	}))
	mux.Handle("GET /api/spot", d.queryAt(func(p *build.Prepared, at cursor) (any, error) { return describe(p.Edition, at), nil }))
	mux.Handle("GET /api/similar", d.queryAt(d.similar))
	mux.Handle("GET /api/map", d.query(func(p *build.Prepared, q url.Values) (any, error) { return d.chart(p, q.Get("notation")) }))
	mux.HandleFunc("POST /api/change", func(w http.ResponseWriter, r *http.Request) {
		var ch change
		if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, 64<<10)).Decode(&ch); err != nil {
			answer(w, nil, invalid("The request cannot be read: %v", err))
			return
		}
		done, err := d.apply(ch)
		answer(w, done, err)
	})
	mux.HandleFunc("POST /api/undo", func(w http.ResponseWriter, _ *http.Request) {
		undone, err := d.undo()
		answer(w, undone, err)
	})
	return http.NewCrossOriginProtection().Handler(http.StripPrefix(strings.TrimSuffix(Path, "/"), guard(mux)))
}

// guard keeps other sites from framing the screen, where a keystroke writes to a file.
func guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'")
		w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		if strings.HasSuffix(r.URL.Path, ".js") {
			w.Header().Set("Content-Type", "text/javascript; charset=utf-8") // some Windows registries say otherwise
		}
		next.ServeHTTP(w, r)
	})
}

func (d *Desk) query(ask func(*build.Prepared, url.Values) (any, error)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var result any
		p, _, err := d.current()
		if err == nil {
			result, err = ask(p, r.URL.Query())
		}
		answer(w, result, err)
	})
}

func (d *Desk) queryAt(ask func(*build.Prepared, cursor) (any, error)) http.Handler {
	return d.query(func(p *build.Prepared, q url.Values) (any, error) {
		at, err := locate(p.Edition, spot{q.Get("work"), q.Get("witness"), edition.Layer(q.Get("layer")), q.Get("place"), q.Get("column")})
		if err != nil {
			return nil, err
		}
		return ask(p, at)
	})
}

func answer(w http.ResponseWriter, result any, err error) {
	w.Header().Set("Content-Type", "application/json")
	if err != nil {
		status := http.StatusInternalServerError
		if refused, ok := errors.AsType[refusal](err); ok {
			status = refused.status
		}
		w.WriteHeader(status)
		result = map[string]string{"error": err.Error()}
	}
	_ = json.NewEncoder(w).Encode(result) // a browser that has gone needs no answer
}
