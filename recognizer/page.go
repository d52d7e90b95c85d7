package recognizer

import (
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"slices"

	"variorum/edition"
)

// Page is what the recognizer found on one scan. It survives encoding as JSON.
type Page struct {
	// ID is for the caller to set. [Assemble] copies it to each sign.
	ID     string `json:"id,omitempty"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
	// Signs are in reading order: columns from right to left, each from the top.
	Signs []edition.Sign `json:"signs"`
	// Columns holds the number of signs in each column.
	Columns []int `json:"columns,omitempty"`
	// Skew is the angle in radians by which the feet of the columns lean to the right.
	Skew float64 `json:"skew,omitempty"`
	// Systems holds the staves and measures of a page of staff notation.
	Systems []edition.System `json:"systems,omitempty"`
	// Reader names the notation whose own reader made the page, if one did, and Layout is that
	// reader's private record of it.
	Reader string          `json:"reader,omitempty"`
	Layout json.RawMessage `json:"layout,omitempty"`
	// Notices tell a person what was not found, or was passed over.
	Notices []string `json:"notices,omitempty"`
}

// PageOptions says what to look for on a page.
type PageOptions struct {
	Notations []string
	// Voices is the number of voices, for a notation that does not show it; 0 leaves it to the reader.
	Voices int
	// VoiceChanges overrule Voices for the lower part of the page.
	VoiceChanges []VoiceChange
}

// ReadPage finds and reads the characters on a page or a spread, and the signs of the given
// notations. Boxes are in the pixels of img, counted from its upper left corner.
func (r *Recognizer) ReadPage(img image.Image, notations []string) (Page, error) {
	return r.ReadPageWith(img, PageOptions{Notations: notations})
}

// ReadPageWith is [Recognizer.ReadPage] with more options.
func (r *Recognizer) ReadPageWith(img image.Image, options PageOptions) (Page, error) {
	if img.Bounds().Empty() {
		return Page{}, errors.New("the image has no pixels")
	}
	page := Page{Width: img.Bounds().Dx(), Height: img.Bounds().Dy(), Signs: []edition.Sign{}}
	for _, name := range options.Notations {
		switch own := pageReaders[name] != nil; {
		case own && slices.ContainsFunc(options.Notations, func(other string) bool { return other != name }):
			return Page{}, fmt.Errorf("%s has a page layout of its own; name no other notation with it", name)
		case own:
			page.Reader = name
		case !slices.Contains(classified, name):
			return Page{}, fmt.Errorf("pages of %q cannot be read; type their signs instead", name)
		}
	}
	if err := pageReaders[page.Reader].read(r, img, options, &page); err != nil {
		return Page{}, err
	}
	return page, nil
}

// Assemble puts a witness's pages, given in reading order, together as one run of sections:
// titles, modes, prefaces, lyrics with their signs, and whatever else was written. Every sign of
// every page is in it once, but for the 句, 讀 and 韻 of gongche, which become punctuation, and
// the clefs and keys that a staff only restates. In staff notation an accidental is carried through its bar.
// It does not say where one work ends and the next begins: a title
// that starts with 右 belongs to the piece before it.
func Assemble(pages []Page) (sections []edition.Section) {
	pages = slices.Clone(pages)
	for i, page := range pages {
		pages[i].Signs = slices.Clone(page.Signs)
		for j := range page.Signs {
			pages[i].Signs[j].Page = page.ID
		}
	}
	for len(pages) > 0 {
		end := slices.IndexFunc(pages, func(page Page) bool { return page.Reader != pages[0].Reader && len(page.Signs)+len(page.Systems) > 0 })
		if end < 0 {
			end = len(pages)
		}
		reader, known := pageReaders[pages[0].Reader]
		if !known {
			reader = columnReader{}
		}
		sections, pages = append(sections, reader.assemble(pages[:end])...), pages[end:]
	}
	return sections
}

func (p *Page) notice(text string) {
	if !slices.Contains(p.Notices, text) {
		p.Notices = append(p.Notices, text)
	}
}
