package recognizer

import (
	"image"

	"variorum/edition"
)

// pageReader knows one way of laying out pages.
type pageReader interface {
	// read fills in a page, which comes with its size set.
	read(r *Recognizer, img image.Image, options PageOptions, page *Page) error
	// assemble joins pages that this reader made. They are copies, with the page's id on each
	// sign. A page without signs may have come from elsewhere.
	assemble(pages []Page) []edition.Section
}

// zoneReader is a page reader that reads given boxes in its own way, and not with a classifier.
type zoneReader interface {
	readZones(r *Recognizer, img image.Image, zones []edition.Sign) ([]edition.Sign, error)
}

// pageReaders gives the reader of each notation that has a layout of its own. The rest share the first.
var pageReaders = map[string]pageReader{
	"":          columnReader{},
	"organ":     organReader{},
	"staff":     staffReader{},
	gongcheName: gongcheReader{},
}
