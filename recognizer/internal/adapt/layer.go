// Package adapt fits a classifier to one edition's hands, with a new last layer on its embedding.
package adapt

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
)

// Format is the version of the stored layer that this release reads and writes.
const Format = 1

// Layer corrects a model's logits: each gains the dot product of its label's weights with the
// unit embedding. Labels without weights keep the model's own opinion.
type Layer struct {
	Format int `json:"format"`
	// Model is the SHA-256 of the ONNX file that the layer was fitted to.
	Model   string               `json:"model"`
	Weights map[string][]float32 `json:"weights"`

	rows []row
}

type row struct {
	class   int
	weights []float32
}

// Decode reads a stored layer.
func Decode(data []byte) (*Layer, error) {
	var layer Layer
	err := json.Unmarshal(data, &layer)
	switch {
	case layer.Format > Format:
		return nil, fmt.Errorf("this adaptation has format %d, and this release reads up to %d; update Variorum", layer.Format, Format)
	case err != nil || layer.Format < 1:
		return nil, fmt.Errorf("this is not an adaptation, or it is damaged; delete it and run `variorum train` again")
	}
	return &layer, nil
}

// Encode writes the layer as JSON, with a line for each label.
func (l *Layer) Encode() ([]byte, error) {
	out := fmt.Appendf(nil, "{\"format\": %d, \"model\": %q, \"weights\": {", l.Format, l.Model)
	for i, label := range slices.Sorted(maps.Keys(l.Weights)) {
		line, err := json.Marshal(map[string][]float32{label: l.Weights[label]})
		if err != nil {
			return nil, err
		}
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(out, '\n'), line[1:len(line)-1]...)
	}
	return append(out, "\n}}\n"...), nil
}

// Bind tells the layer the order of the model's labels. It must precede [Layer.Apply].
func (l *Layer) Bind(labels []string) {
	l.rows = nil
	for class, label := range labels {
		if weights := l.Weights[label]; weights != nil {
			l.rows = append(l.rows, row{class, weights})
		}
	}
}

// Apply corrects logits in place.
func (l *Layer) Apply(logits, embedding []float32) {
	unit := Unit(embedding)
	for _, row := range l.rows {
		logits[row.class] += dot(row.weights, unit)
	}
}

// Unit returns a copy of a vector with length 1.
func Unit(vector []float32) []float32 {
	length := max(float32(math.Sqrt(float64(dot(vector, vector)))), 1e-12)
	unit := make([]float32, len(vector))
	for i, value := range vector {
		unit[i] = value / length
	}
	return unit
}

// Softmax turns logits into probabilities in place.
func Softmax(logits []float32) {
	best, sum := slices.Max(logits), float32(0)
	for i, logit := range logits {
		logits[i] = 0
		if logit > best-12 { // the rest are too small to count, and there are thousands of them
			logits[i] = float32(math.Exp(float64(logit - best)))
			sum += logits[i]
		}
	}
	for i := range logits {
		logits[i] /= sum
	}
}

func dot(a, b []float32) (sum float32) {
	for i := range min(len(a), len(b)) {
		sum += a[i] * b[i]
	}
	return sum
}
