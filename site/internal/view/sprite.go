package view

import (
	"fmt"
	"hash/fnv"
	"html"
	"html/template"
	"maps"
	"slices"
	"strings"
	"sync"

	"variorum/internal/notation"
	"variorum/internal/notation/notations"
	"variorum/site/internal/engrave"
)

// Sprite gathers the drawings that one page uses, so that each is sent once. The zero value is empty.
type Sprite struct{ shapes map[string]string }

type drawing struct{ id, svg string }

// drawings remembers the result of draw, which depends on its arguments alone.
var drawings sync.Map

func draw(notationName, sign string) drawing {
	key := [2]string{notationName, sign}
	known, _ := drawings.Load(key)
	if d, ok := known.(drawing); ok {
		return d
	}
	n, _ := notations.Named(notationName) // without one, the sign is spelled out
	svg := notation.Draw(n, sign).SVG()
	d := drawing{shapeID("g", svg), svg}
	drawings.Store(key, d)
	return d
}

// signSize returns the multiple of the usual size at which a notation is printed.
func signSize(notationName string) float64 {
	n, _ := notations.Named(notationName)
	if sizer, ok := n.(notation.Sizer); ok {
		return sizer.Size()
	}
	return 1
}

func shapeID(prefix, svg string) string {
	hash := fnv.New32a()
	hash.Write([]byte(svg))
	return fmt.Sprintf("%s%08x", prefix, hash.Sum32())
}

func (s *Sprite) add(id, svg string) string {
	if s.shapes == nil {
		s.shapes = map[string]string{}
	}
	s.shapes[id] = svg
	return id
}

// Glyph adds a sign and returns its id.
func (s *Sprite) Glyph(notationName, sign string) string {
	d := draw(notationName, sign)
	return s.add(d.id, d.svg)
}

func (s *Sprite) sort(sort engrave.Sort) string {
	for id, shape := range sort.Shapes {
		s.add(id, shape)
	}
	return s.add(shapeID("e", sort.SVG), sort.SVG)
}

// Definitions returns the content of a defs element.
func (s *Sprite) Definitions() template.HTML {
	var b strings.Builder
	for _, id := range slices.Sorted(maps.Keys(s.shapes)) {
		fmt.Fprintf(&b, `<g id="%s">%s</g>`, id, s.shapes[id])
	}
	return template.HTML(b.String()) //nolint:gosec // our own and Verovio's drawings, with text escaped
}

// InlineGlyph draws a sign without a sprite.
func InlineGlyph(notationName, sign string) template.HTML {
	const element = `<svg class="glyph" viewBox="0 0 200 200" role="img" aria-label="%s">%s</svg>`
	return template.HTML(fmt.Sprintf(element, html.EscapeString(sign), draw(notationName, sign).svg)) //nolint:gosec // as above
}
