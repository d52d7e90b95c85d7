package theme

import (
	"bytes"
	"errors"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/tdewolff/minify/v2"
	"github.com/tdewolff/minify/v2/css"
	"github.com/tdewolff/minify/v2/html"
	"github.com/tdewolff/minify/v2/js"
	"github.com/tdewolff/parse/v2"

	"variorum/edition"
)

// minifier leaves inline SVG alone, since other elements refer to its ids.
var minifier = sync.OnceValue(func() *minify.M {
	m := minify.New()
	m.Add("text/html", &html.Minifier{KeepDocumentTags: true, KeepEndTags: true, KeepQuotes: true})
	m.AddFunc("text/css", css.Minify)
	m.AddFunc("application/javascript", js.Minify)
	return m
})

// WriteAssets publishes the style sheets, scripts and static files under assets/.
func (t *Theme) WriteAssets(write func(path string, data []byte) error) error {
	for _, name := range t.assetNames() {
		data, err := t.asset(name)
		if err == nil {
			err = write("assets/"+name, data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *Theme) assetNames() []string {
	return slices.DeleteFunc(slices.Concat(t.names("styles"), t.names("scripts"), t.names("static")),
		func(name string) bool { return strings.HasSuffix(name, ".d.ts") || strings.HasSuffix(name, ".test.js") })
}

func (t *Theme) asset(name string) ([]byte, error) {
	data, _ := t.file(name)
	var mediaType string
	switch {
	case strings.HasPrefix(name, "styles/") && path.Ext(name) == ".css":
		mediaType, data = "text/css", t.inlineImports(name, nil)
	case strings.HasPrefix(name, "scripts/") && path.Ext(name) == ".js":
		mediaType = "application/javascript"
	default:
		return data, nil
	}
	// The minifier works in place.
	small, err := minifier().Bytes(mediaType, bytes.Clone(data))
	if syntax, ok := errors.AsType[*parse.Error](err); ok {
		return nil, edition.Fault{Location: at(name, syntax.Line), Message: syntax.Message + "; correct the file, or delete it to use the default"}
	}
	return small, err
}

var cssImport = regexp.MustCompile(`(?m)^@import "([^"/]+)";`)

// inlineImports makes one request of a style sheet and its neighbours.
func (t *Theme) inlineImports(name string, within []string) []byte {
	data, _ := t.file(name)
	if slices.Contains(within, name) {
		return nil
	}
	return cssImport.ReplaceAllFunc(data, func(rule []byte) []byte {
		return t.inlineImports(path.Join(path.Dir(name), string(cssImport.FindSubmatch(rule)[1])), append(within, name))
	})
}

func (t *Theme) checkAssets(faults *edition.Faults) {
	for _, name := range slices.Sorted(maps.Keys(t.own)) {
		if _, err := t.asset(name); err != nil {
			problem, ok := errors.AsType[edition.Fault](err)
			if !ok {
				problem = edition.Fault{Location: at(name, 0), Message: err.Error()}
			}
			*faults = append(*faults, problem)
		}
		if path.Ext(name) != ".css" {
			continue
		}
		for i, line := range strings.Split(string(t.own[name]), "\n") {
			if m := cssImport.FindStringSubmatch(line); m != nil {
				if _, ok := t.file(path.Join(path.Dir(name), m[1])); !ok {
					faults.Add(at(name, i+1), "there is no style sheet %s beside this one; add it, or remove the line", m[1])
				}
			}
		}
	}
}
