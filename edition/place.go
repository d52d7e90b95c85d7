package edition

import (
	"fmt"
	"strconv"
	"strings"
)

// Box is x0, y0, x1, y1 in the pixels of a page.
type Box [4]int

// Width is in pixels.
func (b Box) Width() int { return b[2] - b[0] }

// Height is in pixels.
func (b Box) Height() int { return b[3] - b[1] }

// Centre returns the middle of the box.
func (b Box) Centre() (x, y int) { return (b[0] + b[2]) / 2, (b[1] + b[3]) / 2 }

// Contains reports whether a point lies in the box or on its edge.
func (b Box) Contains(x, y int) bool { return x >= b[0] && x <= b[2] && y >= b[1] && y <= b[3] }

// Overlap is the area that two boxes share, as a fraction of the area that they cover.
func (b Box) Overlap(other Box) float64 {
	w := min(b[2], other[2]) - max(b[0], other[0])
	h := min(b[3], other[3]) - max(b[1], other[1])
	if w <= 0 || h <= 0 {
		return 0
	}
	return float64(w*h) / float64(b.Width()*b.Height()+other.Width()*other.Height()-w*h)
}

// Place is a region of a page. Page is empty for a sign that was typed without one.
type Place struct {
	Page string `json:"page,omitempty"`
	Box  Box    `json:"box"`
}

// Spell writes a place as the edition's files do: 049@716,29,743,79.
func (p Place) Spell() string {
	return fmt.Sprintf("%s@%d,%d,%d,%d", p.Page, p.Box[0], p.Box[1], p.Box[2], p.Box[3])
}

// ParsePlace reads PAGE@x0,y0,x1,y1, with the corners in either order, or the point PAGE@x,y.
func ParsePlace(spelled string) (Place, error) {
	bad := func() (Place, error) {
		return Place{}, fmt.Errorf("%q is not a place; write PAGE@x0,y0,x1,y1 in pixels, such as 049@716,29,743,79", spelled)
	}
	at := strings.LastIndexAny(spelled, "@＠")
	if at <= 0 {
		return bad()
	}
	fields := strings.Split(narrow(spelled[at:])[1:], ",")
	if len(fields) == 2 {
		fields = append(fields, fields...)
	}
	if len(fields) != 4 {
		return bad()
	}
	var n [4]int
	for i, field := range fields {
		value, err := strconv.ParseUint(field, 10, 24)
		if err != nil {
			return bad()
		}
		n[i] = int(value)
	}
	return Place{narrow(spelled[:at]), Box{min(n[0], n[2]), min(n[1], n[3]), max(n[0], n[2]), max(n[1], n[3])}}, nil
}

// fit says how well a place that a person wrote names a sign's zone; 0 means not at all.
// One must hold the other's centre, so a neighbour that merely touches never fits.
func (p Place) fit(zone Place) float64 {
	if p.Page != zone.Page || (!zone.Box.Contains(p.Box.Centre()) && !p.Box.Contains(zone.Box.Centre())) {
		return 0
	}
	px, py := p.Box.Centre()
	zx, zy := zone.Box.Centre()
	nearness := 1 / float64(1+(px-zx)*(px-zx)+(py-zy)*(py-zy))
	return p.Box.Overlap(zone.Box) + nearness/1000
}
