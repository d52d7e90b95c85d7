package recognizer

import (
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"slices"

	"variorum/edition"
	tablature "variorum/internal/notation/organ"
	"variorum/recognizer/internal/organ"
)

// mostVoices bounds the work that a mistaken number of voices can cause.
const mostVoices = 12

// organReader reads rows of organ tablature.
type organReader struct{}

// organRow is the record of a row in [Page.Layout].
type organRow struct {
	// Counts holds the number of signs in each voice.
	Counts []int `json:"counts"`
	Titles []int `json:"titles,omitempty"`
}

// VoiceChange says that rows have another number of voices from a height on the page downward.
type VoiceChange struct{ From, Voices int }

func (r *Recognizer) organ() (*organ.Reader, error) {
	model, err := r.model(tablature.Name, "strip", "upper", "lower", "measures")
	if err != nil {
		return nil, err
	}
	reader, err := organ.NewReader(model)
	if err != nil {
		return nil, r.unusable(tablature.Name, err)
	}
	return reader, nil
}

func (organReader) read(r *Recognizer, img image.Image, options PageOptions, page *Page) error {
	changes := append([]VoiceChange{{Voices: options.Voices}}, options.VoiceChanges...)
	if i := slices.IndexFunc(changes, func(c VoiceChange) bool { return c.Voices < 0 || c.Voices > mostVoices }); i >= 0 {
		return fmt.Errorf("a row cannot have %d voices; give 1 to %d", changes[i].Voices, mostVoices)
	}
	reader, err := r.organ()
	if err != nil {
		return err
	}
	read, err := reader.ReadPage(img, func(bottom int) int {
		latest := changes[0]
		for _, change := range changes {
			if change.From <= bottom && change.From >= latest.From {
				latest = change
			}
		}
		return latest.Voices
	})
	if err != nil {
		return r.unusable(tablature.Name, err)
	}
	rows := make([]organRow, len(read.Rows))
	for i, row := range read.Rows {
		rows[i].Titles = row.Titles
		for _, voice := range row.Voices {
			rows[i].Counts, page.Signs = append(rows[i].Counts, len(voice)), append(page.Signs, voice...)
		}
	}
	page.Notices = read.Notices
	page.Layout, err = json.Marshal(rows)
	return err
}

func (organReader) assemble(pages []Page) []edition.Section {
	var rows []organ.Row
	for _, page := range pages {
		var recorded []organRow
		_ = json.Unmarshal(page.Layout, &recorded) // without a record, the signs make one staff
		rest := page.Signs
		for _, record := range recorded {
			row := organ.Row{Titles: record.Titles}
			for _, count := range record.Counts {
				count = min(max(count, 0), len(rest))
				row.Voices, rest = append(row.Voices, rest[:count]), rest[count:]
			}
			rows = append(rows, row)
		}
		if len(rest) > 0 {
			rows = append(rows, organ.Row{Voices: [][]edition.Sign{rest}})
		}
	}
	return organ.Assemble(rows)
}

// readZones gives each zone the reading of the sign that fills it best. A sign of this notation
// can only be read in its staff, so the whole page is.
func (o organReader) readZones(r *Recognizer, img image.Image, zones []edition.Sign) ([]edition.Sign, error) {
	var page Page
	if err := o.read(r, img, PageOptions{}, &page); err != nil {
		return nil, err
	}
	return fillZones(zones, page.Signs), nil
}

// ReadStaff reads an image of a single staff of organ tablature. For its line of durations and
// then its line of pitches, it returns up to count sequences of labels, the likeliest first.
func (r *Recognizer) ReadStaff(img image.Image, count int) ([2][][]string, error) {
	reader, err := r.organ()
	if err != nil {
		return [2][][]string{}, err
	}
	if img.Bounds().Empty() {
		return [2][][]string{}, errors.New("the image has no pixels")
	}
	lines, err := reader.ReadStaff(img, max(count, 1))
	if err != nil {
		err = r.unusable(tablature.Name, err)
	}
	return lines, err
}
