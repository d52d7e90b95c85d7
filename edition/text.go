package edition

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"variorum/internal/textfile"
)

// Limits on the files that people type. Each is far above real use: see docs/limits.md.
const (
	longestLine   = 64 << 10
	largestYAML   = 1 << 20
	largestProse  = 2 << 20
	mostLines     = 500_000
	mostYAMLNodes = 10_000
)

// ReadText reads one of the edition's files in whatever encoding it was saved. The text has Unix
// line ends and composed accents. It is empty if the faults are an error, or if there is no file.
func ReadText(dir, file string) (string, Faults) {
	var faults Faults
	text, _ := readText(dir, file, &faults)
	return text, faults
}

// readText reports every error but a missing file.
func readText(dir, file string, faults *Faults) (string, error) {
	size := int64(textfile.MaxSize)
	switch strings.ToLower(path.Ext(file)) {
	case ".yaml":
		size = largestYAML
	case ".md":
		size = largestProse
	}
	text, warning, err := textfile.ReadUpTo(filepath.Join(dir, filepath.FromSlash(file)), size)
	if err == nil {
		err = checkLines(text)
	}
	switch bad, ok := errors.AsType[*textfile.Error](err); {
	case ok:
		faults.Add(Location{file, bad.Line}, "%s", bad.Message)
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		faults.Add(Location{File: file}, "cannot be read: %v", err)
	case warning != nil:
		faults.Warn(Location{file, warning.Line}, "%s", warning.Message)
	}
	if err != nil {
		return "", err
	}
	return text, nil
}

func checkLines(text string) error {
	number := 0
	for line := range strings.Lines(text) {
		if number++; len(line) > longestLine {
			return &textfile.Error{Line: number, Message: "a line may hold 64 KB at most; break this one"}
		} else if number > mostLines {
			return &textfile.Error{Line: number, Message: "a file may have 500,000 lines at most; split it"}
		}
	}
	return nil
}

// refuseLinks reports whether a file, or a folder on the way to it, is a symbolic link. A link
// could publish a file from outside the edition, or have one there written to.
func refuseLinks(dir, file string, faults *Faults) bool {
	for part := path.Clean(filepath.ToSlash(file)); part != "."; part = path.Dir(part) {
		if info, err := os.Lstat(filepath.Join(dir, filepath.FromSlash(part))); err == nil && info.Mode()&fs.ModeSymlink != 0 {
			faults.Add(Location{File: part}, "this is a symbolic link; put the file itself here")
			return true
		}
	}
	return false
}

// narrow is for marks, numbers and names. Words keep their width.
func narrow(s string) string { return textfile.Narrow(s) }

// keyword also forgives capitals.
func keyword(s string) string { return strings.ToLower(narrow(s)) }

// idOf spells a file's name, or part of one, as the edition's text spells an id.
func idOf(name string) string { return narrow(textfile.Compose(name)) }
