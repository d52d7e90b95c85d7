package pdf

// matrix takes x, y to ax + cy + e, bx + dy + f.
type matrix struct{ a, b, c, d, e, f float64 }

func (m matrix) at(x, y float64) (float64, float64) { return m.a*x + m.c*y + m.e, m.b*x + m.d*y + m.f }

func (m matrix) after(o matrix) matrix {
	e, f := m.at(o.e, o.f)
	return matrix{m.a*o.a + m.c*o.b, m.b*o.a + m.d*o.b, m.a*o.c + m.c*o.d, m.b*o.c + m.d*o.d, e, f}
}

func (m matrix) inverse() matrix {
	det := m.a*m.d - m.b*m.c
	return matrix{m.d / det, -m.b / det, -m.c / det, m.a / det, (m.c*m.f - m.d*m.e) / det, (m.b*m.e - m.a*m.f) / det}
}

func (m matrix) box(r rect) rect {
	corner := func(x, y float64) rect {
		x, y = m.at(x, y)
		return rect{x, y, x, y}
	}
	return corner(r.x0, r.y0).with(corner(r.x1, r.y0)).with(corner(r.x0, r.y1)).with(corner(r.x1, r.y1))
}

type rect struct{ x0, y0, x1, y1 float64 }

func (r rect) width() float64  { return max(r.x1-r.x0, 0) }
func (r rect) height() float64 { return max(r.y1-r.y0, 0) }
func (r rect) area() float64   { return r.width() * r.height() }

func (r rect) with(o rect) rect {
	return rect{min(r.x0, o.x0), min(r.y0, o.y0), max(r.x1, o.x1), max(r.y1, o.y1)}
}

func (r rect) within(o rect) rect {
	return rect{max(r.x0, o.x0), max(r.y0, o.y0), min(r.x1, o.x1), min(r.y1, o.y1)}
}
