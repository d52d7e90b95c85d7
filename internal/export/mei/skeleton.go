package mei

import (
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
)

// notTranscribed is the reason given for the gap in a staff that was not read.
const notTranscribed = "not transcribed"

// Skeleton writes the measures of a witness that has no transcription of a work, each with its zones.
func Skeleton(ed *edition.Edition, work *edition.Work, witness string) ([]byte, error) {
	d, err := newDocument(ed, work, witness)
	if err != nil {
		return nil, err
	}
	t := &edition.Transcription{Work: work.ID, Witness: witness}
	return d.finish(t, element("front"), d.withMeasures(t, nil), element("back")), nil
}

// Concordance writes each measure of a work once, empty, with its zones in every witness.
func Concordance(ed *edition.Edition, work *edition.Work) ([]byte, error) {
	d, err := newDocument(ed, work, work.Measures.Witnesses...)
	if err != nil {
		return nil, err
	}
	section, zones := element("section"), map[string]string{}
	for _, m := range work.Measures.Measures {
		var facs []string
		for w, own := range m.Zones {
			for _, z := range own {
				key := work.Measures.Witnesses[w] + " " + z.Spell()
				if zones[key] == "" {
					zones[key] = d.region(work.Measures.Witnesses[w], "measure", z.Place)
				}
				facs = append(facs, zones[key])
			}
		}
		section.add(element("measure", "xml:id", d.ids.claim("m"+m.Number), "n", m.Number, "facs", strings.TrimSpace(strings.Join(facs, " "))))
	}
	return d.finish(&edition.Transcription{Work: work.ID}, element("front"), element("score").add(section), element("back")), nil
}

// region records the zone of a system, staff or measure.
func (d *document) region(witness, kind string, place edition.Place) string {
	reference := d.zone(witness, &edition.Sign{Place: place})
	if reference != "" {
		zones := d.surfaces[pageOf{witness, place.Page}].children
		zones[len(zones)-1].set("type", kind)
	}
	return reference
}

// found is a measure on a witness's page.
type found struct {
	edition.MeasureZone
	number string
}

func foundIn(c edition.Concordance, witness string) (all []found) {
	w := slices.Index(c.Witnesses, witness)
	for i := 0; w >= 0 && i < len(c.Measures); i++ {
		for _, z := range c.Measures[i].Zones[w] {
			if len(all) == 0 || all[len(all)-1].Place != z.Place {
				all = append(all, found{z, c.Measures[i].Number})
			}
		}
	}
	return all
}

// layout lays a witness's measures into its score.
type layout struct {
	*document
	witness string
	all     []found
	// next is the first of all that is not yet in the section.
	next    int
	section *node
	// places gives the place of each zone by the reference to it.
	places map[string]edition.Place
}

// withMeasures gives a score, which may be nil, the zones of its witness's systems, measures and
// staves, and adds the measures that were found but not transcribed.
func (d *document) withMeasures(t *edition.Transcription, score *node) *node {
	if d.work == nil || len(d.work.Measures.Measures) == 0 || !d.work.Measures.Has(t.Witness) {
		return score
	}
	l := &layout{document: d, witness: t.Witness, all: foundIn(d.work.Measures, t.Witness), section: element("section"), places: d.places(t.Witness)}
	if score == nil {
		score = element("score").add(element("scoreDef").add(element("staffGrp")), element("section"))
	}
	read := score.first("section")
	group := score.first("staffGrp")
	for _, f := range l.all {
		for n := len(group.every("staffDef")); n < len(f.Staves); n++ {
			group.add(element("staffDef", "n", strconv.Itoa(n+1), "lines", "5"))
		}
	}
	if l.isScore() {
		l.rebarred(read)
	} else {
		l.asRead(read)
	}
	read.children = l.section.children
	return score
}

func (d *document) places(witness string) map[string]edition.Place {
	places := map[string]edition.Place{}
	for key, surface := range d.surfaces {
		for _, zone := range surface.children {
			place := edition.Place{Page: key.page}
			for i, edge := range []string{"ulx", "uly", "lrx", "lry"} {
				place.Box[i], _ = strconv.Atoi(zone.attribute(edge)) // we wrote it
			}
			if key.witness == witness {
				places["#"+zone.attribute("xml:id")] = place
			}
		}
	}
	return places
}

// asRead keeps the bar lines of a single voice as they are transcribed.
func (l *layout) asRead(section *node) {
	for _, child := range section.children {
		if child.name == "measure" {
			l.place(child)
		}
		if child.name != "sb" {
			l.section.add(child)
		}
	}
	l.catchUp(len(l.all))
}

// ahead returns how many measures after one a place lies, or -1.
func (l *layout) ahead(place edition.Place, from int) int {
	return slices.IndexFunc(l.all[from:], func(f found) bool { return f.Page == place.Page && f.Box.Contains(place.Box.Centre()) })
}

// place finds a transcribed measure on the page by the first of its events that lies in a measure not yet passed.
func (l *layout) place(measure *node) {
	for _, event := range measure.every("note", "chord", "rest", "mRest", "multiRest", "space") {
		if ahead := l.ahead(l.places[event.attribute("facs")], l.next); ahead >= 0 && event.attribute("label") != "barline" {
			l.catchUp(l.next + ahead)
			l.fit(measure)
			return
		}
	}
}

// catchUp adds the measures before the one at an index. One whose staves were read is left out:
// the reading saw no bar line before it, so its notes are in the measure before.
func (l *layout) catchUp(to int) {
	for l.next < to {
		if slices.ContainsFunc(l.all[l.next].Staves, func(s edition.Staff) bool { return s.Transcribed }) && len(l.places) > 0 {
			l.breaks()
			l.next++
			continue
		}
		measure := element("measure")
		l.fit(measure)
		l.section.add(measure)
	}
}

// breaks begins a page and a system where the next measure does.
func (l *layout) breaks() {
	f := l.all[l.next]
	newPage := l.next == 0 || l.all[l.next-1].Page != f.Page
	if newPage {
		l.section.add(element("pb", "label", f.Page))
	}
	if newPage || l.all[l.next-1].System != f.System {
		l.section.add(element("sb", "facs", l.region(l.witness, "system", edition.Place{Page: f.Page, Box: f.System})))
	}
}

// fit gives a measure the next zone and its staves.
func (l *layout) fit(measure *node) {
	l.breaks()
	f := l.all[l.next]
	l.next++
	measure.attrs = slices.DeleteFunc(measure.attrs, func(attr [2]string) bool { return attr[0] == "n" })
	if measure.attribute("xml:id") == "" {
		measure.set("xml:id", l.ids.claim("m"+f.number))
	}
	measure.set("n", f.number, "facs", l.region(l.witness, "measure", f.Place))
	staves := measure.every("staff")
	for i, s := range f.Staves {
		if i >= len(staves) {
			staves = append(staves, emptyStaff(i+1))
			measure.children = slices.Insert(measure.children, i, staves[i])
		}
		staves[i].set("facs", l.region(l.witness, "staff", edition.Place{Page: f.Page, Box: s.Box}))
		if layer := staves[i].first("layer"); layer != nil && !layer.sounds() && (!s.Transcribed || len(l.places) == 0) {
			layer.add(element("gap", "reason", notTranscribed))
		}
	}
}

// sounds reports whether n holds a rest or a note that is more than a placeholder.
func (n *node) sounds() bool {
	return slices.ContainsFunc(n.every("note", "rest", "mRest", "multiRest"), func(event *node) bool { return event.attribute("head.visible") != "false" })
}

// every returns the elements of some names within n, in order.
func (n *node) every(names ...string) (all []*node) {
	for _, child := range n.children {
		if slices.Contains(names, child.name) {
			all = append(all, child)
		}
		all = append(all, child.every(names...)...)
	}
	return all
}

func (n *node) first(name string) *node {
	if all := n.every(name); len(all) > 0 {
		return all[0]
	}
	return nil
}
