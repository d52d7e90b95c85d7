// Package textfile reads text files as people save them, and writes files without ever
// leaving one half written.
package textfile

import (
	"bytes"
	"fmt"
	"os"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

// MaxSize is the largest text file that is read, in bytes.
const MaxSize = 32 << 20

// Error is a fault in a file's bytes. Line is 0 if the whole file is at fault.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return e.Message }

// Read returns a file's text as [Decode] gives it.
func Read(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > MaxSize {
		return "", &Error{Message: fmt.Sprintf("a text file may hold %d MB at most; split it", MaxSize>>20)}
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	return Decode(data)
}

var (
	conflictMarker = regexp.MustCompile(`(?m)^<<<<<<< `)
	// Only letters with accents are composed: whole-text NFC would also merge the CJK
	// compatibility ideographs, whose shapes an edition must keep apart.
	decomposed = regexp.MustCompile(`[^\p{Han}]\p{Mn}+`)
	lineEnds   = strings.NewReplacer("\r\n", "\n", "\r", "\n")
)

// Decode turns UTF-8 or UTF-16 into text with Unix line ends, composed accents and no
// byte-order mark.
func Decode(data []byte) (string, error) {
	data, err := Encoding(data).NewDecoder().Bytes(data)
	if err != nil {
		return "", &Error{Message: err.Error()}
	}
	text := lineEnds.Replace(strings.TrimPrefix(string(data), "\ufeff"))
	if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
		at := strings.IndexFunc(text, func(r rune) bool { return r == utf8.RuneError || r == 0 })
		return "", &Error{lineOf(text, at), "this is not UTF-8 text (it may be GB18030, Big5 or Windows-1252); save the file as UTF-8"}
	}
	if strings.Contains(text, "<<<<<<< ") {
		if at := conflictMarker.FindStringIndex(text); at != nil {
			return "", &Error{lineOf(text, at[0]), "this is a git merge conflict; keep one side and delete the <<<<<<<, ======= and >>>>>>> lines"}
		}
	}
	if !norm.NFC.IsNormalString(text) {
		text = decomposed.ReplaceAllStringFunc(text, norm.NFC.String)
	}
	return text, nil
}

// Encoding returns the encoding that a byte-order mark declares. It leaves the mark in the
// text, so that decoding and encoding again gives the same bytes.
func Encoding(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return encoding.Nop
}

func lineOf(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }
