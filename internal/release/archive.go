package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"variorum/internal/textfile"
	"variorum/internal/toolchain"
)

// contents returns the files of a release by their paths in it. With tools, it carries the packages.
func contents(repository, program string, tools *toolchain.Tools) (map[string]string, error) {
	files := map[string]string{filepath.Base(program): program}
	add := func(to, from string, wanted ...string) error {
		for _, pattern := range wanted {
			found, _ := fs.Glob(os.DirFS(from), pattern) // the patterns are well formed
			if len(found) == 0 {
				return &fs.PathError{Op: "find", Path: filepath.Join(from, pattern), Err: fs.ErrNotExist}
			}
			for _, top := range found {
				if err := fs.WalkDir(os.DirFS(from), top, func(name string, entry fs.DirEntry, err error) error {
					if err == nil && !entry.IsDir() {
						files[path.Join(to, name)] = filepath.Join(from, name)
					}
					return err
				}); err != nil {
					return err
				}
			}
		}
		return nil
	}
	if err := add(".", repository, "README.md", "docs", "recognizer/models/*.md"); err != nil || tools == nil {
		return files, err
	}
	modules, err := tools.Modules()
	if err != nil {
		return nil, err
	}
	// Of ONNX Runtime's libraries for all systems, only this one's is any use.
	return files, add(toolchain.Bundle, modules, "verovio", "openseadragon", "onnxruntime-node/README.md", "onnxruntime-node/package.json", toolchain.LibraryFolder())
}

// pack writes the files under one folder. It records no time or owner, so equal files give an equal archive.
func pack(archive, folder string, files map[string]string) error {
	var packed bytes.Buffer
	zipped := gzip.NewWriter(&packed)
	w := tar.NewWriter(zipped)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		data, err := os.ReadFile(files[name])
		if err != nil {
			return err
		}
		header := tar.Header{Name: path.Join(folder, name), Size: int64(len(data)), Mode: 0o644}
		if name == "variorum" || name == "variorum.exe" {
			header.Mode = 0o755
		}
		if err := w.WriteHeader(&header); err != nil {
			return err
		}
		if _, err := w.Write(data); err != nil {
			return err
		}
	}
	if err := errors.Join(w.Close(), zipped.Close()); err != nil {
		return err
	}
	return textfile.Write(archive, packed.Bytes())
}
