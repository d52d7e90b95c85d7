package review

import (
	"path/filepath"
	"slices"

	"variorum/edition"
	"variorum/internal/build"
	"variorum/internal/review/likeness"
	"variorum/recognizer"
)

// likenesses is the number of similar signs that are shown.
const likenesses = 3

// comparison is the answer about looks. While Pending pages are still to be embedded, it has no more.
type comparison struct {
	Pending int      `json:"pending"`
	Signs   []sample `json:"signs"`
	Islands []island `json:"islands"`
}

// sample is a sign among others of its notation.
type sample struct {
	item
	Scan       *clipping  `json:"scan"`
	Similarity float64    `json:"similarity,omitempty"`
	At         [2]float32 `json:"at"`
	Resembles  string     `json:"resembles,omitempty"`
}

type island struct {
	Reading string     `json:"reading"`
	At      [2]float32 `json:"at"`
}

// embeddable returns the notations that the recognizer knows and the edition's scans have.
func embeddable(ed *edition.Edition) []string {
	var names []string
	for _, work := range ed.Works {
		for _, t := range work.Transcriptions {
			for sign := range t.Signs() {
				if sign.Kind == edition.Note && sign.Page != "" && !slices.Contains(names, sign.Notation) {
					names = append(names, sign.Notation)
				}
			}
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return !recognizer.CanEmbed(name) })
}

// embed returns every sign of a notation that has a zone, and its vector.
func (d *Desk) embed(p *build.Prepared, notation string) (signs []cursor, vectors []likeness.Vector, pending int, err error) {
	if !slices.Contains(embeddable(p.Edition), notation) {
		return nil, nil, 0, missing("The recognizer has no model for these signs.")
	}
	job, err := embedding(p, notation)
	if err != nil {
		return nil, nil, 0, err
	}
	onPage := map[[2]string][]cursor{}
	walk(p.Works, func(c cursor) bool {
		if sign := c.sign(); sign != nil && sign.Kind == edition.Note && sign.Notation == notation {
			key := [2]string{c.witnessID(), sign.Page}
			onPage[key] = append(onPage[key], c)
		}
		return true
	})
	for _, witness := range p.Witnesses {
		for _, page := range witness.Pages {
			var zones []edition.Sign
			for _, c := range onPage[[2]string{witness.ID, page.ID}] {
				signs, zones = append(signs, c), append(zones, *c.sign())
			}
			job.Pages = append(job.Pages, likeness.Page{Path: filepath.Join(p.Dir, filepath.FromSlash(page.File)), Hash: page.Hash, Zones: zones})
		}
	}
	vectors, pending, err = d.embedder.Vectors(job)
	return signs, vectors, pending, err
}

func (c cursor) sample(ed *edition.Edition) sample {
	return sample{item: c.item(ed), Scan: clip(ed, c.witnessID(), c.sign())}
}

// similar finds the signs that look most like one, among those that a person has read.
func (d *Desk) similar(p *build.Prepared, at cursor) (any, error) {
	if at.sign() == nil || at.layer != edition.MusicLayer || at.sign().Page == "" {
		return comparison{}, nil
	}
	signs, vectors, pending, err := d.embed(p, at.sign().Notation)
	self := slices.Index(signs, at)
	if err != nil || pending > 0 || self < 0 {
		return comparison{Pending: pending}, err
	}
	var found comparison
	vouched := func(i int) bool { return i != self && signs[i].sign().Status != edition.Machine }
	for _, match := range likeness.Nearest(vectors[self], vectors, likenesses, vouched) {
		s := signs[match.Index].sample(p.Edition)
		s.Similarity = match.Similarity
		found.Signs = append(found.Signs, s)
	}
	return found, nil
}

// chart maps all the signs of a notation.
func (d *Desk) chart(p *build.Prepared, notation string) (any, error) {
	signs, vectors, pending, err := d.embed(p, notation)
	if err != nil || pending > 0 {
		return comparison{Pending: pending}, err
	}
	var readings []string
	for _, c := range signs {
		readings = append(readings, c.sign().Value)
	}
	plane := func(at complex128) [2]float32 { return [2]float32{float32(real(at)), float32(imag(at))} }
	var drawn comparison
	chart := likeness.Draw(vectors, readings)
	for _, i := range chart.Islands {
		drawn.Islands = append(drawn.Islands, island{i.Reading, plane(i.At)})
	}
	for i, point := range chart.Points {
		s := signs[i].sample(p.Edition)
		s.At, s.Resembles = plane(point.At), point.Resembles
		drawn.Signs = append(drawn.Signs, s)
	}
	return drawn, nil
}
