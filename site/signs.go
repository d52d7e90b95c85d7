package site

import (
	"crypto/sha256"
	"fmt"
	"html/template"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"variorum/edition"
	"variorum/internal/iiif"
	"variorum/site/internal/tally"
	"variorum/site/internal/view"
)

// notationSigns is the signs of one notation that the edition has.
type notationSigns struct {
	Name  string
	Signs []signSummary
}

type signSummary struct {
	Notation, Value, Href string
	Count                 int
}

// Glyph draws the sign.
func (s signSummary) Glyph() template.HTML { return view.InlineGlyph(s.Notation, s.Value) }

// signListPage also serves the search page, whose keyboards offer the signs.
type signListPage struct {
	*frame
	Content   template.HTML
	Notations []notationSigns
}

type signPage struct {
	*frame
	Sign      signSummary
	Witnesses []witnessInstances
}

type witnessInstances struct {
	view.Witness
	Instances []instance
}

type instance struct {
	Href, Work, Syllable string
	Number               int
	view.Certainty
	// Departs says that the edited text has another sign here.
	Departs bool
	// Image is the scan, and Crop the style that shows the sign alone in a square.
	Image string
	Crop  template.CSS
}

// signPath spells a sign so that every file system keeps it apart from the others.
func signPath(sign *tally.Sign) string {
	var name strings.Builder
	for _, r := range sign.Value {
		switch {
		case r == ':':
			name.WriteByte('-')
		case unicode.Is(unicode.Han, r) || r >= 'a' && r <= 'z' || r >= '0' && r <= '9':
			name.WriteRune(r)
		default:
			fmt.Fprintf(&name, "_%x_", r)
		}
	}
	return "signs/" + sign.Notation + "/" + name.String() + "/"
}

func (s *Site) planSigns() {
	var notations, uncounted []notationSigns
	for _, sign := range tally.Concordance(s.edition) {
		summary := signSummary{sign.Notation, sign.Value, escape(signPath(sign)), sign.Count}
		if n := len(notations); n == 0 || notations[n-1].Name != sign.Notation {
			notations, uncounted = append(notations, notationSigns{Name: sign.Notation}), append(uncounted, notationSigns{Name: sign.Notation})
		}
		last := len(notations) - 1
		notations[last].Signs = append(notations[last].Signs, summary)
		uncounted[last].Signs = append(uncounted[last].Signs, signSummary{summary.Notation, summary.Value, summary.Href, 0})
		s.units = append(s.units, unit{
			name: "the " + sign.Notation + " sign " + sign.Value, key: func() string { return s.signKey(sign) },
			pages: []page{{signPath(sign), "sign", func(r *rendering) (any, error) {
				r.frame.Title = sign.Value + " · " + s.theme.Text("notation."+sign.Notation)
				return signPage{r.frame, summary, s.instances(sign)}, nil
			}}},
		})
	}
	s.planSignList("signs", notations)
	s.planSignList("search", uncounted)
}

func (s *Site) planSignList(name string, notations []notationSigns) {
	if !s.inMenu(name + "/") {
		return
	}
	intro := s.content.page(name + "/")
	s.units = append(s.units, unit{
		name: "the " + name + " page", key: func() string { return digest(notations, intro.key()) },
		pages: []page{{name + "/", name, func(r *rendering) (any, error) {
			content, err := s.introduce(r, intro, "nav."+name)
			return signListPage{r.frame, content, notations}, err
		}}},
	})
}

// signKey covers what instances reads. It avoids fmt, since every build runs it on every note.
func (s *Site) signKey(sign *tally.Sign) string {
	var key []byte
	for _, w := range s.edition.Witnesses {
		key = append(key, w.ID+"\n"...)
		var page edition.Page
		for _, in := range sign.Instances[w.ID] {
			note := in.Token.Note
			if found := pageAfter(w, page, note.Page); found != page {
				page = found
				key = fmt.Append(key, page.File, page.Width, page.Height)
			}
			for _, text := range [...]string{in.Work.ID, in.Work.Title, in.Column.ID, in.Token.Value(edition.TextLayer), in.Column.Edited.Value(edition.MusicLayer), string(note.Status)} {
				key = append(append(key, text...), 0)
			}
			for _, n := range [...]int{in.Column.Number, note.Box[0], note.Box[1], note.Box[2], note.Box[3]} {
				key = append(strconv.AppendInt(key, int64(n), 10), 0)
			}
			key = strconv.AppendFloat(key, note.Confidence, 'b', -1, 64)
		}
	}
	return fmt.Sprintf("%x", sha256.Sum256(key))
}

// pageAfter looks a page up unless it is the last one. It returns the zero page if there is none.
func pageAfter(w *edition.Witness, last edition.Page, id string) edition.Page {
	if id == last.ID {
		return last
	}
	if page := w.Page(id); page != nil {
		return *page
	}
	return edition.Page{}
}

func (s *Site) instances(sign *tally.Sign) []witnessInstances {
	var all []witnessInstances
	for _, w := range s.edition.Witnesses {
		group := witnessInstances{Witness: view.NewWitness(w)}
		for _, in := range sign.Instances[w.ID] {
			item := instance{
				Href: readingHref(in.Work.ID, w.ID, in.Column.ID), Work: in.Work.Title, Syllable: in.Token.Value(edition.TextLayer), Number: in.Column.Number,
				Certainty: view.NewCertainty(in.Token.Note, &s.edition.Config), Departs: in.Column.Edited.Value(edition.MusicLayer) != sign.Value,
			}
			if page := w.Page(in.Token.Note.Page); page != nil {
				item.Image, item.Crop = iiif.Describe(w.ID, *page).URL, crop(*page, in.Token.Note.Box)
			}
			group.Instances = append(group.Instances, item)
		}
		all = append(all, group)
	}
	return slices.DeleteFunc(all, func(group witnessInstances) bool { return len(group.Instances) == 0 })
}

// crop sizes and moves a whole scan so that one zone, with a margin, fills a square.
func crop(page edition.Page, box edition.Box) template.CSS {
	const margin = 1.2
	side := margin * float64(max(box.Width(), box.Height(), 1))
	x, y := float64(box[0]+box[2]-int(side))/2, float64(box[1]+box[3]-int(side))/2
	return template.CSS(fmt.Sprintf("width:%.1f%%;left:%.1f%%;top:%.1f%%", 100*float64(page.Width)/side, -100*x/side, -100*y/side)) //nolint:gosec // numbers
}
