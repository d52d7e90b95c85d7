package history

import (
	"strings"

	"variorum/edition"
)

type zone struct {
	work string
	box  edition.Box
}

// zoneIndex finds the work at a place on a page. It reads a witness when first asked about it.
type zoneIndex struct {
	edition *edition.Edition
	pages   map[string]map[string][]zone // by witness and page
}

// worksCorrected takes the patch of a commit to corrections files.
func (z zoneIndex) worksCorrected(patch []string) []string {
	var works []string
	var witness string
	for _, line := range patch {
		if file, ok := strings.CutPrefix(line, "diff --git sources/"); ok {
			witness, _, _ = strings.Cut(file, "/")
		} else if strings.HasPrefix(line, "+") || strings.HasPrefix(line, "-") {
			if words := strings.Fields(line[1:]); len(words) > 0 {
				if place, err := edition.ParsePlace(words[0]); err == nil {
					works = append(works, z.nearest(witness, place))
				}
			}
		}
	}
	return works
}

// nearest does not ask for an overlap, since the correction may have deleted or moved the sign.
func (z zoneIndex) nearest(witness string, place edition.Place) string {
	work, least := "", 0
	x, y := place.Box.Centre()
	for _, zone := range z.of(witness)[place.Page] {
		zx, zy := zone.box.Centre()
		if distance := (x-zx)*(x-zx) + (y-zy)*(y-zy); work == "" || distance < least {
			work, least = zone.work, distance
		}
	}
	return work
}

func (z zoneIndex) of(witness string) map[string][]zone {
	if z.pages[witness] == nil {
		pages := map[string][]zone{}
		for _, work := range z.edition.Works {
			if t := work.Transcription(witness); t != nil {
				for sign := range t.Signs() {
					pages[sign.Page] = append(pages[sign.Page], zone{work.ID, sign.Box})
				}
			}
		}
		z.pages[witness] = pages
	}
	return z.pages[witness]
}
