package recognizer

import (
	"fmt"
	"image"
	"math"
	"slices"

	"variorum/edition"
	"variorum/recognizer/internal/ink"
	"variorum/recognizer/internal/layout"
	"variorum/recognizer/internal/stream"
)

// The detector sometimes takes stains, or another notation, for signs; but then they read badly.
// A column needs this mean confidence to be kept.
const legibleColumn = 0.3

// legible judges all the signs that one model has read on a page. A few real signs may all be
// hard ones, but not many, and marks with no legible words beside them are suspect.
func legible(name string, read map[string][]edition.Sign) bool {
	signs := read[name]
	switch {
	case name == textModel:
		return meanConfidence(signs) > 0.5
	case len(read[textModel])*4 < len(signs) || !legible(textModel, read):
		return meanConfidence(signs) > 0.8
	}
	return meanConfidence(signs) > 0.72-0.6/math.Sqrt(float64(len(signs)))
}

// columnReader reads pages on which a column of signs stands to the right of its column of words.
type columnReader struct{}

func (columnReader) assemble(pages []Page) []edition.Section {
	sheets := make([]stream.Sheet, len(pages))
	for i, page := range pages {
		sheets[i] = stream.Sheet{Height: page.Height, Skew: page.Skew}
		rest := page.Signs
		// The last count takes in any signs that a caller has added.
		for _, count := range append(slices.Clone(page.Columns), len(rest)) {
			if count = min(count, len(rest)); count > 0 {
				sheets[i].Columns, rest = append(sheets[i].Columns, rest[:count]), rest[count:]
			}
		}
	}
	return stream.Sections(sheets)
}

func (columnReader) read(r *Recognizer, img image.Image, options PageOptions, page *Page) error {
	detector, err := r.model(detectorModel, "page", "cells")
	if err != nil {
		return err
	}
	upright := ink.Of(img).Deskew()
	page.Skew = math.Round(upright.Angle()*1e4) / 1e4
	marks, err := layout.Detect(detector, upright.Plane)
	if err != nil {
		return r.unusable(detectorModel, err)
	}
	columns := columnPage{r: r, upright: upright, labels: detector.Labels, width: layout.CharacterWidth(marks), columns: layout.Columns(marks)}
	var read [][]edition.Sign
	before, together := "", map[string][]edition.Sign{}
	for i := range columns.columns {
		signs, err := columns.identify(i, before)
		if err != nil {
			return err
		}
		if meanConfidence(signs) > legibleColumn {
			before = modelFor(signs[0])
			read, together[before] = append(read, signs), append(together[before], signs...)
		}
	}
	for _, signs := range read {
		switch name := modelFor(signs[0]); {
		case !legible(name, together):
			page.notice("passed over marks that cannot be read as Chinese text, suzipu, lulupu or jianzipu")
		case name == textModel || slices.Contains(options.Notations, name):
			page.add(signs)
		default:
			page.notice(fmt.Sprintf("passed over what looks like %s; add that notation to have it read", name))
		}
	}
	if len(page.Signs) == 0 && len(page.Notices) == 0 {
		page.notice("found no music and no Chinese text; the page is blank, on its side, or of another kind")
	}
	return nil
}

func (r *Recognizer) readColumn(upright ink.Upright, column layout.Column, name string) ([]edition.Sign, error) {
	c, err := r.classifier(name)
	if err != nil {
		return nil, err
	}
	boxes := make([]ink.Rect, len(column.Marks))
	for i, mark := range column.Marks {
		boxes[i] = mark.Rect
	}
	readings, err := c.read(upright.Plane, boxes)
	if err == nil && name == textModel {
		err = c.reread(upright.Plane, boxes, readings)
	}
	if err != nil {
		return nil, err
	}
	signs := make([]edition.Sign, len(boxes))
	for i, mark := range column.Marks {
		signs[i] = edition.Sign{Kind: edition.Note, Notation: name}
		if name == textModel {
			signs[i] = edition.Sign{Kind: edition.Text}
		}
		box := upright.Given(mark.Rect)
		for edge, at := range []float64{box.X - box.Width/2, box.Top(), box.X + box.Width/2, box.Bottom()} {
			signs[i].Box[edge] = int(math.Round(at))
		}
		setReading(&signs[i], readings[i], presence(mark.Score))
	}
	return withoutReadersMarks(signs), nil
}

// withoutReadersMarks drops the circles and hooks that a reader has put between the signs.
// They are smaller than any lülüpu sign, and than any character that reads well.
func withoutReadersMarks(column []edition.Sign) []edition.Sign {
	areas := make([]float64, len(column))
	area := func(sign edition.Sign) float64 { return float64(sign.Box.Width() * sign.Box.Height()) }
	for i, sign := range column {
		areas[i] = area(sign)
	}
	usual := layout.Quantile(areas, 0.5)
	return slices.DeleteFunc(column, func(sign edition.Sign) bool {
		return area(sign) < 0.4*usual && (sign.Notation == lulupuModel || sign.Kind == edition.Text && sign.Confidence < 0.3)
	})
}

// presence is the chance that a mark with a score is a sign.
func presence(score float64) float64 { return 1 / (1 + math.Exp(-(score-0.46)*24)) }

func (p *Page) add(column []edition.Sign) {
	for _, sign := range column {
		for edge, limit := range []int{p.Width, p.Height, p.Width, p.Height} {
			sign.Box[edge] = min(max(sign.Box[edge], 0), limit)
		}
		p.Signs = append(p.Signs, sign)
	}
	p.Columns = append(p.Columns, len(column))
}
