// Package ink separates ink from paper, and cuts the result to the models' inputs.
package ink

import (
	"image"
	"image/draw"
	"slices"
)

// Plane is a page on which 0 is paper and 255 is ink.
type Plane struct {
	Width, Height int
	Pix           []uint8
}

func blank(width, height int) *Plane { return &Plane{width, height, make([]uint8, width*height)} }

// Of evens out the lighting and the paper's tone, and stretches faded ink to full strength.
// A black and white scan comes through nearly as it is.
func Of(img image.Image) *Plane {
	page := brightness(img)
	if len(page.Pix) > 0 {
		page.stretch(page.flatten())
	}
	return page
}

// brightness shows the image on white, in case it is transparent.
func brightness(img image.Image) *Plane {
	bounds := img.Bounds()
	page := blank(bounds.Dx(), bounds.Dy())
	colours := image.NewRGBA(image.Rect(0, 0, page.Width, 1))
	for y := range page.Height {
		row := page.Pix[y*page.Width:][:page.Width]
		switch img := img.(type) {
		case *image.Gray:
			copy(row, img.Pix[img.PixOffset(bounds.Min.X, bounds.Min.Y+y):])
		case *image.YCbCr:
			copy(row, img.Y[img.YOffset(bounds.Min.X, bounds.Min.Y+y):])
		default:
			draw.Draw(colours, colours.Rect, img, bounds.Min.Add(image.Pt(0, y)), draw.Src)
			for x := range row {
				c := colours.Pix[4*x:][:4]
				row[x] = uint8((77*int(c[0])+150*int(c[1])+29*int(c[2]))>>8) + 255 - c[3]
			}
		}
	}
	return page
}

// flatten divides each pixel by the brightness of the paper around it. It returns the histogram
// of the result, without the dark surround of the page, which would pass for very black ink.
func (p *Plane) flatten() (histogram [256]int) {
	block := max(48, max(p.Width, p.Height)/24)
	paper := blank((p.Width+block-1)/block, (p.Height+block-1)/block)
	for i := range paper.Pix {
		paper.Pix[i] = p.paperIn(i%paper.Width*block, i/paper.Width*block, block)
	}
	sorted := slices.Sorted(slices.Values(paper.Pix))
	usual := max(sorted[len(sorted)*3/4], 1)
	surround := make([]bool, len(paper.Pix))
	for i, level := range paper.Pix {
		if surround[i] = level <= usual/3; surround[i] {
			paper.Pix[i] = usual
		}
	}
	gains := make([]float32, paper.Width+1)
	for y := range p.Height {
		down := min(max((float32(y)+0.5)/float32(block)-0.5, 0), float32(paper.Height-1))
		for i := range gains {
			gains[i] = 255 / paper.at(float32(min(i, paper.Width-1)), down)
		}
		row, perPixel := p.Pix[y*p.Width:][:p.Width], 1/float32(block)
		for x, level := range row {
			across := max((float32(x)+0.5)*perPixel-0.5, 0)
			i := int(across)
			row[x] = uint8(min(float32(level)*(gains[i]+(gains[i+1]-gains[i])*(across-float32(i)))+0.5, 255))
		}
		for x := y % 3; x < p.Width; x += 3 {
			if !surround[y/block*paper.Width+x/block] {
				histogram[row[x]]++
			}
		}
	}
	return histogram
}

// paperIn returns the brightness that a fifth of a block exceeds.
func (p *Plane) paperIn(left, top, block int) uint8 {
	var histogram [256]int
	total, step := 0, block/24
	for y := top; y < min(top+block, p.Height); y += step {
		for x := left; x < min(left+block, p.Width); x += step {
			histogram[p.Pix[y*p.Width+x]]++
			total++
		}
	}
	level := 255
	for seen := histogram[level]; seen*5 < total; seen += histogram[level] {
		level--
	}
	return uint8(level)
}

// stretch maps the paper's mean to 0 and the ink's to 255, with some slack at each end for grain.
func (p *Plane) stretch(histogram [256]int) {
	dark, light := otsu(histogram)
	contrast := max(light-dark, 50) // any less is the grain of a blank page, or print showing through
	var table [256]uint8
	for level := range table {
		table[level] = uint8(255 * min(max(((light-float64(level))/contrast-0.15)/0.75, 0), 1))
	}
	for i, level := range p.Pix {
		p.Pix[i] = table[level]
	}
}

// otsu returns the means of the two classes that best divide a histogram.
func otsu(histogram [256]int) (dark, light float64) {
	var count, sum, countBelow, sumBelow, best float64
	for level, n := range histogram {
		count, sum = count+float64(n), sum+float64(n*level)
	}
	dark, light = 0, 255
	for level, n := range histogram {
		countBelow, sumBelow = countBelow+float64(n), sumBelow+float64(n*level)
		if countBelow == 0 || countBelow == count {
			continue
		}
		below, above := sumBelow/countBelow, (sum-sumBelow)/(count-countBelow)
		if spread := countBelow * (count - countBelow) * (above - below) * (above - below); spread > best {
			best, dark, light = spread, below, above
		}
	}
	return dark, light
}

// at interpolates between pixels, whose centres lie at whole numbers. Outside the plane is paper.
func (p *Plane) at(x, y float32) float32 {
	if x <= -1 || y <= -1 || x >= float32(p.Width) || y >= float32(p.Height) {
		return 0
	}
	left, top := int(x+1)-1, int(y+1)-1
	fx, fy := x-float32(left), y-float32(top)
	upper := p.pixel(left, top)*(1-fx) + p.pixel(left+1, top)*fx
	lower := p.pixel(left, top+1)*(1-fx) + p.pixel(left+1, top+1)*fx
	return upper*(1-fy) + lower*fy
}

func (p *Plane) pixel(x, y int) float32 {
	if uint(x) >= uint(p.Width) || uint(y) >= uint(p.Height) {
		return 0
	}
	return float32(p.Pix[y*p.Width+x])
}
