package toolchain

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/gofrs/flock"
)

const offlineAdvice = "or use a release archive that carries the packages, or name a folder that has them as tools.packages in config.yaml"

var manifestFiles = []string{"package.json", "package-lock.json"}

// Install runs `npm ci` on the package.json and lock file in manifest, unless that was done
// before, and returns the node_modules folder. No package's install script is run.
func Install(manifest fs.FS, progress io.Writer) (string, error) {
	hash, err := lockHash(manifest)
	if err != nil {
		return "", err
	}
	cache, err := CacheDir()
	if err != nil {
		return "", err
	}
	dir := filepath.Join(cache, "packages-"+hash)
	modules, done := filepath.Join(dir, "node_modules"), filepath.Join(dir, "installed")
	if _, err := os.Stat(done); err == nil {
		return modules, nil
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	lock := flock.New(filepath.Join(dir, "lock"))
	if err := lock.Lock(); err != nil {
		return "", err
	}
	defer func() { _ = lock.Unlock() }()
	if _, err := os.Stat(done); err == nil {
		return modules, nil
	}
	if err := runNPM(manifest, dir, progress); err != nil {
		return "", err
	}
	return modules, os.WriteFile(done, nil, 0o644)
}

func runNPM(manifest fs.FS, dir string, progress io.Writer) error {
	npm, err := exec.LookPath("npm")
	if err != nil {
		return errors.New("npm was not found, and the first build needs it to fetch Verovio and ONNX Runtime; install Node.js 20 or later, which brings npm, " + offlineAdvice)
	}
	for _, name := range manifestFiles {
		data, err := fs.ReadFile(manifest, name)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o644); err != nil {
			return err
		}
	}
	if progress != nil {
		_, _ = fmt.Fprintf(progress, "Installing packages into %s (first use only)\n", dir)
	}
	cmd := exec.Command(npm, "ci", "--ignore-scripts", "--no-audit", "--no-fund", "--fetch-retries=1", "--fetch-retry-mintimeout=2000")
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("npm could not install the packages (%w); check the network, %s\n%s", err, offlineAdvice, output)
	}
	return nil
}

// CacheDir returns the folder for what all of a user's editions share.
func CacheDir() (string, error) {
	if dir := os.Getenv("VARIORUM_CACHE"); dir != "" {
		return filepath.Abs(dir)
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("there is no cache folder to install packages into (%w); set VARIORUM_CACHE to one", err)
	}
	return filepath.Join(dir, "variorum"), nil
}

func lockHash(manifest fs.FS) (string, error) {
	hash := sha256.New()
	for _, name := range manifestFiles {
		data, err := fs.ReadFile(manifest, name)
		if err != nil {
			return "", err
		}
		hash.Write(data)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8]), nil
}
