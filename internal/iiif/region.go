package iiif

import (
	"fmt"
	"image"

	"variorum/edition"
)

// Piece is a published file, and the part of its page that it shows.
type Piece struct {
	// URL is from the site's root.
	URL string
	Box edition.Box
}

// Covering returns the files that together show a box of a page, reduced by no more than a factor.
func Covering(witness string, page edition.Page, box edition.Box, factor int) []Piece {
	described, whole := Describe(witness, page), edition.Box{0, 0, page.Width, page.Height}
	if !tiled(page) {
		return []Piece{{described.URL, whole}}
	}
	var l level
	for i, next := range levels(page.Width, page.Height) {
		if i == 0 || next.factor <= factor {
			l = next
		}
	}
	if max(l.width, l.height) <= largest {
		return []Piece{{described.Service + l.wholePath(), whole}}
	}
	var pieces []Piece
	for y := max(box[1], 0) / l.factor / tileSize * tileSize; y < l.height && y*l.factor < box[3]; y += tileSize {
		for x := max(box[0], 0) / l.factor / tileSize * tileSize; x < l.width && x*l.factor < box[2]; x += tileSize {
			_, region, path := l.tile(page, x, y)
			pieces = append(pieces, Piece{described.Service + path, edition.Box{region.Min.X, region.Min.Y, region.Max.X, region.Max.Y}})
		}
	}
	return pieces
}

// tile returns the tile with a corner at x, y: its place in the level and on the page, and its path.
func (l level) tile(page edition.Page, x, y int) (tile, region image.Rectangle, path string) {
	tile = image.Rect(x, y, min(x+tileSize, l.width), min(y+tileSize, l.height))
	region = image.Rectangle{Min: tile.Min.Mul(l.factor), Max: tile.Max.Mul(l.factor)}.Intersect(image.Rect(0, 0, page.Width, page.Height))
	return tile, region, fmt.Sprintf("/%d,%d,%d,%d/%d,%d/0/default.jpg", region.Min.X, region.Min.Y, region.Dx(), region.Dy(), tile.Dx(), tile.Dy())
}
