package recognizer

import (
	"cmp"
	"fmt"
	"image"
	"iter"
	"maps"
	"slices"
	"sync"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/recognizer/internal/adapt"
	"variorum/recognizer/internal/ink"
)

// ReadZones reads exactly the given boxes, each as its Kind and Notation say. It returns them in
// the same order, with Value, Confidence, Alternatives and Status filled in.
func (r *Recognizer) ReadZones(img image.Image, zones []edition.Sign) ([]edition.Sign, error) {
	signs, page := slices.Clone(zones), sync.OnceValue(func() *ink.Plane { return ink.Of(img) })
	for name, indexes := range byModel(zones) {
		var read []edition.Sign
		var err error
		if reader, own := pageReaders[name].(zoneReader); own {
			read, err = reader.readZones(r, img, pick(zones, indexes))
		} else {
			read, err = r.classify(name, page(), pick(zones, indexes))
		}
		if err != nil {
			return nil, err
		}
		for i, index := range indexes {
			signs[index] = read[i]
		}
	}
	return signs, nil
}

func (r *Recognizer) classify(name string, page *ink.Plane, zones []edition.Sign) ([]edition.Sign, error) {
	c, boxes, err := r.prepare(name, page, zones)
	if err != nil {
		return nil, err
	}
	readings, err := c.read(page, boxes)
	if err != nil {
		return nil, err
	}
	for i := range zones {
		setReading(&zones[i], readings[i], 1)
	}
	return zones, nil
}

// fillZones gives each zone the reading of the sign that overlaps it most.
func fillZones(zones, signs []edition.Sign) []edition.Sign {
	zones = slices.Clone(zones)
	for i := range zones {
		zone := &zones[i]
		best, most := edition.Sign{Value: notation.Illegible}, 0.0
		for _, sign := range signs {
			if overlap := sign.Box.Overlap(zone.Box); overlap > most {
				best, most = sign, overlap
			}
		}
		zone.Value, zone.Status, zone.Confidence, zone.Alternatives = best.Value, edition.Machine, best.Confidence, best.Alternatives
		zone.Voice = cmp.Or(zone.Voice, best.Voice)
	}
	return zones
}

// CanEmbed reports whether [Recognizer.Embed] and [Recognizer.Adapt] serve a notation, or "text".
func CanEmbed(notation string) bool { return slices.Contains(classified, notation) }

// Embed returns a vector of length 1 for each zone. Signs that look alike to the model lie close
// together; vectors of different notations cannot be compared.
func (r *Recognizer) Embed(img image.Image, zones []edition.Sign) ([][]float32, error) {
	vectors, page := make([][]float32, len(zones)), ink.Of(img)
	for name, indexes := range byModel(zones) {
		c, boxes, err := r.prepare(name, page, pick(zones, indexes))
		if err == nil {
			err = c.run(page, boxes, func(i int, _, embedding []float32) { vectors[indexes[i]] = adapt.Unit(embedding) })
		}
		if err != nil {
			return nil, err
		}
	}
	return vectors, nil
}

// byModel yields the name of each model that the zones need, with the indexes of its zones.
func byModel(zones []edition.Sign) iter.Seq2[string, []int] {
	groups := map[string][]int{}
	for i, zone := range zones {
		groups[modelFor(zone)] = append(groups[modelFor(zone)], i)
	}
	return func(yield func(string, []int) bool) {
		for _, name := range slices.Sorted(maps.Keys(groups)) {
			if !yield(name, groups[name]) {
				return
			}
		}
	}
}

func pick(zones []edition.Sign, indexes []int) []edition.Sign {
	picked := make([]edition.Sign, len(indexes))
	for i, index := range indexes {
		picked[i] = zones[index]
	}
	return picked
}

// prepare returns a classifier and the zones' boxes in the form that it takes.
func (r *Recognizer) prepare(name string, page *ink.Plane, zones []edition.Sign) (*classifier, []ink.Rect, error) {
	c, err := r.classifier(name)
	boxes := make([]ink.Rect, len(zones))
	for i := 0; i < len(zones) && err == nil; i++ {
		boxes[i], err = rectOn(page, zones[i].Box)
	}
	return c, boxes, err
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
