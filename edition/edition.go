package edition

import "slices"

// Format is the version of the edition's files that this release reads and writes.
const Format = 1

// Edition is everything in an edition's folder, bar its free prose and its themes.
type Edition struct {
	// Dir is the edition's folder. Every other path is relative to it and uses slashes.
	Dir    string
	Config Config
	// Witnesses and Works are in order of weight, then id.
	Witnesses []*Witness
	Works     []*Work
}

// Witness returns the witness with an id, or nil.
func (e *Edition) Witness(id string) *Witness {
	return find(e.Witnesses, func(w *Witness) bool { return w.ID == id })
}

// Work returns the work with an id, or nil.
func (e *Edition) Work(id string) *Work {
	return find(e.Works, func(w *Work) bool { return w.ID == id })
}

// Witness is one source: the folder sources/<id>, described by its witness.yaml.
type Witness struct {
	ID string `yaml:"-"`
	// Siglum is the short name in the apparatus. It defaults to the id, as Name does.
	Siglum      string `yaml:"siglum,omitempty"`
	Name        string `yaml:"name,omitempty"`
	Date        string `yaml:"date,omitempty"`
	Repository  string `yaml:"repository,omitempty"`
	Description string `yaml:"description,omitempty"` // Markdown
	Rights      string `yaml:"rights,omitempty"`
	Credit      string `yaml:"credit,omitempty"`
	Weight      int    `yaml:"weight,omitempty"`
	// Specimen marks pages that were drawn as an example and are no historical source.
	Specimen bool `yaml:"specimen,omitempty"`
	// Modern marks a modern edition: it is collated, but has no vote in a majority.
	Modern bool `yaml:"modern,omitempty"`
	// Direction is the way the pages turn: "rtl" (the default) or "ltr".
	Direction string   `yaml:"direction,omitempty"`
	Notations []string `yaml:"notations,omitempty,flow"`
	// ReadPages has the recognizer find the signs on every page.
	ReadPages bool `yaml:"read_pages,omitempty"`
	// Voices is how many staves the recognizer is to find in each row of polyphony; 0 leaves it unsaid.
	Voices int `yaml:"voices,omitempty"`

	// Pages are in reading order.
	Pages       []Page       `yaml:"-"`
	Scores      []Score      `yaml:"-"`
	Corrections []Correction `yaml:"-"`
	Contents    []Boundary   `yaml:"-"`
	Measures    []MeasureFix `yaml:"-"`
}

// Page returns the page with an id, or nil.
func (w *Witness) Page(id string) *Page {
	if i := slices.IndexFunc(w.Pages, func(p Page) bool { return p.ID == id }); i >= 0 {
		return &w.Pages[i]
	}
	return nil
}

// Page is one scan.
type Page struct {
	// ID is the file's name without its extension, with _ for each space or odd character.
	ID   string
	File string
	// Width and Height are in pixels, and Hash is of the file's bytes. The build measures them.
	Width, Height int
	Hash          string
}

// Score is a file in sources/<witness>/scores/, typed or encoded by a convention other than ours.
type Score struct {
	// Work is the file's name up to the first dot, and Format the rest, without .txt.
	Work, Format string
	File         string
}

// Work is one piece: content/works/<id>.md and what the witnesses have of it.
type Work struct {
	ID string `yaml:"-"`
	// Title defaults to the edited text's, and then to the id.
	Title    string `yaml:"title,omitempty"`
	Subtitle string `yaml:"subtitle,omitempty"`
	Composer string `yaml:"composer,omitempty"`
	// Group heads the work in the list of works, such as a chapter of the book.
	Group  string `yaml:"group,omitempty"`
	Weight int    `yaml:"weight,omitempty"`
	// Mode is a 宮 pitch and a final ("夷則 羽") or a mode's common name ("仙呂調").
	Mode string `yaml:"mode,omitempty"`
	// ModeOrigin is the line that states Mode.
	ModeOrigin Location `yaml:"-"`
	// Follow overrides the edition's rule for the edited text.
	Follow string `yaml:"follow,omitempty"`
	// Params is free for themes.
	Params map[string]any `yaml:"params,omitempty"`

	// Commentary is the Markdown below the front matter; it starts at Origin.
	Commentary string     `yaml:"-"`
	Origin     Location   `yaml:"-"`
	Decisions  []Decision `yaml:"-"`
	// Transcriptions are in the order of the witnesses; after a build, one for each at most.
	Transcriptions []*Transcription `yaml:"-"`

	// Edited and Collation are set by the build. They are nil in a work with no witness.
	Edited    *Transcription `yaml:"-"`
	Collation *Collation     `yaml:"-"`
	// Encoded is set by the build in place of Edited and Collation, if the witnesses are encoded scores.
	Encoded Encoded `yaml:"-"`
	// Measures is set by the build, for a work on pages of staff notation.
	Measures Concordance `yaml:"-"`
	// Hash is set by the build, and changes with anything in the work or the pages that it is on.
	Hash string `yaml:"-"`
}

// Encoded is a work collated from files in MEI, MusicXML and the like, whose polyphony tokens cannot hold.
type Encoded interface {
	// Voices returns the work with each voice of each text as a run of tokens, and the editor's notes. It serves search.
	Voices() *Work
}

// Transcription returns what a witness has of the work, or nil.
func (w *Work) Transcription(witness string) *Transcription {
	return find(w.Transcriptions, func(t *Transcription) bool { return t.Witness == witness })
}

func find[T any](items []*T, match func(*T) bool) *T {
	if i := slices.IndexFunc(items, match); i >= 0 {
		return items[i]
	}
	return nil
}
