package scan

import (
	"fmt"
	"image"
	"image/draw"
	"io"
	"strconv"

	"github.com/bep/imagemeta"
)

// orientation is the value of the EXIF tag, from 1 (upright) to 8.
type orientation int

// readOrientation takes damaged metadata for none, as browsers do.
func readOrientation(r io.ReadSeeker, format string) orientation {
	found := 1
	if _, err := r.Seek(0, io.SeekStart); err != nil {
		return 1
	}
	formats := map[string]imagemeta.ImageFormat{"jpeg": imagemeta.JPEG, "png": imagemeta.PNG, "webp": imagemeta.WebP}
	_, _ = imagemeta.Decode(imagemeta.Options{
		R: r, ImageFormat: formats[format], Sources: imagemeta.EXIF,
		ShouldHandleTag: func(tag imagemeta.TagInfo) bool { return tag.Tag == "Orientation" && tag.Namespace == "IFD0" },
		HandleTag: func(tag imagemeta.TagInfo) error {
			if value, err := strconv.Atoi(fmt.Sprint(tag.Value)); err == nil && value >= 1 && value <= 8 {
				found = value
			}
			return imagemeta.ErrStopWalking
		},
	})
	return orientation(found)
}

func (o orientation) size(stored image.Point) image.Point {
	if o >= 5 {
		return image.Pt(stored.Y, stored.X)
	}
	return stored
}

func (o orientation) apply(img image.Image) image.Image {
	if o == 1 {
		return img
	}
	stored := img.Bounds()
	size := o.size(stored.Size())
	upright := image.NewRGBA(image.Rectangle{Max: size})
	row := image.NewRGBA(image.Rect(0, 0, stored.Dx(), 1))
	mirrorX, mirrorY := o == 2 || o == 3 || o == 6 || o == 7, o == 3 || o == 4 || o == 7 || o == 8
	for y := range stored.Dy() {
		draw.Draw(row, row.Rect, img, stored.Min.Add(image.Pt(0, y)), draw.Src)
		for x := range stored.Dx() {
			to := o.size(image.Pt(x, y))
			if mirrorX {
				to.X = size.X - 1 - to.X
			}
			if mirrorY {
				to.Y = size.Y - 1 - to.Y
			}
			copy(upright.Pix[upright.PixOffset(to.X, to.Y):], row.Pix[4*x:4*x+4])
		}
	}
	return upright
}
