package site

import (
	"fmt"
	"html/template"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/iiif"
	"variorum/site/internal/view"
)

// measureSummary is what a work's other pages say of its measures.
type measureSummary struct {
	// Untranscribed counts those in which some witness has a staff that is not transcribed.
	Count, Untranscribed int
}

type measuresPage struct {
	workFrame
	// Alone says that nothing of the work is transcribed, so that this is its only page.
	Alone      bool
	Sources    []measuredSource
	Measures   []shownMeasure
	Commentary template.HTML
}

// measuredSource is a witness with its scans of the work.
type measuredSource struct {
	view.Witness
	Scans []measuredScan
}

type measuredScan struct {
	iiif.Image
	Zones []scanZone
}

// scanZone is a measure on a scan. Style places it there.
type scanZone struct {
	Number string
	Style  template.CSS
}

type shownMeasure struct {
	Number, Previous, Next string
	Sources                []measureInSource
}

type measureInSource struct {
	view.Witness
	// Cuts is empty if the witness lacks the measure.
	Cuts []measureCut
	Page string
	// Untranscribed lists such staves, counted from the top. It is "all" if none is transcribed.
	Untranscribed string
	Shared        bool
}

// measureCut is a zone with some of what surrounds it. Style gives its size, and Zone the stretch between its bar lines.
type measureCut struct {
	Style, Zone template.CSS
	Pieces      []cutPiece
}

type cutPiece struct {
	URL   string
	Style template.CSS
}

// onlyMeasured reports whether a work is known by its measures alone.
func onlyMeasured(work *edition.Work) bool {
	return work.Collation == nil && work.Encoded == nil && len(work.Measures.Measures) > 0
}

func measuresPath(work *edition.Work) string {
	if onlyMeasured(work) {
		return workPath(work.ID)
	}
	return workPath(work.ID) + "measures.html"
}

func summarizeMeasures(c edition.Concordance) measureSummary {
	summary := measureSummary{Count: len(c.Measures)}
	for _, m := range c.Measures {
		if slices.ContainsFunc(m.Zones, func(zones []edition.MeasureZone) bool { return untranscribed(zones) != "" }) {
			summary.Untranscribed++
		}
	}
	return summary
}

// measuredPages returns the ids of a witness's pages that have measures of the work.
func measuredPages(work *edition.Work, witness string) (pages []string) {
	w := slices.Index(work.Measures.Witnesses, witness)
	for i := 0; w >= 0 && i < len(work.Measures.Measures); i++ {
		for _, z := range work.Measures.Measures[i].Zones[w] {
			pages = append(pages, z.Page)
		}
	}
	return slices.Compact(pages)
}

// addMeasured lists a work that the witness has only as measures.
func (f *witnessFacts) addMeasured(work *edition.Work, byPage map[string][]string) {
	pages := measuredPages(work, f.ID)
	if len(pages) > 0 {
		f.Works = append(f.Works, witnessWork{ID: work.ID, Href: escape(measuresPath(work)), Title: work.Title, Subtitle: work.Subtitle, Pages: pages})
	}
	for _, page := range pages {
		byPage[page] = append(byPage[page], work.ID)
	}
}

func (s *Site) planMeasures(work *edition.Work, facts workFacts, commentary *document) {
	if len(work.Measures.Measures) == 0 {
		return
	}
	key := func() string {
		var scans []edition.Page
		for _, id := range work.Measures.Witnesses {
			for _, page := range measuredPages(work, id) {
				scans = append(scans, s.scan(id, page))
			}
		}
		return digest(work.Hash, facts, commentary.key, scans)
	}
	s.units = append(s.units, unit{name: "the measures of " + work.ID, key: key, pages: []page{{measuresPath(work), "measures", func(r *rendering) (any, error) {
		data := measuresPage{workFrame: workFrame{frame: r.frame, Work: facts}, Alone: onlyMeasured(work)}
		data.Sources, data.Measures = s.measuredSources(work), s.shownMeasures(work.Measures)
		r.frame.Title, r.frame.Description = work.Title, s.describe(facts.workSummary)
		if !data.Alone {
			r.frame.Title += " · " + s.theme.Text("measures.title")
			return data, nil
		}
		var err error
		data.Commentary, err = s.renderProse(r, commentary)
		return data, err
	}}}})
}

// scan returns a page, or an empty one if it turned out to be broken after its measures were found.
func (s *Site) scan(witness, id string) edition.Page {
	if page := s.edition.Witness(witness).Page(id); page != nil {
		return *page
	}
	return edition.Page{ID: id}
}

func (s *Site) measuredSources(work *edition.Work) (sources []measuredSource) {
	for w, id := range work.Measures.Witnesses {
		source := measuredSource{Witness: view.NewWitness(s.edition.Witness(id))}
		for _, m := range work.Measures.Measures {
			for _, z := range m.Zones[w] {
				if n := len(source.Scans); n == 0 || source.Scans[n-1].ID != z.Page {
					source.Scans = append(source.Scans, measuredScan{Image: iiif.Describe(id, s.scan(id, z.Page))})
				}
				scan, box := &source.Scans[len(source.Scans)-1], z.Box
				if n := len(scan.Zones); z.Shared && n > 0 && scan.Zones[n-1].Style == within(box, edition.Box{0, 0, scan.Width, scan.Height}) {
					box[0], _ = box.Centre() // the second of two measures in one zone lies over its right half
				}
				scan.Zones = append(scan.Zones, scanZone{m.Number, within(box, edition.Box{0, 0, scan.Width, scan.Height})})
			}
		}
		sources = append(sources, source)
	}
	return sources
}

func (s *Site) shownMeasures(c edition.Concordance) []shownMeasure {
	shown := make([]shownMeasure, len(c.Measures))
	for i, m := range c.Measures {
		shown[i].Number = m.Number
		if i > 0 {
			shown[i].Previous, shown[i-1].Next = c.Measures[i-1].Number, m.Number
		}
		for w, zones := range m.Zones {
			source := measureInSource{Witness: view.NewWitness(s.edition.Witness(c.Witnesses[w])), Untranscribed: untranscribed(zones)}
			for _, z := range zones {
				source.Cuts = append(source.Cuts, cutOut(source.ID, s.scan(source.ID, z.Page), z))
				source.Page, source.Shared = zones[0].Page, z.Shared
			}
			shown[i].Sources = append(shown[i].Sources, source)
		}
	}
	return shown
}

func untranscribed(zones []edition.MeasureZone) string {
	if len(zones) == 0 {
		return ""
	}
	var staves []string
	for i, staff := range zones[0].Staves {
		if !staff.Transcribed {
			staves = append(staves, strconv.Itoa(i+1))
		}
	}
	if len(staves) == len(zones[0].Staves) {
		return "all"
	}
	return strings.Join(staves, ", ")
}

// cutOut sizes a measure in staff spaces, so that every edition is shown at one scale.
func cutOut(witness string, page edition.Page, z edition.MeasureZone) measureCut {
	// sharp is the pixels to a space from which a scan looks sharp.
	const aside, above, sharp = 1, 3, 13
	space := max(z.Space, 1)
	frame := edition.Box{z.Box[0] - aside*space, z.Box[1] - above*space, z.Box[2] + aside*space, z.Box[3] + above*space}
	size := float64(frame.Width()) / float64(space)
	if len(z.Staves) == 1 { // there is room to show it larger
		size *= 1.5
	}
	cut := measureCut{
		Style: css("--spaces:%.1f;aspect-ratio:%d/%d", size, frame.Width(), frame.Height()),
		Zone:  within(edition.Box{z.Box[0], frame[1], z.Box[2], frame[3]}, frame),
	}
	for _, piece := range iiif.Covering(witness, page, frame, space/sharp) {
		cut.Pieces = append(cut.Pieces, cutPiece{piece.URL, within(piece.Box, frame)})
	}
	return cut
}

// within places a box in a frame, whatever size that is shown at.
func within(box, frame edition.Box) template.CSS {
	across, down := 100/float64(max(frame.Width(), 1)), 100/float64(max(frame.Height(), 1))
	return css("left:%.2f%%;top:%.2f%%;width:%.2f%%;height:%.2f%%",
		float64(box[0]-frame[0])*across, float64(box[1]-frame[1])*down, float64(box.Width())*across, float64(box.Height())*down)
}

func css(format string, numbers ...any) template.CSS {
	return template.CSS(fmt.Sprintf(format, numbers...)) //nolint:gosec // it holds only numbers
}
