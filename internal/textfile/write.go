package textfile

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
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
// gets the text with Unix line ends, or "" if there is no file yet.
func Edit(path string, change func(text string) (string, error)) error {
	before, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if _, err := Decode(before); err != nil {
		return err
	}
	codec := Encoding(before)
	raw, err := codec.NewDecoder().String(string(before))
	if err != nil {
		return err
	}
	body, marked := strings.CutPrefix(raw, "\ufeff")
	text, err := change(lineEnds.Replace(body))
	if err != nil {
		return err
	}
	if strings.Contains(raw, "\r\n") {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	if marked {
		text = "\ufeff" + text
	}
	after, err := codec.NewEncoder().Bytes([]byte(text))
	if err != nil {
		return err
	}
	return write(path, after, func() error {
		if now, _ := os.ReadFile(path); !bytes.Equal(now, before) {
			return ErrChanged
		}
		return nil
	})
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
