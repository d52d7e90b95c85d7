package theme

import (
	"bytes"
	"html/template"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/site/internal/view"
)

const base = "templates/base.html"

func (t *Theme) functions() template.FuncMap {
	return template.FuncMap{
		"T":       t.Text,
		"strings": t.stringsUnder,
		"glyph":   view.InlineGlyph,
		"lang":    view.Language,
		"join":    strings.Join,
	}
}

// parseTemplates gives each page a set of its own: the base, the partials and the page.
func (t *Theme) parseTemplates(faults *edition.Faults) {
	shared := template.New(base).Funcs(t.functions())
	parse := func(set *template.Template, name string) {
		data, _ := t.file(name)
		if name != base {
			set = set.New(name)
		}
		if _, err := set.Parse(string(data)); err != nil {
			*faults = append(*faults, fault(err))
		}
		t.checkStrings(name, faults)
	}
	names := slices.DeleteFunc(t.names("templates"), func(name string) bool { return path.Ext(name) != ".html" })
	isPage := func(name string) bool { return name != base && path.Dir(name) == "templates" }
	// The edition's files come last, so that a definition there wins whatever its file is called.
	for _, own := range []bool{false, true} {
		for _, name := range names {
			if _, isOwn := t.own[name]; !isPage(name) && isOwn == own {
				parse(shared, name)
			}
		}
	}
	t.pages = map[string]*template.Template{}
	for _, name := range names {
		if isPage(name) {
			page := template.Must(shared.Clone()) // cloning fails only after execution
			parse(page, name)
			t.pages[strings.TrimSuffix(path.Base(name), ".html")] = page
		}
	}
}

var stringCall = regexp.MustCompile(`[{(|-] *T +"([^"]*)"`)

func (t *Theme) checkStrings(name string, faults *edition.Faults) {
	for i, line := range strings.Split(string(t.own[name]), "\n") {
		for _, call := range stringCall.FindAllStringSubmatch(line, -1) {
			if _, ok := t.strings[call[1]]; !ok {
				faults.Add(at(name, i+1), "there is no string %q; %s", call[1], t.stringRemedy(call[1]))
			}
		}
	}
}

var templateError = regexp.MustCompile(`(?s)^(?:html/)?template: ?(templates/[^:]+)(?::(\d+))?(?::\d+)?: (.*)`)

func fault(err error) edition.Fault {
	const remedy = "; correct the template, or delete it to use the default"
	m := templateError.FindStringSubmatch(err.Error())
	if m == nil {
		return edition.Fault{Location: at("templates", 0), Message: err.Error() + remedy}
	}
	line, _ := strconv.Atoi(m[2]) // 0 if there is none
	return edition.Fault{Location: at(m[1], line), Message: m[3] + remedy}
}

// Has reports whether there is a template for a kind of page.
func (t *Theme) Has(page string) bool { return t.pages[page] != nil }

// OverridesTemplates reports whether the edition has any template of its own.
func (t *Theme) OverridesTemplates() bool {
	return slices.ContainsFunc(t.names("templates"), func(name string) bool { return t.own[name] != nil })
}

// Page renders and minifies a whole page. A template's error is an [edition.Fault].
func (t *Theme) Page(page string, data any) ([]byte, error) {
	var html bytes.Buffer
	if err := t.pages[page].ExecuteTemplate(&html, base, data); err != nil {
		return nil, fault(err)
	}
	return minifier().Bytes("text/html", html.Bytes())
}

// Partial renders one definition, for use inside a page.
func (t *Theme) Partial(name string, data any) (template.HTML, error) {
	var html strings.Builder
	if err := t.pages["page"].ExecuteTemplate(&html, name, data); err != nil {
		return "", fault(err)
	}
	return template.HTML(html.String()), nil //nolint:gosec // the template has escaped it
}
