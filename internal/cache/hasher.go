package cache

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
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
	now := h.before[path]
	known := now.Hash != "" && now.Size == info.Size() && now.Time == info.ModTime().UnixNano()
	if !known {
		now = stamp{Size: info.Size(), Time: info.ModTime().UnixNano()}
		if now.Hash, err = hashFile(path); err != nil {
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
	return h.dir.Put(h.name, h.seen)
}

func hashFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	sum := sha256.New()
	_, err = io.Copy(sum, file)
	return hex.EncodeToString(sum.Sum(nil)[:16]), err
}
