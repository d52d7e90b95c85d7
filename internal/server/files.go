package server

import (
	"bytes"
	"cmp"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path"
	"strings"
	"time"
)

// files serves the built site, and nothing that a link in it leads out to.
type files struct {
	dir  string
	live *live
}

// contentTypes holds those that a system may not know, or knows wrongly.
var contentTypes = map[string]string{
	".mei": "application/xml", ".ly": "text/plain; charset=utf-8", ".mid": "audio/midi", ".js": "text/javascript; charset=utf-8",
}

const missingPage = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Not found</title><p>The site has no such page. <a href="/">Home</a></p>`

func (f files) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		w.Header().Set("Allow", "GET, HEAD")
		http.Error(w, "The site can only be read.", http.StatusMethodNotAllowed)
		return
	}
	w.Header().Set("Cache-Control", "no-store")
	// Taken before the file is read, so that a page never passes for newer than it is.
	script := fmt.Sprintf(`<script type="module" src="%sreload.js?site=%s"></script>`, livePath, f.live.now().Site)
	// Opened anew each time: a build puts another folder in this one's place.
	root, err := os.OpenRoot(f.dir)
	if err != nil {
		servePage(w, http.StatusServiceUnavailable, []byte(missingPage), script)
		return
	}
	defer func() { _ = root.Close() }()
	name := cmp.Or(strings.Trim(r.URL.Path, "/"), ".")
	if info, err := root.Stat(name); err == nil && info.IsDir() {
		if !strings.HasSuffix(r.URL.Path, "/") {
			folder := *r.URL
			folder.Path += "/"
			http.Redirect(w, r, folder.RequestURI(), http.StatusFound)
			return
		}
		name = path.Join(name, "index.html")
	}
	data, err := fs.ReadFile(root.FS(), name)
	switch {
	case err != nil || strings.Contains("/"+name, "/."):
		if data, err = root.ReadFile("404.html"); err != nil {
			data = []byte(missingPage)
		}
		servePage(w, http.StatusNotFound, data, script)
	case path.Ext(name) == ".html":
		servePage(w, http.StatusOK, data, script)
	default:
		if kind, ok := contentTypes[path.Ext(name)]; ok {
			w.Header().Set("Content-Type", kind)
		}
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(data))
	}
}

// servePage appends the script, as minified pages have no closing tag to put it before.
func servePage(w http.ResponseWriter, status int, page []byte, script string) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = w.Write(append(page, script...)) // a browser that has gone needs no answer
}
