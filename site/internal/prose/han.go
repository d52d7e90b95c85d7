package prose

import (
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

func isWide(r rune) bool {
	return util.IsEastAsianWideRune(r) || util.EastAsianWidth(r) == "F" || util.EastAsianWidth(r) == "W"
}

// hanEmphasis lets 是**「好」**的 be bold. CommonMark wants a space outside the asterisks when
// punctuation is inside them, and Chinese has no spaces.
type hanEmphasis struct{}

func (hanEmphasis) Trigger() []byte { return []byte{'*'} }

func (e hanEmphasis) Parse(_ ast.Node, block text.Reader, context parser.Context) ast.Node {
	before := block.PrecendingCharacter()
	line, segment := block.PeekLine()
	run := parser.ScanDelimiter(line, before, 1, e)
	if run == nil {
		return nil
	}
	after := ' '
	if run.OriginalLength < len(line) {
		after, _ = utf8.DecodeRune(line[run.OriginalLength:])
	}
	if isWide(before) || isWide(after) {
		run.CanOpen, run.CanClose = !unicode.IsSpace(after), !unicode.IsSpace(before)
	}
	run.Segment = segment.WithStop(segment.Start + run.OriginalLength)
	block.Advance(run.OriginalLength)
	context.PushDelimiter(run)
	return run
}

func (hanEmphasis) IsDelimiter(b byte) bool { return b == '*' }

func (hanEmphasis) CanOpenCloser(opener, closer *parser.Delimiter) bool {
	return opener.Char == closer.Char
}

func (hanEmphasis) OnMatch(length int) ast.Node { return ast.NewEmphasis(length) }

// joinHanLines drops the space that a line break would leave between Chinese characters or
// beside Chinese punctuation. Unlike goldmark's rule, it sees through emphasis and links.
func (d *Document) joinHanLines() {
	var broken *ast.Text
	var last rune
	each(d.root, func(n ast.Node) {
		t, ok := n.(*ast.Text)
		if !ok {
			if n.Type() == ast.TypeBlock {
				broken, last = nil, 0
			}
			return
		}
		if value := t.Value(d.source); len(value) > 0 {
			next, _ := utf8.DecodeRune(value)
			widePunctuation := func(r rune) bool { return isWide(r) && unicode.IsPunct(r) }
			if broken != nil && (isWide(last) && isWide(next) || widePunctuation(last) || widePunctuation(next)) {
				broken.SetSoftLineBreak(false)
			}
			broken = nil
			last, _ = utf8.DecodeLastRune(value)
		}
		if t.SoftLineBreak() {
			broken = t
		}
	})
}
