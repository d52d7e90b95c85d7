package engrave

import (
	"encoding/xml"
	"fmt"
	"iter"
	"slices"
	"strings"
)

// sheet is an engraved staff, cut into sorts.
type sheet struct {
	Opening Sort
	// Notes are by their MEI.
	Notes map[string]Sort
}

// node is as much of an SVG element as Verovio uses for notes, clefs and keys.
type node struct {
	XMLName     xml.Name
	ID          string `xml:"id,attr"`
	Class       string `xml:"class,attr"`
	Href        string `xml:"href,attr"`
	Transform   string `xml:"transform,attr"`
	Path        string `xml:"d,attr"`
	StrokeWidth string `xml:"stroke-width,attr"`
	X           int    `xml:"x,attr"`
	Y           int    `xml:"y,attr"`
	Width       int    `xml:"width,attr"`
	Height      int    `xml:"height,attr"`
	Children    []node `xml:",any"`
}

func (n *node) descendants() iter.Seq[*node] {
	return func(yield func(*node) bool) {
		for i := range n.Children {
			if !yield(&n.Children[i]) {
				return
			}
			for below := range n.Children[i].descendants() {
				if !yield(below) {
					return
				}
			}
		}
	}
}

// withClass finds the outermost descendants of any of the classes.
func (n *node) withClass(classes ...string) []*node {
	var found []*node
	for i := range n.Children {
		child := &n.Children[i]
		if slices.Contains(classes, child.Class) {
			found = append(found, child)
		} else {
			found = append(found, child.withClass(classes...)...)
		}
	}
	return found
}

func cutSheet(svg string, elements []string) (*sheet, error) {
	var root node
	if err := xml.Unmarshal([]byte(svg), &root); err != nil {
		return nil, fmt.Errorf("reading Verovio's engraving: %w", err)
	}
	staves := root.withClass("staff")
	if len(staves) != len(elements) {
		return nil, fmt.Errorf("reading Verovio's engraving: it has %d measures instead of %d", len(staves), len(elements))
	}
	c := cutter{shapes: map[string]string{}}
	for n := range root.descendants() {
		if n.ID != "" && len(n.Children) == 1 && n.Children[0].Path != "" {
			c.shapes["#"+n.ID] = fmt.Sprintf(`<path transform="%s" d="%s"/>`, n.Children[0].Transform, n.Children[0].Path)
		}
	}
	var left int
	topLine := slices.IndexFunc(staves[0].Children, func(n node) bool { return n.Path != "" })
	if _, err := fmt.Sscanf(staves[0].Children[max(topLine, 0)].Path, "M%d %d", &left, &c.top); err != nil {
		return nil, fmt.Errorf("reading Verovio's engraving: no staff line: %w", err)
	}
	s := &sheet{Opening: c.cut(staves[0].withClass("clef", "keySig"), left), Notes: map[string]Sort{}}
	for i, staff := range staves {
		if heads := staff.withClass("note bounding-box"); len(heads) > 0 && len(heads[0].Children) > 0 {
			head := heads[0].Children[0]
			s.Notes[elements[i]] = c.cut(staff.withClass("ledgerLines above", "ledgerLines below", "layer"), head.X+head.Width/2)
		}
	}
	return s, nil
}

type cutter struct {
	shapes map[string]string // by the reference to them
	top    int
}

// cut copies what the groups draw, with x as its origin.
func (c cutter) cut(groups []*node, x int) Sort {
	sort := Sort{Bottom: 4 * Space, Shapes: map[string]string{}}
	var svg strings.Builder
	for _, group := range groups {
		for n := range group.descendants() {
			switch n.XMLName.Local {
			case "use":
				// Verovio appends the document's id to the SMuFL code point.
				code, _, _ := strings.Cut(strings.TrimPrefix(n.Href, "#"), "-")
				sort.Shapes["smufl-"+code] = c.shapes[n.Href]
				fmt.Fprintf(&svg, `<use href="#smufl-%s" transform="%s"/>`, code, n.Transform)
			case "path":
				fmt.Fprintf(&svg, `<path d="%s" stroke="currentColor" stroke-width="%s"/>`, n.Path, n.StrokeWidth)
			case "rect": // a bounding box
				if n.Width > 0 {
					sort.Top, sort.Bottom = min(sort.Top, n.Y-c.top), max(sort.Bottom, n.Y+n.Height-c.top)
					sort.Right = max(sort.Right, n.X+n.Width-x)
				}
			}
		}
	}
	sort.SVG = fmt.Sprintf(`<g transform="translate(%d %d)">%s</g>`, -x, -c.top, svg.String())
	return sort
}
