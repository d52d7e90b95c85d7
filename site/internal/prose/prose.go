// Package prose is the edition's Markdown: CommonMark with tables, footnotes and Chinese
// typography, whose links and fenced blocks are left to the caller.
package prose

import (
	"bytes"
	"html/template"
	"strings"
	"sync"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"variorum/edition"
)

// Options say how a text sits in its page.
type Options struct {
	RawHTML bool
	// TopHeading is the level that the text's highest headings get.
	TopHeading int
	// TakeTitle lifts an opening # heading out of the text, into [Document.Title].
	TakeTitle bool
	// TakenIDs are those that the page around the text uses.
	TakenIDs []string
}

// Document is a parsed text.
type Document struct {
	Title string
	// Anchors are the ids of the headings.
	Anchors []string
	Links   []*Link
	Fences  []*Fence

	markdown goldmark.Markdown
	source   []byte
	start    edition.Location
	root     ast.Node
}

var (
	safe = sync.OnceValue(func() goldmark.Markdown {
		return newMarkdown(renderer.WithNodeRenderers(util.Prioritized(htmlAsText{}, 100)))
	})
	unsafe = sync.OnceValue(func() goldmark.Markdown { return newMarkdown(html.WithUnsafe()) })
)

func newMarkdown(rawHTML renderer.Option) goldmark.Markdown {
	return goldmark.New(
		goldmark.WithExtensions(
			extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignStyle)),
			extension.Footnote, extension.Strikethrough, extension.DefinitionList,
			extension.NewCJK(extension.WithEscapedSpace()),
		),
		goldmark.WithParserOptions(parser.WithInlineParsers(util.Prioritized(hanEmphasis{}, 450))),
		goldmark.WithRendererOptions(rawHTML, renderer.WithNodeRenderers(util.Prioritized(figureRenderer{}, 100))),
	)
}

// Parse reads a text whose first line is at start.
func Parse(source string, start edition.Location, options Options) *Document {
	d := &Document{markdown: safe(), source: []byte(source), start: start}
	if options.RawHTML {
		d.markdown = unsafe()
	}
	d.root = d.markdown.Parser().Parse(text.NewReader(d.source))
	if first, ok := d.root.FirstChild().(*ast.Heading); ok && options.TakeTitle && first.Level == 1 {
		d.Title = d.plain(first)
		d.root.RemoveChild(d.root, first)
	}
	var headings []*ast.Heading
	each(d.root, func(n ast.Node) {
		switch n := n.(type) {
		case *ast.Heading:
			headings = append(headings, n)
		case *ast.Link:
			d.Links = append(d.Links, &Link{Destination: unescape(n.Destination), At: d.locate(n), node: n})
		case *ast.Image:
			d.Links = append(d.Links, &Link{Destination: unescape(n.Destination), Image: true, At: d.locate(n), node: n})
		case *ast.FencedCodeBlock:
			d.Fences = append(d.Fences, &Fence{Language: string(n.Language(d.source)), Body: string(n.Lines().Value(d.source)), At: d.locate(n), node: n})
		}
	})
	d.placeHeadings(headings, options)
	d.joinHanLines()
	return d
}

// HTML renders the text. It must not be called for one document from two goroutines.
func (d *Document) HTML() (template.HTML, error) {
	var out bytes.Buffer
	err := d.markdown.Renderer().Render(&out, d.source, d.root)
	return template.HTML(out.String()), err //nolint:gosec // goldmark has escaped it
}

// Summary returns the first paragraph as plain text.
func (d *Document) Summary() string {
	for n := d.root.FirstChild(); n != nil; n = n.NextSibling() {
		if n.Kind() == ast.KindParagraph {
			return d.plain(n)
		}
	}
	return ""
}

func each(root ast.Node, visit func(ast.Node)) {
	visit(root)
	for child := root.FirstChild(); child != nil; child = child.NextSibling() {
		each(child, visit)
	}
}

func (d *Document) plain(root ast.Node) string {
	var b strings.Builder
	each(root, func(n ast.Node) {
		switch n := n.(type) {
		case *ast.Text:
			b.WriteString(unescape(n.Value(d.source)))
			if n.SoftLineBreak() {
				b.WriteByte(' ')
			}
		case *ast.String:
			b.Write(n.Value)
		case *ast.RawHTML:
			b.Write(n.Segments.Value(d.source))
		}
	})
	return b.String()
}

func unescape(source []byte) string {
	return string(util.UnescapePunctuations(util.ResolveNumericReferences(util.ResolveEntityNames(source))))
}

func (d *Document) locate(n ast.Node) edition.Location {
	for n.Pos() < 0 && n.Parent() != nil {
		n = n.Parent()
	}
	before := d.source[:min(max(n.Pos(), 0), len(d.source))]
	return edition.Location{File: d.start.File, Line: d.start.Line + bytes.Count(before, []byte("\n"))}
}
