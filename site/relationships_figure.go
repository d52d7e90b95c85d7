package site

import (
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/stemma"
	"variorum/site/internal/view"
)

// treeFigure is a tree as the theme prints it.
type treeFigure struct {
	stemma.Drawing
	// Layer is empty in the tree of all the evidence.
	Layer edition.Layer
	// File is the address of the downloads from the page, less .nex or .nwk.
	File string
	// Places counts those where the witnesses differ.
	Places, Resamplings int
	// Firm is the least support of a branch that is drawn solid.
	Firm      int
	Witnesses []treeWitness
	Groups    []treeGroup
	// Apart has the sigla of witnesses that could not be placed.
	Apart []string

	tree *stemma.Tree
	stem string
}

type treeWitness struct {
	view.Witness
	// Listed says that the witness has a page of its own.
	Listed bool
	// Known counts the places that it was compared at, and Alone those where it has its own reading.
	Known, Alone int
}

// treeGroup is the two sides of a branch, by their sigla, and the evidence.
type treeGroup struct {
	Group, Rest  []string
	Support      int
	For, Against evidence
}

// Evidence returns what is for the group, and then what is against it.
func (g treeGroup) Evidence() []evidence { return []evidence{g.For, g.Against} }

// Columns is the width of the table of evidence.
func (g treeGroup) Columns() int { return 1 + len(g.Group) + len(g.Rest) }

// evidence has the first Places of Count.
type evidence struct {
	Count  int
	Places []citedPlace
}

type citedPlace struct {
	link
	Role  edition.Role
	Label string
	Bar   int
	// Readings has those of the group, and then those of the rest.
	Readings []string
}

const firmSupport, mostCited = 70, 200

func (s *Site) treeFigure(tree *stemma.Tree, stem string, layer edition.Layer) *treeFigure {
	if layer != "" {
		stem += "." + string(layer)
	}
	f := &treeFigure{
		Drawing: tree.Draw(s.siglum), Layer: layer, File: escape(stem), Places: len(tree.Places), Resamplings: stemma.Resamplings, Firm: firmSupport,
		Apart: s.sigla(tree.Apart), tree: tree, stem: stem,
	}
	for _, id := range s.inEditionOrder(tree.Witnesses) {
		w := treeWitness{Witness: view.Witness{ID: id, Siglum: id, Name: id}, Known: tree.Known(id), Alone: tree.Alone(id)}
		if own := s.edition.Witness(id); own != nil {
			w.Witness, w.Listed = view.NewWitness(own), true
		}
		f.Witnesses = append(f.Witnesses, w)
	}
	for _, split := range tree.Splits {
		order := slices.Concat(s.inEditionOrder(split.Group), s.inEditionOrder(split.Rest))
		f.Groups = append(f.Groups, treeGroup{s.sigla(split.Group), s.sigla(split.Rest), split.Support, s.cite(tree, split.For, order), s.cite(tree, split.Against, order)})
	}
	return f
}

// cite gives the places with their readings in an order of witnesses.
func (s *Site) cite(tree *stemma.Tree, places []stemma.Place, order []string) evidence {
	marks := strings.NewReplacer(stemma.Absent, s.theme.Text("relationships.absent"), stemma.Present, s.theme.Text("relationships.present"))
	cited := evidence{Count: len(places)}
	for _, place := range places[:min(len(places), mostCited)] {
		p := citedPlace{link: linkToWork(s.edition.Work(place.Work)), Role: place.Role, Label: place.Label, Bar: place.Bar}
		p.Href += place.Href
		for _, id := range order {
			p.Readings = append(p.Readings, marks.Replace(place.Readings[slices.Index(tree.Witnesses, id)]))
		}
		cited.Places = append(cited.Places, p)
	}
	return cited
}

// siglum also takes a source that only an encoded file knows of.
func (s *Site) siglum(id string) string {
	if w := s.edition.Witness(id); w != nil {
		return w.Siglum
	}
	return id
}

func (s *Site) sigla(ids []string) (sigla []string) {
	for _, id := range s.inEditionOrder(ids) {
		sigla = append(sigla, s.siglum(id))
	}
	return sigla
}

func (s *Site) inEditionOrder(ids []string) []string {
	position := func(id string) int { return slices.Index(s.edition.Witnesses, s.edition.Witness(id)) }
	return slices.SortedStableFunc(slices.Values(ids), func(a, b string) int { return position(a) - position(b) })
}
