package site

import (
	"cmp"
	"context"
	"html/template"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/textfile"
)

type prosePage struct {
	*frame
	Page    frontMatter
	Content template.HTML
	// Children are the pages in the folder of an _index.md.
	Children []pageSummary
}

type pageSummary struct {
	link
	Subtitle, Description string
}

type homePage struct {
	prosePage
	// Works is a selection from WorkCount works. MusicOnly says that it leaves out those without music.
	Works     []pageSummary
	WorkCount int
	MusicOnly bool
	Witnesses []witnessFacts
}

// introduce renders the prose, which may be nil, that heads one of the site's own pages.
func (s *Site) introduce(r *rendering, intro *contentPage, titleKey string) (template.HTML, error) {
	r.frame.Title = s.theme.Text(titleKey)
	if intro == nil {
		return "", nil
	}
	r.frame.Title, r.frame.Description = cmp.Or(intro.Title, r.frame.Title), cmp.Or(intro.Description, intro.text.Summary())
	return s.renderProse(r, intro.text)
}

func (s *Site) renderProse(r *rendering, d *document) (template.HTML, error) {
	for _, f := range d.figures {
		reading, err := f.arrange(r)
		if err != nil {
			return "", err
		}
		data := f.figureData
		data.Reading = reading
		html, err := s.theme.Partial("figure", data)
		if err != nil {
			return "", err
		}
		f.fence.Replace(html)
	}
	return d.HTML()
}

// children lists the pages whose nearest page above is the one at parent.
func (c *content) children(parent string) []pageSummary {
	var children []pageSummary
	for _, p := range c.pages {
		above := p.path
		for ok := true; ok; ok = above != "" && c.page(above) == nil {
			above, _ = path.Split(strings.TrimSuffix(above, "/"))
		}
		if above == parent && !isSection(p.path) {
			children = append(children, pageSummary{link{escape(p.path), p.Title}, p.Subtitle, p.Description})
		}
	}
	return children
}

func (s *Site) planContent(witnesses []witnessFacts, faults *edition.Faults) {
	s.planHome(witnesses)
	taken := map[string]string{} // by the lower-cased path, since some disks ignore case
	claim := func(sitePath, file string) bool {
		lower := strings.ToLower(fileOf(sitePath))
		top, rest, _ := strings.Cut(lower, "/")
		owner, _, nested := strings.Cut(rest, "/")
		ownFile := slices.Contains([]string{".html", ".json", ".mei", ".mid", ".ly", ".nex", ".nwk"}, path.Ext(lower))
		switch {
		case taken[lower] != "":
			faults.Add(edition.Location{File: file}, "this and %s would both be published as %s; rename one", taken[lower], fileOf(sitePath))
		case isSection(sitePath):
			taken[lower] = file
		case slices.Contains([]string{"assets", "witnesses", "agreement", "relationships", "signs", "search", "index.html", "sitemap.xml"}, top),
			top == "works" && ownFile && (rest == "index.html" || nested && s.edition.Work(owner) != nil):
			faults.Add(edition.Location{File: file}, "%s is an address that the site itself uses; rename or move this file", fileOf(sitePath))
		default:
			taken[lower] = file
			return true
		}
		return false
	}
	for _, p := range s.content.pages {
		if claim(p.path, p.text.file) {
			s.planPage(p)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.content.files)) {
		if claim(name, "content/"+name) {
			s.other = append(s.other, Job{"content/" + name, digest("content", name, s.content.files[name]), func(_ context.Context, write writeFunc) error {
				data, err := os.ReadFile(textfile.Find(filepath.Join(s.edition.Dir, "content", filepath.FromSlash(name))))
				if err != nil {
					return err
				}
				return write(name, data)
			}})
		}
	}
}

func (s *Site) planPage(p *contentPage) {
	children := s.content.children(p.path)
	s.units = append(s.units, unit{
		name: p.text.file, key: func() string { return digest(p.key(), children) },
		pages: []page{{p.path, "page", func(r *rendering) (any, error) {
			content, err := s.introduce(r, p, "nav.home")
			return prosePage{r.frame, p.frontMatter, content, children}, err
		}}},
	})
}

func (s *Site) planHome(witnesses []witnessFacts) {
	intro := s.content.page("")
	data := homePage{prosePage: prosePage{Children: s.content.children("")}, WorkCount: len(s.edition.Works), Witnesses: witnesses}
	const shelf = 36
	hasMusic := func(work *edition.Work) bool {
		return work.Encoded != nil || work.Edited != nil && work.Edited.HasMusic()
	}
	data.MusicOnly = data.WorkCount > shelf && slices.ContainsFunc(s.edition.Works, hasMusic)
	for _, work := range s.edition.Works {
		if len(data.Works) < shelf && (!data.MusicOnly || hasMusic(work)) {
			data.Works = append(data.Works, pageSummary{link: linkToWork(work), Subtitle: work.Subtitle})
		}
	}
	if intro != nil {
		data.Page = intro.frontMatter
	}
	s.units = append(s.units, unit{
		name: "the home page", key: func() string { return digest(data, intro.key()) },
		pages: []page{{"", "home", func(r *rendering) (any, error) {
			home := data
			var err error
			home.frame = r.frame
			home.Content, err = s.introduce(r, intro, "nav.home")
			r.frame.Title, r.frame.Description = "", cmp.Or(s.edition.Config.Description, r.frame.Description)
			return home, err
		}}},
	})
}
