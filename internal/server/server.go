// Package server previews an edition on the editor's own computer: it serves the site, rebuilds
// it when a file changes, and holds the review screen.
package server

import (
	"context"
	"errors"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"variorum/internal/build"
	"variorum/internal/ftempo/api"
	"variorum/internal/review"
)

// Server serves one edition.
type Server struct {
	Builder *build.Builder
	// Built is told of each build: its report, or why it failed.
	Built func(report *build.Report, took time.Duration, err error)
}

// Serve builds the site and answers requests until ctx ends. Requests wait for the first build.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	site, err := s.Builder.Site()
	if err != nil {
		return err
	}
	watcher, err := watch(s.Builder.Source)
	if err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	desk, live := review.New(ctx, s.Builder), newLive()
	defer desk.Close()
	search := api.New(s.Builder.Source, site)
	defer func() { _ = search.Close() }()

	mux := http.NewServeMux()
	mux.Handle("/", files{site, live})
	mux.Handle(livePath, live.handler())
	mux.Handle(review.Path, desk.Handler())
	mux.Handle("/api/", search)
	mux.Handle("/omr/", search)
	web := &http.Server{
		Handler:           loopbackOnly(live.afterFirstBuild(mux)),
		ReadHeaderTimeout: 10 * time.Second,
		BaseContext:       func(net.Listener) context.Context { return ctx },
	}
	changed := make(chan struct{}, 1)
	group.Go(func() error { return watcher.run(ctx, changed) })
	group.Go(func() error {
		if err := web.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return nil
	})
	group.Go(func() error {
		for {
			s.rebuild(ctx, desk, live)
			select {
			case <-changed:
			case <-ctx.Done():
				return web.Close()
			}
		}
	})
	return group.Wait()
}

func (s *Server) rebuild(ctx context.Context, desk *review.Desk, live *live) {
	start, offer := time.Now(), desk.Expect()
	report, err := s.Builder.Build(ctx)
	if ctx.Err() != nil {
		return
	}
	if err == nil {
		offer(report.Prepared)
	} else if prepared, err := s.Builder.Prepare(ctx); err == nil {
		offer(prepared) // a fault in an essay or a theme need not stop the review
	}
	s.Built(report, time.Since(start), err)
	live.announce(err == nil && report.Written+report.Removed > 0, err)
}

// loopbackOnly refuses other host names. Otherwise a web site could point its own name at this
// computer, and its scripts would count as coming from here.
func loopbackOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		host := (&url.URL{Host: r.Host}).Hostname()
		if ip, err := netip.ParseAddr(host); !strings.EqualFold(host, "localhost") && (err != nil || !ip.IsLoopback()) {
			http.Error(w, "This preview answers only as localhost or 127.0.0.1.", http.StatusForbidden)
			return
		}
		w.Header().Set("X-Content-Type-Options", "nosniff")
		next.ServeHTTP(w, r)
	})
}
