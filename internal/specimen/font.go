package main

import (
	"bytes"
	"fmt"
	"os"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
)

// loadFont reads the first font of a collection. Package x/image/font/sfnt refuses the AR PL
// fonts, whose tables are not aligned.
func loadFont(path string) (*font.Face, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%w; install the AR PL UKai and UMing fonts, and name their folder with -fonts", err)
	}
	faces, err := font.ParseTTC(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return faces[0], nil
}

// letterShape returns a character's outline in the unit square, and its advance.
func letterShape(face *font.Face, r rune) (outline shape, advance float64, err error) {
	const baseline = 0.86
	id, found := face.NominalGlyph(r)
	glyph, drawn := face.GlyphData(id).(font.GlyphOutline)
	if !found || !drawn {
		return nil, 0, fmt.Errorf("the font has no %c", r)
	}
	em := float64(face.Upem())
	point := func(p font.SegmentPoint) [2]float64 { return [2]float64{float64(p.X) / em, baseline - float64(p.Y)/em} }
	for _, segment := range glyph.Segments {
		if segment.Op == opentype.SegmentOpMoveTo {
			outline = append(outline, nil)
		}
		polygon := &outline[len(outline)-1]
		if segment.Op != opentype.SegmentOpQuadTo {
			*polygon = append(*polygon, point(segment.Args[0]))
			continue
		}
		// TrueType has no other curves than these.
		from, control, to := (*polygon)[len(*polygon)-1], point(segment.Args[0]), point(segment.Args[1])
		for _, t := range []float64{0.25, 0.5, 0.75, 1} {
			mix := func(axis int) float64 { return (1-t)*(1-t)*from[axis] + 2*t*(1-t)*control[axis] + t*t*to[axis] }
			*polygon = append(*polygon, [2]float64{mix(0), mix(1)})
		}
	}
	return outline, float64(face.HorizontalAdvance(id)) / em, nil
}
