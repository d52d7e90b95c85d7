package site

import (
	"cmp"
	"html/template"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded"
	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/score"
	"variorum/site/internal/view"
)

// scorePage is one page of an encoded work: of its edited text, of a witness, or of all side by side.
type scorePage struct {
	workFrame
	// Shown is the witness, if one is shown.
	Shown    *scoreText
	Compared bool
	Texts    []scoreText
	// Edited and Compare lead to the same measures in those views.
	Edited, Compare string
	Pages           []scorePageLink
	Number          int
	Systems         []view.System
	Rows            []view.ScoreRow
	// Tall says that a system has too many staves for the witnesses to stand one above another.
	Tall  bool
	Tempo int
	Kinds []encoded.KindCount
	// Own says that the apparatus is the encoded file's.
	Own bool
	// Entries are for this page. The work's first page has all the others as Later.
	Entries, Later []scoreEntry
	Facsimile      []measureInImages
	// The rest is on the work's first page alone.
	First      bool
	Commentary template.HTML
	Losses     encoded.Losses
}

type scoreText struct {
	view.Witness
	// Href is from the work's folder, and About from the site's root.
	Href, About string
	// Original is the file as it came, if the text has one of its own.
	Original, Credit string
	Omitted          []string
}

type scorePageLink struct {
	Href, First, Last string
	// Measures lists their labels, by which scripts find the page that an address means.
	Measures string
	Current  bool
}

type scoreEntry struct {
	*collation.Entry
	// Href leads to its place in the score, and Label names its measure.
	Href, Label string
	// Lemma and Readings are those of the entry, with their witnesses named.
	Lemma    scoreReading
	Readings []scoreReading
}

type scoreReading struct {
	Value, Witnesses string
	Kind             edition.Variant
}

type measureInImages struct {
	Label   string
	Sources []measureInImage
}

type measureInImage struct {
	Name, Href string
	Cut        measureCut
}

const comparing = "*"

// scoreFile names a page of a witness, of the edited text if that is empty, or of the comparison.
// No id has a dot, so no witness's page can be taken for another's.
func scoreFile(witness string, page int) string {
	number := ""
	if page > 0 {
		number = "." + strconv.Itoa(page+1)
	}
	switch {
	case witness == comparing:
		return "compare" + number + ".html"
	case witness != "":
		return "witness-" + witness + number + ".html"
	case page > 0:
		return "page" + number + ".html"
	}
	return ""
}

func scoreHref(witness string, page int) string {
	return cmp.Or(escape(scoreFile(witness, page)), "./")
}

func scoreWitnesses(work *encoded.Work) (witnesses []workWitness) {
	for _, text := range work.Witnesses {
		witnesses = append(witnesses, workWitness{Witness: view.NewWitness(new(work.Describe(text))), Href: scoreHref(text.ID, 0), Music: true})
	}
	return witnesses
}

func (s *Site) scorePages(work *edition.Work, facts workFacts, commentary *document) (pages []page) {
	collated := encoded.Of(work)
	views := []string{""}
	for _, text := range collated.Witnesses {
		views = append(views, text.ID)
	}
	if len(collated.Witnesses) > 1 {
		views = append(views, comparing)
	}
	for number := range collated.Pages {
		for _, shown := range views {
			pages = append(pages, page{workPath(work.ID) + scoreFile(shown, number), "encoded", func(r *rendering) (any, error) {
				data := &scorePage{workFrame: workFrame{r.frame, facts, s.related(work)}, Number: number + 1, Compared: shown == comparing, First: shown == "" && number == 0}
				s.frameScore(data, collated, shown, number)
				excerpt := view.Excerpt{Body: collated.Body(), Page: collated.Pages[number]}
				var err error
				if data.Compared {
					data.Rows, err = r.Rows(r.ctx, excerpt)
					return data, err
				}
				excerpt.Witness, excerpt.Anchored = shown, true
				if data.Systems, err = r.Systems(r.ctx, excerpt); err == nil && data.First {
					data.Losses, err = collated.Losses()
				}
				if err == nil && data.First {
					data.Commentary, err = s.renderProse(r, commentary)
				}
				return data, err
			}})
		}
	}
	return pages
}

// frameScore fills in all but the music.
func (s *Site) frameScore(data *scorePage, work *encoded.Work, shown string, number int) {
	body, own := work.Body(), work.Pages[number]
	data.Edited, data.Compare, data.Kinds, data.Own = scoreHref("", number), scoreHref(comparing, number), work.Kinds, work.Own
	data.Tall, data.Tempo = len(body.Edited.Staves) > 4, int(min(cmp.Or(body.Edited.Tempo, float64(s.edition.Config.Playback.Tempo)), 400))
	title := []string{data.Work.Title}
	for i, text := range work.Witnesses {
		t := scoreText{Witness: data.Work.Witnesses[i].Witness, Href: scoreHref(text.ID, number), About: escape(witnessPath(text.Owner))}
		if text.ID == text.Owner {
			t.Original, t.Credit, t.Omitted = escape(text.Original()), text.Credit, text.Omitted
		}
		if data.Texts = append(data.Texts, t); text.ID == shown {
			data.Shown, title = &t, append(title, t.Name)
		}
	}
	if data.Compared {
		title = append(title, s.theme.Text("work.compare"))
	}
	if len(work.Pages) > 1 && number > 0 {
		title = append(title, s.theme.Text("encoded.measures", "first", own.First, "last", own.Last))
	}
	data.Title, data.Description = strings.Join(title, " · "), s.describe(data.Work.workSummary)
	for i, p := range work.Pages {
		var labels []string
		for _, m := range body.Edited.Measures[p.From:p.To] {
			labels = append(labels, m.Label)
		}
		data.Pages = append(data.Pages, scorePageLink{scoreHref(shown, i), p.First, p.Last, strings.Join(labels, " "), i == number})
	}
	printed := body.Printed()
	for i := range printed {
		e := &printed[i]
		if here := e.Measure < own.To && e.Until >= own.From; here && (data.Shown == nil || e.Departs(shown) != "") {
			data.Entries = append(data.Entries, s.scoreEntry(data, body, e, shown, "", max(e.Measure, own.From)))
		} else if data.First {
			data.Later = append(data.Later, s.scoreEntry(data, body, e, shown, scoreHref("", pageOf(work, e.Measure)), e.Measure))
		}
	}
	data.Facsimile = s.facsimile(work, own)
}

func pageOf(work *encoded.Work, measure int) int {
	return slices.IndexFunc(work.Pages, func(p encoded.Page) bool { return measure < p.To })
}

func (s *Site) scoreEntry(data *scorePage, body *encoded.Body, e *collation.Entry, shown, file string, measure int) scoreEntry {
	name := func(r collation.Reading, longestName int) scoreReading {
		var names []string
		for _, id := range r.Witnesses {
			w := data.Texts[slices.Index(body.Witnesses, id)]
			names = append(names, map[bool]string{true: w.Name, false: w.Siglum}[len([]rune(w.Name)) <= longestName])
		}
		if n := len(names); n > 1 {
			names = append(names[:n-2], s.theme.Text("encoded.and", "first", names[n-2], "second", names[n-1]))
		}
		return scoreReading{r.Value, cmp.Or(strings.Join(names, s.theme.Text("list")), r.Label), r.Kind}
	}
	entry := scoreEntry{Entry: e, Lemma: name(e.Lemma, 0), Label: body.Edited.Measures[measure].Label}
	for _, r := range e.Readings {
		entry.Readings = append(entry.Readings, name(r, 30))
	}
	// A measure that the text lacks is found by the one before it.
	text := body.Text(shown)
	for measure > 0 && text.Measures[measure].Absent {
		measure--
	}
	target := "m" + text.Measures[measure].Label
	for staff := 0; staff < len(text.Staves) && !data.Compared; staff++ {
		for p := range text.NotesOf(measure, staff) {
			if !strings.Contains(target, "-") && slices.Contains(e.Notes, p.Note.ID) {
				target = p.Note.ID
			}
		}
	}
	entry.Href = file + "#" + target
	return entry
}

// facsimile cuts a page's measures from the images of the witnesses whose files have zones.
func (s *Site) facsimile(work *encoded.Work, own encoded.Page) (measures []measureInImages) {
	body := work.Body()
	for m := own.From; m < own.To; m++ {
		found := measureInImages{Label: body.Edited.Measures[m].Label}
		for i, text := range work.Witnesses {
			witness := s.edition.Witness(text.Owner)
			for _, zone := range body.Texts[i].Measures[m].Zones {
				if scan, box := encoded.Locate(witness, zone); scan != nil && text.ID == text.Owner {
					const spacesToAStaff = 12
					cut := cutOut(witness.ID, *scan, edition.MeasureZone{Place: edition.Place{Page: scan.ID, Box: box}, Space: box.Height() / (spacesToAStaff * len(body.Edited.Staves))})
					found.Sources = append(found.Sources, measureInImage{witness.Siglum, (&url.URL{Path: witnessPath(witness.ID), Fragment: "page-" + scan.ID}).String(), cut})
				}
			}
		}
		if len(found.Sources) > 0 {
			measures = append(measures, found)
		}
	}
	return measures
}

// addEncoded lists a work that the witness has as an encoded score.
func (f *witnessFacts) addEncoded(w *edition.Witness, work *edition.Work, byPage map[string][]string) {
	collated := encoded.Of(work)
	if collated == nil {
		return
	}
	i := slices.IndexFunc(collated.Witnesses, func(text encoded.Witness) bool { return text.ID == w.ID })
	if i < 0 {
		return
	}
	var pages []string
	for _, image := range collated.Images[w.ID] {
		if scan, _ := encoded.Locate(w, score.Zone{Image: image}); scan != nil {
			pages, byPage[scan.ID] = append(pages, scan.ID), append(byPage[scan.ID], work.ID)
		}
	}
	f.Works = append(f.Works, witnessWork{work.ID, escape(workPath(work.ID) + scoreFile(w.ID, 0)), work.Title, work.Subtitle, pages})
	f.Imported += collated.Witnesses[i].Notes
}
