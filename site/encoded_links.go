package site

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded"
	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/read"
	"variorum/internal/encoded/score"
	"variorum/site/internal/view"
)

// awaitsEncoding reports whether faults in a work's encoded files have kept it from being collated.
func (s *Site) awaitsEncoding(work *edition.Work) bool {
	return work.Encoded == nil && slices.ContainsFunc(s.edition.Witnesses, func(w *edition.Witness) bool {
		return slices.ContainsFunc(w.Scores, func(file edition.Score) bool { return file.Work == work.ID && read.Is(file.Format) })
	})
}

// resolveScore takes a measure as 12 or m12, the id of a note or of an entry, or a heading of the commentary.
func (s *Site) resolveScore(work *edition.Work, witness, place string) (link, error) {
	collated, title := encoded.Of(work), work.Title
	if witness != "" {
		i := slices.IndexFunc(collated.Witnesses, func(text encoded.Witness) bool { return text.ID == witness })
		if i < 0 {
			return link{}, fmt.Errorf("%s has no witness %q; name one of %s", work.ID, witness, strings.Join(collated.Owners(), ", "))
		}
		title += " (" + collated.Describe(collated.Witnesses[i]).Siglum + ")"
	}
	at := func(page int, fragment string) string {
		return (&url.URL{Path: workPath(work.ID) + scoreFile(witness, page), Fragment: fragment}).String()
	}
	if place == "" || witness == "" && (s.hasAnchor(work, place) || place == "apparatus" || place == "downloads") {
		return link{at(0, place), title}, nil
	}
	body := collated.Body()
	text := body.Text(witness)
	if i := slices.IndexFunc(body.Printed(), func(e collation.Entry) bool { return e.ID == place }); i >= 0 && witness == "" {
		return link{at(0, place), title + ", " + body.Printed()[i].Place}, nil
	}
	measure := measureNamed(text, place)
	if note, ok := text.Index()[place]; ok {
		measure = note.Measure
	} else if measure >= 0 {
		place = "m" + text.Measures[measure].Label
	} else {
		return link{}, fmt.Errorf("%s has no place %q; give a measure, such as m12, or the id of a note or an entry from its page's address", work.ID, place)
	}
	return link{at(pageOf(collated, measure), place), title + ", m. " + text.Measures[measure].Label}, nil
}

func measureNamed(text *score.Score, name string) int {
	return slices.IndexFunc(text.Measures, func(m score.Measure) bool { return !m.Absent && m.Label == strings.TrimPrefix(name, "m") })
}

// quoteScore is placeExcerpt for an encoded work, whose from and to are measures.
func (s *Site) quoteScore(d *document, f *figure, work *edition.Work, settings map[string]setting) (string, error) {
	collated, witness := encoded.Of(work), settings["witness"].value
	if _, err := s.resolveScore(work, witness, ""); err != nil {
		return "witness", err
	}
	text := collated.Body().Text(witness)
	bounds := map[string]int{"from": slices.IndexFunc(text.Measures, func(m score.Measure) bool { return !m.Absent })}
	for m := range text.Measures {
		if !text.Measures[m].Absent {
			bounds["to"] = m
		}
	}
	for _, key := range []string{"from", "to"} {
		name := cmp.Or(settings[key].value, text.Measures[bounds[key]].Label)
		if bounds[key] = measureNamed(text, name); bounds[key] < 0 {
			return key, fmt.Errorf("this text of %s has no measure %q; give a measure's number as its page shows it", work.ID, name)
		}
	}
	if bounds["from"] > bounds["to"] {
		return "to", errors.New("this excerpt ends before it begins; swap from and to")
	}
	first, last := text.Measures[bounds["from"]].Label, text.Measures[bounds["to"]].Label
	target, err := s.resolveScore(work, witness, first)
	f.Source = link{rootOf(d.pagePath) + target.Href, work.Title + ", " + s.theme.Text("encoded.measures", "first", first, "last", last)}
	if first == last {
		f.Source.Title = work.Title + ", " + s.theme.Text("encoded.measure", "number", first)
	}
	f.arrange = func(r *rendering) (*view.Reading, error) {
		reading := &view.Reading{}
		if i := slices.Index(collated.Body().Witnesses, witness); i >= 0 {
			reading.Witness = &scoreWitnesses(collated)[i].Witness
		}
		var err error
		reading.Lines, err = r.Systems(r.ctx, view.Excerpt{Body: collated.Body(), Page: encoded.Page{From: bounds["from"], To: bounds["to"] + 1}, Witness: witness, Quoted: true})
		return reading, err
	}
	d.key = digest(d.key, work.Hash, f.Source)
	return "", err
}
