package read

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"variorum/internal/encoded/score"
	"variorum/internal/encoded/xmltree"
)

// document is an MEI file, or what another format has been converted to.
type document struct {
	// format is the file's own.
	format            string
	root, head, music *element
	// lines is empty after a conversion, since the lines are then nobody's.
	lines map[*element]int
	ids   map[string]*element
	// alterations has what the original file says of each note, by its id, where conversion loses it.
	alterations map[string]alteration
	apps        []*element
	// sources has the ids that the readings name, in the order of the header.
	sources []string
}

type alteration struct {
	semitones int
	// unasked says that the file leaves it to the engraver whether to print an accidental.
	unasked bool
}

func newDocument(tree *xmltree.Tree, format string) *document {
	d := &document{format: format, root: tree.Root, ids: map[string]*element{}}
	if format == MEI {
		d.lines = tree.Lines
	}
	d.head, d.music = xmltree.First(d.root, "meiHead"), xmltree.First(d.root, "music")
	var order []string
	xmltree.Walk(d.root, func(e *element) bool {
		if id := get(e, "id"); id != "" && d.ids[id] == nil {
			d.ids[id], order = e, append(order, id)
		}
		return true
	})
	xmltree.Walk(xmltree.First(d.music, "body"), func(e *element) bool {
		// What a converter puts into an app is a choice of display, and no apparatus.
		if e.Tag == "app" && format == MEI {
			d.apps = append(d.apps, e)
			for _, reading := range readingsOf(e) {
				for _, id := range sourcesOf(reading) {
					if id != "" && len(d.sources) <= mostSources && !slices.Contains(d.sources, id) {
						d.sources = append(d.sources, id)
					}
				}
			}
		}
		return true
	})
	slices.SortStableFunc(d.sources, func(a, b string) int {
		return cmp.Compare(uint(slices.Index(order, a)), uint(slices.Index(order, b))) // one that is not described comes last
	})
	return d
}

// firstText returns the text of the first of several paths through the header that has any.
func (d *document) firstText(paths ...[]string) string {
	for _, path := range paths {
		if text := ownText(xmltree.First(d.head, path...)); text != "" {
			return text
		}
	}
	return ""
}

// ownText leaves out a title's subordinate parts, if it has words of its own.
func ownText(e *element) string {
	if e != nil && strings.TrimSpace(e.Text()) != "" && e.SelectElement("titlePart") != nil {
		return strings.Join(strings.Fields(e.Text()), " ")
	}
	return xmltree.Text(e)
}

func (d *document) title() string {
	if d.format == Kern {
		return d.firstText([]string{"work", "titlePart"}, []string{"titleStmt", "title"})
	}
	return d.firstText([]string{"titleStmt", "title"}, []string{"work", "title"})
}

func (d *document) composer() string {
	name := d.firstText([]string{"composer"})
	for _, person := range xmltree.All(d.head, "persName") {
		if role := get(person, "role"); role == "composer" || role == "cmp" {
			name = cmp.Or(name, xmltree.Text(person))
		}
	}
	if family, given, inverted := strings.Cut(name, ", "); inverted && !strings.Contains(given, ",") {
		return given + " " + family
	}
	return name
}

// credit gathers who made the encoding, and on what terms it may be used.
func (d *document) credit() string {
	var names []string
	xmltree.Walk(xmltree.First(d.head, "fileDesc"), func(e *element) bool {
		role := get(e, "role") + " " + get(e, "analog")
		maker := e.Tag == "editor" || e.Tag == "persName" && slices.ContainsFunc([]string{"encoder", "editor", "edt", "mrk", "humdrum:ENC"}, func(word string) bool {
			return strings.Contains(role, word)
		})
		if name := xmltree.Text(e); maker && name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
		return !maker
	})
	var parts []string
	if len(names) > 0 {
		parts = append(parts, "Encoding by "+strings.Join(names, ", ")+".")
	}
	return strings.TrimSpace(strings.Join(append(parts, d.firstText([]string{"pubStmt", "useRestrict"})), " "))
}

// zonesOf returns where a measure is in the facsimile: its own zones or, failing those, the
// bounds of the zones of what it holds.
func (d *document) zonesOf(measure *element) []score.Zone {
	var zones []score.Zone
	xmltree.Walk(measure, func(e *element) bool {
		found := false
		for reference := range strings.FieldsSeq(get(e, "facs")) {
			zone, ok := d.zone(d.ids[strings.TrimPrefix(reference, "#")])
			if !ok {
				continue
			}
			found = true
			if i := slices.IndexFunc(zones, func(z score.Zone) bool { return z.Image == zone.Image }); i >= 0 && e != measure {
				a, b := zones[i].Box, zone.Box
				zones[i].Box = [4]int{min(a[0], b[0]), min(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])}
			} else {
				zones = append(zones, zone)
			}
		}
		return !found
	})
	return zones
}

func (d *document) zone(e *element) (score.Zone, bool) {
	if e == nil || e.Tag != "zone" || e.Parent() == nil {
		return score.Zone{}, false
	}
	size := func(e *element, name string) int {
		value, err := strconv.ParseFloat(strings.TrimSuffix(get(e, name), "px"), 64)
		if err != nil || math.IsNaN(value) {
			return 0
		}
		return int(math.Round(min(max(value, 0), 1e7)))
	}
	surface, graphic := e.Parent(), e.Parent().SelectElement("graphic")
	if surface.Tag == "graphic" {
		surface, graphic = surface.Parent(), surface
	}
	left, top := size(surface, "ulx"), size(surface, "uly")
	zone := score.Zone{
		Image: ImagePath(get(graphic, "target", "href")),
		Box:   [4]int{size(e, "ulx") - left, size(e, "uly") - top, size(e, "lrx") - left, size(e, "lry") - top},
		Width: size(surface, "lrx") - left, Height: size(surface, "lry") - top,
	}
	if zone.Width <= 0 || zone.Height <= 0 {
		zone.Width, zone.Height = size(graphic, "width"), size(graphic, "height")
	}
	return zone, zone.Image != "" && zone.Box[2] > zone.Box[0] && zone.Box[3] > zone.Box[1]
}
