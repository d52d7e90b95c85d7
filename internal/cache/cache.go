// Package cache keeps what a build derives, under the hash of what it was derived from.
//
// Anything in it may be lost or damaged at any time: each entry carries a checksum, and one that
// fails it is a miss. Entries are whole files, so two caches merge by copying.
package cache

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"

	"variorum/internal/textfile"
)

// Dir is a folder of entries.
type Dir string

// Key hashes everything that a result depends on.
func Key(parts ...string) string {
	h := sha256.New()
	for _, part := range parts {
		_, _ = fmt.Fprintf(h, "%d:%s", len(part), part) // hashes never fail
	}
	return hex.EncodeToString(h.Sum(nil)[:16])
}

// Hash names bytes by their content.
func Hash(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:16])
}

// Get decodes an entry into value, which must be zero, and reports whether there was a sound one.
func (d Dir) Get(key string, value any) bool {
	data, err := os.ReadFile(filepath.Join(string(d), key))
	sum, body, _ := bytes.Cut(data, []byte("\n"))
	return err == nil && string(sum) == Hash(body) && gob.NewDecoder(bytes.NewReader(body)).Decode(value) == nil
}

// Put stores a value.
func (d Dir) Put(key string, value any) error {
	var body bytes.Buffer
	if err := gob.NewEncoder(&body).Encode(value); err != nil {
		return err
	}
	return textfile.Write(filepath.Join(string(d), key), append([]byte(Hash(body.Bytes())+"\n"), body.Bytes()...))
}

// Blob returns the bytes with a hash, and reports whether they are there and sound.
func (d Dir) Blob(hash string) ([]byte, bool) {
	data, err := os.ReadFile(filepath.Join(string(d), hash))
	return data, err == nil && Hash(data) == hash
}

// PutBlob stores bytes under their hash, which it returns.
func (d Dir) PutBlob(data []byte) (string, error) {
	hash := Hash(data)
	if _, sound := d.Blob(hash); sound {
		return hash, nil
	}
	return hash, textfile.Write(filepath.Join(string(d), hash), data)
}

// Prune removes every entry that is not to be kept.
func (d Dir) Prune(keep map[string]bool) {
	entries, _ := os.ReadDir(string(d))
	for _, entry := range entries {
		if !keep[entry.Name()] {
			_ = os.Remove(filepath.Join(string(d), entry.Name())) // what stays costs only space
		}
	}
}
