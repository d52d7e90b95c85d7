// Package review is the screen on which an editor checks readings against the scans. Whatever is
// done there becomes one line in the edition's own text files.
package review

import (
	"context"
	"sync"

	"variorum/edition"
	"variorum/internal/build"
	"variorum/internal/review/likeness"
)

// Desk holds the edition as the review screen sees it.
type Desk struct {
	// ctx is the server's: a change is seen through even if the browser that asked for it leaves.
	ctx      context.Context
	builder  *build.Builder
	embedder *likeness.Embedder

	// writing admits one change at a time, and guards history.
	writing sync.Mutex
	history []entry

	mu sync.Mutex
	// sound is the latest edition without faults, and faults are those of the latest of all.
	sound  *build.Prepared
	faults edition.Faults
	// begun counts the readings of the files that have begun; shown is the one that is held.
	begun, shown int
}

// New returns a desk that has yet to be given an edition; see [Desk.Expect].
func New(ctx context.Context, builder *build.Builder) *Desk {
	return &Desk{ctx: ctx, builder: builder, embedder: likeness.NewEmbedder(ctx)}
}

// Close waits for the work under way, which ends with the context.
func (d *Desk) Close() {
	d.writing.Lock()
	defer d.writing.Unlock()
	d.embedder.Wait()
}

// Expect is called before the edition's files are read, and the function that it returns with the
// result. Of two readings, the one that began later counts, whichever ends first.
func (d *Desk) Expect() (offer func(*build.Prepared)) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.begun++
	turn := d.begun
	return func(p *build.Prepared) {
		d.mu.Lock()
		defer d.mu.Unlock()
		if turn < d.shown {
			return
		}
		d.shown, d.faults = turn, p.Faults
		if p.Faults.Err() == nil {
			d.sound = p
		}
	}
}

func (d *Desk) reread() (*build.Prepared, error) {
	offer := d.Expect()
	p, err := d.builder.Prepare(d.ctx)
	if err == nil {
		offer(p)
	}
	return p, err
}

// current returns the edition, which nothing changes any more, and the faults that its files now have.
func (d *Desk) current() (*build.Prepared, edition.Faults, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.sound == nil {
		return nil, d.faults, conflict("The edition cannot be read yet.\n%v", d.faults)
	}
	return d.sound, d.faults, nil
}
