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
)

// Each page of an overlay is fitted into a frame of this size, so that the drawing's size is
// known before any page is read.
const frameWidth, frameHeight, captionHeight = 1400, 1700, 40

const overlayStyle = `<style>
text{font-family:sans-serif;paint-order:stroke;stroke:#fff;stroke-width:4px;stroke-linejoin:round;font-size:19px}
g rect{fill:transparent;stroke:currentColor;stroke-width:1.5px}g.doubt rect{stroke-dasharray:5 3;stroke-width:2.5px}g text{fill:currentColor}
g.system rect,g.staff rect{fill:none}g.staff text{font-size:12px}
</style>`

// WriteOverlay draws so many results as one SVG, a page below a page. Each sign has its box and
// its reading, in red if its confidence is under doubt; pointing at it shows the alternatives.
func WriteOverlay(w io.Writer, results iter.Seq[Result], count int, doubt float64, tags []string) error {
	const height = frameHeight + captionHeight
	if _, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d">%s<rect width="100%%" height="100%%" fill="#fff"/>`+"\n",
		frameWidth, count*height, overlayStyle); err != nil {
		return err
	}
	top := 0
	for result := range results {
		caption, drawing := strings.Join(append([]string{result.Name()}, result.Page.Notices...), ": "), ""
		if result.Err == nil {
			drawing, result.Err = drawPage(result, doubt, tags)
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

func drawPage(result Result, doubt float64, tags []string) (string, error) {
	signs, err := Tagged(result, tags)
	if err != nil {
		return "", err
	}
	scale := min(frameWidth/float64(result.Page.Width), frameHeight/float64(result.Page.Height))
	scaled := func(pixels int) int { return int(float64(pixels)*scale + 0.5) }
	fitted := image.NewRGBA(image.Rect(0, 0, max(scaled(result.Page.Width), 1), max(scaled(result.Page.Height), 1)))
	draw.Draw(fitted, fitted.Rect, image.White, image.Point{}, draw.Src)
	draw.BiLinear.Scale(fitted, fitted.Rect, result.Image, result.Image.Bounds(), draw.Over, nil)
	var encoded bytes.Buffer
	if err := jpeg.Encode(&encoded, fitted, nil); err != nil {
		return "", err
	}
	var b strings.Builder
	fmt.Fprintf(&b, `<image width="%d" height="%d" opacity="0.6" href="data:image/jpeg;base64,%s"/>`,
		fitted.Rect.Dx(), fitted.Rect.Dy(), base64.StdEncoding.EncodeToString(encoded.Bytes()))
	for _, sign := range signs {
		var readings []string
		for _, reading := range append([]edition.Alternative{{Value: sign.Value, Confidence: sign.Confidence}}, sign.Alternatives...) {
			readings = append(readings, fmt.Sprintf("%s %.1f%%", reading.Value, 100*reading.Confidence))
		}
		box := image.Rect(scaled(sign.Box[0]), scaled(sign.Box[1]), scaled(sign.Box[2]), scaled(sign.Box[3]))
		title, label, at := strings.Join(readings, ", "), sign.Value, image.Pt(box.Max.X-8, box.Min.Y+16)
		if isLayout(sign.Kind) {
			title, at = string(sign.Kind)+" "+sign.Value, box.Min.Add(image.Pt(3, -3))
		}
		if isLayout(sign.Kind) && sign.Kind != measureKind && label != notTranscribed {
			label = ""
		}
		colour := colours[look(sign, doubt)]
		fmt.Fprintf(&b, "\n"+`<g class="%s" color="#%02x%02x%02x"><title>%s</title><rect x="%d" y="%d" width="%d" height="%d"/><text x="%d" y="%d">%s</text></g>`,
			look(sign, doubt), colour.R, colour.G, colour.B, escape(title), box.Min.X, box.Min.Y, box.Dx(), box.Dy(), at.X, at.Y, escape(label))
	}
	return b.String(), nil
}

// escape also replaces what XML cannot hold at all, which a file's name may.
func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder never fails
	return b.String()
}
