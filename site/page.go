package site

import (
	"context"
	"errors"
	"net/url"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/site/internal/view"
)

// shared is what every template has. It holds nothing of any one work, so that changing a work
// leaves the other pages as they are.
type shared struct {
	Edition editionInfo
	Menu    []link
	// Searchable says that there is a search page.
	Searchable bool
}

type editionInfo struct {
	edition.Config
	Witnesses []view.Witness
}

// link has an address from the site's root.
type link struct{ Href, Title string }

// frame is the part of a template's data that every page has.
type frame struct {
	shared
	// Root leads from the page to the site's root, and Path from there to the page.
	Root, Path string
	// URL is empty if the site's host is unknown.
	URL                string
	Title, Description string
	// Current is the Href of the menu item that the page belongs to.
	Current string
	Sprite  *view.Sprite
}

// page is one HTML file.
type page struct {
	// path is as a link has it: empty for the home page, with a final slash for an index.html.
	path     string
	template string
	// data returns what the template gets, which embeds the frame.
	data func(r *rendering) (any, error)
}

// unit is the pages and files that depend on the same inputs.
type unit struct {
	name string
	// key need not cover what is shared. It is asked for once the prose is resolved.
	key   func() string
	pages []page
	// files may be nil.
	files func(write writeFunc) error
}

// rendering is the state of one page while it is made.
type rendering struct {
	ctx context.Context
	view.Page
	frame *frame
}

func (s *Site) share() {
	s.shared.Edition.Config = s.edition.Config
	s.shared.Edition.BaseURL, s.shared.Edition.Repository = s.absolute(""), s.repository.URL
	for _, w := range s.edition.Witnesses {
		s.shared.Edition.Witnesses = append(s.shared.Edition.Witnesses, view.NewWitness(w))
	}
	sections := map[string]bool{
		"works": true, "witnesses": true, "agreement": len(s.edition.Witnesses) > 1, "search": s.theme.Has("search"),
		"relationships": slices.ContainsFunc(s.edition.Works, s.hasTree),
		"signs": slices.ContainsFunc(s.edition.Works, func(w *edition.Work) bool {
			return slices.ContainsFunc(w.Transcriptions, (*edition.Transcription).HasMusic)
		}),
	}
	add := func(names ...string) {
		for _, name := range names {
			if sections[name] {
				s.shared.Menu = append(s.shared.Menu, link{name + "/", s.theme.Text("nav." + name)})
			}
		}
	}
	add("works", "witnesses", "agreement", "relationships", "signs")
	for _, p := range s.content.pages {
		if p.Menu && p.path != "" {
			s.shared.Menu = append(s.shared.Menu, link{escape(p.path), p.Title})
		}
	}
	add("search")
	s.shared.Searchable = sections["search"]
	s.sharedKey = digest(s.shared, s.base, s.repository, s.theme.PagesHash)
}

func (s *Site) inMenu(path string) bool {
	return slices.ContainsFunc(s.shared.Menu, func(l link) bool { return l.Href == path })
}

func escape(path string) string { return (&url.URL{Path: path}).EscapedPath() }

func rootOf(path string) string {
	if depth := strings.Count(path, "/"); depth > 0 {
		return strings.Repeat("../", depth)
	}
	return "./"
}

func fileOf(path string) string {
	if path == "" || strings.HasSuffix(path, "/") {
		return path + "index.html"
	}
	return path
}

func (s *Site) render(ctx context.Context, p page, engraver view.Engraver) ([]byte, error) {
	f := &frame{shared: s.shared, Root: rootOf(p.path), Path: escape(p.path), URL: s.absolute(escape(p.path)), Sprite: &view.Sprite{}}
	for _, item := range s.shared.Menu {
		if strings.HasPrefix(f.Path, item.Href) && len(item.Href) > len(f.Current) {
			f.Current = item.Href
		}
	}
	data, err := p.data(&rendering{ctx, view.Page{Edition: s.edition, Sprite: f.Sprite, Engraver: engraver}, f})
	if err != nil {
		return nil, err
	}
	return s.theme.Page(p.template, data)
}

func (s *Site) job(u unit) Job {
	return Job{u.name, digest(u.name, s.sharedKey, u.key()), func(ctx context.Context, write writeFunc) error {
		for _, p := range u.pages {
			html, err := s.render(ctx, p, s.engraver)
			if err == nil {
				err = write(fileOf(p.path), html)
			}
			if err != nil {
				return err
			}
		}
		if u.files == nil {
			return nil
		}
		return u.files(write)
	}}
}

// tryTemplates renders the first few pages of each kind, without engraving, since a template
// that names a field wrongly fails only when it runs.
func (s *Site) tryTemplates(faults *edition.Faults) {
	const tries = 2
	tried := map[string]int{}
	for _, u := range s.units {
		for _, p := range u.pages {
			if tried[p.template]++; tried[p.template] > tries {
				continue
			}
			_, err := s.render(context.Background(), p, nil)
			if fault, ok := errors.AsType[edition.Fault](err); ok {
				*faults = append(*faults, fault)
			}
		}
	}
}
