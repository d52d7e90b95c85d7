package recognize

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"iter"
	"strings"

	"golang.org/x/image/draw"

	"variorum/edition"
	"variorum/internal/scan"
)

// Each page of an overlay is fitted into a frame of this size, so that the drawing's size is
// known before any page is read.
const frameWidth, frameHeight, captionHeight = 1400, 1700, 40

const overlayStyle = `<style>
text{font-family:sans-serif;paint-order:stroke;stroke:#fff;stroke-width:4px;stroke-linejoin:round;font-size:19px}
g{color:#0b5cad}g.note{color:#087a2f}g.doubt{color:#c4001d}
g rect{fill:transparent;stroke:currentColor;stroke-width:1.5px}g.doubt rect{stroke-dasharray:5 3;stroke-width:2.5px}g text{fill:currentColor}
</style>`

// WriteOverlay draws so many results as one SVG, a page below a page. Each sign has its box and
// its reading, in red if its confidence is under doubt; pointing at it shows the alternatives.
func WriteOverlay(w io.Writer, results iter.Seq[Result], count int, doubt float64) error {
	const height = frameHeight + captionHeight
	if _, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d">%s<rect width="100%%" height="100%%" fill="#fff"/>`+"\n",
		frameWidth, count*height, overlayStyle); err != nil {
		return err
	}
	top := 0
	for result := range results {
		caption, drawing := strings.Join(append([]string{result.File}, result.Page.Notices...), ": "), ""
		if result.Err == nil {
			drawing, result.Err = drawPage(result, doubt)
		}
		if result.Err != nil {
			caption = result.Err.Error()
		}
		if _, err := fmt.Fprintf(w, `<text x="8" y="%d">%s</text><svg y="%d" overflow="visible">%s</svg>`+"\n", top+28, escape(caption), top+captionHeight, drawing); err != nil {
			return err
		}
		top += height
	}
	_, err := io.WriteString(w, "</svg>\n")
	return err
}

func drawPage(result Result, doubt float64) (string, error) {
	img, err := scan.Open(result.File)
	if err != nil {
		return "", err
	}
	scale := min(frameWidth/float64(result.Page.Width), frameHeight/float64(result.Page.Height))
	scaled := func(pixels int) int { return int(float64(pixels)*scale + 0.5) }
	fitted := image.NewRGBA(image.Rect(0, 0, max(scaled(result.Page.Width), 1), max(scaled(result.Page.Height), 1)))
	draw.Draw(fitted, fitted.Rect, image.White, image.Point{}, draw.Src)
	draw.BiLinear.Scale(fitted, fitted.Rect, img, img.Bounds(), draw.Over, nil)
	var encoded bytes.Buffer
	if err := jpeg.Encode(&encoded, fitted, nil); err != nil {
		return "", err
	}
	var b strings.Builder
	fmt.Fprintf(&b, `<image width="%d" height="%d" opacity="0.6" href="data:image/jpeg;base64,%s"/>`,
		fitted.Rect.Dx(), fitted.Rect.Dy(), base64.StdEncoding.EncodeToString(encoded.Bytes()))
	for _, sign := range result.Page.Signs {
		class := string(sign.Kind)
		if sign.Doubtful(doubt) {
			class += " doubt"
		}
		var readings []string
		for _, reading := range append([]edition.Alternative{{Value: sign.Value, Confidence: sign.Confidence}}, sign.Alternatives...) {
			readings = append(readings, fmt.Sprintf("%s %.1f%%", reading.Value, 100*reading.Confidence))
		}
		box := image.Rect(scaled(sign.Box[0]), scaled(sign.Box[1]), scaled(sign.Box[2]), scaled(sign.Box[3]))
		fmt.Fprintf(&b, "\n"+`<g class="%s"><title>%s</title><rect x="%d" y="%d" width="%d" height="%d"/><text x="%d" y="%d">%s</text></g>`,
			class, escape(strings.Join(readings, ", ")), box.Min.X, box.Min.Y, box.Dx(), box.Dy(), box.Max.X-8, box.Min.Y+16, escape(sign.Value))
	}
	return b.String(), nil
}

// escape also replaces what XML cannot hold at all, which a file's name may.
func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder never fails
	return b.String()
}
