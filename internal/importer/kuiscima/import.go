// Package kuiscima imports the KuiSCIMA data set: Jiang Kui's Baishidaoren Gequ in five
// historical editions and two modern ones.
package kuiscima

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"variorum/edition"
	"variorum/internal/importer"
	"variorum/internal/scan"
	"variorum/internal/suggest"
	"variorum/internal/textfile"
)

// Options names the witnesses that the recognizer is to read.
type Options struct {
	// ZonesOnly witnesses keep their boxes and words, and lose the labels of their notation.
	ZonesOnly []string
	// PagesOnly witnesses keep their scans alone.
	PagesOnly []string
}

// Check refuses a name that is not one of the scanned witnesses.
func (o Options) Check() error {
	var scanned []string
	for _, s := range sources {
		if !s.witness.Modern {
			scanned = append(scanned, s.witness.ID)
		}
	}
	for _, id := range slices.Concat(o.ZonesOnly, o.PagesOnly) {
		if !slices.Contains(scanned, id) {
			return fmt.Errorf("%q is not a witness with scans; %s", id, suggest.Remedy(id, scanned))
		}
	}
	return nil
}

// Read converts the data set at path into an edition's files. It writes nothing.
func Read(path string, options Options) ([]importer.File, error) {
	if _, err := os.Stat(filepath.Join(path, "KuiSCIMA")); err == nil && !isDataSet(path) {
		path = filepath.Join(path, "KuiSCIMA")
	}
	if !isDataSet(path) {
		return nil, fmt.Errorf("%s does not hold the data set; name the folder that has KuiSCIMA/optical_symbolic_dataset in it", path)
	}
	r := reader{options: options, works: map[string]*work{}}
	r.add(edition.ConfigFile, config)
	r.add("content/_index.md", homePage)
	for i, s := range sources {
		s.witness.Weight = i + 1
		r.witness(filepath.Join(path, filepath.FromSlash(s.folder)), s.witness)
	}
	r.workPages()
	return r.files, r.faults.Err()
}

func isDataSet(path string) bool {
	found, _ := os.ReadDir(path)
	return slices.ContainsFunc(found, func(e os.DirEntry) bool { return strings.HasSuffix(e.Name(), "symbolic_dataset") })
}

type reader struct {
	options Options
	works   map[string]*work // by number, or by name for the prose that has none
	files   []importer.File
	faults  edition.Faults
}

func (r *reader) add(path, text string) {
	r.files = append(r.files, importer.File{Path: path, Data: []byte(text)})
}

func (r *reader) witness(dir string, w edition.Witness) {
	if _, err := os.Stat(dir); err != nil {
		return
	}
	pages := r.pages(filepath.Join(dir, "images"), w.ID)
	var labelled []string
	if !slices.Contains(r.options.PagesOnly, w.ID) {
		labelled = pieceFiles(dir)
	}
	for _, file := range labelled {
		if err := r.piece(file, w, pages); err != nil {
			at := edition.Location{File: file}
			if bad, ok := errors.AsType[*textfile.Error](err); ok {
				at.Line = bad.Line
			}
			r.faults.Add(at, "%v; get a fresh copy of the data set", err)
		}
	}
	w.Rights, w.Credit, w.Notations = rights, editionCredit, []string{"suzipu", "lulupu", "jianzipu"}
	if w.ReadPages = len(labelled) == 0 && len(pages) > 0; len(pages) > 0 && !w.ReadPages {
		w.Credit = labelCredit
	}
	description, _ := yaml.Marshal(w) // a struct of strings and numbers always encodes
	r.add(edition.WitnessFile(w.ID), fmt.Sprintf("format: %d\n%s", edition.Format, description))
}

func pieceFiles(dir string) []string {
	var files []string
	_ = filepath.WalkDir(dir, func(path string, entry os.DirEntry, err error) error {
		if err == nil && strings.EqualFold(filepath.Ext(path), ".json") && !textfile.IsLitter(entry.Name()) {
			files = append(files, path)
		}
		return nil
	})
	return files
}

var pageNumber = regexp.MustCompile(`^\D*_(\d+\.\w+)$`)

// pages returns the scans by their name in the data set. In the edition they go by their number.
func (r *reader) pages(dir, witness string) map[string]edition.Page {
	pages := map[string]edition.Page{}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !scan.IsImage(entry.Name()) || textfile.IsLitter(entry.Name()) {
			continue
		}
		from, name := filepath.Join(dir, entry.Name()), pageNumber.ReplaceAllString(entry.Name(), "$1")
		page := edition.Page{ID: edition.PageID(name), File: "sources/" + witness + "/pages/" + name}
		var err error
		if page.Width, page.Height, err = scan.Size(from); err != nil {
			r.faults.Add(edition.Location{}, "%v", err)
			continue
		}
		pages[textfile.Fold(entry.Name())] = page
		r.files = append(r.files, importer.File{Path: page.File, From: from})
	}
	return pages
}

func (r *reader) piece(file string, w edition.Witness, pages map[string]edition.Page) error {
	var p piece
	if err := textfile.ReadJSON(file, &p); err != nil {
		return err
	}
	var laid strip
	for _, image := range p.Images {
		page, ok := pages[textfile.Fold(image[strings.LastIndexAny(image, `/\`)+1:])]
		if !ok {
			return fmt.Errorf("its image %s is missing", image)
		}
		laid = append(laid, page)
	}
	t, err := p.transcribe(laid)
	if err != nil {
		return err
	}
	work, err := r.workOf(file)
	if err != nil {
		return err
	}
	work.learn(&p, t, w)
	if mode := p.mode(); mode != work.Mode && t.Notation != "" {
		t.Mode = mode
	}
	if slices.Contains(r.options.ZonesOnly, w.ID) {
		for sign := range t.Signs() {
			if sign.Kind == edition.Note && sign.Page != "" {
				sign.Value = ""
			}
		}
	}
	r.add(edition.TranscriptionFile(w.ID, work.ID), t.Format(edition.Imported))
	return nil
}
