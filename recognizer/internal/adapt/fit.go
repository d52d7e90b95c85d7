package adapt

import (
	"cmp"
	"math"
	"slices"
)

const (
	// shortlist is how many of the model's likeliest classes compete for a sign during fitting.
	shortlist = 16
	// restraint weighs the squared weights against the summed log loss, so few examples move the layer little.
	restraint = 0.1
	steps     = 80
	folds     = 5
	// mostExamples bounds the work; the signs that the model finds hardest are kept.
	mostExamples = 3000
)

// Example is a checked sign as the model sees it.
type Example struct {
	unit []float32
	// classes and logits are the true class's, then its rivals'.
	classes []int
	logits  []float32
}

// NewExample keeps what fitting needs of a model's output.
func NewExample(logits, embedding []float32, truth int) Example {
	e := Example{unit: Unit(embedding), classes: []int{truth}}
	floor := slices.Max(logits) - 14
	for class, logit := range logits {
		if class != truth && logit > floor {
			e.classes = append(e.classes, class)
		}
	}
	slices.SortStableFunc(e.classes[1:], func(a, b int) int { return cmp.Compare(logits[b], logits[a]) })
	e.classes = slices.Clone(e.classes[:min(len(e.classes), shortlist)])
	for _, class := range e.classes {
		e.logits = append(e.logits, logits[class])
	}
	return e
}

// weights holds a row for each class that has one.
type weights map[int][]float32

func (e Example) chances(w weights) []float32 {
	chances := slices.Clone(e.logits)
	for i, class := range e.classes {
		chances[i] += dot(w[class], e.unit)
	}
	Softmax(chances)
	return chances
}

func (e Example) misread(w weights) bool {
	chances := e.chances(w)
	return chances[0] < slices.Max(chances)
}

// CrossValidate counts the examples that the model misreads, and those that it misreads under a
// layer fitted without them.
func CrossValidate(examples []Example) (before, after int) {
	for fold := range folds {
		var seen, held []Example
		for i, e := range examples {
			if i%folds == fold {
				held = append(held, e)
			} else {
				seen = append(seen, e)
			}
		}
		w := fit(seen)
		for _, e := range held {
			if e.misread(nil) {
				before++
			}
			if e.misread(w) {
				after++
			}
		}
	}
	return before, after
}

// Fit returns the layer for a model with the given labels and checksum.
func Fit(examples []Example, labels []string, model string) *Layer {
	layer := &Layer{Format: Format, Model: model, Weights: map[string][]float32{}}
	for class, row := range fit(examples) {
		if dot(row, row) < 0.05*0.05 { // it could move no logit by more than that
			continue
		}
		for i, weight := range row {
			row[i] = float32(math.Round(float64(weight)*1000) / 1000)
		}
		layer.Weights[labels[class]] = row
	}
	return layer
}

// fit minimises the restrained log loss with Adam, over all the examples at each step.
func fit(examples []Example) weights {
	if len(examples) > mostExamples {
		examples = slices.Clone(examples)
		slices.SortStableFunc(examples, func(a, b Example) int { return cmp.Compare(a.chances(nil)[0], b.chances(nil)[0]) })
		examples = examples[:mostExamples]
	}
	w, slopes, means, squares := weights{}, weights{}, weights{}, weights{}
	for _, e := range examples {
		for _, class := range e.classes {
			for _, table := range []weights{w, slopes, means, squares} {
				if table[class] == nil {
					table[class] = make([]float32, len(e.unit))
				}
			}
		}
	}
	for step := range steps {
		for _, e := range examples {
			e.addSlopes(w, slopes)
		}
		rate := 0.06 * (1 - float32(step)/steps)
		for class, row := range w {
			slope, mean, square := slopes[class], means[class], squares[class]
			for i := range row {
				total := slope[i] + restraint*row[i]
				mean[i] += 0.2 * (total - mean[i])
				square[i] += 0.05 * (total*total - square[i])
				row[i] -= rate * mean[i] / (float32(math.Sqrt(float64(square[i]))) + 0.01)
			}
			clear(slope)
		}
	}
	return w
}

func (e Example) addSlopes(w, slopes weights) {
	excess := e.chances(w)
	excess[0]--
	for i, class := range e.classes {
		slope := slopes[class]
		for j, value := range e.unit {
			slope[j] += excess[i] * value
		}
	}
}
