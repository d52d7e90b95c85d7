// Package toolchain provides the third-party files that a build needs: ONNX Runtime, Verovio
// and OpenSeadragon. They are installed from a pinned lock file on first use.
package toolchain

import (
	"bytes"
	"cmp"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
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

// Modules returns the node_modules folder that holds verovio and openseadragon: the one that is
// named, or else the one that came with the program, or else one that it installs.
func (t *Tools) Modules() (string, error) {
	t.once.Do(func() {
		if given := cmp.Or(os.Getenv("VARIORUM_PACKAGES"), t.Packages); given != "" {
			if t.modules, t.err = modulesIn(given); t.err != nil {
				t.err = fmt.Errorf("%w; correct tools.packages in config.yaml (or VARIORUM_PACKAGES), or remove it to have the packages installed", t.err)
			}
		} else if t.modules, t.err = modulesIn(besideProgram(Bundle)); t.err != nil {
			t.modules, t.err = Install(pinned, t.Progress)
		}
	})
	return t.modules, t.err
}

// Bundle is the folder beside the program in which a release archive carries the packages.
const Bundle = "variorum-packages"

func besideProgram(name string) string {
	program, _ := os.Executable() // without it the name is looked for in vain
	if real, err := filepath.EvalSymlinks(program); err == nil {
		program = real
	}
	return filepath.Join(program, "..", name)
}

// modulesIn finds the packages in a folder. Another Verovio would engrave the same edition differently.
func modulesIn(folder string) (string, error) {
	type manifest struct {
		Version      string
		Dependencies map[string]string
	}
	read := func(from fs.FS, name string) (m manifest) {
		data, _ := fs.ReadFile(from, name)
		_ = json.Unmarshal(data, &m) // a package that cannot be read has no version
		return m
	}
	want := read(pinned, "package.json").Dependencies["verovio"]
	for _, dir := range []string{filepath.Join(folder, "node_modules"), folder} {
		switch have := read(os.DirFS(dir), "verovio/package.json").Version; have {
		case want:
			return filepath.Abs(dir)
		case "":
		default:
			return "", fmt.Errorf("%s holds verovio %s, and this release needs %s", folder, have, want)
		}
	}
	return "", fmt.Errorf("%s does not hold the package verovio", folder)
}

// Node returns the path of Node.js, which Verovio runs in.
func Node() (string, error) {
	const oldest, remedy = 20, "install version 20 or later from nodejs.org"
	node, err := exec.LookPath("node")
	if err != nil {
		return "", errors.New("scores are engraved with Node.js, which is not installed; " + remedy)
	}
	version, err := exec.Command(node, "--version").Output()
	var major int
	if _, scanErr := fmt.Sscanf(string(version), "v%d", &major); err != nil || scanErr != nil || major < oldest {
		return "", fmt.Errorf("%s gives its version as %q, and cannot run Verovio; %s", node, bytes.TrimSpace(version), remedy)
	}
	return node, nil
}

// LibraryFolder is a pattern for the folder, among the packages, of this system's ONNX Runtime.
func LibraryFolder() string {
	system := cmp.Or(map[string]string{"windows": "win32"}[runtime.GOOS], runtime.GOOS)
	arch := cmp.Or(map[string]string{"amd64": "x64"}[runtime.GOARCH], runtime.GOARCH)
	return "onnxruntime-node/bin/napi-*/" + system + "/" + arch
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
	for _, name := range []string{"libonnxruntime.so*", "libonnxruntime*.dylib", "onnxruntime.dll"} {
		if found, _ := fs.Glob(os.DirFS(modules), LibraryFolder()+"/"+name); len(found) > 0 {
			return filepath.Join(modules, found[0]), nil
		}
	}
	return "", fmt.Errorf("the package onnxruntime-node has no library for %s/%s; install ONNX Runtime 1.31 and name its library as tools.onnxruntime in config.yaml", runtime.GOOS, runtime.GOARCH)
}
