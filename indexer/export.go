package indexer

import (
	"bytes"
	"compress/zlib"
	"encoding/gob"
	"encoding/json"
	"os"
	"path/filepath"
)

const (
	exportFolder = "search/data/"
	// mostExported is the largest collection, in pages, that goes into the site. At that size it
	// takes some 30 MB there.
	mostExported = 50_000
)

// catalogue is the first file that the search page fetches.
type catalogue struct {
	Format int           `json:"format"`
	Groups []groupLayout `json:"groups"`
	// Omitted names the collections that are too large for the site.
	Omitted []string `json:"omitted"`
	// Forms changes with the table of character forms.
	Forms string `json:"forms"`
}

// Export hands write the static files that the site's search page reads, with their paths from
// the site's root. They depend on the edition alone, not on the builds that came before.
// A collection of more than 50,000 pages is left out.
func (x *Index) Export(write func(path string, data []byte) error) error {
	forms, err := cached(x, x.formsKey(), func() ([]byte, error) { return newPacker(zlib.DefaultCompression).pack([]byte(forms())), nil })
	if err != nil {
		return err
	}
	if err := write(exportFolder+"forms.bin", forms); err != nil {
		return err
	}
	c := catalogue{Format: format, Omitted: []string{}, Forms: keyOf(forms)}
	for _, g := range x.groups {
		if g.Pages > mostExported {
			c.Omitted = append(c.Omitted, g.Collection)
			continue
		}
		b, err := x.bundle(g)
		if err != nil {
			return err
		}
		for _, file := range b.Files {
			if err := write(exportFolder+b.Layout.Folder+file.Path, file.Data); err != nil {
				return err
			}
		}
		c.Groups = append(c.Groups, b.Layout)
	}
	data, err := json.Marshal(c)
	if err != nil {
		return err
	}
	return write(exportFolder+"index.json", data)
}

// bundle is all that a build takes from a group.
type bundle struct {
	Layout  groupLayout
	Files   []file
	Related map[string][]Relation
}

type file struct {
	Path string
	Data []byte
}

func (x *Index) bundleKey(g *group) string { return keyOf([]string{"bundle", x.program, g.Source}) }

func (x *Index) formsKey() string { return keyOf([]string{"forms", x.program}) }

func (x *Index) bundle(g *group) (bundle, error) {
	return cached(x, x.bundleKey(g), func() (bundle, error) {
		parts, err := x.open(g)
		if err != nil {
			return bundle{}, err
		}
		all, err := gather(parts)
		if err != nil {
			return bundle{}, err
		}
		b := all.shard()
		b.Layout.Collection, b.Layout.Folder = g.Collection, "collections/"+g.Collection+"/"
		if g.Collection == "" {
			b.Layout.Folder = "works/"
			b.Related, err = all.related()
		}
		return b, err
	})
}

// cached returns the value that is kept under a key, making it if need be.
func cached[T any](x *Index, key string, produce func() (T, error)) (T, error) {
	const name = "value.gob"
	var value T
	if x.shelf.Has(key) {
		data, err := os.ReadFile(filepath.Join(x.shelf.Path(key), name))
		if err == nil && gob.NewDecoder(bytes.NewReader(data)).Decode(&value) == nil {
			return value, nil
		}
	}
	value, err := produce()
	if err != nil {
		return value, err
	}
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(value); err != nil {
		return value, err
	}
	return value, x.shelf.Put(key, func(dir string) error { return os.WriteFile(filepath.Join(dir, name), data.Bytes(), 0o644) })
}
