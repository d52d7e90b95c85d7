package recognizer

import (
	"cmp"
	"encoding/json"
	"image"
	"math"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/recognizer/internal/gongche"
	"variorum/recognizer/internal/ink"
	"variorum/recognizer/internal/layout"
)

const (
	gongcheName     = "gongche"
	gongcheDetector = "gongche-characters"
)

// gongcheReader reads pages on which each syllable has a group of small notes beside it.
type gongcheReader struct{}

// gongcheLayout is the reader's record of a page.
type gongcheLayout struct {
	// Roles has a letter for each sign.
	Roles string `json:"roles"`
}

func (gongcheReader) assemble(pages []Page) []edition.Section {
	var signs []edition.Sign
	var roles strings.Builder
	for _, page := range pages {
		var record gongcheLayout
		known := json.Unmarshal(page.Layout, &record) == nil && len(record.Roles) == len(page.Signs)
		for i, sign := range page.Signs {
			switch {
			case known:
				roles.WriteByte(record.Roles[i])
			case sign.Kind == edition.Note:
				roles.WriteByte(byte(gongche.Pitch))
			default:
				roles.WriteByte(byte(gongche.Sung))
			}
		}
		signs = append(signs, page.Signs...)
	}
	return gongche.Sections(signs, roles.String())
}

func (gongcheReader) read(r *Recognizer, img image.Image, _ PageOptions, page *Page) error {
	upright := ink.Of(img).Deskew()
	page.Skew = math.Round(upright.Angle()*1e4) / 1e4
	columns, width, err := r.gongcheColumns(upright.Plane)
	if err != nil {
		return err
	}
	chosen, err := r.gongcheLayoutOf(upright.Plane, columns, width)
	if err != nil {
		return err
	}
	for _, column := range columns {
		if column.Large() > 0 {
			found, err := r.findGongche(chosen, upright.Plane, chosen.Region(column), width, chosen.Looks...)
			if err != nil {
				return err
			}
			chosen.Give(column, chosen.Beside(column, found, columns))
		}
		column.Settle()
	}
	var roles []byte
	for _, column := range gongche.InFrame(columns, upright.Plane) {
		var signs []edition.Sign
		add := func(sign edition.Sign, role gongche.Role, rect ink.Rect, readings []edition.Alternative, present float64) {
			box := upright.Given(rect)
			for edge, at := range []float64{box.X - box.Width/2, box.Top(), box.X + box.Width/2, box.Bottom()} {
				sign.Box[edge] = int(math.Round(at))
			}
			setReading(&sign, readings, present)
			signs, roles = append(signs, sign), append(roles, byte(role))
		}
		for _, char := range column.Characters {
			add(edition.Sign{Kind: edition.Text}, char.Role, char.Rect, char.Readings, presence(char.Score))
			for _, note := range char.Notes {
				add(edition.Sign{Kind: edition.Note, Notation: gongcheName}, gongche.Pitch, note.Zone(), note.Readings(), note.Presence())
			}
		}
		if meanConfidence(signs) > legibleColumn {
			page.add(signs)
		} else {
			roles = roles[:len(page.Signs)]
		}
	}
	if !slices.Contains(roles, byte(gongche.Pitch)) {
		page.notice("found no gongche; the page is blank, on its side, or of another kind")
	}
	page.Layout, err = json.Marshal(gongcheLayout{string(roles)})
	return err
}

// gongcheColumns finds and reads the characters. It also returns the width of a sung one.
func (r *Recognizer) gongcheColumns(page *ink.Plane) ([]*gongche.Column, float64, error) {
	detector, err := r.model(gongcheDetector, "page", "cells")
	if err != nil {
		return nil, 0, err
	}
	marks, err := layout.Detect(detector, page)
	if err != nil {
		return nil, 0, r.unusable(gongcheDetector, err)
	}
	text, err := r.classifier(textModel)
	if err != nil {
		return nil, 0, err
	}
	width := gongche.LyricWidth(marks)
	columns := gongche.Columns(marks, width)
	for _, column := range columns {
		var boxes []ink.Rect
		for _, char := range column.Characters {
			boxes = append(boxes, char.Rect)
		}
		readings, err := text.read(page, boxes)
		if err != nil {
			return nil, 0, err
		}
		for i, char := range column.Characters {
			char.Readings = readings[i]
		}
		column.SetAside()
	}
	return columns, width, nil
}

// gongcheLayoutOf tries each layout on the two fullest columns, and keeps the one that reads more.
func (r *Recognizer) gongcheLayoutOf(page *ink.Plane, columns []*gongche.Column, width float64) (gongche.Layout, error) {
	fullest := slices.SortedStableFunc(slices.Values(columns), func(a, b *gongche.Column) int { return cmp.Compare(b.Large(), a.Large()) })
	best, most := gongche.Layouts[0], 0.0
	for _, tried := range gongche.Layouts {
		evidence := 0.0
		for _, column := range fullest[:min(len(fullest), 2)] {
			// Both are judged on the same strip, which holds at least the first note of each syllable.
			found, err := r.findGongche(tried, page, gongche.Layouts[0].Region(column), width, 1)
			if err != nil {
				return best, err
			}
			evidence += gongche.Layouts[0].Beside(column, found, columns).Evidence()
		}
		if evidence > most {
			best, most = tried, evidence
		}
	}
	return best, nil
}

func (r *Recognizer) findGongche(l gongche.Layout, page *ink.Plane, region ink.Rect, width float64, looks ...float64) (gongche.Found, error) {
	model, err := r.model(l.Model, "strip", "cells")
	if err != nil {
		return gongche.Found{}, err
	}
	found, err := l.Find(model, page, region, width, looks...)
	if err != nil {
		return found, r.unusable(l.Model, err)
	}
	return found, nil
}

// readZones reads each note in its surroundings, in the layout that suits the zones best.
func (gongcheReader) readZones(r *Recognizer, img image.Image, zones []edition.Sign) ([]edition.Sign, error) {
	page := ink.Of(img)
	boxes, heights := make([]ink.Rect, len(zones)), make([]float64, len(zones))
	for i, zone := range zones {
		var err error
		if boxes[i], err = rectOn(page, zone.Box); err != nil {
			return nil, err
		}
		heights[i] = boxes[i].Height
	}
	var best []edition.Sign
	most := -1.0
	for _, tried := range gongche.Layouts {
		width := max(layout.Quantile(heights, 0.5), 4) / tried.NoteHeight
		signs, evidence := slices.Clone(zones), 0.0
		for i, box := range boxes {
			found, err := r.findGongche(tried, page, ink.Rect{X: box.X, Y: box.Y, Width: 1.5 * width, Height: 1.5 * width}, width, tried.Looks...)
			if err != nil {
				return nil, err
			}
			if note := found.Nearest(box, width); note != nil {
				setReading(&signs[i], note.Readings(), note.Presence())
			} else {
				setReading(&signs[i], []edition.Alternative{{Value: notation.Illegible}}, 0)
			}
			evidence += signs[i].Confidence
		}
		if evidence > most {
			best, most = signs, evidence
		}
	}
	return best, nil
}
