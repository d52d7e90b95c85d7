// Package iiif publishes scans: as they are if a browser can show them whole, and otherwise as
// static IIIF tiles. A Presentation manifest describes each witness.
package iiif

import (
	"fmt"
	"net/url"
	"path"
	"strings"

	"variorum/edition"
)

const (
	// largest is the longest side, in pixels, of an image that is sent whole.
	largest  = 2400
	tileSize = 512
)

var webFormats = map[string]string{".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".webp": "image/webp"}

// Image says where a page is published. Addresses are from the site's root.
type Image struct {
	ID     string `json:"id"`
	Width  int    `json:"width"`
	Height int    `json:"height"`
	// URL is the whole page, at a size that signs can be cut from.
	URL       string `json:"image"`
	Thumbnail string `json:"-"`
	// Service is the IIIF image service, if the page is tiled.
	Service string `json:"service,omitempty"`
}

// Describe returns where a page of a witness is published.
func Describe(witness string, page edition.Page) Image {
	img := Image{ID: page.ID, Width: page.Width, Height: page.Height}
	address := (&url.URL{Path: stem(witness, page)}).EscapedPath()
	if !tiled(page) {
		img.URL = address + extension(page)
		img.Thumbnail = img.URL
		return img
	}
	img.Service = address
	for _, level := range levels(page.Width, page.Height) {
		img.Thumbnail = address + level.wholePath()
		if img.URL == "" && max(level.width, level.height) <= largest {
			img.URL = img.Thumbnail
		}
	}
	return img
}

func stem(witness string, page edition.Page) string {
	return "witnesses/" + witness + "/pages/" + page.ID
}

// FullPath is the file that holds a page in its own pixels, from the site's root.
func FullPath(witness string, page edition.Page) string {
	if tiled(page) {
		return stem(witness, page) + level{factor: 1}.wholePath()
	}
	return stem(witness, page) + extension(page)
}

func extension(page edition.Page) string { return strings.ToLower(path.Ext(page.File)) }

func tiled(page edition.Page) bool {
	return webFormats[extension(page)] == "" || max(page.Width, page.Height) > largest
}

// level is a page reduced by a power of two.
type level struct{ factor, width, height int }

// levels halves a page until it is smaller than a tile.
func levels(width, height int) []level {
	all := []level{{1, width, height}}
	for last := all[0]; max(last.width, last.height) >= tileSize; {
		last = level{last.factor * 2, (last.width + 1) / 2, (last.height + 1) / 2}
		all = append(all, last)
	}
	return all
}

func (l level) wholePath() string {
	if l.factor == 1 {
		return "/full/max/0/default.jpg"
	}
	return fmt.Sprintf("/full/%d,%d/0/default.jpg", l.width, l.height)
}
