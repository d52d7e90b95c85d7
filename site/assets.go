package site

import (
	"context"
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"

	"variorum/edition"
	"variorum/internal/toolchain"
)

func (s *Site) planAssets() {
	s.other = append(s.other, Job{"the theme's files", digest("assets", s.theme.AssetsHash), func(_ context.Context, write writeFunc) error {
		return s.theme.WriteAssets(write)
	}})
	if slices.ContainsFunc(s.edition.Witnesses, func(w *edition.Witness) bool { return len(w.Pages) > 0 }) {
		s.other = append(s.other, Job{"the facsimile viewer", digest("viewer", toolchain.Version()), s.writeViewer})
	}
	var addresses []string
	for _, u := range s.units {
		for _, p := range u.pages {
			addresses = append(addresses, s.base+escape(p.path))
		}
	}
	slices.Sort(addresses)
	s.other = append(s.other, Job{"the sitemap", digest("sitemap", addresses), func(_ context.Context, write writeFunc) error {
		return writeSitemap(addresses, write)
	}})
}

func (s *Site) writeViewer(_ context.Context, write writeFunc) error {
	modules, err := s.options.Modules()
	if err != nil {
		return err
	}
	for _, file := range []string{"build/openseadragon/openseadragon.min.js", "LICENSE.txt"} {
		data, err := os.ReadFile(filepath.Join(modules, "openseadragon", filepath.FromSlash(file)))
		if err == nil {
			err = write("assets/openseadragon/"+filepath.Base(file), data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func writeSitemap(addresses []string, write writeFunc) error {
	type entry struct {
		Location string `xml:"loc"`
	}
	var sitemap struct {
		XMLName xml.Name `xml:"http://www.sitemaps.org/schemas/sitemap/0.9 urlset"`
		Entries []entry  `xml:"url"`
	}
	for _, address := range addresses {
		sitemap.Entries = append(sitemap.Entries, entry{address})
	}
	data, err := xml.Marshal(sitemap)
	if err != nil {
		return err
	}
	return write("sitemap.xml", append([]byte(xml.Header), data...))
}
