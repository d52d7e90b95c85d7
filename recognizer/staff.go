package recognizer

import (
	"encoding/json"
	"image"
	"slices"

	"variorum/edition"
	spelling "variorum/internal/notation/staff"
	"variorum/recognizer/internal/staff"
)

// staffReader reads staff notation.
type staffReader struct{}

// staffRecord is the record of a staff in [Page.Layout], which lists them system by system.
type staffRecord struct {
	Count int `json:"count"`
	// Marked lists the notes that have an accidental of their own.
	Marked []int `json:"marked,omitempty"`
}

func (r *Recognizer) readSystems(img image.Image) ([]staff.System, error) {
	model, err := r.model(spelling.Name, "strip", "traits", "boxes")
	if err != nil {
		return nil, err
	}
	var systems []staff.System
	reader, err := staff.NewReader(model)
	if err == nil {
		systems, err = reader.ReadPage(img)
	}
	if err != nil {
		return nil, r.unusable(spelling.Name, err)
	}
	return systems, nil
}

func (staffReader) read(r *Recognizer, img image.Image, _ PageOptions, page *Page) error {
	systems, err := r.readSystems(img)
	if err != nil {
		return err
	}
	if len(systems) == 0 {
		page.notice("no staff of five lines was found on this page")
	}
	records := make([][]staffRecord, len(systems))
	for i, system := range systems {
		page.Systems = append(page.Systems, system.System)
		for _, reading := range system.Readings {
			records[i], page.Signs = append(records[i], staffRecord{len(reading.Signs), reading.Marked}), append(page.Signs, reading.Signs...)
		}
	}
	page.Layout, err = json.Marshal(records)
	return err
}

func (staffReader) assemble(pages []Page) []edition.Section {
	var systems []staff.System
	for _, page := range pages {
		var records [][]staffRecord
		_ = json.Unmarshal(page.Layout, &records) // without a record, the signs make one staff
		rest := page.Signs
		for i, staves := range records[:min(len(records), len(page.Systems))] {
			system := staff.System{System: page.Systems[i], Page: page.ID}
			for _, record := range staves {
				count := min(max(record.Count, 0), len(rest))
				system.Readings, rest = append(system.Readings, staff.Reading{Signs: rest[:count], Marked: record.Marked}), rest[count:]
			}
			systems = append(systems, system)
		}
		if len(rest) > 0 {
			systems = append(systems, staff.System{Readings: []staff.Reading{{Signs: rest}}})
		}
	}
	return staff.Assemble(systems)
}

// readZones reads the whole page, since a note's pitch depends on what stands before it. Zones
// belong to a transcription, so their notes are spelled as they sound.
func (staffReader) readZones(r *Recognizer, img image.Image, zones []edition.Sign) ([]edition.Sign, error) {
	systems, err := r.readSystems(img)
	if err != nil {
		return nil, err
	}
	var signs [][]edition.Sign
	for _, system := range systems {
		for _, reading := range system.Readings {
			signs = append(signs, reading.Sounding())
		}
	}
	return fillZones(zones, slices.Concat(signs...)), nil
}
