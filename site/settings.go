package site

import (
	"cmp"
	"net/url"
	"path/filepath"
	"strings"

	"variorum/edition"
	"variorum/internal/textfile"
	"variorum/site/internal/history"
)

func (s *Site) readSettings(faults *edition.Faults) {
	var err error
	if s.repository, err = history.NewRepository(s.edition); err != nil {
		faults.Add(s.lineOf(edition.ConfigFile, "repository"), "%v", err)
	}
	given := cmp.Or(s.options.BaseURL, s.edition.Config.BaseURL, "/")
	address, err := url.Parse(given)
	web := err == nil && (address.Scheme == "https" || address.Scheme == "http") && address.Host != ""
	local := err == nil && address.Scheme == "" && address.Host == "" && strings.HasPrefix(given, "/")
	if !web && !local || address.RawQuery != "" || address.Fragment != "" {
		var at edition.Location
		if s.options.BaseURL == "" {
			at = s.lineOf(edition.ConfigFile, "base_url")
		}
		faults.Add(at, "the base URL %q is not the address of a site; write one such as https://example.org/edition/", given)
		address = &url.URL{}
	}
	address.User = nil
	s.base = strings.TrimRight(address.String(), "/") + "/"
}

// absolute returns the full address of an escaped path, or "" if the site's host is unknown.
func (s *Site) absolute(path string) string {
	if strings.HasPrefix(s.base, "/") {
		return ""
	}
	return s.base + path
}

// lineOf finds a top-level key in one of the edition's YAML files.
func (s *Site) lineOf(file, key string) edition.Location {
	text, _ := textfile.Read(filepath.Join(s.edition.Dir, filepath.FromSlash(file))) // loading has reported any error
	for i, line := range strings.Split(text, "\n") {
		if strings.HasPrefix(line, key+":") {
			return edition.Location{File: file, Line: i + 1}
		}
	}
	return edition.Location{File: file}
}
