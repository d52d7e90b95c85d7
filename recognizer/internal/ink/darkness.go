package ink

import "image"

// Darkness evens out the lighting and the paper's tone as [Of] does, but keeps every shade of the
// ink, for a model that tells heavy print from print showing through.
func Darkness(img image.Image) *Plane {
	page := brightness(img)
	if len(page.Pix) > 0 {
		page.flatten()
	}
	for i, level := range page.Pix {
		page.Pix[i] = 255 - level
	}
	return page
}

// At returns the shade at a point. The first pixel reaches from 0 to 1, and outside is paper.
func (p *Plane) At(x, y float64) float32 { return p.at(float32(x-0.5), float32(y-0.5)) }
