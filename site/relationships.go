package site

import (
	"html/template"
	"slices"

	"variorum/edition"
	"variorum/internal/stemma"
)

type relationshipsPage struct {
	*frame
	Content template.HTML
	// Work is set on the page of one work, and Works on that of the edition.
	Work  link
	Works []pageSummary
	// Tree rests on all the evidence, and is nil if there is too little. Layers has the trees of
	// the music and of the words, if there are both.
	Tree   *treeFigure
	Layers []*treeFigure
}

// tabulated is a work that is collated in its own way, as an encoded score is.
type tabulated interface {
	// Owners are the ids of its witnesses.
	Owners() []string
	Table(work string) *stemma.Table
}

// hasTree reports whether a work has enough historical witnesses for a page of relationships.
func (s *Site) hasTree(work *edition.Work) bool {
	var ids []string
	if work.Collation != nil {
		ids = work.Collation.Witnesses
	} else if encoded, ok := work.Encoded.(tabulated); ok {
		ids = encoded.Owners()
	}
	return len(s.historical(ids)) >= stemma.Fewest
}

func (s *Site) historical(ids []string) []string {
	return slices.DeleteFunc(slices.Clone(ids), func(id string) bool {
		w := s.edition.Witness(id)
		return w != nil && w.Modern
	})
}

func (s *Site) planRelationships() {
	if !s.inMenu("relationships/") {
		return
	}
	intro := s.content.page("relationships/")
	var works []pageSummary
	for _, work := range s.edition.Works {
		if !s.hasTree(work) {
			continue
		}
		own, folder := linkToWork(work), workPath(work.ID)
		works = append(works, pageSummary{link: link{own.Href + "relationships.html", work.Title}, Subtitle: work.Subtitle})
		s.planTrees("the tree of "+work.ID, folder+"relationships.html", folder, work.ID, []*edition.Work{work}, func() string { return "" },
			func(r *rendering, data *relationshipsPage) error {
				r.frame.Title, data.Work = work.Title+" · "+s.theme.Text("nav.relationships"), own
				return nil
			})
	}
	s.planTrees("the relationships of the witnesses", "relationships/", "relationships/", "edition", s.edition.Works, func() string { return digest(intro.key(), works) },
		func(r *rendering, data *relationshipsPage) (err error) {
			data.Works = works
			data.Content, err = s.introduce(r, intro, "relationships.title")
			return err
		})
}

// planTrees plans the page for some works, and its downloads: <folder><stem>.nex and so on.
func (s *Site) planTrees(name, path, folder, stem string, works []*edition.Work, key func() string, head func(*rendering, *relationshipsPage) error) {
	var figures []*treeFigure // from the page to its files
	s.units = append(s.units, unit{
		name: name,
		key: func() string {
			inputs := []any{key()}
			for _, work := range works {
				inputs = append(inputs, work.ID, work.Title, work.Hash)
			}
			return digest(inputs...)
		},
		pages: []page{{path, "relationships", func(r *rendering) (any, error) {
			data := &relationshipsPage{frame: r.frame}
			if figures = s.treeFigures(works, stem); len(figures) > 0 {
				data.Tree, data.Layers = figures[0], figures[1:]
			}
			return data, head(r, data)
		}}},
		files: func(write writeFunc) error {
			for _, f := range figures {
				if err := write(folder+f.stem+".nex", []byte(f.tree.Nexus())); err != nil {
					return err
				}
				if err := write(folder+f.stem+".nwk", []byte(f.tree.Newick())); err != nil {
					return err
				}
			}
			figures = nil
			return nil
		},
	})
}

// treeFigures returns the tree of all the evidence, and then that of each layer if both have one.
func (s *Site) treeFigures(works []*edition.Work, stem string) []*treeFigure {
	var music, words []*stemma.Table
	for _, work := range works {
		if encoded, ok := work.Encoded.(tabulated); ok {
			music = append(music, encoded.Table(work.ID))
		} else {
			music, words = append(music, stemma.Tabulate(s.edition, work, edition.MusicLayer)), append(words, stemma.Tabulate(s.edition, work, edition.TextLayer))
		}
	}
	infer := func(tables []*stemma.Table) *stemma.Tree {
		var ids []string
		for _, table := range tables {
			ids = append(ids, table.Witnesses...)
		}
		slices.Sort(ids)
		return stemma.Infer(stemma.Join(s.historical(slices.Compact(ids)), tables...))
	}
	whole := infer(slices.Concat(music, words))
	if whole == nil {
		return nil
	}
	figures := []*treeFigure{s.treeFigure(whole, stem, "")}
	// Three witnesses are joined in the same way whatever the evidence.
	if len(whole.Witnesses) > stemma.Fewest && len(words) > 0 {
		if ofMusic := infer(music); ofMusic != nil {
			if ofWords := infer(words); ofWords != nil {
				figures = append(figures, s.treeFigure(ofMusic, stem, edition.MusicLayer), s.treeFigure(ofWords, stem, edition.TextLayer))
			}
		}
	}
	return figures
}
