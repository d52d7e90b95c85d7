package recognizer

import (
	"errors"
	"fmt"
	"image"
	"iter"
	"slices"

	"variorum/edition"
	"variorum/internal/textfile"
	"variorum/recognizer/internal/adapt"
	"variorum/recognizer/internal/ink"
)

// Adaptation is the outcome of [Recognizer.Adapt].
type Adaptation struct {
	// Signs counts those learnt from, and Unknown those whose value the model has no label for.
	Signs, Unknown int
	// Before is the number of signs that the plain model misreads. After is the number misread
	// when each fifth of them is held out from fitting in turn.
	Before, After int
	// Kept reports whether the result was stored, which it is only if After is less than Before.
	Kept bool
}

// Adapt fits a new last layer for a notation, or for "text", to signs whose values are known to
// be right. Signs of other notations are ignored. A result that improves held-out signs is written
// to the folder of adaptations, and takes effect in recognizers opened afterwards. For a notation
// that is not read sign by sign, the error is [errors.ErrUnsupported].
func (r *Recognizer) Adapt(notation string, pages iter.Seq2[image.Image, []edition.Sign]) (Adaptation, error) {
	var result Adaptation
	if r.options.Adaptations == "" {
		return result, errors.New("the options name no folder for adaptations")
	}
	if !slices.Contains(classified, notation) {
		return result, fmt.Errorf("no classifier of %q is there to adapt: %w", notation, errors.ErrUnsupported)
	}
	c, err := r.classifier(notation)
	if err != nil {
		return result, err
	}
	var examples []adapt.Example
	for img, signs := range pages {
		signs = slices.DeleteFunc(slices.Clone(signs), func(sign edition.Sign) bool { return modelFor(sign) != notation })
		page := ink.Of(img)
		_, boxes, err := r.prepare(notation, page, signs)
		if err != nil {
			return result, err
		}
		err = c.run(page, boxes, func(i int, logits, embedding []float32) {
			if class := slices.Index(c.Labels, signs[i].Value); class >= 0 {
				examples = append(examples, adapt.NewExample(logits, embedding, class))
			} else {
				result.Unknown++
			}
		})
		if err != nil {
			return result, err
		}
	}
	result.Signs = len(examples)
	if result.Before, result.After = adapt.CrossValidate(examples); result.After >= result.Before {
		return result, nil
	}
	checksum, err := r.options.checksum(notation)
	if err != nil {
		return result, err
	}
	stored, err := adapt.Fit(examples, c.Labels, checksum).Encode()
	if err == nil {
		err = textfile.Write(r.options.adaptationFile(notation), stored)
	}
	result.Kept = err == nil
	return result, err
}
