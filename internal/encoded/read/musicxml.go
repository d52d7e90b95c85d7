package read

import (
	"math"
	"strconv"

	"github.com/beevik/etree"

	"variorum/internal/encoded/score"
	"variorum/internal/encoded/xmltree"
)

// prepareMusicXML returns a file as Verovio reads it best: part by part, and with every note's
// value spelled out. It also returns each note's alteration by a new id, since Verovio does not
// mark a natural that the key signature contradicts.
func prepareMusicXML(root *element) ([]byte, map[string]alteration) {
	if root.Tag == "score-timewise" {
		turnPartwise(root)
	}
	alterations := map[string]alteration{}
	for _, part := range root.SelectElements("part") {
		divisions := 1
		xmltree.Walk(part, func(e *element) bool {
			switch e.Tag {
			case "divisions":
				divisions = number(xmltree.Text(e), 1, 1<<20, divisions)
			case "note":
				id := "note-" + strconv.Itoa(len(alterations))
				alter, _ := strconv.ParseFloat(xmltree.Text(xmltree.First(e, "alter")), 64) // 0 if there is none
				e.CreateAttr("id", id)
				if alterations[id] = (alteration{}); math.Abs(alter) <= 3 {
					alterations[id] = alteration{semitones: int(alter)}
				}
				spellValue(e, divisions)
			}
			return e.Tag != "note"
		})
	}
	return xmltree.Bytes(root, false), alterations
}

func turnPartwise(root *element) {
	root.Tag = "score-partwise"
	parts := map[string]*element{}
	for _, measure := range root.SelectElements("measure") {
		root.RemoveChild(measure)
		for _, music := range measure.SelectElements("part") {
			id := get(music, "id")
			if parts[id] == nil {
				parts[id] = root.CreateElement("part")
				parts[id].CreateAttr("id", id)
			}
			music.Tag, music.Attr = "measure", append([]etree.Attr(nil), measure.Attr...)
			parts[id].AddChild(music)
		}
	}
}

func spellValue(note *element, divisions int) {
	rest := note.SelectElement("rest")
	if note.SelectElement("type") != nil || rest != nil {
		return
	}
	length := score.Quarter / score.Time(divisions) * score.Time(number(xmltree.Text(note.SelectElement("duration")), 1, 64*divisions, divisions))
	if tuplet := note.SelectElement("time-modification"); tuplet != nil {
		length = length / score.Time(number(xmltree.Text(tuplet.SelectElement("normal-notes")), 1, 255, 1)) * score.Time(number(xmltree.Text(tuplet.SelectElement("actual-notes")), 1, 255, 1))
	}
	if value, ok := score.ValueOf(length); ok {
		note.CreateElement("type").SetText(score.Value{Log: value.Log}.String())
		for range value.Dots {
			note.CreateElement("dot")
		}
	}
}
