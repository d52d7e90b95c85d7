package organ

import (
	"image"
	"math"

	"variorum/recognizer/internal/ink"
)

// planWidth is the width at which a page's layout is looked for. Rules are then a pixel or two thick.
const planWidth = 1000

// sheet is a page of any resolution, seen at the scale of its plan and turned level.
type sheet struct {
	// levels holds the page's darkness at full size, then at half, and so on as far as is needed.
	levels []*ink.Plane
	// zoom is the page's pixels to one of the plan's.
	zoom     float64
	sin, cos float64
	plan     *ink.Plane
	// black is the darkness of well-printed ink, at full size.
	black float64
	// ruled holds the plan's columns between which the rules run. It is empty without rules.
	ruled []float64
}

func newSheet(img image.Image) *sheet {
	page := ink.Darkness(img)
	// A long strip of paper is kept to a plan of bounded size.
	s := &sheet{levels: []*ink.Plane{page}, cos: 1, zoom: max(float64(page.Width)/planWidth, float64(page.Height)/(4*planWidth))}
	s.plan = page.Scaled(1 / s.zoom)
	s.black = blackOf(page)
	return s
}

// blackOf measures the ink by its strokes, which a dark surround does not have.
func blackOf(page *ink.Plane) float64 {
	const faintest = 70 // any less is the grain of a blank page, or print showing through
	reach := max(page.Width/250, 2)
	var histogram [256]int
	total := 0
	for y := 0; y < page.Height; y += max(reach/2, 1) {
		row := page.Pix[y*page.Width:][:page.Width]
		for x := reach; x+reach < len(row); x++ {
			if level := int(row[x]); level > faintest/2 && level > 3*int(max(row[x-reach], row[x+reach])) {
				histogram[level] += level * level
				total += level * level
			}
		}
	}
	level := 255
	for seen := 0; level > faintest && seen*4 <= total; level-- {
		seen += histogram[level]
	}
	return float64(level)
}

// level turns the plan so that its lines run across.
func (s *sheet) level() {
	s.sin, s.cos = math.Sincos(s.slant())
	if s.sin == 0 {
		return
	}
	turned := &ink.Plane{Width: s.plan.Width, Height: s.plan.Height, Pix: make([]uint8, len(s.plan.Pix))}
	for y := range turned.Height {
		for x := range turned.Width {
			fromX, fromY := s.unturned(float64(x)+0.5, float64(y)+0.5)
			turned.Pix[y*turned.Width+x] = uint8(s.plan.At(fromX, fromY) + 0.5)
		}
	}
	s.plan = turned
}

func (s *sheet) unturned(x, y float64) (float64, float64) {
	midX, midY := float64(s.plan.Width)/2, float64(s.plan.Height)/2
	x, y = x-midX, y-midY
	return midX + x*s.cos - y*s.sin, midY + x*s.sin + y*s.cos
}

// given returns the place on the page of a point of the plan.
func (s *sheet) given(x, y float64) (float64, float64) {
	x, y = s.unturned(x, y)
	return x * s.zoom, y * s.zoom
}

// slant returns the angle, up to 12 degrees, along which level strokes fall into the sharpest lines.
func (s *sheet) slant() float64 {
	var points [][2]float32
	for y := ridgeReach; y < s.plan.Height-ridgeReach; y++ {
		for x := 0; x < s.plan.Width; x += 4 {
			if s.isRidge(x, y) {
				points = append(points, [2]float32{float32(x), float32(y)})
			}
		}
	}
	profile := make([]float32, s.plan.Height+2*s.plan.Width+4)
	sharpness := func(angle float64) (sum float32) {
		clear(profile)
		slope := float32(math.Tan(angle))
		for _, p := range points {
			profile[int(p[1]-p[0]*slope+0.5)+s.plan.Width]++
		}
		for i := 2; i < len(profile); i++ {
			line := profile[i] + profile[i-1] + profile[i-2]
			sum += line * line
		}
		return sum
	}
	return ink.Sharpest(sharpness, 0.3, 40)
}

// source returns the smallest copy of the page that still has a pixel for every step of the
// plan, and its pixels to one of the page's.
func (s *sheet) source(step float64) (*ink.Plane, float64) {
	level, scale := 0, 1.0
	for ; step*s.zoom*scale > 2; level, scale = level+1, scale/2 {
		if level+1 == len(s.levels) {
			s.levels = append(s.levels, s.levels[level].Scaled(0.5))
		}
	}
	return s.levels[level], scale
}
