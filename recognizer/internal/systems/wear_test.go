package systems

import (
	"image"
	"math"
	"math/rand/v2"

	"variorum/recognizer/internal/ink"
)

// wear is what a scanner or a worn plate does to a page. Lengths are shares of the page's width.
type wear struct {
	name string
	// width is that of the result in pixels.
	width                int
	turn, bow, keystone  float64
	threshold, patchy    float64
	specks, gray, border bool
}

var wears = []wear{
	{name: "clean", width: 2400},
	{name: "100 dpi", width: 850, gray: true},
	{name: "turned", width: 2000, turn: 0.07, threshold: 110, border: true},
	{name: "photographed", width: 1600, turn: -0.02, bow: 0.012, keystone: 0.06, gray: true},
	{name: "worn", width: 2200, turn: 0.006, threshold: 140, patchy: 130},
	{name: "heavy", width: 1700, turn: -0.008, threshold: 35, specks: true},
}

func (w wear) apply(img image.Image) image.Image {
	random := rand.New(rand.NewPCG(3, 4))
	page := ink.Of(img)
	page = page.Scaled(float64(w.width) / float64(page.Width))
	width, height := float64(page.Width), float64(page.Height)
	const grain = 9
	patches := &ink.Plane{Width: page.Width/grain + 1, Height: page.Height/grain + 1}
	for range patches.Width * patches.Height {
		patches.Pix = append(patches.Pix, uint8(random.IntN(256)))
	}
	out := image.NewGray(image.Rect(0, 0, page.Width*11/10, page.Height*11/10))
	sin, cos := math.Sincos(w.turn)
	for i := range out.Pix {
		x, y := float64(i%out.Stride)-0.55*width, float64(i/out.Stride)-0.55*height
		x, y = (x*cos+y*sin)*(1+w.keystone*y/height), y*cos-x*sin
		y += w.bow * width * math.Pow(max(0.5-x/width, 0), 3) * (1 + y/height)
		x, y = x+width/2, y+height/2
		shade := float64(page.At(x, y))
		if w.patchy > 0 {
			shade -= w.patchy * (float64(patches.At(x/grain, y/grain))/255 - 0.4)
		}
		switch {
		case w.border && (x < 0 || y < 0 || x > width || y > height), w.specks && random.IntN(150) == 0:
			shade = 255
		case w.gray:
			shade = 30 + 50*x/width + 0.6*shade + 8*random.Float64()
		case w.threshold > 0:
			shade = 255 * ramp(shade, w.threshold, w.threshold+0.01)
		}
		out.Pix[i] = uint8(255 - min(max(shade, 0), 255))
	}
	return out
}
