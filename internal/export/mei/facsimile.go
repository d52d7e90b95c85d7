package mei

import (
	"fmt"
	"strconv"

	"variorum/edition"
)

type pageOf struct{ witness, page string }

// reading is what one witness has at one place. The token is nil where it has nothing, and the
// witness is empty for the edited text.
type reading struct {
	witness string
	token   *edition.Token
}

// zone records where a sign stands and returns the reference to it, or "" if it has no place.
func (d *document) zone(witness string, sign *edition.Sign) string {
	if d.bare || sign == nil || sign.Page == "" || witness == "" || d.ed.Witness(witness).Page(sign.Page) == nil {
		return ""
	}
	key := pageOf{witness, sign.Page}
	if d.surfaces[key] == nil {
		d.surfaces[key] = element("surface")
	}
	id := d.ids.claim(fmt.Sprintf("zone-%s-%s-%d-%d", witness, sign.Page, sign.Box[0], sign.Box[1]))
	d.surfaces[key].add(element("zone", "xml:id", id,
		"ulx", strconv.Itoa(sign.Box[0]), "uly", strconv.Itoa(sign.Box[1]),
		"lrx", strconv.Itoa(sign.Box[2]), "lry", strconv.Itoa(sign.Box[3])))
	return "#" + id
}

// facsimiles returns one element for each witness that has zones, its pages in reading order.
func (d *document) facsimiles() []*node {
	var all []*node
	for _, witness := range d.witnesses {
		facsimile := element("facsimile", "decls", "#"+d.sources[witness.ID])
		for _, page := range witness.Pages {
			zones := d.surfaces[pageOf{witness.ID, page.ID}]
			if zones == nil {
				continue
			}
			surface := element("surface", "xml:id", d.ids.claim("page-"+witness.ID+"-"+page.ID), "label", page.ID)
			graphic := element("graphic", "target", address(d.scanAddress(witness.ID, page)))
			if page.Width > 0 {
				width, height := strconv.Itoa(page.Width), strconv.Itoa(page.Height)
				surface.set("ulx", "0", "uly", "0", "lrx", width, "lry", height)
				graphic.set("width", width+"px", "height", height+"px")
			}
			facsimile.add(surface.add(graphic).add(zones.children...))
		}
		all = append(all, facsimile.orNil())
	}
	return all
}

// hedge wraps what the machine read in unclear, the element that can carry a certainty.
func (d *document) hedge(sign *edition.Sign, content ...*node) []*node {
	if d.bare || sign == nil || sign.Status != edition.Machine || len(content) == 0 {
		return content
	}
	cert := "high"
	if sign.Doubtful(d.ed.Config.Recognition.DoubtBelow) {
		cert = "medium"
		if sign.Confidence < 0.5 {
			cert = "low"
		}
	}
	confidence := strconv.FormatFloat(sign.Confidence, 'f', 3, 64)
	unclear := element("unclear", "resp", "#"+recognizerID, "cert", cert, "confidence", confidence).add(content...)
	if len(content) == 1 && content[0] != nil {
		unclear.value = content[0].value
	}
	return []*node{unclear}
}
