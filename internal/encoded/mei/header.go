package mei

import (
	"strconv"

	"variorum/edition"
	"variorum/internal/encoded/score"
)

// Header is what a file says of itself.
type Header struct {
	Config                          *edition.Config
	Work, Title, Subtitle, Composer string
	// Provenance says whose text it is, and Rule how an edited text was made.
	Provenance, Rule string
	Sources          []Source
	// Omitted lists what the original files have and this one does not.
	Omitted []string
}

// Source is a witness as a header describes it.
type Source struct {
	ID, Siglum, Name, Date, Repository, Credit, Rights string
	Specimen, Modern                                   bool
	// Locate returns the address of a zone's image from the file's folder, its size and the zone in
	// its pixels. It reports false if the edition lacks the image. It may be nil.
	Locate func(score.Zone) (score.Zone, bool)
}

const editorsID = "editors"

var principles = []string{
	"To have a source's music, take at each app the reading whose @source names it. A lemma with @resp is the editors' choice or emendation.",
	"An app's @type gives the kinds of variant in it. The type unlisted marks a difference that the apparatus passes over: " +
		"one of spelling, of how notes are shared among voices and staves, or one that only follows from another.",
	"Clefs, beams, stems, double bars and the placing of marks above or below are the edited text's, and are not collated.",
}

// header returns the xml:id of each source.
func (w *writer) header(root *element, h Header, principles []string) []string {
	head := add(root, "meiHead")
	file := add(head, "fileDesc")
	titles := add(file, "titleStmt")
	add(titles, "title").SetText(h.Title)
	addText(titles, "title", h.Subtitle, "type", "subordinate")
	addText(titles, "title", h.Provenance, "type", "desc")
	addText(titles, "composer", h.Composer)
	editors := add(titles, "respStmt", "xml:id", w.claim(editorsID))
	addText(editors, "resp", "Edited by")
	for _, name := range h.Config.Editors {
		addText(editors, "persName", name, "role", "editor")
	}
	addText(editors, "name", given(len(h.Config.Editors) == 0, "the editors"))
	if h.Config.Version != "" {
		addText(add(file, "editionStmt"), "edition", h.Config.Version)
	}
	publication := add(file, "pubStmt")
	addText(publication, "publisher", h.Config.Publisher)
	addText(publication, "date", h.Config.Date)
	restrict(publication, h.Config.License)
	if h.Config.Title != "" {
		addText(add(file, "seriesStmt"), "title", h.Config.Title)
	}
	var ids []string
	if len(h.Sources) > 0 {
		sources := add(file, "sourceDesc")
		for _, s := range h.Sources {
			ids = append(ids, w.claim(s.ID))
			describe(add(sources, "source", "xml:id", ids[len(ids)-1], "label", s.Siglum), s)
		}
	}
	encoding := add(head, "encodingDesc")
	addText(add(add(encoding, "appInfo"), "application"), "name", "Variorum")
	if h.Rule != "" || len(principles)+len(h.Omitted) > 0 {
		declaration := add(encoding, "editorialDecl")
		addText(declaration, "p", h.Rule)
		for _, principle := range principles {
			addText(declaration, "p", principle)
		}
		for _, omitted := range h.Omitted {
			addText(declaration, "p", "Not carried over: "+omitted)
		}
	}
	work := add(add(head, "workList"), "work")
	addText(work, "identifier", h.Work)
	add(work, "title").SetText(h.Title)
	addText(work, "composer", h.Composer)
	return ids
}

func restrict(parent *element, terms string) {
	if terms != "" {
		addText(add(parent, "availability"), "useRestrict", terms)
	}
}

func describe(source *element, s Source) {
	set(source, "type", given(s.Modern, "modern"), "type", given(s.Specimen, "specimen"))
	description := add(source, "bibl")
	addText(description, "identifier", s.Siglum, "type", "siglum")
	addText(description, "title", s.Name)
	addText(description, "date", s.Date)
	addText(description, "repository", s.Repository)
	addText(description, "annot", s.Credit, "type", "credit")
	addText(description, "annot", given(s.Specimen, "A specimen, typed as an example. It is not a historical source."), "type", "specimen")
	restrict(description, s.Rights)
}

// facsimile writes the zones of a text's measures whose images the edition has.
func (w *writer) facsimile(music *element, text int, source Source) {
	var facsimile *element
	surfaces := map[string]*element{}
	for m, measure := range w.texts[text].Measures {
		for i := 0; source.Locate != nil && i < len(measure.Zones); i++ {
			zone, ok := source.Locate(measure.Zones[i])
			if !ok {
				continue
			}
			if facsimile == nil {
				facsimile = add(music, "facsimile", "label", source.Siglum, "decls", given(w.sources[text] != "", "#"+w.sources[text]))
			}
			if surfaces[zone.Image] == nil {
				surfaces[zone.Image] = add(facsimile, "surface", "ulx", "0", "uly", "0", "lrx", nonzero(zone.Width), "lry", nonzero(zone.Height))
				add(surfaces[zone.Image], "graphic", "target", zone.Image, "width", nonzero(zone.Width), "height", nonzero(zone.Height))
			}
			id := w.claim("zone-" + source.ID + "-m" + measure.Label)
			add(surfaces[zone.Image], "zone", "xml:id", id, "ulx", strconv.Itoa(zone.Box[0]), "uly", strconv.Itoa(zone.Box[1]), "lrx", strconv.Itoa(zone.Box[2]), "lry", strconv.Itoa(zone.Box[3]))
			w.zones[[2]int{text, m}] += " #" + id
		}
	}
}
