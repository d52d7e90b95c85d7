// Package mei writes scores as MEI 5.1: one text, or a collation with its apparatus.
package mei

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/score"
	"variorum/internal/encoded/xmltree"
)

type element = etree.Element

var add, set = xmltree.Add, xmltree.Set

// addText makes a child unless there is no text for it.
func addText(parent *element, name, text string, attributes ...string) {
	if text != "" {
		add(parent, name, attributes...).SetText(text)
	}
}

// nonzero spells a number, or nothing for 0.
func nonzero(n int) string { return given(n != 0, strconv.Itoa(n)) }

func given(condition bool, value string) string {
	if condition {
		return value
	}
	return ""
}

// writer writes several texts on one grid as one score. The first is the lemma. Each method takes
// the texts that are to be written at a place, and makes an app wherever they part.
type writer struct {
	texts []*score.Score
	// sources has the xml:id of each text's source, which is empty for the edited text.
	sources []string
	// engraving asks for what Verovio needs: ties as elements, and system breaks before some measures.
	engraving bool
	breaks    []int
	// from and to bound the measures.
	from, to int

	taken map[string]bool
	// ids gives, for each text, the xml:id of each note's event; noteIDs that of the note itself.
	ids, noteIDs []map[string]string
	// states has what each text's last measure left in force.
	states []state
	// measures are written without their marks, which have to wait for the notes that they end at.
	measures  []written
	zones     map[[2]int]string
	entries   [][]*collation.Entry
	hasRemark map[*collation.Entry]bool
	// tied has the end of each tie, and held the measure in which the tie to a note began, from 1.
	tied    map[*score.Note]score.Place
	held    map[*score.Note]int
	indexes []map[string]score.Place
}

type written struct {
	element *element
	texts   []int
	measure int
}

func newWriter(texts ...*score.Score) *writer {
	w := &writer{texts: texts, sources: make([]string, len(texts)), to: len(texts[0].Measures), taken: map[string]bool{}, zones: map[[2]int]string{}, hasRemark: map[*collation.Entry]bool{}}
	w.states, w.entries, w.indexes = make([]state, len(texts)), make([][]*collation.Entry, w.to), make([]map[string]score.Place, len(texts))
	for range texts {
		w.ids, w.noteIDs = append(w.ids, map[string]string{}), append(w.noteIDs, map[string]string{})
	}
	return w
}

// claim returns the wanted id, changed only as far as XML or an earlier claim demands.
func (w *writer) claim(wanted string) string {
	var b strings.Builder
	for i, r := range wanted {
		switch inner := r == '-' || r == '.' || r >= '0' && r <= '9'; {
		case inner && i == 0:
			b.WriteString("_" + string(r))
		case inner || r == '_' || r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= 0x4e00 && r <= 0x9fa5:
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, "_%x", r)
		}
	}
	id := b.String()
	for n := 2; w.taken[id] || id == ""; n++ {
		id = b.String() + "_" + strconv.Itoa(n)
	}
	w.taken[id] = true
	return id
}

func newRoot() *element {
	return set(etree.NewElement("mei"), "xmlns", "http://www.music-encoding.org/ns/mei", "meiversion", "5.1")
}

// Text writes a witness's score, or an edited text without its apparatus.
func Text(h Header, s *score.Score) []byte {
	w, root := newWriter(s), newRoot()
	w.header(root, h, nil)
	music := root.CreateElement("music")
	if len(h.Sources) == 1 {
		w.facsimile(music, 0, h.Sources[0])
	}
	w.body(music)
	return xmltree.Bytes(root, true)
}

// Critical writes the edited text with the readings of every witness. The header's sources run
// parallel to the collation's witnesses.
func Critical(h Header, c *collation.Collation) []byte {
	w, root := newWriter(append([]*score.Score{c.Edited}, c.Texts...)...), newRoot()
	for i := range c.Entries {
		e := &c.Entries[i]
		w.entries[e.Measure] = append(w.entries[e.Measure], e)
	}
	copy(w.sources[1:], w.header(root, h, principles))
	music := root.CreateElement("music")
	for i, source := range h.Sources {
		w.facsimile(music, i+1, source)
	}
	w.body(music)
	return xmltree.Bytes(root, true)
}

// ForEngraving writes the measures from and up to but not including to, with a system break before
// each of breaks. Notes keep their ids, and a measure's is m and its label.
func ForEngraving(s *score.Score, from, to int, breaks []int) []byte {
	w, root := newWriter(s), newRoot()
	w.engraving, w.from, w.to, w.breaks = true, from, to, breaks
	w.body(root.CreateElement("music"))
	return xmltree.Bytes(root, false)
}

// split sorts texts into groups that have the same key, in the order of their first members.
func split(texts []int, key func(text int) string) [][]int {
	if len(texts) == 1 {
		return [][]int{texts}
	}
	var keys []string
	var groups [][]int
	for _, t := range texts {
		k := key(t)
		if i := slices.Index(keys, k); i >= 0 {
			groups[i] = append(groups[i], t)
		} else {
			keys, groups = append(keys, k), append(groups, []int{t})
		}
	}
	return groups
}

// vary writes what each group has: straight into parent if there is one group, and otherwise as
// the readings of an app, which is linked to the entries that concern returns true for.
func (w *writer) vary(parent *element, groups [][]int, measure int, concern func(*collation.Entry) bool, write func(parent *element, texts []int)) {
	if len(groups) == 1 {
		write(parent, groups[0])
		return
	}
	var kinds, links []string
	decided := false
	for _, e := range w.entries[measure] {
		if e.Kind != collation.Editorial && concern(e) {
			if links, decided = append(links, "./#"+e.ID), decided || e.Chosen || e.Emended; !slices.Contains(kinds, string(e.Kind)) {
				kinds = append(kinds, string(e.Kind))
			}
		}
	}
	if len(kinds) == 0 {
		kinds = []string{"unlisted"}
	}
	app := add(parent, "app", "xml:id", w.claim("app-m"+w.texts[0].Measures[measure].Label), "type", strings.Join(kinds, " "), "corresp", strings.Join(links, " "))
	for _, group := range groups {
		var sources []string
		for _, t := range group {
			if w.sources[t] != "" {
				sources = append(sources, "#"+w.sources[t])
			}
		}
		if group[0] == 0 {
			write(add(app, "lem", "source", strings.Join(sources, " "), "resp", given(decided || len(sources) == 0, "#"+editorsID)), group)
		} else {
			write(add(app, "rdg", "source", strings.Join(sources, " ")), group)
		}
	}
}
