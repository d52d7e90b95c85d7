// Package textfile reads text files as people save them, and writes files without ever
// leaving one half written.
package textfile

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Error is a fault in a file's bytes. Line is 0 if the whole file is at fault.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return e.Message }

// Read returns a file's text as [Decode] gives it.
func Read(path string) (string, error) {
	text, _, err := ReadUpTo(path, MaxSize)
	return text, err
}

// ReadUpTo is like [Read] for a file of so many bytes at most. If the text is in a code page,
// which no file declares, it also returns a warning that says how it was read.
func ReadUpTo(path string, size int64) (text string, warning *Error, err error) {
	path = Find(path)
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", nil, &Error{Message: "this is a folder or a device; put a text file here"}
	} else if err == nil && info.Size() > size {
		return "", nil, &Error{Message: fmt.Sprintf("this file may hold %d MB at most; split it", size>>20)}
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", nil, err
	}
	saved, err := decode(data)
	return tidy(saved.text), saved.warning, err
}

// Decode turns a file's bytes into text with Unix line ends and composed accents, and without a
// byte-order mark or stray blanks at the ends of lines.
func Decode(data []byte) (string, error) {
	saved, err := decode(data)
	return tidy(saved.text), err
}

var (
	conflictMarker = regexp.MustCompile(`(?m)^(<{7}|>{7}) `)
	lineEnds       = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	// Pasting and joining files leave these behind, and no editor shows them.
	invisible = strings.NewReplacer("\ufeff", "", "\u200b", "")
)

// dosEnd is the mark with which DOS programs end a file.
const dosEnd = "\x1a"

// checkGit refuses what git leaves in place of a file's text.
func checkGit(text string) error {
	if strings.HasPrefix(text, "version https://git-lfs.") {
		return &Error{1, "this is a Git LFS pointer and not the file itself; install Git LFS and run `git lfs pull`"}
	}
	if strings.Contains(text, "<<<<<<< ") || strings.Contains(text, ">>>>>>> ") {
		text = lineEnds.Replace(text)
		if at := conflictMarker.FindStringIndex(text); at != nil {
			return &Error{lineOf(text, at[0]), "this is a git merge conflict; keep one side and delete the <<<<<<<, ======= and >>>>>>> lines"}
		}
	}
	return nil
}

func tidy(text string) string {
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	if strings.Contains(text, "\ufeff") || strings.Contains(text, "\u200b") {
		text = invisible.Replace(text)
	}
	var b strings.Builder
	b.Grow(len(text))
	for line := range strings.Lines(strings.TrimSuffix(text, dosEnd)) {
		line, ended := strings.CutSuffix(line, "\n")
		trimmed := strings.TrimRightFunc(line, unicode.IsSpace)
		b.WriteString(trimmed)
		if trimmed != "" && strings.HasSuffix(line, "  ") {
			b.WriteString("  ") // a line break in Markdown
		}
		if ended {
			b.WriteByte('\n')
		}
	}
	return Compose(b.String())
}

// Whole-text NFC would also merge the CJK compatibility ideographs, whose shapes an edition must keep apart.
var decomposed = regexp.MustCompile(`[^\p{Han}]\p{M}+|\p{Hangul}+`)

// Compose joins letters with their accents, which macOS and some keyboards keep apart.
func Compose(text string) string {
	if norm.NFC.IsNormalString(text) {
		return text
	}
	return decomposed.ReplaceAllStringFunc(text, norm.NFC.String)
}

func lineOf(text string, offset int) int {
	return 1 + strings.Count(lineEnds.Replace(text[:offset]), "\n")
}
