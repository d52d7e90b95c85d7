// Package gongche finds the notes beside a column of lyrics, gives them to their syllables, and
// tells the sung characters from the rest.
package gongche

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"variorum/recognizer/internal/adapt"
	"variorum/recognizer/internal/ink"
	"variorum/recognizer/internal/network"
)

// These match training/gongche/notes.py.
const (
	characterWidth = 48.0 // in the network's pixels
	cell           = 2
	unit           = 8
	geometry       = 7 // planes before a layer's classes
	beatLabels     = 8 // the last of a model's labels; the others are pitches
)

// faint is the least score at which a sign is considered at all.
const faint = 0.08

// Sign is a pitch character or a beat mark that the network may have seen.
type Sign struct {
	ink.Rect
	// Score runs from 0 to 1.
	Score float64
	// Labels names the classes, and Chances gives the chance of each.
	Labels  []string
	Chances []float32
	// linkX and linkY are where a mark's note is, or the note before a note. The first note of a
	// syllable links to itself.
	linkX, linkY float64
	// legibility is the square of the likeliest class's chance, before calibration.
	legibility float64
}

// calibrate scales the odds of some classes, and then raises all chances to a power: training with
// smoothed labels leaves the network less sure than it has reason to be.
func (s Sign) calibrate(power float64, factor float32, labels ...string) {
	var total float32
	for class, label := range s.Labels {
		if slices.Contains(labels, label) {
			s.Chances[class] *= factor
		}
		s.Chances[class] = float32(math.Pow(float64(s.Chances[class]), power))
		total += s.Chances[class]
	}
	for class := range s.Chances {
		s.Chances[class] /= total
	}
}

// Found is what the network saw in a region.
type Found struct{ Pitches, Marks []Sign }

// Evidence is roughly the number of pitches that are both surely there and legible.
func (f Found) Evidence() (sum float64) {
	for _, pitch := range f.Pitches {
		sum += max(pitch.Score-0.4, 0) * pitch.legibility
	}
	return sum
}

// Find looks at a region of a page whose lyric characters are so wide. Each of sizes enlarges it
// for one look, and the looks vote.
func (l Layout) Find(model *network.Model, page *ink.Plane, region ink.Rect, width float64, sizes ...float64) (Found, error) {
	left, top := max(int(region.X-region.Width/2), 0), max(int(region.Top()), 0)
	cut := &ink.Plane{Width: min(int(region.X+region.Width/2), page.Width) - left, Height: min(int(region.Bottom()), page.Height) - top}
	if cut.Width <= 0 || cut.Height <= 0 {
		return Found{}, nil
	}
	for y := range cut.Height {
		cut.Pix = append(cut.Pix, page.Pix[(top+y)*page.Width+left:][:cut.Width]...)
	}
	pitches := len(model.Labels) - beatLabels
	var all Found
	for _, size := range sizes {
		scale := size * characterWidth / width
		values, columns, rows := cut.Scaled(scale).Padded(unit)
		outputs, err := model.Run(values, 1, 1, int64(rows), int64(columns))
		if err != nil {
			return Found{}, err
		}
		g := grid{network.Grid{Values: outputs[0], Width: columns / cell, Height: rows / cell}, float64(left), float64(top), scale}
		if pitches < 1 || len(g.Values) != (2*geometry+len(model.Labels))*g.Width*g.Height {
			return Found{}, errors.New("its output does not have the planes that its labels call for")
		}
		all.Pitches = append(all.Pitches, g.peaks(model.Labels[:pitches])...)
		g.Values = g.Values[(geometry+pitches)*g.Width*g.Height:]
		all.Marks = append(all.Marks, g.peaks(model.Labels[pitches:])...)
	}
	all = Found{vote(all.Pitches, len(sizes), 0.075*width), vote(all.Marks, len(sizes), 0.085*width)}
	for i, pitch := range all.Pitches {
		all.Pitches[i].legibility = math.Pow(float64(slices.Max(pitch.Chances)), 2)
		pitch.calibrate(l.sureness, 1)
	}
	for _, mark := range all.Marks {
		mark.calibrate(math.Sqrt(l.sureness), l.zeng, "4", "8")
	}
	return all, nil
}

// grid is one layer of the network's output, and where it lies on the page.
type grid struct {
	network.Grid
	left, top, scale float64
}

func (g grid) peaks(labels []string) []Sign {
	var signs []Sign
	g.Peaks(faint, func(x, y int) { signs = append(signs, g.sign(x, y, labels)) })
	return signs
}

// sign averages what the cells around a peak say.
func (g grid) sign(x, y int, labels []string) Sign {
	var cells []Sign
	g.Around(x, y, func(x, y int) {
		s := Sign{Score: g.Score(x, y), Labels: labels, Chances: make([]float32, len(labels))}
		s.X, s.Y = g.left+(float64(x)+0.5+g.At(1, x, y))*cell/g.scale, g.top+(float64(y)+0.5+g.At(2, x, y))*cell/g.scale
		s.Width, s.Height = math.Exp(g.At(3, x, y))*unit/g.scale, math.Exp(g.At(4, x, y))*unit/g.scale
		s.linkX, s.linkY = s.X+g.At(5, x, y)*unit/g.scale, s.Y+g.At(6, x, y)*unit/g.scale
		for class := range labels {
			s.Chances[class] = float32(g.At(geometry+class, x, y))
		}
		adapt.Softmax(s.Chances)
		cells = append(cells, s)
	})
	return blend(cells, g.Score(x, y))
}

// blend averages sightings of one sign, the surer counting for more.
func blend(sightings []Sign, score float64) Sign {
	sum := Sign{Score: score, Labels: sightings[0].Labels, Chances: make([]float32, len(sightings[0].Chances))}
	total := 0.0
	for _, s := range sightings {
		total += s.Score * s.Score
	}
	for _, s := range sightings {
		share := s.Score * s.Score / total
		sum.Rect = ink.Rect{X: sum.X + share*s.X, Y: sum.Y + share*s.Y, Width: sum.Width + share*s.Width, Height: sum.Height + share*s.Height}
		sum.linkX, sum.linkY = sum.linkX+share*s.linkX, sum.linkY+share*s.linkY
		for class, chance := range s.Chances {
			sum.Chances[class] += float32(share) * chance
		}
	}
	return sum
}

// vote merges the sightings of so many looks that lie within reach of each other.
func vote(sightings []Sign, looks int, reach float64) []Sign {
	slices.SortStableFunc(sightings, func(a, b Sign) int { return cmp.Compare(b.Score, a.Score) })
	var signs []Sign
	for len(sightings) > 0 {
		best, score := sightings[0], 0.0
		var same []Sign
		sightings = slices.DeleteFunc(sightings, func(s Sign) bool {
			far := math.Hypot(0.6*(s.X-best.X), s.Y-best.Y) > reach
			if !far && len(same) < looks {
				same, score = append(same, s), score+s.Score/float64(looks)
			}
			return !far
		})
		signs = append(signs, blend(same, score))
	}
	return signs
}
