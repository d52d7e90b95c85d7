package stemma

import (
	"math"
	"math/cmplx"
	"slices"
)

// Drawing is a tree laid out on a plane, in pixels from the top left.
type Drawing struct {
	Width, Height int
	Branches      []Branch
	Tips          []Tip
}

// Point is a position in a [Drawing].
type Point struct{ X, Y int }

// Branch is a line. If it has a Split, the support is written at Middle.
type Branch struct {
	From, Middle, To Point
	Split            *Split
}

// Tip is a witness at the end of its branch, with its name centred on Label.
type Tip struct {
	Witness, Name string
	At, Label     Point
	// Leader is where a line from At ends if the name had to move away, and otherwise equals At.
	Leader Point
}

// Sizes in pixels. The theme's type must not be larger than fontSize.
const (
	fontSize    = 19
	badgeRadius = 14
	tipRadius   = 7
	margin      = 8
	// A branch is at least so long, and the longest is longer by stretch.
	shortestTip, shortestSplit, stretch = 12, 48, 150
)

// line is a branch while it is laid out. Points are complex numbers, which turn by multiplying.
type line struct {
	from, to complex128
	node     *Node
}

// box is an upright rectangle: its centre, and half its diagonal.
type box struct{ centre, half complex128 }

func (a box) meets(b box) bool {
	gap, reach := a.centre-b.centre, a.half+b.half
	return math.Abs(real(gap)) < real(reach) && math.Abs(imag(gap)) < imag(reach)
}

// Draw gives each witness an equal angle, so that no branches cross and none looks like a root.
// name returns what a witness is called.
func (t *Tree) Draw(name func(witness string) string) Drawing {
	lines := t.lines()
	var taken []box
	for _, l := range lines {
		if l.node.Split != nil {
			taken = append(taken, box{(l.from + l.to) / 2, complex(badgeRadius, badgeRadius)})
		}
		taken = append(taken, box{l.to, complex(tipRadius, tipRadius)})
		const samples = 16
		for i := range samples + 1 {
			taken = append(taken, box{l.from + (l.to-l.from)*complex(float64(i)/samples, 0), complex(3, 3)})
		}
	}
	labels, leaders := make([]box, len(lines)), make([]complex128, len(lines))
	for i, l := range lines {
		if l.node.Witness != "" {
			labels[i], leaders[i] = placeLabel(l, name(l.node.Witness), taken)
			taken = append(taken, labels[i])
		}
	}
	low, high := bounds(taken)
	at := func(z complex128) Point {
		return Point{int(math.Round(real(z-low))) + margin, int(math.Round(imag(z-low))) + margin}
	}
	d := Drawing{Width: at(high).X + margin, Height: at(high).Y + margin}
	for i, l := range lines {
		d.Branches = append(d.Branches, Branch{at(l.from), at((l.from + l.to) / 2), at(l.to), l.node.Split})
		if id := l.node.Witness; id != "" {
			d.Tips = append(d.Tips, Tip{id, name(id), at(l.to), at(labels[i].centre), at(leaders[i])})
		}
	}
	return d
}

// lines lays the branches out, turned so that the tree is as flat as it can be.
func (t *Tree) lines() []line {
	longest := 1
	t.Top.walk(func(n *Node) { longest = max(longest, n.Length) })
	var lines []line
	var spread func(fork *Node, at complex128, angle float64)
	spread = func(fork *Node, at complex128, angle float64) {
		for _, child := range fork.Children {
			wedge, length := 0.0, shortestTip+stretch*float64(child.Length)/float64(longest)
			child.walk(func(n *Node) {
				if n.Witness != "" {
					wedge += 2 * math.Pi / float64(len(t.Witnesses))
				}
			})
			if child.Split != nil {
				length += shortestSplit - shortestTip
			}
			end := at + cmplx.Rect(length, angle+wedge/2)
			lines = append(lines, line{at, end, child})
			spread(child, end, angle)
			angle += wedge
		}
	}
	spread(t.Top, 0, 0)
	best, least := complex(1, 0), math.Inf(1)
	for degrees := 0.0; degrees < 180; degrees += 5 {
		turn, ends := cmplx.Rect(1, degrees*math.Pi/180), []box{{}}
		for _, l := range lines {
			ends = append(ends, box{centre: l.to * turn})
		}
		if low, high := bounds(ends); imag(high-low) < least-1 {
			best, least = turn, imag(high-low)
		}
	}
	// The first witness stands toward the top left, so that trees of the same witnesses look alike.
	var first, centre complex128
	for _, l := range lines {
		if centre += l.to * best / complex(float64(len(lines)), 0); l.node.Witness == t.Witnesses[0] {
			first = l.to * best
		}
	}
	across, down := math.Copysign(1, real(centre-first)), math.Copysign(1, imag(centre-first))
	place := func(z complex128) complex128 { return complex(across*real(z*best), down*imag(z*best)) }
	for i := range lines {
		lines[i].from, lines[i].to = place(lines[i].from), place(lines[i].to)
	}
	return lines
}

func (n *Node) walk(visit func(*Node)) {
	visit(n)
	for _, child := range n.Children {
		child.walk(visit)
	}
}

// placeLabel puts a name beyond the end of its branch, and further out until it is clear of the rest.
func placeLabel(l line, name string, taken []box) (label box, leader complex128) {
	width := 0.0
	for _, r := range name {
		if width += 0.65 * fontSize; r >= 0x2e80 || r == 'M' || r == 'W' {
			width += 0.35 * fontSize
		}
	}
	label.half = complex(width/2, 0.55*fontSize)
	way := cmplx.Rect(1, cmplx.Phase(l.to-l.from))
	toEdge := min(real(label.half)/math.Abs(real(way)), imag(label.half)/math.Abs(imag(way)))
	const nearest, step, needsLeader = 8, 3, 20
	for gap := float64(nearest); ; gap += step {
		if label.centre = l.to + way*complex(gap+toEdge, 0); !slices.ContainsFunc(taken, label.meets) {
			if gap < needsLeader {
				return label, l.to
			}
			return label, l.to + way*complex(gap-step, 0)
		}
	}
}

func bounds(boxes []box) (low, high complex128) {
	low, high = boxes[0].centre, boxes[0].centre
	for _, b := range boxes {
		from, to := b.centre-b.half, b.centre+b.half
		low = complex(min(real(low), real(from)), min(imag(low), imag(from)))
		high = complex(max(real(high), real(to)), max(imag(high), imag(to)))
	}
	return low, high
}
