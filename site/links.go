package site

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded"
	"variorum/internal/suggest"
	"variorum/internal/textfile"
	"variorum/site/internal/prose"
	"variorum/site/internal/view"
)

// resolveContent checks every link and fenced block. All pages must have been planned.
func (s *Site) resolveContent(faults *edition.Faults) {
	for _, d := range s.content.documents {
		for _, l := range d.Links {
			target, err := s.resolve(d, l)
			if err != nil {
				faults.Add(l.At, "%v", err)
				continue
			}
			l.Point(target.Href, target.Title)
			d.key = digest(d.key, target)
		}
		for _, fence := range d.Fences {
			s.readFigure(d, fence, faults)
		}
	}
}

// resolve returns a link whose address is from the document's page.
func (s *Site) resolve(d *document, l *prose.Link) (link, error) {
	typed := l.Destination
	scheme, rest, found := strings.Cut(strings.Replace(typed, "：", ":", 1), ":")
	if !found || strings.ContainsAny(scheme, "/#?") {
		scheme = ""
	}
	if strings.HasPrefix(typed, "//") {
		scheme = "https"
	}
	if l.Image && scheme != "" {
		return link{}, fmt.Errorf("the image %s is not part of the edition, and the site loads nothing from other hosts; copy it into content/", typed)
	}
	var target link
	var err error
	switch strings.ToLower(scheme) {
	case "http", "https", "mailto", "tel", "ftp", "urn":
		return link{typed, typed}, nil
	case "doi":
		return link{"https://doi.org/" + rest, typed}, nil
	case "work":
		target, err = s.resolveWork(unescape(rest))
	case "witness":
		target, err = s.resolveWitness(unescape(rest))
	case "":
		target, err = s.resolvePath(d, typed)
	default:
		err = fmt.Errorf("%q is not a kind of link; %s", scheme, suggest.Remedy(scheme, []string{"work", "witness", "https", "doi", "mailto"}))
	}
	target.Href = rootOf(d.pagePath) + target.Href
	return target, err
}

func unescape(typed string) string {
	if plain, err := url.PathUnescape(typed); err == nil {
		return plain
	}
	return typed
}

func (s *Site) findWork(id string) (*edition.Work, error) {
	if work := s.edition.Work(id); work != nil {
		return work, nil
	}
	var ids []string
	for _, work := range s.edition.Works {
		if id != "" && (strings.HasSuffix(work.ID, "-"+id) || work.Title == id) {
			return nil, fmt.Errorf("there is no work %q; did you mean %q?", id, work.ID)
		}
		ids = append(ids, work.ID)
	}
	return nil, fmt.Errorf("there is no work %q; %s", id, suggest.Remedy(id, ids))
}

// awaitsCollation reports whether other faults have kept a work from being collated. Links into
// it cannot be judged until those are mended.
func awaitsCollation(work *edition.Work) bool {
	return work.Collation == nil && len(work.Transcriptions) > 0
}

func checkWitnessOf(work *edition.Work, witness string) error {
	var ids []string
	if work.Collation != nil {
		ids = work.Collation.Witnesses
	}
	if witness == "" || slices.Contains(ids, witness) {
		return nil
	}
	return fmt.Errorf("%s has no witness %q; %s", work.ID, witness, suggest.Remedy(witness, ids))
}

// readingHref leads to a place in the edited text or in a witness. Both may be empty.
func readingHref(work, witness, fragment string) string {
	address := url.URL{Path: workPath(work), Fragment: fragment}
	if witness != "" {
		address.Path += witnessText(witness)
	}
	return address.String()
}

// resolveWork takes ID, ID/WITNESS, and either with #PLACE.
func (s *Site) resolveWork(typed string) (link, error) {
	names, place, _ := strings.Cut(typed, "#")
	id, witness, _ := strings.Cut(names, "/")
	work, err := s.findWork(id)
	if err != nil || awaitsCollation(work) || s.awaitsEncoding(work) {
		return link{}, err
	}
	if work.Encoded != nil {
		return s.resolveScore(work, witness, place)
	}
	if err := checkWitnessOf(work, witness); err != nil {
		return link{}, err
	}
	title := work.Title
	if witness != "" {
		title += " (" + s.edition.Witness(witness).Siglum + ")"
	}
	if place == "" || witness == "" && s.hasAnchor(work, place) {
		return link{readingHref(id, witness, place), title}, nil
	}
	column, err := findColumn(work, witness, place)
	if err != nil {
		return link{}, err
	}
	return link{readingHref(id, witness, column.ID), title + " " + strconv.Itoa(column.Number)}, nil
}

// hasAnchor knows the ids on a work's page that are not columns.
func (s *Site) hasAnchor(work *edition.Work, id string) bool {
	if slices.Contains(s.content.commentaries[work.ID].Anchors, id) || id == "cite" || id == "commentary" && strings.TrimSpace(work.Commentary) != "" {
		return true
	}
	return work.Collation != nil && (id == "apparatus" || id == "downloads" || slices.ContainsFunc(work.Collation.Passages, func(p edition.Passage) bool {
		return slices.ContainsFunc(p.Apparatus, func(e edition.Entry) bool { return e.ID == id })
	}))
}

// findColumn takes a syllable's number, a phrase with the syllable in brackets, or a column's id.
func findColumn(work *edition.Work, witness, place string) (*edition.Column, error) {
	if work.Collation == nil {
		return nil, fmt.Errorf("no witness has %s, so it has no place %q; link to the work alone", work.ID, place)
	}
	id := place
	if number, err := strconv.Atoi(place); err == nil {
		return numberedColumn(work, number)
	} else if strings.ContainsAny(place, "[［") {
		text := work.Edited
		if witness != "" {
			text = work.Transcription(witness)
		}
		token, err := edition.Anchor{Witness: cmp.Or(witness, "the edited text"), Words: place}.Find(text)
		if err != nil {
			return nil, err
		}
		id = token.ID
	}
	for _, passage := range work.Collation.Passages {
		if i := slices.IndexFunc(passage.Columns, func(c edition.Column) bool { return c.ID == id }); i >= 0 {
			return &passage.Columns[i], nil
		}
	}
	return nil, fmt.Errorf("%s has no place %q; give a syllable's number, or a phrase with the syllable in brackets, such as 孤山[山]下", work.ID, place)
}

func numberedColumn(work *edition.Work, number int) (*edition.Column, error) {
	last := 0
	if voice := view.FirstVoice(work); voice != nil {
		for i, column := range voice.Columns {
			if last = column.Number; last == number && column.Edited != nil {
				return &voice.Columns[i], nil
			}
		}
	}
	return nil, fmt.Errorf("%s has no syllable %d; give a number from 1 to %d", work.ID, number, last)
}

// resolveWitness takes ID or ID#PAGE.
func (s *Site) resolveWitness(typed string) (link, error) {
	id, page, _ := strings.Cut(typed, "#")
	w := s.edition.Witness(id)
	var known []string
	switch {
	case w == nil:
		for _, other := range s.edition.Witnesses {
			known = append(known, other.ID)
		}
		return link{}, fmt.Errorf("there is no witness %q; %s", id, suggest.Remedy(id, known))
	case page == "":
		return link{escape(witnessPath(id)), w.Name}, nil
	case w.Page(page) == nil:
		for _, other := range w.Pages {
			known = append(known, other.ID)
		}
		return link{}, fmt.Errorf("%s has no page %q; %s", id, page, suggest.Remedy(page, known))
	}
	return link{(&url.URL{Path: witnessPath(id), Fragment: "page-" + page}).String(), w.Name + ", " + page}, nil
}

// resolvePath takes a file's path from the document, or an address from the site's root.
func (s *Site) resolvePath(d *document, typed string) (link, error) {
	if typed == "" {
		return link{}, errors.New("this link has no address; write one between the round brackets")
	}
	rest, fragment, _ := strings.Cut(typed, "#")
	rest, query, _ := strings.Cut(rest, "?")
	name, fragment := unescape(rest), unescape(fragment)
	switch {
	case name == "":
		name = d.pagePath
	case strings.HasPrefix(name, "/"):
		name = path.Clean(name)[1:]
	default:
		name = strings.TrimPrefix(path.Join(textfile.Compose(path.Dir(d.file)), name)+"/", "content/")
	}
	if name = strings.TrimSuffix(name, "/"); strings.EqualFold(path.Ext(name), ".md") {
		name = pathOfPage(name)
	}
	known := s.addresses()
	if _, isFile := known[name]; !isFile {
		name = strings.TrimPrefix(strings.TrimSuffix(strings.TrimSuffix(name, "index.html"), "/")+"/", "/")
	}
	title, ok := known[name]
	if !ok {
		remedy := "give a file's path from this one, or a link such as work:ID"
		if meant := suggest.Closest(name, slices.Sorted(maps.Keys(known))); meant != "" {
			remedy = fmt.Sprintf("did you mean %q?", "/"+meant)
		}
		return link{}, fmt.Errorf("%q leads to nothing in the edition; %s", typed, remedy)
	}
	if id := path.Base(name); name == workPath(id) && s.edition.Work(id) != nil && query == "" {
		return s.resolveWork(id + "#" + fragment)
	}
	if p := s.content.page(name); p != nil && fragment != "" && !s.edition.Config.Markdown.RawHTML && !slices.Contains(p.text.Anchors, fragment) {
		return link{}, fmt.Errorf("%s has no heading %q; %s", p.text.file, fragment, suggest.Remedy(fragment, p.text.Anchors))
	}
	return link{(&url.URL{Path: "./" + name, RawQuery: query, Fragment: fragment}).String()[len("./"):], cmp.Or(title, typed)}, nil
}

// addresses gives the title, where there is one, of everything that prose may link to by path.
func (s *Site) addresses() map[string]string {
	if s.known != nil {
		return s.known
	}
	s.known = map[string]string{}
	for _, u := range s.units {
		for _, p := range u.pages {
			s.known[p.path] = ""
		}
	}
	for _, item := range s.shared.Menu {
		s.known[unescape(item.Href)] = item.Title
	}
	for _, p := range s.content.pages {
		s.known[p.path] = p.Title
	}
	for name := range s.content.files {
		s.known[name] = path.Base(name)
	}
	for _, work := range s.edition.Works {
		for _, name := range downloads(work) {
			s.known[workPath(work.ID)+name] = name
		}
	}
	s.known[""] = s.edition.Config.Title
	return s.known
}

// downloads lists the files that the build exports beside a work's page.
func downloads(work *edition.Work) []string {
	if collated := encoded.Of(work); collated != nil {
		return collated.Downloads()
	}
	if work.Collation == nil {
		return nil
	}
	names := []string{"collation.json", work.ID + ".mei"}
	for _, t := range slices.Concat([]*edition.Transcription{work.Edited}, work.Transcriptions) {
		if stem := cmp.Or(t.Witness, work.ID); t.HasMusic() {
			names = append(names, stem+".mei", stem+".mid", stem+".ly")
		}
	}
	return names
}
