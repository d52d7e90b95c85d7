package kuiscima

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"variorum/edition"
)

// work gathers what the witnesses say of one piece.
type work struct {
	edition.Work
	chapter string
	// opening is the first place in the first witness with scans, which orders the works.
	opening        edition.Place
	openingWitness int
}

// workOf goes by a file's number, because one edition misspells a name.
func (r *reader) workOf(file string) (*work, error) {
	id := strings.ReplaceAll(edition.PageID(filepath.Base(file)), "_", "-")
	if err := edition.CheckID(id); err != nil {
		return nil, err
	}
	key, name := id, id
	if digits, rest, ok := strings.Cut(id, "-"); ok {
		if number, err := strconv.Atoi(digits); err == nil {
			key, name = strconv.Itoa(number), rest
		}
	}
	if r.works[key] == nil {
		chapter, _, _ := strings.Cut(filepath.Base(filepath.Dir(file)), "_")
		w := &work{Work: edition.Work{ID: id, Group: chapters[chapter]}, chapter: chapter, openingWitness: len(sources) + 1}
		if _, size := utf8.DecodeRuneInString(name); size > 0 {
			w.Subtitle = strings.ReplaceAll(strings.ToUpper(name[:size])+name[size:], "lv", "lü")
		}
		r.works[key] = w
	}
	return r.works[key], nil
}

func (w *work) learn(p *piece, t *edition.Transcription, witness edition.Witness) {
	w.Composer, w.Mode = cmp.Or(w.Composer, p.Composer), cmp.Or(w.Mode, p.mode())
	// A modern edition names the tune where the old ones say only 又, "another".
	if title := t.Words(edition.Title); title != "" && (w.Title == "" || witness.Modern && strings.HasPrefix(w.Title, "又")) {
		w.Title = strings.Join(strings.Fields(title), " ")
	}
	for sign := range t.Signs() {
		if sign.Page != "" && witness.Weight < w.openingWitness {
			w.opening, w.openingWitness = sign.Place, witness.Weight
		}
	}
}

func (r *reader) workPages() {
	works := slices.SortedFunc(maps.Values(r.works), func(a, b *work) int {
		return cmp.Or(
			cmp.Compare(a.chapter, b.chapter),
			cmp.Compare(a.openingWitness, b.openingWitness),
			cmp.Compare(a.opening.Page, b.opening.Page),
			cmp.Compare(b.opening.Box[2], a.opening.Box[2]), // columns run from the right
			cmp.Compare(a.ID, b.ID),
		)
	})
	for i, w := range works {
		w.Weight = 10 * (i + 1)
		front, _ := yaml.Marshal(w.Work) // a struct of strings and numbers always encodes
		r.add(edition.WorkFile(w.ID), fmt.Sprintf("---\n%s---\n", front))
	}
}
