package textfile

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// Write replaces a file in one step, making its folder if need be. A reader sees the old bytes
// or the new, never a part.
func Write(path string, data []byte) error {
	return write(path, data, func() error { return nil })
}

func write(path string, data []byte, lastCheck func() error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	mode := fs.FileMode(0o644)
	if info, err := os.Stat(path); err == nil {
		mode = info.Mode().Perm()
	}
	temp, err := os.CreateTemp(filepath.Dir(path), ".writing-*")
	if err != nil {
		return err
	}
	_, err = temp.Write(data)
	if err = errors.Join(err, temp.Chmod(mode), temp.Close(), lastCheck()); err == nil {
		err = os.Rename(temp.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temp.Name())
	}
	return err
}

// ErrChanged says that somebody saved a file while [Edit] was changing it.
var ErrChanged = errors.New("the file was changed meanwhile, so nothing was written; try again")

// Edit changes a person's file, keeping its encoding, byte-order mark and line ends. The change
// gets the text with Unix line ends, or "" if there is no file yet. A file in a code page that
// cannot hold the change becomes UTF-8.
func Edit(path string, change func(text string) (string, error)) error {
	path = Find(path)
	before, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	old, err := decode(before)
	if err != nil {
		return err
	}
	text, err := change(lineEnds.Replace(strings.TrimSuffix(old.text, dosEnd)))
	if err != nil {
		return err
	}
	return write(path, old.encode(withLineEnds(text, old.text)), func() error {
		if now, _ := os.ReadFile(path); !bytes.Equal(now, before) {
			return ErrChanged
		}
		return nil
	})
}

var lineEnd = regexp.MustCompile(`\r\n?|\n`)

// withLineEnds ends each line as the old text ended the line with its number, and any further
// ones as it ended its last.
func withLineEnds(text, old string) string {
	if !strings.Contains(old, "\r") {
		return text
	}
	ends, number := lineEnd.FindAllString(old, -1), -1
	return lineEnd.ReplaceAllStringFunc(text, func(string) string {
		number++
		return ends[min(number, len(ends)-1)]
	})
}

// encode saves another text in the same way, if it can then be read back.
func (s saved) encode(text string) []byte {
	whole := text
	if s.marked {
		whole = "\ufeff" + text
	}
	if data, err := s.encoding.NewEncoder().Bytes([]byte(whole)); err == nil {
		if again, err := detect(data); err == nil && again.text == text {
			return data
		}
	}
	// The mark keeps an editor that expects the code page from misreading the file.
	return []byte("\ufeff" + text)
}

// Append adds lines to a person's file with [Edit]. A new file starts with header.
func Append(path, header string, lines ...string) error {
	return Edit(path, func(text string) (string, error) {
		if strings.TrimSpace(text) == "" {
			text = header
		}
		if text != "" && !strings.HasSuffix(text, "\n") {
			text += "\n"
		}
		return text + strings.Join(lines, "\n") + "\n", nil
	})
}
