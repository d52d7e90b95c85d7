package textfile

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// saved is a file's very characters, and how to save them again.
type saved struct {
	text string
	// marked says that a byte-order mark stood before the text.
	marked   bool
	encoding encoding.Encoding
	warning  *Error
}

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// marks has UTF-32 first, since its mark begins with that of UTF-16.
var marks = []struct {
	bytes, name string
	encoding    encoding.Encoding
}{
	{"\xff\xfe\x00\x00", "UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", "UTF-32", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", "UTF-16", utf16LE},
	{"\xfe\xff", "UTF-16", utf16BE},
	{"\xef\xbb\xbf", "UTF-8", unicode.UTF8},
	{"\x84\x31\x95\x33", "GB18030", simplifiedchinese.GB18030},
}

// Encoding returns the encoding that a byte-order mark declares, for a format with rules of its
// own. Decoding leaves the mark in the text.
func Encoding(data []byte) encoding.Encoding {
	for _, mark := range marks {
		if bytes.HasPrefix(data, []byte(mark.bytes)) && mark.encoding != unicode.UTF8 {
			return mark.encoding
		}
	}
	return encoding.Nop
}

func decode(data []byte) (saved, error) {
	s, err := detect(data)
	if err != nil {
		return saved{}, err
	}
	if at := strings.IndexByte(s.text, 0); at >= 0 {
		return saved{}, &Error{lineOf(s.text, at), notText}
	}
	if err := checkGit(s.text); err != nil {
		return saved{}, err
	}
	return s, nil
}

const notText = "this is not plain text; save the file as text, in UTF-8"

func detect(data []byte) (saved, error) {
	for _, mark := range marks {
		if body, ok := bytes.CutPrefix(data, []byte(mark.bytes)); ok {
			text, _ := mark.encoding.NewDecoder().String(string(body)) // what is amiss becomes U+FFFD
			if at := strings.IndexRune(text, utf8.RuneError); at >= 0 {
				if again, _ := mark.encoding.NewEncoder().String(text); again != string(body) {
					return saved{}, &Error{lineOf(text, at), "the file is marked as " + mark.name + ", but this line is not; type it again, and save the file as UTF-8"}
				}
			}
			return saved{text: text, marked: true, encoding: mark.encoding}, nil
		}
	}
	switch {
	case bytes.IndexByte(data, 0) >= 0:
		return unmarkedUTF16(data)
	case utf8.Valid(data):
		return saved{text: string(data), encoding: encoding.Nop}, nil
	}
	return guessCodePage(data)
}

// unmarkedUTF16 takes the byte order in which more of the text is ASCII, as its line ends and marks are.
func unmarkedUTF16(data []byte) (saved, error) {
	s, most := saved{}, 0
	for _, order := range []encoding.Encoding{utf16LE, utf16BE} {
		text, _ := order.NewDecoder().String(string(data))
		ascii := 0
		for _, r := range text {
			if r == utf8.RuneError || r < ' ' && !strings.ContainsRune("\t\r\n", r) {
				ascii = 0
				break
			} else if r < utf8.RuneSelf {
				ascii++
			}
		}
		// One stray zero in UTF-8 would make a single such character.
		if ascii > max(most, 2, len(data)/200) {
			s, most = saved{text: text, encoding: order}, ascii
		}
	}
	if most == 0 {
		return s, &Error{lineOf(string(data), bytes.IndexByte(data, 0)), notText}
	}
	return s, nil
}
