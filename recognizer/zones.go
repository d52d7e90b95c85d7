package recognizer

import (
	"fmt"
	"image"
	"maps"
	"slices"

	"variorum/edition"
	"variorum/recognizer/internal/adapt"
	"variorum/recognizer/internal/ink"
)

// ReadZones reads exactly the given boxes, each as its Kind and Notation say. It returns them in
// the same order, with Value, Confidence, Alternatives and Status filled in.
func (r *Recognizer) ReadZones(img image.Image, zones []edition.Sign) ([]edition.Sign, error) {
	signs := slices.Clone(zones)
	err := r.byModel(img, zones, func(c *classifier, page *ink.Plane, indexes []int, boxes []ink.Rect) error {
		readings, err := c.read(page, boxes)
		if err != nil {
			return err
		}
		for i, index := range indexes {
			setReading(&signs[index], readings[i], 1)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return signs, nil
}

// Embed returns a vector of length 1 for each zone. Signs that look alike to the model lie close
// together; vectors of different notations cannot be compared.
func (r *Recognizer) Embed(img image.Image, zones []edition.Sign) ([][]float32, error) {
	vectors := make([][]float32, len(zones))
	err := r.byModel(img, zones, func(c *classifier, page *ink.Plane, indexes []int, boxes []ink.Rect) error {
		return c.run(page, boxes, func(i int, _, embedding []float32) { vectors[indexes[i]] = adapt.Unit(embedding) })
	})
	if err != nil {
		return nil, err
	}
	return vectors, nil
}

// byModel calls visit once for each classifier that the zones need.
func (r *Recognizer) byModel(img image.Image, zones []edition.Sign, visit func(c *classifier, page *ink.Plane, indexes []int, boxes []ink.Rect) error) error {
	groups := map[string][]int{}
	for i, zone := range zones {
		groups[modelFor(zone)] = append(groups[modelFor(zone)], i)
	}
	page := ink.Of(img)
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		c, err := r.classifier(name)
		if err != nil {
			return err
		}
		boxes := make([]ink.Rect, len(groups[name]))
		for i, index := range groups[name] {
			if boxes[i], err = rectOn(page, zones[index].Box); err != nil {
				return err
			}
		}
		if err := visit(c, page, groups[name], boxes); err != nil {
			return err
		}
	}
	return nil
}

func modelFor(zone edition.Sign) string {
	if zone.Kind == edition.Text {
		return textModel
	}
	return zone.Notation
}

// rectOn takes the corners in either order, and a box without width or height as one pixel.
func rectOn(page *ink.Plane, box edition.Box) (ink.Rect, error) {
	r := image.Rect(box[0], box[1], box[2], box[3])
	if r.Max.X < 0 || r.Max.Y < 0 || r.Min.X > page.Width || r.Min.Y > page.Height {
		return ink.Rect{}, fmt.Errorf("the zone %v lies outside the page, which is %d by %d pixels; correct its box", box, page.Width, page.Height)
	}
	x0, y0, x1, y1 := float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)
	return ink.Rect{X: (x0 + x1) / 2, Y: (y0 + y1) / 2, Width: max(x1-x0, 1), Height: max(y1-y0, 1)}, nil
}
