package build

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

func say(w io.Writer, format string, args ...any) {
	if w != nil {
		_, _ = fmt.Fprintf(w, format+"\n", args...) // progress is not worth failing a build for
	}
}

// each does n things on all cores. Once that has taken a while, it says how far it is.
func (p *Prepared) each(ctx context.Context, doing string, n int, do func(ctx context.Context, i int) error) error {
	const interval = 3 * time.Second
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	var mu sync.Mutex
	done, due := 0, time.Now().Add(interval/3)
	for i := 0; i < n && running.Err() == nil; i++ {
		group.Go(func() error {
			err := do(running, i)
			mu.Lock()
			defer mu.Unlock()
			if done++; time.Now().After(due) {
				say(p.progress, "%s: %d of %d", doing, done, n)
				due = time.Now().Add(interval)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
