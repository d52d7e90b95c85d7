package mei

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/export"
)

// node is an element or, without a name, text. The standard encoder indents mixed content, which
// would put spaces into a source's words.
type node struct {
	name     string
	text     string
	attrs    [][2]string
	children []*node
	// value is the note value of an event, by which tuplets are grouped.
	value export.Value
	// bars is the length of a rest of whole bars.
	bars int
	// meter is that of a meterSig, and controls point at an event.
	meter    edition.Meter
	controls []*node
}

// element takes attributes as pairs of name and value.
func element(name string, attrs ...string) *node { return (&node{name: name}).set(attrs...) }

// textElement is nil if there is no text.
func textElement(name, text string, attrs ...string) *node {
	if text == "" {
		return nil
	}
	return element(name, attrs...).add(plain(text))
}

func plain(text string) *node {
	if text == "" {
		return nil
	}
	return &node{text: text}
}

// set leaves out the attributes whose value is empty.
func (n *node) set(attrs ...string) *node {
	for pair := range slices.Chunk(attrs, 2) {
		if pair[1] != "" {
			n.attrs = append(n.attrs, [2]string(pair))
		}
	}
	return n
}

// add leaves out nil.
func (n *node) add(children ...*node) *node {
	for _, child := range children {
		if child != nil {
			n.children = append(n.children, child)
		}
	}
	return n
}

// orNil drops an element that stayed empty.
func (n *node) orNil() *node {
	if len(n.children) == 0 {
		return nil
	}
	return n
}

// holdsText names the elements within which white space counts, even if they hold only elements.
var holdsText = map[string]bool{"p": true, "l": true, "syl": true, "verse": true}

func (n *node) write(b *bytes.Buffer, depth int, inline bool) {
	if n.name == "" {
		escape(b, n.text)
		return
	}
	b.WriteString("<" + n.name)
	for _, attr := range n.attrs {
		b.WriteString(" " + attr[0] + `="`)
		escape(b, attr[1])
		b.WriteByte('"')
	}
	if len(n.children) == 0 {
		b.WriteString("/>")
		return
	}
	b.WriteByte('>')
	inline = inline || holdsText[n.name] || slices.ContainsFunc(n.children, func(child *node) bool { return child.name == "" })
	for _, child := range n.children {
		if !inline {
			b.WriteString("\n" + strings.Repeat(" ", depth+1))
		}
		child.write(b, depth+1, inline)
	}
	if !inline {
		b.WriteString("\n" + strings.Repeat(" ", depth))
	}
	b.WriteString("</" + n.name + ">")
}

func escape(b *bytes.Buffer, text string) {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a builder takes every write
	b.WriteString(strings.ReplaceAll(escaped.String(), "&#39;", "'"))
}

// identifiers hands out each xml:id of a file once.
type identifiers map[string]bool

// claim returns the wanted id, changed only as far as XML or an earlier claim demands.
func (taken identifiers) claim(wanted string) string {
	var b strings.Builder
	for i, r := range wanted {
		switch {
		case r == '_' || r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= 0x4e00 && r <= 0x9fa5:
			b.WriteRune(r)
		case r == '-' || r == '.' || r >= '0' && r <= '9':
			if i == 0 {
				b.WriteByte('_')
			}
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, "_%x", r)
		}
	}
	id := b.String()
	for n := 2; taken[id] || id == ""; n++ {
		id = fmt.Sprintf("%s_%d", b.String(), n)
	}
	taken[id] = true
	return id
}
