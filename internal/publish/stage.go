package publish

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// stage fills the staging folder with what is kept from the old site and what is fresh.
func stage(ctx context.Context, staging, old string, keep []string, fresh Site) error {
	made := map[string]bool{}
	prepare := func(file string) (string, error) {
		if dir := path.Dir(file); !made[dir] {
			made[dir] = true
			if err := os.MkdirAll(filepath.Join(staging, filepath.FromSlash(dir)), 0o755); err != nil {
				return "", err
			}
		}
		return filepath.Join(staging, filepath.FromSlash(file)), ctx.Err()
	}
	for _, file := range keep {
		to, err := prepare(file)
		if err == nil && file[len(file)-1] != '/' {
			err = linkOrCopy(filepath.Join(old, filepath.FromSlash(file)), to)
		}
		if err != nil {
			return err
		}
	}
	for file, hash := range fresh.Files {
		to, err := prepare(file)
		if err != nil {
			return err
		}
		data, err := fresh.Read(hash)
		if err != nil {
			return err
		}
		if err := os.WriteFile(to, data, 0o644); err != nil {
			return err
		}
	}
	return nil
}

// linkOrCopy copies on file systems that have no hard links.
func linkOrCopy(from, to string) error {
	if os.Link(from, to) == nil {
		return nil
	}
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o644)
}

// swap puts the staging folder in the destination's place.
func swap(staging, destination string) error {
	if _, err := os.Lstat(destination); errors.Is(err, fs.ErrNotExist) {
		return os.Rename(staging, destination)
	}
	if exchange(staging, destination) == nil {
		return nil
	}
	// This system cannot exchange two folders, so for an instant there is none.
	aside := staging + "-old"
	if err := os.Rename(destination, aside); err != nil {
		return err
	}
	return errors.Join(os.Rename(staging, destination), recoverSwap(staging, destination))
}

// recoverSwap puts back an old site that a killed swap left aside, or drops it if the new one
// is in place.
func recoverSwap(staging, destination string) error {
	aside := staging + "-old"
	if _, err := os.Lstat(aside); err != nil {
		return nil
	}
	if _, err := os.Lstat(destination); err != nil {
		return os.Rename(aside, destination)
	}
	return os.RemoveAll(aside)
}
