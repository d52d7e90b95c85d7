package prose

import (
	"html/template"
	"regexp"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/util"

	"variorum/edition"
)

// Link is a link or an image, as it was typed.
type Link struct {
	Destination string
	Image       bool
	At          edition.Location
	node        ast.Node
}

// Point sets the address. A link without text shows title.
func (l *Link) Point(href, title string) {
	switch n := l.node.(type) {
	case *ast.Image:
		n.Destination = []byte(href)
	case *ast.Link:
		n.Destination = []byte(href)
		if !n.HasChildren() {
			text := ast.NewString([]byte(title))
			text.SetRaw(true)
			n.AppendChild(n, text)
		}
	}
}

// Fence is a fenced block. At is its opening line.
type Fence struct {
	Language, Body string
	At             edition.Location
	node           ast.Node
}

// Replace puts finished HTML in the block's place.
func (f *Fence) Replace(html template.HTML) {
	replacement := &figure{html: html}
	f.node.Parent().ReplaceChild(f.node.Parent(), f.node, replacement)
	f.node = replacement
}

var kindFigure = ast.NewNodeKind("Figure")

type figure struct {
	ast.BaseBlock
	html template.HTML
}

func (*figure) Kind() ast.NodeKind { return kindFigure }

func (f *figure) Dump(source []byte, level int) { ast.DumpHelper(f, source, level, nil, nil) }

type figureRenderer struct{}

func (figureRenderer) RegisterFuncs(register renderer.NodeRendererFuncRegisterer) {
	register.Register(kindFigure, func(w util.BufWriter, _ []byte, n ast.Node, entering bool) (ast.WalkStatus, error) {
		var err error
		if f, ok := n.(*figure); ok && entering {
			_, err = w.WriteString(string(f.html))
		}
		return ast.WalkContinue, err
	})
}

// htmlAsText shows raw HTML as it was typed, so that an editor's <angle brackets> are not lost.
// Comments stay hidden.
type htmlAsText struct{}

var comment = regexp.MustCompile(`(?s)<!--.*?-->`)

func (htmlAsText) RegisterFuncs(register renderer.NodeRendererFuncRegisterer) {
	render := func(w util.BufWriter, source []byte, n ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		escape := func(raw []byte) string { return string(util.EscapeHTML(comment.ReplaceAll(raw, nil))) }
		var out string
		switch n := n.(type) {
		case *ast.RawHTML:
			out = escape(n.Segments.Value(source))
		case *ast.HTMLBlock:
			raw := n.Lines().Value(source)
			if n.HasClosure() {
				raw = append(raw, n.ClosureLine.Value(source)...)
			}
			if text := escape(raw); !util.IsBlank([]byte(text)) {
				out = "<p>" + text + "</p>\n"
			}
		}
		_, err := w.WriteString(out)
		return ast.WalkSkipChildren, err
	}
	register.Register(ast.KindRawHTML, render)
	register.Register(ast.KindHTMLBlock, render)
}
