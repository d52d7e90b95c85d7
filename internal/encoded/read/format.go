// Package read turns files in MEI, MusicXML, Humdrum kern, ABC and Plaine & Easie into scores.
package read

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded/xmltree"
	"variorum/internal/scan"
	"variorum/internal/textfile"
)

// MaxSize is the largest file that is read, and the largest score unpacked from one, in bytes.
const MaxSize = 64 << 20

// The formats, by the extension that a file has in an edition.
const (
	MEI      = "mei"
	MusicXML = "musicxml"
	MXL      = "mxl"
	Kern     = "krn"
	ABC      = "abc"
	PAE      = "pae"
)

// Is reports whether a file in scores/ with this extension is an encoded score.
func Is(extension string) bool {
	return slices.Contains([]string{MEI, MusicXML, MXL, Kern, ABC, PAE, "xml", "kern", "hmd"}, extension)
}

func problem(line int, format string, args ...any) error {
	return &textfile.Error{Line: line, Message: fmt.Sprintf(format, args...)}
}

// Load returns the bytes of a file that is not too large.
func Load(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > MaxSize {
		return nil, problem(0, "an encoded score may hold %d MB at most; split it into movements", MaxSize>>20)
	}
	return os.ReadFile(path)
}

// opened is a file whose format is known. It has a tree if it is XML.
type opened struct {
	format string
	text   []byte
	tree   *xmltree.Tree
}

var (
	errUnknown = problem(0, "this is not MEI, MusicXML, Humdrum kern, ABC or Plaine & Easie; export the score in one of those")

	kernStart  = regexp.MustCompile(`(?m)^(?:\*\*[^\t\n]+\t+)*\*\*kern\b`)
	abcStart   = regexp.MustCompile(`(?ms)^(?:X: *\d|%abc).*^K:`)
	abcBare    = regexp.MustCompile(`(?m)^K:`)
	paeStart   = regexp.MustCompile(`(?m)^@data:|(?s:\A\s*\{.*"data"\s*:)|\A\s*%[CFGg][-+]\d`)
	scoreRoots = regexp.MustCompile(`<(?:\w+:)?(?:mei|score-partwise|score-timewise)[\s>]`)
)

// open goes by what a file holds, and by its extension only where that leaves a doubt.
func open(data []byte, extension string) (opened, error) {
	if bytes.HasPrefix(data, []byte("PK")) && extension != "txt" {
		inner, err := unpack(data)
		if err != nil {
			return opened{}, err
		}
		o, err := open(inner, "txt")
		if err == nil && o.format != MusicXML {
			err = errUnknown
		}
		o.format = MXL
		return o, err
	}
	text, err := xmltree.UTF8(data)
	if err != nil {
		return opened{}, err
	}
	o := opened{text: []byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text)))}
	switch isXML := bytes.HasPrefix(bytes.TrimSpace(o.text), []byte("<")); {
	case isXML && (Is(extension) || scoreRoots.Match(o.text[:min(len(o.text), 4096)])):
		if o.tree, err = xmltree.Parse(o.text); err != nil {
			return o, err
		}
		o.format = map[string]string{"mei": MEI, "music": MEI, "meiCorpus": MEI, "score-partwise": MusicXML, "score-timewise": MusicXML}[o.tree.Root.Tag]
	case kernStart.Match(o.text):
		o.format = Kern
	case abcStart.Match(o.text) || extension == ABC && abcBare.Match(o.text):
		o.format = ABC
	case paeStart.Match(o.text):
		o.format = PAE
	}
	if o.format == "" {
		return o, errUnknown
	}
	return o, nil
}

// unpack returns the score in a compressed MusicXML file. It writes nothing to disk.
func unpack(data []byte) ([]byte, error) {
	damaged := problem(0, "this is not a sound compressed MusicXML file; export it again, or add the uncompressed file")
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, damaged
	}
	member := func(wanted func(name string) bool) ([]byte, error) {
		i := slices.IndexFunc(archive.File, func(f *zip.File) bool { return wanted(f.Name) })
		if i < 0 {
			return nil, damaged
		}
		// The archive's reader stops a member that is longer than it says.
		if archive.File[i].UncompressedSize64 > MaxSize {
			return nil, problem(0, "this unpacks to more than %d MB, the most that a score may hold; split it into movements", MaxSize>>20)
		}
		r, err := archive.File[i].Open()
		if err != nil {
			return nil, damaged
		}
		defer func() { _ = r.Close() }()
		if content, err := io.ReadAll(r); err == nil {
			return content, nil
		}
		return nil, damaged
	}
	var root string
	if container, err := member(func(name string) bool { return name == "META-INF/container.xml" }); err == nil {
		if tree, err := xmltree.Parse(container); err == nil {
			root = xmltree.Get(xmltree.First(tree.Root, "rootfile"), "full-path")
		}
	}
	return member(func(name string) bool {
		return name == root || root == "" && strings.HasSuffix(name, "xml") && !strings.HasPrefix(name, "META-INF/")
	})
}

func extensionOf(file string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(file), "."))
}

// Extension returns the extension that an encoded score takes in an edition, with its dot. It is
// empty if the file is something else. The error names the file and the line.
func Extension(file string) (string, error) {
	extension := extensionOf(file)
	if !Is(extension) && !slices.Contains([]string{"", "txt", "json"}, extension) {
		return "", nil
	}
	data, err := Load(file)
	var o opened
	if err == nil {
		o, err = open(data, extension)
	}
	switch bad, located := errors.AsType[*textfile.Error](err); {
	case err == nil:
		return "." + o.format, nil
	case !Is(extension) && (errors.Is(err, errUnknown) || o.text == nil):
		return "", nil
	case located:
		return "", edition.Fault{Location: edition.Location{File: file, Line: bad.Line}, Message: bad.Message}
	}
	return "", err
}

// Images returns the images that an MEI file's facsimile names, if they lie in or below its folder.
func Images(file string) []string {
	data, err := Load(file)
	if err != nil {
		return nil
	}
	o, err := open(data, extensionOf(file))
	if err != nil || o.format != MEI {
		return nil
	}
	folder, err := os.OpenRoot(filepath.Dir(file))
	if err != nil {
		return nil
	}
	defer func() { _ = folder.Close() }()
	var images []string
	for _, graphic := range xmltree.All(xmltree.First(o.tree.Root, "facsimile"), "graphic") {
		target := ImagePath(xmltree.Get(graphic, "target", "href"))
		for _, name := range []string{target, path.Base(target)} {
			found := filepath.Join(filepath.Dir(file), name)
			if info, err := folder.Stat(name); err == nil && info.Mode().IsRegular() && scan.IsImage(name) {
				if !slices.Contains(images, found) {
					images = append(images, found)
				}
				break
			}
		}
	}
	return images
}

// ImagePath returns the path in a graphic's target.
func ImagePath(target string) string {
	plain, _ := url.PathUnescape(target) // empty if the target has a bare %
	return strings.ReplaceAll(cmp.Or(plain, target), `\`, "/")
}
