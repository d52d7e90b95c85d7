package recognize

import (
	"cmp"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"

	"variorum/edition"
	"variorum/internal/scan"
	"variorum/internal/textfile"
)

const zonesExample = `{"pages": [{"image": "p1.png", "signs": [{"box": [716, 29, 743, 79]}]}]}`

type zonesPage struct {
	Image string `json:"image"`
	Page  int    `json:"page"`
	Signs []struct {
		Kind     edition.Kind `json:"kind"`
		Notation string       `json:"notation"`
		Box      []float64    `json:"box"`
		Voice    int          `json:"voice"`
	} `json:"signs"`
}

// ZoneJobs reads a file of zones, which has the form that [WriteJSON] writes, and gives each scan
// its page of it: the one with its name, or else the one in its position. With no scans, those
// that the file names are read. A note that names no notation is in the only one given.
func ZoneJobs(file string, jobs []Job, notations []string) ([]Job, error) {
	pages, err := readZones(file)
	if err != nil {
		return nil, err
	}
	if len(jobs) == 0 {
		for _, page := range pages {
			own, err := Jobs([]string{textfile.Find(besideOrHere(file, page.Image))}, scan.Ranges{{max(page.Page, 1), max(page.Page, 1)}})
			if err != nil {
				return nil, err
			}
			jobs = append(jobs, own[0])
		}
	}
	var faults edition.Faults
	at := edition.Location{File: file}
	for i := range jobs {
		number := pageFor(pages, jobs, i)
		if number < 0 {
			faults.Add(at, "no page has the image %q; add one, or give as many scans as there are pages", jobs[i].scan().Name())
			continue
		}
		jobs[i].Zones = []edition.Sign{}
		for j, given := range pages[number].Signs {
			if isLayout(given.Kind) {
				continue
			}
			zone := edition.Sign{Kind: cmp.Or(given.Kind, edition.Note), Notation: given.Notation, Voice: given.Voice}
			if zone.Kind == edition.Note && len(notations) == 1 {
				zone.Notation = cmp.Or(zone.Notation, notations[0])
			}
			switch {
			case len(given.Box) != len(zone.Box):
				faults.Add(at, "page %d, sign %d: write its box as [x0, y0, x1, y1]", number+1, j+1)
			case zone.Kind != edition.Note && zone.Kind != edition.Text:
				faults.Add(at, `page %d, sign %d: the kind %q cannot be read; write "note" or "text"`, number+1, j+1, zone.Kind)
			case zone.Kind == edition.Note && zone.Notation == "":
				faults.Add(at, `page %d, sign %d: give its "notation", or name just one with --notation`, number+1, j+1)
			default:
				for edge, value := range given.Box {
					zone.Box[edge] = int(math.Round(value))
				}
			}
			jobs[i].Zones = append(jobs[i].Zones, zone)
		}
	}
	return jobs, faults.Err()
}

func readZones(file string) ([]zonesPage, error) {
	var document struct {
		Pages []zonesPage `json:"pages"`
	}
	err := textfile.ReadJSON(file, &document)
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		return nil, edition.Fault{Location: edition.Location{File: file, Line: bad.Line}, Message: bad.Message + "; zones are written as " + zonesExample}
	} else if err == nil && document.Pages == nil {
		return nil, edition.Fault{Location: edition.Location{File: file, Line: 1}, Message: "these are not zones; write them as " + zonesExample}
	}
	return document.Pages, err
}

// besideOrHere finds an image from the working folder, or else from the folder of the zones.
func besideOrHere(zones, image string) string {
	if _, err := os.Stat(image); err == nil || filepath.IsAbs(image) {
		return image
	}
	return filepath.Join(filepath.Dir(zones), image)
}

func pageFor(pages []zonesPage, scans []Job, i int) int {
	for _, shorten := range []func(string) string{filepath.Clean, filepath.Base} {
		named := func(page zonesPage) bool {
			return textfile.Compose(shorten(page.Image)) == textfile.Compose(shorten(scans[i].File)) && page.Page == scans[i].number
		}
		if i < len(pages) && named(pages[i]) {
			return i
		}
		if number := slices.IndexFunc(pages, named); number >= 0 {
			return number
		}
	}
	if len(pages) == len(scans) {
		return i
	}
	return -1
}
