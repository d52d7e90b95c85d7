// Package toolchain provides the third-party files that a build needs: ONNX Runtime, Verovio
// and OpenSeadragon. They are installed from a pinned lock file on first use.
package toolchain

import (
	"cmp"
	"embed"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"sync"
)

//go:embed package.json package-lock.json
var pinned embed.FS

// Tools finds or installs the packages. The zero value installs them into the user's cache
// folder. It is safe for concurrent use.
type Tools struct {
	// Packages names an existing node_modules folder, or the folder that holds one.
	Packages string
	// ONNXRuntime names an existing shared library.
	ONNXRuntime string
	Progress    io.Writer

	once    sync.Once
	modules string
	err     error
}

// Version changes whenever a pinned package does. It installs nothing.
func Version() string {
	version, _ := lockHash(pinned) // the files are embedded, so reading them cannot fail
	return version
}

// Modules returns the node_modules folder that holds verovio and openseadragon.
func (t *Tools) Modules() (string, error) {
	t.once.Do(func() {
		given := cmp.Or(os.Getenv("VARIORUM_PACKAGES"), t.Packages)
		if given == "" {
			t.modules, t.err = Install(pinned, t.Progress)
			return
		}
		for _, dir := range []string{filepath.Join(given, "node_modules"), given} {
			if _, err := os.Stat(filepath.Join(dir, "verovio")); err == nil {
				t.modules, t.err = filepath.Abs(dir)
				return
			}
		}
		t.err = fmt.Errorf("%s does not hold the package verovio; correct tools.packages in config.yaml (or VARIORUM_PACKAGES), or remove it to have the packages installed", given)
	})
	return t.modules, t.err
}

// Library returns the path of the ONNX Runtime shared library.
func (t *Tools) Library() (string, error) {
	if given := cmp.Or(os.Getenv("VARIORUM_ONNXRUNTIME"), t.ONNXRuntime); given != "" {
		if _, err := os.Stat(given); err != nil {
			return "", fmt.Errorf("there is no ONNX Runtime library at %s; correct tools.onnxruntime in config.yaml (or VARIORUM_ONNXRUNTIME)", given)
		}
		return given, nil
	}
	modules, err := t.Modules()
	if err != nil {
		return "", err
	}
	system := cmp.Or(map[string]string{"windows": "win32"}[runtime.GOOS], runtime.GOOS)
	arch := cmp.Or(map[string]string{"amd64": "x64"}[runtime.GOARCH], runtime.GOARCH)
	for _, name := range []string{"libonnxruntime.so*", "libonnxruntime*.dylib", "onnxruntime.dll"} {
		if found, _ := filepath.Glob(filepath.Join(modules, "onnxruntime-node", "bin", "napi-*", system, arch, name)); len(found) > 0 {
			return found[0], nil
		}
	}
	return "", fmt.Errorf("the package onnxruntime-node has no library for %s/%s; install ONNX Runtime 1.31 and name its library as tools.onnxruntime in config.yaml", runtime.GOOS, runtime.GOARCH)
}
