package recognizer

import (
	"math"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/recognizer/internal/ink"
	"variorum/recognizer/internal/layout"
)

const (
	lulupuModel = "lulupu"
	// pitchNames are the characters that lülüpu is written in, with their common forms.
	pitchNames = "黃黄大太夾姑仲蕤甤㽔林夷南無无應"
	// A column of fewer marks says too little about itself, so its neighbours are asked.
	shortColumn = 4
)

// columnPage is a page whose columns have been found but not yet read.
type columnPage struct {
	r       *Recognizer
	upright ink.Upright
	labels  []string
	width   float64
	columns []layout.Column
}

// identify reads a column as text or as the notation that it is in; before is what the last
// column was. The detector judges by look alone, and lülüpu looks just like text, so the
// readings get a say too. It returns nothing for a mark in the margin.
func (p columnPage) identify(i int, before string) ([]edition.Sign, error) {
	column := p.columns[i]
	name, short := p.labels[column.Kind()], len(column.Marks) < shortColumn
	signs, err := p.r.readColumn(p.upright, column, name)
	if err != nil {
		return nil, err
	}
	if name == textModel {
		if namesPitches(signs) && (!short || (before != lulupuModel && p.hasWords(i))) {
			return p.r.readColumn(p.upright, column, lulupuModel)
		}
		return p.secondOpinion(column, signs)
	}
	last := i == len(p.columns)-1
	lonely := short && !p.hasWords(i) && before != name && (!last || !p.startsAtTop(i))
	if lonely && (i == 0 || last) && !p.startsAtTop(i) {
		return nil, nil
	}
	if !lonely && meanConfidence(signs) > 0.75 && name != lulupuModel {
		return signs, nil
	}
	text, err := p.r.readColumn(p.upright, column, textModel)
	if err != nil || lonely {
		return text, err
	}
	if name == lulupuModel && !namesPitches(text) && meanConfidence(text) > 0.75 ||
		name != lulupuModel && meanConfidence(text) > max(meanConfidence(signs)+0.1, 0.75) {
		return text, nil
	}
	return signs, nil
}

// secondOpinion reads text that reads badly as the detector's next choice. Jianzipu is made of
// characters' parts, and without words beside it can pass for them.
func (p columnPage) secondOpinion(column layout.Column, text []edition.Sign) ([]edition.Sign, error) {
	votes := column.Votes()
	votes[column.Kind()] = 0
	if len(text) < 2*shortColumn || meanConfidence(text) > 0.7 || slices.Max(votes) < 0.03 {
		return text, nil
	}
	signs, err := p.r.readColumn(p.upright, column, p.labels[slices.Index(votes, slices.Max(votes))])
	if err != nil || meanConfidence(signs) > max(meanConfidence(text)+0.15, 0.72) {
		return signs, err
	}
	return text, nil
}

// hasWords reports whether the next column could be the syllables to this one's signs.
func (p columnPage) hasWords(i int) bool {
	if i+1 == len(p.columns) || p.labels[p.columns[i+1].Kind()] != textModel {
		return false
	}
	signs, words := p.columns[i].Marks, p.columns[i+1].Marks
	return math.Abs(signs[0].Y-words[0].Y) < 1.5*p.width && len(words) <= len(signs)+2
}

func (p columnPage) startsAtTop(i int) bool {
	for _, other := range p.columns {
		if p.columns[i].Marks[0].Y > other.Marks[0].Y+1.5*p.width {
			return false
		}
	}
	return true
}

// namesPitches reports whether most of a column's characters are those of lülüpu. A pitch with
// 清 is no character at all, so the text reader's wild guesses count for little.
func namesPitches(text []edition.Sign) bool {
	var pitches, others float64
	for _, sign := range text {
		if strings.Contains(pitchNames, sign.Value) {
			pitches++
		} else {
			others += sign.Confidence
		}
	}
	return pitches > 1.5*others && pitches >= 0.3*float64(len(text))
}

func meanConfidence(signs []edition.Sign) (mean float64) {
	for _, sign := range signs {
		mean += sign.Confidence / float64(len(signs))
	}
	return mean
}
