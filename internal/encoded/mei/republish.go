package mei

import (
	"slices"
	"strings"

	"variorum/internal/encoded/read"
	"variorum/internal/encoded/score"
	"variorum/internal/encoded/xmltree"
)

// Republish returns a file that has an apparatus of its own as it is, in UTF-8, with its facsimile
// pointing at the edition's images. A file older than MEI 5 gets the names of 5.1 in its music,
// and the header given, since its own would no longer be valid.
func Republish(data []byte, h Header, locate func(score.Zone) (score.Zone, bool)) ([]byte, error) {
	tree, err := read.Tree(data)
	if err != nil {
		return nil, err
	}
	root := tree.Root
	for _, graphic := range xmltree.All(root, "graphic") {
		if zone, ok := locate(score.Zone{Image: read.ImagePath(xmltree.Get(graphic, "target", "href"))}); ok {
			set(graphic, "target", zone.Image)
		}
	}
	if version := xmltree.Get(root, "meiversion"); strings.HasPrefix(version, "5") || strings.HasPrefix(version, "6") {
		if strings.HasPrefix(version, "5.0") {
			set(root, "meiversion", "5.1") // which only adds to it
		}
		return xmltree.Bytes(root, false), nil
	}
	music, w, upgraded := xmltree.First(root, "music"), &writer{taken: map[string]bool{}}, newRoot()
	xmltree.Walk(music, func(e *element) bool {
		w.taken[xmltree.Get(e, "id")] = true
		upgrade(e)
		return true
	})
	for _, a := range root.Attr {
		if a.Space == "xmlns" {
			upgraded.CreateAttr(a.FullKey(), a.Value)
		}
	}
	w.header(upgraded, h, nil)
	upgraded.AddChild(music)
	return xmltree.Bytes(upgraded, false), nil
}

// renamed gives MEI 5's names for attributes of versions 2010 to 4. An empty one has none.
var renamed = map[string]string{
	"key.sig": "keysig", "barthru": "bar.thru", "measperf": "unitdur", "midi.tempo": "midi.bpm", "octave.default": "oct.default",
	"meter.rend": "", "key.sig.show": "keysig.visible", "key.sig.showchange": "", "keysig.show": "keysig.visible", "keysig.showchange": "",
	"meiversion": "", "meiversion.num": "", "label.abbr": "", "key.accid": "", "page.scale": "", "page.units": "", "subtype": "", "artic.ges": "",
}

func upgrade(e *element) {
	e.Space = ""
	attributes := slices.Clone(e.Attr)
	e.Attr = nil
	for _, a := range attributes {
		name, value := a.FullKey(), a.Value
		if now, changed := renamed[name]; changed {
			name = now
		}
		switch {
		case name == "dur.ges" && strings.HasSuffix(value, "p"):
			name, value = "dur.ppq", strings.TrimSuffix(value, "p")
		case name == "form" && (e.Tag == "mordent" || e.Tag == "turn") && (value == "inv" || value == "norm"):
			value = map[bool]string{true: "upper", false: "lower"}[(value == "inv") == (e.Tag == "mordent")]
		case name == "slash" && e.Tag == "fTrem":
			name = "beams"
		case name == "size" && value == "cue":
			name, value = "cue", "true"
		case name == "xlink:href" && e.Tag == "graphic" && xmltree.Get(e, "target") == "":
			name = "target"
		}
		if name != "" {
			e.CreateAttr(name, value)
		}
	}
	if e.Tag == "pgHead2" || e.Tag == "pgFoot2" {
		e.Tag = strings.TrimSuffix(e.Tag, "2")
	}
}
