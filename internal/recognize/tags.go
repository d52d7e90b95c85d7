package recognize

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"variorum/edition"
)

// frame names the elements that a filter always keeps, as they say where the others stand.
var frame = []string{"body", "mdiv", "score", "scoreDef", "section", "pb", "sb", "measure", "staff", "layer", "gap"}

// onlyTags takes from the music of an MEI document every element but those named, those that hold
// one and those of the frame, and then the zones that nothing points at. With no tags it takes nothing.
func onlyTags(mei []byte, tags []string) ([]byte, error) {
	if len(tags) == 0 {
		return mei, nil
	}
	document, err := filtered(mei, tags)
	if err != nil {
		return nil, err
	}
	return document.WriteToBytes()
}

func filtered(mei []byte, tags []string) (*etree.Document, error) {
	document := etree.NewDocument()
	if _, err := document.ReadFrom(bytes.NewReader(mei)); err != nil {
		return nil, err
	}
	music := document.FindElement("mei/music")
	for _, part := range music.ChildElements() {
		if part.Tag != "facsimile" && !prune(part, tags) {
			remove(part)
		}
	}
	// A tie or a direction goes with the notes that it is attached to.
	ids, pointed := map[string]bool{}, map[string]bool{}
	for _, e := range music.FindElements(".//*") {
		ids["#"+e.SelectAttrValue("xml:id", "")] = true
	}
	for _, e := range music.FindElements(".//*") {
		if slices.ContainsFunc(e.Attr, func(a etree.Attr) bool {
			return slices.Contains([]string{"startid", "endid", "plist"}, a.Key) && !ids[a.Value]
		}) {
			remove(e)
		}
		for _, zone := range strings.Fields(e.SelectAttrValue("facs", "")) {
			pointed[zone] = true
		}
	}
	for _, zone := range music.FindElements("facsimile/surface/zone") {
		if !pointed["#"+zone.SelectAttrValue("xml:id", "")] {
			remove(zone)
		}
	}
	return document, nil
}

// prune reports whether an element stays. One that stays only for what it holds loses its own zone and text.
func prune(e *etree.Element, tags []string) (stays bool) {
	if e.Tag == "scoreDef" {
		return true
	}
	named := slices.Contains(tags, e.Tag) || slices.Contains(tags, standsFor(e))
	for _, child := range e.ChildElements() {
		// A sign's own parts are no signs, and stay with it.
		part := named && !slices.Contains(frame, e.Tag) && child.SelectAttr("facs") == nil && child.FindElement(".//*[@facs]") == nil
		if part || prune(child, tags) {
			stays = true
		} else {
			remove(child)
		}
	}
	if named || slices.Contains(frame, e.Tag) {
		return true
	}
	e.RemoveAttr("facs")
	return stays
}

// standsFor returns the element that a sign would be, had its meaning not gone to the staff's
// definition or to the measure.
func standsFor(e *etree.Element) string {
	kind, _, _ := strings.Cut(e.SelectAttrValue("label", ""), "-")
	return map[string]string{"clef": "clef", "keySignature": "keySig", "timeSignature": "meterSig", "barline": "barLine"}[kind]
}

// remove takes an element out with the indent before it.
func remove(e *etree.Element) {
	parent, at := e.Parent(), e.Index()
	parent.RemoveChildAt(at)
	if at > 0 {
		if text, ok := parent.Child[at-1].(*etree.CharData); ok && text.IsWhitespace() {
			parent.RemoveChildAt(at - 1)
		}
	}
}

// Tagged returns those of a result's signs and layout that are such elements in its MEI, or all if
// there are no tags. The tag of a system is sb or system.
func Tagged(result Result, tags []string) ([]edition.Sign, error) {
	signs := withLayout(result.Page)
	if len(tags) == 0 {
		return signs, nil
	}
	mei, err := toMEI(slices.Values([]Result{result}))
	if err != nil {
		return nil, err
	}
	document, err := filtered(mei, tags)
	if err != nil {
		return nil, err
	}
	kept := map[edition.Box]bool{}
	for _, zone := range document.FindElements("mei/music/facsimile/surface/zone") {
		var box edition.Box
		for i, edge := range []string{"ulx", "uly", "lrx", "lry"} {
			box[i], _ = strconv.Atoi(zone.SelectAttrValue(edge, "")) // we wrote it
		}
		kept[box] = true
	}
	return slices.DeleteFunc(signs, func(sign edition.Sign) bool {
		if isLayout(sign.Kind) {
			return !slices.Contains(tags, string(sign.Kind)) && (sign.Kind != systemKind || !slices.Contains(tags, "sb"))
		}
		return !kept[sign.Box]
	}), nil
}
