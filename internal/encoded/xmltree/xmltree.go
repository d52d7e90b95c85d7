// Package xmltree parses XML from other people's files within fixed limits. It expands no entity
// that a file declares, and opens nothing that a file names.
package xmltree

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/beevik/etree"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"

	"variorum/internal/textfile"
)

// Limits on a document.
const (
	Deepest      = 200
	MostElements = 2_000_000
)

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)`)

// UTF8 returns a file's text. The bytes are believed before the declaration, which is often wrong.
func UTF8(data []byte) ([]byte, error) {
	encoding := textfile.Encoding(data)
	switch {
	case len(data) > 1 && data[0] != 0 && data[1] == 0:
		encoding = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case len(data) > 1 && data[0] == 0 && data[1] != 0:
		encoding = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	data, err := encoding.NewDecoder().Bytes(data)
	if data = bytes.TrimPrefix(data, []byte("\ufeff")); err != nil || utf8.Valid(data) {
		return data, err
	}
	name := "windows-1252" // what old kern and ABC files are in
	if declared := declaredEncoding.FindSubmatch(data); declared != nil && !bytes.HasPrefix(bytes.ToLower(declared[1]), []byte("utf")) {
		name = string(declared[1])
	}
	if encoding, err = htmlindex.Get(name); err != nil {
		return nil, &textfile.Error{Line: 1, Message: fmt.Sprintf("the encoding %q is unknown; save the file as UTF-8", name)}
	}
	return encoding.NewDecoder().Bytes(data)
}

// Tree is a parsed document. Comments and processing instructions are left out.
type Tree struct {
	Root *etree.Element
	// Lines has the line on which each element's start tag ends.
	Lines map[*etree.Element]int
}

// Parse takes UTF-8. Its error is a [*textfile.Error].
func Parse(text []byte) (*Tree, error) {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	tree := &Tree{Lines: map[*etree.Element]int{}}
	var open []*etree.Element
	for {
		token, err := decoder.RawToken()
		line, _ := decoder.InputPos()
		fail := func(format string, args ...any) error {
			return &textfile.Error{Line: line, Message: fmt.Sprintf(format, args...)}
		}
		malformed := func(format string, args ...any) error {
			return fail("this is not well-formed XML: %s; mend it here, or export the file again", fmt.Sprintf(format, args...))
		}
		var parent *etree.Element
		if len(open) > 0 {
			parent = open[len(open)-1]
		}
		switch syntax, isSyntax := errors.AsType[*xml.SyntaxError](err); {
		case parent != nil && (errors.Is(err, io.EOF) || isSyntax && syntax.Msg == "unexpected EOF"):
			return nil, malformed("the file ends inside the <%s> of line %d, so it may have been cut short", parent.Tag, tree.Lines[parent])
		case errors.Is(err, io.EOF) && tree.Root == nil:
			return nil, malformed("it has no element")
		case errors.Is(err, io.EOF):
			return tree, nil
		case isSyntax && strings.Contains(syntax.Msg, "entity"):
			return nil, fail("this is not well-formed XML: %.80s; entities are not expanded, so write the character itself, or &amp; for an ampersand", syntax.Msg)
		case isSyntax:
			return nil, malformed("%.120s", syntax.Msg)
		case err != nil:
			return nil, malformed("%v", err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			switch {
			case len(open) == Deepest:
				return nil, fail("elements may be nested %d deep at most; this is no score, or a damaged one", Deepest)
			case len(tree.Lines) == MostElements:
				return nil, fail("a file may have %d elements at most; split it into movements", MostElements)
			case parent == nil && tree.Root != nil:
				return nil, malformed("<%s> comes after the end of the document", t.Name.Local)
			}
			element := newElement(t)
			if open, tree.Lines[element] = append(open, element), line; parent == nil {
				tree.Root = element
			} else {
				parent.AddChild(element)
			}
		case xml.EndElement:
			if parent == nil {
				return nil, malformed("</%s> closes nothing", t.Name.Local)
			} else if parent.Tag != t.Name.Local || parent.Space != t.Name.Space {
				return nil, malformed("</%s> comes where the <%s> of line %d should be closed", t.Name.Local, parent.Tag, tree.Lines[parent])
			}
			open = open[:len(open)-1]
		case xml.CharData:
			if parent != nil {
				parent.CreateText(string(t))
			}
		}
	}
}

func newElement(t xml.StartElement) *etree.Element {
	element := etree.NewElement(t.Name.Local)
	element.Space, element.Attr = t.Name.Space, make([]etree.Attr, len(t.Attr))
	for i, a := range t.Attr {
		element.Attr[i] = etree.Attr{Space: a.Name.Space, Key: a.Name.Local, Value: a.Value}
	}
	return element
}

// Get returns the first of the named attributes that the element has, whatever its prefix.
func Get(e *etree.Element, names ...string) string {
	if e == nil {
		return ""
	}
	for _, name := range names {
		for i := range e.Attr {
			if e.Attr[i].Key == name {
				return strings.TrimSpace(e.Attr[i].Value)
			}
		}
	}
	return ""
}

// Walk calls visit with an element and, where it returns true, with all that the element holds.
func Walk(e *etree.Element, visit func(*etree.Element) bool) {
	if e == nil || !visit(e) {
		return
	}
	for _, child := range e.ChildElements() {
		Walk(child, visit)
	}
}

// All returns the outermost elements with a name, in the order of the document.
func All(e *etree.Element, name string) []*etree.Element {
	var found []*etree.Element
	Walk(e, func(e *etree.Element) bool {
		if e.Tag == name {
			found = append(found, e)
		}
		return e.Tag != name
	})
	return found
}

// First follows the first element of each name down from e. It returns nil if there is none.
func First(e *etree.Element, names ...string) *etree.Element {
	for _, name := range names {
		found := All(e, name)
		if len(found) == 0 {
			return nil
		}
		e = found[0]
	}
	return e
}

// Text returns all the text within an element, on one line.
func Text(e *etree.Element) string {
	if e == nil {
		return ""
	}
	var parts []string
	for _, child := range e.Child {
		switch c := child.(type) {
		case *etree.CharData:
			parts = append(parts, strings.Fields(c.Data)...)
		case *etree.Element:
			parts = append(parts, strings.Fields(Text(c))...)
		}
	}
	return strings.Join(parts, " ")
}

// Add makes a child, with attributes as [Set] takes them.
func Add(parent *etree.Element, name string, attributes ...string) *etree.Element {
	return Set(parent.CreateElement(name), attributes...)
}

// Set takes attributes as pairs of name and value, and leaves out the empty ones.
func Set(e *etree.Element, attributes ...string) *etree.Element {
	for pair := range slices.Chunk(attributes, 2) {
		if pair[1] != "" {
			e.CreateAttr(pair[0], pair[1])
		}
	}
	return e
}

// Bytes writes a document with its XML declaration.
func Bytes(root *etree.Element, indent bool) []byte {
	document := etree.NewDocument()
	document.CreateProcInst("xml", `version="1.0" encoding="UTF-8"`)
	document.CreateText("\n")
	document.SetRoot(root)
	document.WriteSettings.CanonicalText = true
	if indent {
		document.Indent(1)
	}
	data, _ := document.WriteToBytes() // a buffer takes every write
	return data
}
