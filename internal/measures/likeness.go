package measures

import (
	"math"
	"slices"
)

// A picture counts the note heads of a measure's first and last staff, which are there even when
// a score leaves out resting parts. It counts each by its step: once in all, and once by which
// part of the measure it stands in, since editions agree in the order of notes but not their spacing.
const (
	steps, parts = 25, 4
	pictureSize  = 2 * steps * (parts + 1)
)

// head is a note head, with its x from 0 at a measure's first note to 1 at its bar line.
type head struct {
	x           float64
	staff, step int
}

// content is what is compared of a measure.
type content struct {
	heads []head
	// width is from the first note to the bar line, as a share of the witness's usual measure.
	width float64

	picture [pictureSize]float32
	filled  []int
}

func contents(zones []*zone) []*content {
	all, widths := make([]*content, len(zones)), make([]float64, len(zones))
	for i, z := range zones {
		all[i] = z.content()
		widths[i] = all[i].width
	}
	slices.Sort(widths)
	for _, c := range all {
		c.width /= widths[len(widths)/2]
	}
	return all
}

func (z *zone) content() *content {
	var heads []head
	start, staves := float64(z.Box[2]), z.system.Staves
	for i, staff := range staves {
		for _, h := range staff.Heads {
			if h[0] < z.Box[0] || h[0] >= z.Box[2] {
				continue
			}
			if start = min(start, float64(h[0])); i == 0 || i == len(staves)-1 {
				heads = append(heads, head{float64(h[0]), min(i, 1), min(max(h[1]+steps/2, 0), steps-1)})
			}
		}
	}
	if start == float64(z.Box[2]) {
		start = float64(z.Box[0])
	}
	width := max(float64(z.Box[2])-start, 1)
	for i := range heads {
		heads[i].x = (heads[i].x - start) / width
	}
	return newContent(heads, width/float64(z.space()))
}

func newContent(heads []head, width float64) *content {
	c := &content{heads: heads, width: width}
	for _, h := range heads {
		row := c.picture[(h.staff*steps+h.step)*(parts+1):]
		at := min(max(h.x*parts-0.25, 0), parts-1)
		row[int(at)] += float32(1 - (at - math.Floor(at)))
		row[int(at)+1] += float32(at - math.Floor(at))
		row[parts] += 0.5
	}
	var squares float32
	for i, count := range c.picture {
		if count > 0 {
			c.filled, squares = append(c.filled, i), squares+count*count
		}
	}
	for _, i := range c.filled {
		c.picture[i] /= float32(math.Sqrt(float64(squares)))
	}
	return c
}

// joined returns two measures as they would be without the bar line between them.
func joined(a, b *content) *content {
	share := a.width / (a.width + b.width)
	heads := slices.Concat(a.heads, b.heads)
	for i := range heads {
		if i < len(a.heads) {
			heads[i].x *= share
		} else {
			heads[i].x = share + heads[i].x*(1-share)
		}
	}
	return newContent(heads, a.width+b.width)
}

// likeness is 1 for measures with the same notes, and 0 for those no more alike than any two of a piece.
func likeness(a, b *content) float64 {
	const chance, same, bothEmpty = 0.35, 0.9, 0.3
	if len(a.heads)+len(b.heads) == 0 {
		return bothEmpty
	}
	var cosine float32
	for _, i := range a.filled {
		cosine += a.picture[i] * b.picture[i]
	}
	return min(max((float64(cosine)-chance)/(same-chance), 0), 1)
}

// openingLength is how many measures tell one piece from another.
const openingLength = 12

// sameMusic says how alike two short passages are, from 0 to 1, allowing for a wrong bar line.
func sameMusic(a, b []*content) float64 {
	const shortest = 4
	sum := 0.0
	for _, step := range align(a, b) {
		if step.a.len() == 1 && step.b.len() == 1 && len(a[step.a.from].heads) > 0 {
			sum += likeness(a[step.a.from], b[step.b.from])
		}
	}
	return sum / float64(max(min(len(a), len(b)), shortest))
}
