// Package shelf keeps folders that are written once and never changed, each under the key of
// what went into it. Nobody needs a lock to read one, and a folder that is half written or has
// been damaged counts as absent.
package shelf

import (
	"encoding/json"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"variorum/internal/textfile"
)

// Shelf is the folder that holds the others.
type Shelf string

const (
	sealFile    = "seal.json"
	draftPrefix = "draft-"
)

// seal records one file as it was written.
type seal struct {
	Name     string
	Size     int64
	Modified int64
	Checksum uint32
}

// Path returns the folder of a key.
func (s Shelf) Path(key string) string { return filepath.Join(string(s), key) }

// Has reports whether the folder of a key is whole. It reads only the files that have been
// touched or copied since they were last found whole.
func (s Shelf) Has(key string) bool {
	dir := s.Path(key)
	var seals []seal
	data, err := os.ReadFile(filepath.Join(dir, sealFile))
	if err != nil || json.Unmarshal(data, &seals) != nil || len(seals) == 0 {
		return false
	}
	touched := false
	for i, then := range seals {
		info, err := os.Stat(filepath.Join(dir, then.Name))
		if err != nil || info.Size() != then.Size {
			return false
		}
		if info.ModTime().UnixNano() != then.Modified {
			now, err := sealOf(dir, then.Name)
			if err != nil || now.Checksum != then.Checksum {
				return false
			}
			seals[i], touched = now, true
		}
	}
	if touched {
		_ = writeSeals(dir, seals) // this only saves time, and the disk may be read-only
	}
	return true
}

// Put has fill write the folder of a key, in place of whatever was there.
func (s Shelf) Put(key string, fill func(dir string) error) error {
	if err := os.MkdirAll(string(s), 0o755); err != nil {
		return err
	}
	draft, err := os.MkdirTemp(string(s), draftPrefix)
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(draft) }()
	if err := fill(draft); err != nil {
		return err
	}
	if err := sealAll(draft); err != nil {
		return err
	}
	if s.Has(key) { // another process was quicker
		return nil
	}
	if err := errors.Join(os.RemoveAll(s.Path(key)), os.Rename(draft, s.Path(key))); err != nil && !s.Has(key) {
		return err
	}
	return nil
}

// Tidy removes all but the named folders and files, and drafts that may still be in hand. What
// cannot be removed now, being open on Windows, goes the next time.
func (s Shelf) Tidy(keep []string) {
	entries, _ := os.ReadDir(string(s))
	for _, entry := range entries {
		info, err := entry.Info()
		inHand := err != nil || strings.HasPrefix(entry.Name(), draftPrefix) && time.Since(info.ModTime()) < time.Hour
		if !inHand && !slices.Contains(keep, entry.Name()) {
			_ = os.RemoveAll(s.Path(entry.Name()))
		}
	}
}

func sealAll(dir string) error {
	var seals []seal
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		sealed, err := sealOf(dir, name)
		seals = append(seals, sealed)
		return err
	})
	if err != nil {
		return err
	}
	return writeSeals(dir, seals)
}

func sealOf(dir, name string) (seal, error) {
	file, err := os.Open(filepath.Join(dir, name))
	if err != nil {
		return seal{}, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return seal{}, err
	}
	sum := crc32.NewIEEE()
	_, err = io.Copy(sum, file)
	return seal{name, info.Size(), info.ModTime().UnixNano(), sum.Sum32()}, err
}

func writeSeals(dir string, seals []seal) error {
	data, err := json.Marshal(seals)
	if err != nil {
		return err
	}
	return textfile.Write(filepath.Join(dir, sealFile), data)
}
