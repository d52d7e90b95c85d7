// Package encoded publishes works whose witnesses are encoded scores: it reads and collates the
// files, keeps the result in the build's cache, and makes the work's downloads.
package encoded

import (
	"bytes"
	"encoding/gob"
	"path"
	"slices"
	"strings"
	"sync"

	"variorum/edition"
	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/score"
)

// Work is a collated work. Its [Summary] is at hand; the music is unpacked when it is asked for.
type Work struct {
	Summary
	edition *edition.Edition
	work    *edition.Work
	body    func() *Body
}

// Summary is what a build needs of a work that has not changed.
type Summary struct {
	Title, Composer string
	Witnesses       []Witness
	// Pages divide the collation's measures among the pages of the site.
	Pages []Page
	// Kinds counts the apparatus's entries by kind, and Entries all of them.
	Kinds   []KindCount
	Entries int
	// Own says that the apparatus is that of the one file, and not a collation's.
	Own bool
	// Images lists, for each witness of the edition, the images that its zones are on.
	Images map[string][]string
	Faults edition.Faults
}

// Witness is one text of a work: a file, or a source that a file's own apparatus names.
type Witness struct {
	ID string
	// Owner is the witness of the edition whose File it is in.
	Owner, File string
	// Source, Siglum and Name are set for a source within a file. Source is its id there.
	Source, Siglum, Name string
	// Apparatus marks a file that has one of its own.
	Apparatus bool
	Credit    string
	// Notes counts its notes and rests.
	Notes int
	// Omitted lists what the file has and the edition has no place for.
	Omitted []string
}

// Page is the measures From up to but not including To. First and Last are their labels.
type Page struct {
	From, To    int
	First, Last string
}

// KindCount is how many entries have a reading of a kind.
type KindCount struct {
	Kind  edition.Variant
	Count int
}

// Body is a work's music.
type Body struct {
	*collation.Collation
	// Originals are the witnesses with their own measures and staves, in the collation's order.
	Originals []*score.Score
	// Apparatus is what the site prints, if that is a file's own and not the collation's entries.
	Apparatus []collation.Entry
}

// Printed returns the apparatus as it is published.
func (b *Body) Printed() []collation.Entry {
	if b.Apparatus != nil {
		return b.Apparatus
	}
	return b.Entries
}

// Text returns a witness on the collation's measures and staves, or for "" the edited text.
func (b *Body) Text(witness string) *score.Score {
	if i := slices.Index(b.Witnesses, witness); i >= 0 {
		return b.Texts[i]
	}
	return b.Edited
}

// Of returns a work's encoded scores, or nil.
func Of(work *edition.Work) *Work {
	w, _ := work.Encoded.(*Work)
	return w
}

// Owners returns the ids of the edition's witnesses that have the work.
func (w *Work) Owners() []string {
	var ids []string
	for _, text := range w.Witnesses {
		ids = append(ids, text.Owner)
	}
	return slices.Compact(ids)
}

// Body unpacks the music, once. The caller must not change it.
func (w *Work) Body() *Body { return w.body() }

// packed is a work as the cache has it.
type packed struct {
	Summary Summary
	Body    []byte
}

func (p packed) unpack(ed *edition.Edition, work *edition.Work, body *Body) *Work {
	return &Work{p.Summary, ed, work, sync.OnceValue(func() *Body {
		if body == nil {
			body = &Body{}
			// This program wrote the bytes, and the cache has checked that they are as it wrote them.
			if err := gob.NewDecoder(bytes.NewReader(p.Body)).Decode(body); err != nil {
				panic(err)
			}
		}
		return body
	})}
}

// Describe returns a text's witness. That of a source within a file is made up from the file's.
func (w *Work) Describe(text Witness) edition.Witness {
	owner := *w.edition.Witness(text.Owner)
	if text.ID == text.Owner {
		return owner
	}
	return edition.Witness{ID: text.ID, Siglum: text.Siglum, Name: text.Name, Specimen: owner.Specimen, Rights: owner.Rights}
}

// Locate finds a zone's image among a witness's pages by its name, and returns the zone in the page's pixels.
func Locate(witness *edition.Witness, zone score.Zone) (*edition.Page, edition.Box) {
	name, _, _ := strings.Cut(path.Base(zone.Image), "?")
	page := witness.Page(edition.PageID(name))
	if page == nil {
		return nil, edition.Box{}
	}
	box := edition.Box(zone.Box)
	for i := 0; zone.Width > 0 && zone.Height > 0 && i < 4; i += 2 {
		box[i], box[i+1] = box[i]*page.Width/zone.Width, box[i+1]*page.Height/zone.Height
	}
	return page, box
}
