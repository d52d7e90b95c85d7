package cache

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"maps"
	"os"
	"sync"
	"time"
)

// Hasher hashes files, and does not read again one whose size and time are as before. It is
// safe for concurrent use.
type Hasher struct {
	dir  Dir
	name string

	mu           sync.Mutex
	before, seen map[string]stamp
	changed      bool
}

type stamp struct {
	Size, Time int64
	Hash       string
}

// settling is how old a file must be before its time is trusted: within one tick of a coarse
// clock it could be saved again and look the same.
const settling = 2 * time.Second

// Hasher returns a hasher that remembers its files under a name.
func (d Dir) Hasher(name string) *Hasher {
	h := &Hasher{dir: d, name: name, seen: map[string]stamp{}}
	d.Get(name, &h.before)
	return h
}

// File returns the same as [Hash] of the file's bytes.
func (h *Hasher) File(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	h.mu.Lock()
	now := cmp.Or(h.seen[path], h.before[path])
	h.mu.Unlock()
	known := now.Hash != "" && now.Size == info.Size() && now.Time == info.ModTime().UnixNano()
	if !known {
		now = stamp{Size: info.Size(), Time: info.ModTime().UnixNano()}
		if now.Hash, err = HashFile(path); err != nil {
			return "", err
		}
	}
	if time.Since(info.ModTime()) > settling {
		h.mu.Lock()
		defer h.mu.Unlock()
		h.seen[path], h.changed = now, h.changed || !known
	}
	return now.Hash, nil
}

// Save remembers the files that were hashed, and forgets the others.
func (h *Hasher) Save() error {
	if !h.changed && len(h.seen) == len(h.before) {
		return nil
	}
	h.before, h.changed = maps.Clone(h.seen), false
	return h.dir.Put(h.name, h.seen)
}

var buffers = sync.Pool{New: func() any { return new([32 << 10]byte) }}

// HashFile returns the same as [Hash] of the file's bytes, and always reads them.
func HashFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	sum, buffer := sha256.New(), buffers.Get().(*[32 << 10]byte)
	defer buffers.Put(buffer)
	_, err = io.CopyBuffer(sum, struct{ io.Reader }{file}, buffer[:]) // hiding WriteTo, which would make its own buffer
	return hex.EncodeToString(sum.Sum(nil)[:16]), err
}
