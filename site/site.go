// Package site renders an edition as static files: its works with their scores and apparatus,
// its witnesses with their scans, and its prose.
//
// [Plan] reads and checks content/ and themes/. It returns a [Site], whose jobs the caller runs.
package site

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"variorum/edition"
	"variorum/internal/iiif"
	"variorum/site/internal/engrave"
	"variorum/site/internal/history"
	"variorum/site/internal/theme"
)

// Options are what a site needs beyond the edition.
type Options struct {
	// BaseURL overrides the configuration's base_url. Links within the site are relative, so it
	// matters only to citations, the sitemap and IIIF.
	BaseURL string
	// Modules returns the node_modules folder that holds verovio and openseadragon. Only jobs call it.
	Modules func() (string, error)
	// CacheDir keeps engravings between builds. It may be empty, deleted or damaged.
	CacheDir string
	// Related returns the works that resemble one, the most alike first. It may be nil. Its answers
	// need not be ready before [Site.Jobs] is called.
	Related func(work string) []Related
}

// Related is a work that resembles another.
type Related struct {
	// Work is its id.
	Work string
	// By is "melody" or "words".
	By string
}

// Job writes some of a site's files. Jobs may run at the same time, and no two write one file.
type Job struct {
	Name string
	// Key changes whenever the files would, as long as the program stays the same.
	Key string
	// Run calls write with each file's slash-separated path from the site's root.
	Run func(ctx context.Context, write func(path string, data []byte) error) error
}

type writeFunc = func(path string, data []byte) error

// Site is a checked edition, ready to be rendered.
type Site struct {
	edition *edition.Edition
	options Options
	// base ends with a slash. It is "/" if the site's address is unknown.
	base       string
	theme      *theme.Theme
	engraver   *engrave.Engraver
	scans      *iiif.Publisher
	repository history.Repository
	content    *content
	// shared is what every page shows, and sharedKey covers it.
	shared    shared
	sharedKey string

	units []unit
	// other holds the jobs that render no template.
	other []Job
	// known is filled by addresses, while planning.
	known map[string]string
}

// Plan checks a collated edition's prose, links and theme, and reports every fault. It renders
// nothing. If the faults are an error, the site has no jobs. The edition must not change until
// the site is closed.
func Plan(ed *edition.Edition, opts Options) (*Site, edition.Faults) {
	s := &Site{edition: ed, options: opts, engraver: &engrave.Engraver{Modules: opts.Modules, CacheDir: opts.CacheDir}}
	var faults edition.Faults
	s.theme, faults = theme.Load(ed.Dir, ed.Config.Language, s.lineOf(edition.ConfigFile, "language"))
	themeSound := faults.Err() == nil
	s.readSettings(&faults)
	s.scans = &iiif.Publisher{Dir: ed.Dir, Base: s.base}
	s.content = s.readContent(&faults)
	s.share()
	s.planWorks()
	witnesses := s.planWitnesses()
	s.planAgreement()
	s.planRelationships()
	s.planSigns()
	s.planContent(witnesses, &faults)
	s.resolveContent(&faults)
	s.planAssets()
	if themeSound && s.theme.OverridesTemplates() {
		s.tryTemplates(&faults)
	}
	if faults.Err() != nil {
		s.units, s.other = nil, nil
	}
	return s, faults
}

// Jobs returns the jobs that together write the site.
func (s *Site) Jobs() []Job {
	var jobs []Job
	for _, u := range s.units {
		jobs = append(jobs, s.job(u))
	}
	return slices.Concat(jobs, s.other)
}

// Close stops the engraver, if a job started it.
func (s *Site) Close() { s.engraver.Close() }

// digest takes values without pointers.
func digest(values ...any) string {
	hash := sha256.New()
	for _, value := range values {
		hash.Write(fmt.Appendf(nil, "%#v\n", value))
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}
