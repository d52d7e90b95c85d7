// Package theme lays an edition's themes folder over the default theme, and renders and
// minifies with the result.
package theme

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"html/template"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/suggest"
	"variorum/internal/textfile"
	"variorum/themes"
)

// folder is where an edition keeps its overrides.
const folder = "themes"

var subfolders = []string{"templates", "styles", "scripts", "strings", "static"}

// Theme is safe for concurrent use.
type Theme struct {
	// PagesHash covers the templates and strings, and AssetsHash everything else.
	PagesHash, AssetsHash string

	// builtin and own hold files by their path in the theme. A copy of a built-in file is not own.
	builtin, own map[string][]byte
	strings      map[string]string
	pages        map[string]*template.Template
}

// Load reads and checks the theme of the edition in dir. The language is set at languageAt.
func Load(dir, language string, languageAt edition.Location) (*Theme, edition.Faults) {
	var faults edition.Faults
	t := &Theme{builtin: map[string][]byte{}, own: map[string][]byte{}}
	readFiles(themes.Default, t.builtin, &faults)
	t.readOwn(dir, &faults)
	t.loadStrings(language, languageAt, &faults)
	t.parseTemplates(&faults)
	t.checkAssets(&faults)

	pages, assets := sha256.New(), sha256.New()
	for _, files := range []map[string][]byte{t.builtin, t.own} {
		for _, name := range slices.Sorted(maps.Keys(files)) {
			hash := assets
			if strings.HasPrefix(name, "templates/") || strings.HasPrefix(name, "strings/") {
				hash = pages
			}
			hash.Write(fmt.Appendf(nil, "%q %d\n", name, len(files[name])))
			hash.Write(files[name])
		}
	}
	t.PagesHash, t.AssetsHash = fmt.Sprintf("%x", pages.Sum(nil)), fmt.Sprintf("%x", assets.Sum(nil))
	return t, faults
}

func (t *Theme) readOwn(dir string, faults *edition.Faults) {
	// A root follows no link out of the edition, so nothing else on the disk can be published.
	root, err := os.OpenRoot(dir)
	if err != nil {
		return
	}
	defer root.Close()
	if own, err := fs.Sub(root.FS(), folder); err == nil {
		readFiles(own, t.own, faults)
	}
	for name, data := range t.own {
		top, _, nested := strings.Cut(name, "/")
		switch {
		case t.builtin[name] != nil && bytes.Equal(data, t.builtin[name]):
			delete(t.own, name)
		case !nested || !slices.Contains(subfolders, top):
			if slices.Contains([]string{".html", ".css", ".js", ".yaml"}, path.Ext(name)) {
				faults.Warn(at(name, 0), "this is not read; a theme's files go in the folders %s", strings.Join(subfolders, ", "))
			}
			delete(t.own, name)
		case top != "static":
			text, err := textfile.Decode(data)
			if err != nil {
				faults.Add(at(name, 0), "%v", err)
			}
			t.own[name] = []byte(text)
			t.checkName(name, faults)
		}
	}
}

// checkName warns of a page template that overrides nothing, since no page would use it.
func (t *Theme) checkName(name string, faults *edition.Faults) {
	if path.Dir(name) != "templates" || t.builtin[name] != nil {
		return
	}
	var known []string
	for _, builtin := range slices.Sorted(maps.Keys(t.builtin)) {
		if path.Dir(builtin) == "templates" {
			known = append(known, path.Base(builtin))
		}
	}
	faults.Warn(at(name, 0), "no page uses this template; %s", suggest.Remedy(path.Base(name), known))
}

func readFiles(from fs.FS, into map[string][]byte, faults *edition.Faults) {
	_ = fs.WalkDir(from, ".", func(name string, entry fs.DirEntry, err error) error { // errors become faults
		switch {
		case err != nil:
		case name != "." && textfile.IsLitter(entry.Name()):
			if entry.IsDir() {
				return fs.SkipDir
			}
		case !entry.IsDir():
			into[textfile.Compose(name)], err = fs.ReadFile(from, name)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			faults.Add(at(name, 0), "cannot be read: %v", err)
		}
		return nil
	})
}

func at(name string, line int) edition.Location {
	return edition.Location{File: path.Join(folder, name), Line: line}
}

func (t *Theme) file(name string) ([]byte, bool) {
	if data, ok := t.own[name]; ok {
		return data, true
	}
	data, ok := t.builtin[name]
	return data, ok
}

// names lists the files below a subfolder, in order.
func (t *Theme) names(subfolder string) []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(t.builtin)), maps.Keys(t.own))
	names = slices.DeleteFunc(names, func(name string) bool { return !strings.HasPrefix(name, subfolder+"/") })
	slices.Sort(names)
	return slices.Compact(names)
}
