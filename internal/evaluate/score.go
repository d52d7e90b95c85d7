package evaluate

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"variorum/edition"
	"variorum/internal/hanzi"
)

// outcome is a true sign and the machine's reading of it. Truth is nil for an extra sign, and
// read for a missed one.
type outcome struct{ truth, read *edition.Sign }

func (o outcome) right() bool {
	return o.truth != nil && o.read != nil && o.truth.Value == o.read.Value
}

// Share is a count out of a total.
type Share struct {
	Count int `json:"count"`
	Of    int `json:"of"`
}

func (s *Share) add(counts bool) {
	if s.Of++; counts {
		s.Count++
	}
}

// Confusion is a mistake and how often it was made.
type Confusion struct {
	Truth string `json:"truth"`
	Read  string `json:"read"`
	Count int    `json:"count"`
}

// Score measures the reading of one notation, or of the text.
type Score struct {
	Notation string `json:"notation"`
	Signs    int    `json:"signs"`
	Wrong    int    `json:"wrong"`
	Missed   int    `json:"missed"`
	Extra    int    `json:"extra"`
	// Forms counts the wrong readings that are another form of the same character.
	Forms int `json:"forms,omitempty"`
	// ErrorRate is wrong, missed and extra signs over true signs.
	ErrorRate float64 `json:"error_rate"`
	// Calibration is the expected calibration error over ten bins of equal width.
	Calibration float64 `json:"calibration_error"`
	// LeastSure counts the wrong and extra signs that lie in the least confident tenth of all read.
	LeastSure Share `json:"errors_in_least_confident_tenth"`
	// Variants counts the signs read rightly among those that differ from the witness compared against.
	Variants   Share       `json:"variants_read_correctly"`
	Confusions []Confusion `json:"confusions"`
}

const mostConfusions = 10

func score(name string, outcomes []outcome, variants map[*edition.Sign]bool) Score {
	s := Score{Notation: name, Confusions: []Confusion{}}
	confusions := map[Confusion]int{}
	var read []outcome
	for _, o := range outcomes {
		switch {
		case o.truth == nil:
			s.Extra++
		case o.read == nil:
			s.Missed++
		case !o.right():
			s.Wrong++
			confusions[Confusion{Truth: o.truth.Value, Read: o.read.Value}]++
			if o.truth.Kind == edition.Text && hanzi.Word(o.truth.Value) == hanzi.Word(o.read.Value) {
				s.Forms++
			}
		}
		if o.read != nil {
			read = append(read, o)
		}
		if variants[o.truth] {
			s.Variants.add(o.right())
		}
	}
	s.Signs = len(outcomes) - s.Extra
	s.ErrorRate = float64(s.Wrong+s.Missed+s.Extra) / float64(max(s.Signs, 1))
	s.Calibration, s.LeastSure = calibration(read), leastSure(read)
	for confusion := range maps.Keys(confusions) {
		s.Confusions = append(s.Confusions, Confusion{confusion.Truth, confusion.Read, confusions[confusion]})
	}
	slices.SortFunc(s.Confusions, func(a, b Confusion) int {
		return cmp.Or(b.Count-a.Count, cmp.Compare(a.Truth, b.Truth), cmp.Compare(a.Read, b.Read))
	})
	s.Confusions = s.Confusions[:min(len(s.Confusions), mostConfusions)]
	return s
}

func calibration(read []outcome) (sum float64) {
	var excess [10]float64
	for _, o := range read {
		bin := min(int(o.read.Confidence*10), 9)
		if excess[bin] += o.read.Confidence; o.right() {
			excess[bin]--
		}
	}
	for _, amount := range excess {
		sum += math.Abs(amount)
	}
	return sum / float64(max(len(read), 1))
}

func leastSure(read []outcome) (errors Share) {
	slices.SortStableFunc(read, func(a, b outcome) int { return cmp.Compare(a.read.Confidence, b.read.Confidence) })
	for rank, o := range read {
		if !o.right() {
			errors.add(rank*10 < len(read))
		}
	}
	return errors
}
