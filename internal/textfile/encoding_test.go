package textfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

var (
	gb, big5, latin = simplifiedchinese.GB18030, traditionalchinese.Big5, charmap.Windows1252
)

func in(t testing.TB, e encoding.Encoding, text string) string {
	t.Helper()
	data, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestDecode(t *testing.T) {
	const chinese, german = "title: 鬲溪梅令\n好花不與殢香人，浪粼粼。\n", "name: Der Freischütz – «Édition» à Köln\n"
	for data, want := range map[string]string{
		in(t, gb, chinese):                      chinese,
		in(t, gb, "title: 白石道人歌曲\n"):            "title: 白石道人歌曲\n",
		in(t, gb, "\ufeff尺"):                    "尺",
		in(t, gb, "Jiāng Kuí"):                  "Jiāng Kuí",
		in(t, big5, chinese):                    chinese,
		in(t, latin, german):                    german,
		in(t, latin, "Dvorák’s"):                "Dvorák’s",
		in(t, utf16LE, chinese):                 chinese,
		in(t, utf16BE, chinese):                 chinese,
		in(t, marks[0].encoding, "\ufeff"+"好a"): "好a",
		"a \t\u3000\r\nb   \rc\u200b\n \n\x1a":  "a\nb  \nc\n\n",
		"\u1112\u1161\u11ab":                    "한",
	} {
		if got, err := Decode([]byte(data)); got != want || err != nil {
			t.Errorf("%q gives %q (%v), want %q", data, got, err, want)
		}
	}
}

func TestDecodeNamesTheCause(t *testing.T) {
	for data, want := range map[string]Error{
		"a\n" + in(t, gb, "尺"):                                      {2, `may be GB18030 ("尺") or Big5 ("喜")`},
		"白石道人\r\n歌曲\r\nK\xf6ln":                                     {3, "the file is UTF-8, but this line is not"},
		"\xef\xbb\xbfa\nK\xf6ln":                                    {2, "marked as UTF-8"},
		"\xff\xfea\x00\n\x00b":                                      {2, "marked as UTF-16"},
		"PK\x03\x04\x14\x00\x06\x00":                                {1, "not plain text"},
		"one line\nand a zero \x00 here.":                           {2, "not plain text"},
		"version https://git-lfs.github.com/spec/v1\noid sha256:12": {1, "Git LFS pointer"},
		"a\r<<<<<<< HEAD\r":                                         {2, "merge conflict"},
		"a\nb\n>>>>>>> theirs\n":                                    {3, "merge conflict"},
	} {
		_, err := Decode([]byte(data))
		if got, ok := errors.AsType[*Error](err); !ok || got.Line != want.Line || !strings.Contains(got.Message, want.Message) {
			t.Errorf("%q: got %#v, want %v", data, err, want)
		}
	}
}

func TestAppendToFilesOfEveryKind(t *testing.T) {
	const poem = "好花不與殢香人，浪粼粼。"
	for before, want := range map[string]string{
		in(t, gb, poem+"\r\n"):    in(t, gb, poem+"\r\n黄\r\n"),
		in(t, latin, "Köln\r"):    "\ufeffKöln\r黄\r",
		in(t, utf16BE, "a b c\n"): in(t, utf16BE, "a b c\n黄\n"),
		"a \nb\r\nc":              "a \nb\r\nc\r\n黄\r\n",
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, "Mu\u0308nchen", "Corrections.TXT")
		if err := errors.Join(Write(path, []byte(before)), Append(filepath.Join(dir, "München", "corrections.txt"), "", "黄")); err != nil {
			t.Fatal(err)
		}
		if got, _ := os.ReadFile(path); string(got) != want {
			t.Errorf("%q became %q, want %q", before, got, want)
		}
	}
}

func TestJSON(t *testing.T) {
	var got struct {
		Text string
		Box  []int
	}
	if err := decodeJSON("｛\"text\"：\u3000\"a\\\"，１\"，\"box\": ［１２，3］｝", &got); err != nil || got.Text != `a"，１` || got.Box[0] != 12 {
		t.Errorf("got %v, %v", got, err)
	}
	for text, want := range map[string]string{"{\n,}": "not valid JSON", "{\n\"box\": 1}": "number cannot stand here", "\n" + strings.Repeat("[", 1e6): "nested"} {
		if bad, ok := errors.AsType[*Error](decodeJSON(text, &got)); !ok || bad.Line != 2 || !strings.Contains(bad.Message, want) {
			t.Errorf("%.20q: got %#v", text, bad)
		}
	}
}

// FuzzDecode holds that whatever can be read can be added to, and loses nothing by it.
func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "\xff\xfea\x00", in(f, gb, "白石道人歌曲"), in(f, big5, "白石道人歌曲"), "K\xf6ln", `{"a": ［1］}`} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		old, err := decode(data)
		if err != nil {
			return
		}
		if !utf8.ValidString(tidy(old.text)) {
			t.Errorf("%q is not UTF-8", tidy(old.text))
		}
		_ = decodeJSON(old.text, new(any))
		grown := withLineEnds(lineEnds.Replace(old.text)+"黄", old.text)
		if again, err := decode(old.encode(grown)); err != nil || again.text != old.text+"黄" {
			t.Errorf("%q grew into %q (%v)", old.text, again.text, err)
		}
	})
}
