package recognizer

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"variorum/edition"
	"variorum/internal/notation/notations"
	"variorum/internal/suggest"
	"variorum/recognizer/internal/adapt"
	"variorum/recognizer/internal/ink"
	"variorum/recognizer/internal/network"
)

const (
	batchSize        = 32
	mostAlternatives = 4
	leastAlternative = 0.001
)

// classifier reads the signs of one notation, or characters.
type classifier struct {
	*network.Model
	// adaptation is nil unless the edition has one.
	adaptation *adapt.Layer
	unusable   func(error) error
}

// classified lists what has a classifier of single signs.
var classified = []string{"suzipu", "lulupu", "jianzipu", textModel}

func (r *Recognizer) classifier(name string) (*classifier, error) {
	if !slices.Contains(classified, name) {
		return nil, fmt.Errorf("no model reads single signs of %q; %s", name, suggest.Remedy(name, classified))
	}
	return part(r, "classifier "+name, func() (*classifier, error) { return r.loadClassifier(name) })
}

func (r *Recognizer) loadClassifier(name string) (*classifier, error) {
	model, err := r.model(name, "crops", "logits", "embedding")
	if err != nil {
		return nil, err
	}
	c := &classifier{Model: model, unusable: func(cause error) error { return r.unusable(name, cause) }}
	if notation, err := notations.Named(name); err == nil && r.options.Models[name] != "" {
		for i, label := range c.Labels {
			if c.Labels[i], err = notation.Spell(label); err != nil {
				return nil, c.unusable(err)
			}
		}
	}
	stored, err := r.options.adaptation(name)
	if err != nil || stored == nil {
		return c, err
	}
	layer, err := adapt.Decode(stored)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.options.adaptationFile(name), err)
	}
	// A layer means nothing on another model's embedding. The file stays, and Adapt replaces it.
	checksum, err := r.options.checksum(name)
	if layer.Model == checksum {
		layer.Bind(c.Labels)
		c.adaptation = layer
	}
	return c, err
}

// run yields the model's own output for each box, before any adaptation.
func (c *classifier) run(page *ink.Plane, boxes []ink.Rect, yield func(i int, logits, embedding []float32)) error {
	const area = ink.Side * ink.Side
	crops := make([]float32, min(len(boxes), batchSize)*area)
	for start := 0; start < len(boxes); start += batchSize {
		n := min(batchSize, len(boxes)-start)
		clear(crops)
		for i := range n {
			page.Crop(boxes[start+i], crops[i*area:][:area])
		}
		outputs, err := c.Run(crops[:n*area], int64(n), 1, ink.Side, ink.Side)
		if err != nil {
			return c.unusable(err)
		}
		classes, size := len(c.Labels), len(outputs[1])/n
		if len(outputs[0]) != n*classes {
			return c.unusable(fmt.Errorf("it has %d labels but gives %d logits", classes, len(outputs[0])/n))
		}
		if slices.ContainsFunc(outputs[0], func(logit float32) bool { return !(math.Abs(float64(logit)) <= math.MaxFloat32) }) {
			return c.unusable(errors.New("its logits are not finite"))
		}
		for i := range n {
			yield(start+i, outputs[0][i*classes:][:classes], outputs[1][i*size:][:size])
		}
	}
	return nil
}

// read returns the likeliest readings of each box, best first.
func (c *classifier) read(page *ink.Plane, boxes []ink.Rect) ([][]edition.Alternative, error) {
	readings := make([][]edition.Alternative, len(boxes))
	return readings, c.run(page, boxes, func(i int, logits, embedding []float32) {
		if c.adaptation != nil {
			c.adaptation.Apply(logits, embedding)
		}
		readings[i] = c.likeliest(logits)
	})
}

func (c *classifier) likeliest(logits []float32) []edition.Alternative {
	adapt.Softmax(logits)
	best := slices.Max(logits)
	var found []edition.Alternative
	for i, chance := range logits {
		if chance >= min(leastAlternative, best) {
			found = append(found, edition.Alternative{Value: c.Labels[i], Confidence: float64(chance)})
		}
	}
	return leading(found)
}

// setReading records readings on a sign, weighed by the chance that there is a sign at all.
func setReading(sign *edition.Sign, readings []edition.Alternative, present float64) {
	// Four places are more than calibration can vouch for, and no reading is ever certain.
	round := func(chance float64) float64 { return min(max(math.Round(chance*present*1e4), 1), 9999) / 1e4 }
	sign.Value, sign.Confidence, sign.Status, sign.Alternatives = readings[0].Value, round(readings[0].Confidence), edition.Machine, nil
	for _, other := range readings[1:] {
		sign.Alternatives = append(sign.Alternatives, edition.Alternative{Value: other.Value, Confidence: round(other.Confidence)})
	}
}
