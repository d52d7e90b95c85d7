package recognize

import (
	"fmt"
	"image"
	"image/color"

	"golang.org/x/image/draw"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"variorum/edition"
)

// colours are those of each kind of sign in an overlay, and of a doubtful reading.
var colours = map[edition.Kind]color.RGBA{
	edition.Text: {0x0b, 0x5c, 0xad, 0xff}, edition.Note: {0x08, 0x7a, 0x2f, 0xff}, doubtful: {0xc4, 0x00, 0x1d, 0xff},
	systemKind: {0x7a, 0x3f, 0xb5, 0xff}, staffKind: {0x00, 0x8b, 0x9a, 0xff}, measureKind: {0xd9, 0x6c, 0x00, 0xff},
}

const doubtful edition.Kind = "doubt"

func look(sign edition.Sign, doubt float64) edition.Kind {
	if !isLayout(sign.Kind) && sign.Doubtful(doubt) {
		return doubtful
	}
	return sign.Kind
}

// Boxes returns a scan at its own size, with a box round each sign and its confidence in per cent.
// A measure has its number instead.
func Boxes(img image.Image, signs []edition.Sign, doubt float64) (image.Image, error) {
	canvas := image.NewRGBA(image.Rectangle{Max: img.Bounds().Size()})
	draw.Draw(canvas, canvas.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(canvas, canvas.Rect, img, img.Bounds().Min, draw.Over)
	longer := max(canvas.Rect.Dx(), canvas.Rect.Dy())
	thickness, size := max(longer/1000, 1), max(longer/150, 10)
	typeface, err := opentype.Parse(gobold.TTF)
	if err != nil {
		return nil, err
	}
	face, err := opentype.NewFace(typeface, &opentype.FaceOptions{Size: float64(size), DPI: 72})
	if err != nil {
		return nil, err
	}
	for _, sign := range signs {
		paint, box := image.NewUniform(colours[look(sign, doubt)]), image.Rect(sign.Box[0], sign.Box[1], sign.Box[2], sign.Box[3])
		outer := box.Inset(-thickness)
		for _, side := range []image.Rectangle{
			{outer.Min, image.Pt(outer.Max.X, box.Min.Y)}, {image.Pt(outer.Min.X, box.Max.Y), outer.Max},
			{outer.Min, image.Pt(box.Min.X, outer.Max.Y)}, {image.Pt(box.Max.X, outer.Min.Y), outer.Max},
		} {
			draw.Draw(canvas, side, paint, image.Point{}, draw.Src)
		}
		label := fmt.Sprint(int(100 * sign.Confidence))
		if sign.Kind == measureKind {
			label = sign.Value
		} else if isLayout(sign.Kind) {
			continue
		}
		(&font.Drawer{Dst: canvas, Src: paint, Face: face, Dot: fixed.P(box.Min.X, max(outer.Min.Y-thickness, size))}).DrawString(label)
	}
	return canvas, nil
}
