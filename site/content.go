package site

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/cache"
	"variorum/internal/textfile"
	"variorum/site/internal/prose"
)

// content is all of an edition's prose.
type content struct {
	// pages are in order of weight, then path.
	pages []*contentPage
	// files holds the hash of each other file in content/, by its path in the site.
	files map[string]string
	// commentaries are by work, and descriptions by witness.
	commentaries, descriptions map[string]*document
	documents                  []*document
}

type frontMatter struct {
	Title       string         `yaml:"title"`
	Subtitle    string         `yaml:"subtitle"`
	Description string         `yaml:"description"`
	Authors     []string       `yaml:"authors"`
	Date        string         `yaml:"date"`
	Weight      int            `yaml:"weight"`
	Menu        bool           `yaml:"menu"`
	Draft       bool           `yaml:"draft"`
	Language    string         `yaml:"language"`
	Params      map[string]any `yaml:"params"`
}

// contentPage is a Markdown file that is not a work's.
type contentPage struct {
	frontMatter
	path string
	text *document
}

// document is a Markdown text and the page that it stands on.
type document struct {
	*prose.Document
	file, pagePath string
	figures        []figure
	// key covers the text and whatever its links and figures take from elsewhere.
	key string
}

// page returns the page at a path, or nil.
func (c *content) page(path string) *contentPage {
	if i := slices.IndexFunc(c.pages, func(p *contentPage) bool { return p.path == path }); i >= 0 {
		return c.pages[i]
	}
	return nil
}

func (p *contentPage) key() string {
	if p == nil {
		return ""
	}
	return digest(p.frontMatter, p.text.key)
}

// templateIDs are the ids that the default theme gives to parts of a page.
var templateIDs = []string{
	"main", "symbols", "strings", "reading", "poem", "apparatus", "forms", "commentary", "cite", "downloads", "related", "revisions",
	"panel", "inspector", "facsimile", "contents", "pages", "viewer", "works", "music", "text",
}

func (s *Site) readContent(faults *edition.Faults) *content {
	c := &content{files: map[string]string{}, commentaries: map[string]*document{}, descriptions: map[string]*document{}}
	parse := func(text string, start edition.Location, pagePath string, top int, takeTitle bool) *document {
		options := prose.Options{RawHTML: s.edition.Config.Markdown.RawHTML, TopHeading: top, TakeTitle: takeTitle, TakenIDs: templateIDs}
		d := &document{Document: prose.Parse(text, start, options), file: start.File, pagePath: pagePath, key: digest(text)}
		c.documents = append(c.documents, d)
		return d
	}
	for _, work := range s.edition.Works {
		c.commentaries[work.ID] = parse(work.Commentary, work.Origin, workPath(work.ID), 3, false)
	}
	for _, w := range s.edition.Witnesses {
		start := s.lineOf("sources/"+w.ID+"/witness.yaml", "description")
		if strings.Contains(w.Description, "\n") {
			start.Line++ // a block starts below its key
		}
		c.descriptions[w.ID] = parse(w.Description, start, witnessPath(w.ID), 2, false)
	}
	for _, file := range s.contentFiles(faults) {
		name := textfile.Compose(strings.TrimPrefix(file, "content/"))
		if !strings.EqualFold(path.Ext(file), ".md") {
			var err error
			if c.files[name], err = cache.HashFile(filepath.Join(s.edition.Dir, filepath.FromSlash(file))); err != nil {
				faults.Add(edition.Location{File: file}, "cannot be read: %v", err)
			}
			continue
		}
		text, unread := edition.ReadText(s.edition.Dir, file)
		*faults = append(*faults, unread...)
		p := &contentPage{path: pathOfPage(name)}
		body, start, more := edition.FrontMatter(file, text, &p.frontMatter)
		if *faults = append(*faults, more...); p.Draft {
			continue
		}
		p.text = parse(body, start, p.path, 2, p.Title == "")
		p.Title = cmp.Or(p.Title, p.text.Title)
		if p.Title == "" && !isSection(p.path) {
			p.Title = path.Base(p.path)
		}
		c.pages = append(c.pages, p)
	}
	slices.SortStableFunc(c.pages, func(a, b *contentPage) int {
		return cmp.Or(cmp.Compare(a.Weight, b.Weight), cmp.Compare(a.path, b.path))
	})
	return c
}

// isSection reports whether a path is that of a page that the site makes, and prose may introduce.
func isSection(path string) bool {
	return slices.Contains([]string{"", "works/", "witnesses/", "agreement/", "relationships/", "signs/", "search/"}, path)
}

// pathOfPage takes a Markdown file's path below content/.
func pathOfPage(name string) string {
	folder, file := path.Split(strings.TrimSuffix(name, path.Ext(name)))
	if file == "_index" || file == "index" {
		return folder
	}
	return folder + file + "/"
}

// contentFiles lists the files under content/, but not those that [edition.Load] reads.
func (s *Site) contentFiles(faults *edition.Faults) []string {
	var files []string
	_ = fs.WalkDir(os.DirFS(s.edition.Dir), "content", func(file string, entry fs.DirEntry, err error) error { // errors become faults
		at := edition.Location{File: file}
		if err != nil {
			if !errors.Is(err, fs.ErrNotExist) {
				faults.Add(at, "cannot be read: %v", err)
			}
			return nil
		}
		name, extension := entry.Name(), strings.ToLower(path.Ext(file))
		litter := textfile.IsLitter(name) || strings.HasPrefix(name, "#")
		switch {
		case litter && entry.IsDir():
			return fs.SkipDir
		case litter || entry.IsDir():
		case path.Dir(file) == "content/works" && !strings.EqualFold(name, "_index.md") && (extension == ".md" || extension == ".txt"):
		case !entry.Type().IsRegular():
			faults.Add(at, "this is a link, which could publish a file from outside the edition; put the file itself here")
		default:
			files = append(files, file)
		}
		return nil
	})
	return files
}
