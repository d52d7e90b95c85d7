package prose

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"
)

// placeHeadings fits the headings under the page's own, and gives each an id. Goldmark's ids
// would drop every Han character.
func (d *Document) placeHeadings(headings []*ast.Heading, options Options) {
	const deepest = 6
	top := deepest
	for _, heading := range headings {
		top = min(top, heading.Level)
	}
	for _, heading := range headings {
		heading.Level = min(heading.Level-top+max(options.TopHeading, 1), deepest)
		words := strings.FieldsFunc(strings.ToLower(d.plain(heading)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) })
		stem := cmp.Or(strings.Join(words, "-"), "section")
		id := stem
		for n := 2; slices.Contains(d.Anchors, id) || slices.Contains(options.TakenIDs, id); n++ {
			id = stem + "-" + strconv.Itoa(n)
		}
		heading.SetAttributeString("id", []byte(id))
		d.Anchors = append(d.Anchors, id)
	}
}
