package site_test

import (
	"bytes"
	"compress/gzip"
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/net/html"

	"variorum/internal/browsertest"
	"variorum/internal/build"
	"variorum/internal/testenv"
)

func TestPublishedSite(t *testing.T) {
	testenv.Tools(t)
	dir := newEdition(t, "")
	public := filepath.Join(dir, "public")
	base := browsertest.Serve(t, public)
	if _, err := (&build.Builder{Source: dir, BaseURL: base}).Build(t.Context()); err != nil {
		t.Fatal(err)
	}
	files := testenv.Tree(t, public)
	t.Run("links", func(t *testing.T) { checkLinks(t, files, base) })
	t.Run("weight", func(t *testing.T) {
		const budget = 60_000
		if size := weight(t, files); size > budget {
			t.Errorf("a work's scripts and styles weigh %d bytes gzipped; the budget is %d", size, budget)
		}
	})
	browsertest.Run(t, "testdata/journeys.mjs", base, nil)
}

var staticImport = regexp.MustCompile(`(?:from|import)\s*"([^"]+)"`)

// weight adds up what a work's page loads at once.
func weight(t *testing.T, files map[string]string) int {
	loaded, raw, zipped := map[string]bool{}, 0, 0
	var load func(name string)
	load = func(name string) {
		if files[name] == "" {
			t.Errorf("there is no %s", name)
		} else if !loaded[name] {
			loaded[name] = true
			var small bytes.Buffer
			writer := gzip.NewWriter(&small)
			if _, err := writer.Write([]byte(files[name])); err != nil || writer.Close() != nil {
				t.Fatal(err)
			}
			raw, zipped = raw+len(files[name]), zipped+small.Len()
			for _, m := range staticImport.FindAllStringSubmatch(files[name], -1) {
				load(path.Join(path.Dir(name), m[1]))
			}
		}
	}
	for _, m := range regexp.MustCompile(`"\.\./\.\./(assets/[^"]+\.(?:js|css))"`).FindAllStringSubmatch(files["works/song/index.html"], -1) {
		load(m[1])
	}
	t.Logf("%d files, %d bytes, %d gzipped", len(loaded), raw, zipped)
	return zipped
}

// checkLinks follows every address in every page, to the file and the id.
func checkLinks(t *testing.T, files map[string]string, base string) {
	ids, links := map[string]bool{}, map[string][]string{}
	for name, text := range files {
		if !strings.HasSuffix(name, ".html") {
			continue
		}
		document, err := html.Parse(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		for node := range document.Descendants() {
			for _, attribute := range node.Attr {
				switch id := name + "#" + attribute.Val; attribute.Key {
				case "id":
					if ids[id] {
						t.Errorf("%s is there twice", id)
					}
					ids[id] = true
				case "href", "src":
					links[name] = append(links[name], attribute.Val)
				}
			}
		}
	}
	root, _ := url.Parse(base)
	for name, hrefs := range links {
		for _, href := range hrefs {
			target, err := root.JoinPath(name).Parse(href)
			if err != nil {
				t.Fatal(err)
			}
			file := strings.TrimPrefix(target.Path, root.Path)
			if file == "" || strings.HasSuffix(file, "/") {
				file += "index.html"
			}
			if _, found := files[file]; target.Host == root.Host && (!found || target.Fragment != "" && !ids[file+"#"+target.Fragment]) {
				t.Errorf("%s links to %s, which is not there", name, href)
			}
		}
	}
}
