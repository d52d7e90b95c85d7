package indexer

import (
	"html"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// plainText returns the words that a reader sees of a commentary: no markup, no addresses, and
// none of the fenced blocks that are engraved as music.
func plainText(markdown string) string {
	if markdown == "" {
		return ""
	}
	source := []byte(markdown)
	parser := goldmark.New(goldmark.WithExtensions(extension.Table, extension.Footnote, extension.CJK)).Parser()
	var b strings.Builder
	// The walk cannot fail, since the visitor does not.
	_ = ast.Walk(parser.Parse(text.NewReader(source)), func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		run, isText := node.(*ast.Text)
		if isText && entering {
			b.WriteString(html.UnescapeString(string(util.UnescapePunctuations(run.Value(source)))))
			if run.SoftLineBreak() || run.HardLineBreak() {
				b.WriteByte('\n')
			}
		}
		if !entering && node.Type() == ast.TypeBlock && !strings.HasSuffix(b.String(), "\n") {
			b.WriteByte('\n')
		}
		return ast.WalkContinue, nil
	})
	return strings.TrimSpace(b.String())
}
