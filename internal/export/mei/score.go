package mei

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/export"
)

// defaultRun is a line of seven syllables, the longest that is common.
const defaultRun = 7

// measure is one staff's part of a measure.
type measure struct {
	events, controls []*node
	// right is the bar line that ends it; it is empty while the measure is open.
	right string
	// stanza says that a new line follows.
	stanza bool
}

// staff cuts one voice into measures. Verovio wraps only between measures, so unbarred music gets
// invisible ones: at each punctuation mark, and after run tokens.
type staff struct {
	pen
	number      int
	clef        export.Clef
	clefChanges map[*edition.Token]export.Clef
	run         int // 0 if only bar lines and stanzas end a measure
	measures    []*measure
	tokens      int // in the open measure
}

func newStaff(t *edition.Transcription, index, run int) *staff {
	voices := t.Voices()
	var voice []*edition.Token
	if index < len(voices) {
		voice = voices[index]
	}
	s := &staff{number: index + 1}
	s.clef, s.clefChanges = export.Clefs(voice)
	s.accidentals = export.Accidentals{Key: t.Key, Barred: export.HasBars(voice)}
	if !s.accidentals.Barred && len(voices) <= 1 {
		s.run = run
	}
	return s
}

func (s *staff) open() *measure {
	if n := len(s.measures); n == 0 || s.measures[n-1].right != "" {
		s.measures, s.tokens = append(s.measures, &measure{}), 0
	}
	return s.measures[len(s.measures)-1]
}

var clefs = map[export.Clef]struct{ shape, line string }{export.Treble: {"G", "2"}, export.Bass: {"F", "4"}}

// before changes the clef if the token, which may be nil, calls for it.
func (s *staff) before(token *edition.Token) {
	if clef, ok := s.clefChanges[token]; ok {
		m := s.open()
		m.events = append(m.events, element("clef", "shape", clefs[clef].shape, "line", clefs[clef].line))
	}
}

// write adds one token's events, and the control events that point at the first of them.
func (s *staff) write(events []*node, controls ...*node) {
	for _, event := range events {
		if event.name == "barLine" && len(event.attrs) == 0 {
			s.open().right = "single"
			continue
		}
		m := s.open()
		m.events, m.controls, controls = append(m.events, event), append(m.controls, controls...), nil
		// A bar line that is a sign of its own stays an element, to keep its id and zone, but
		// the measure draws it.
		if event.name == "barLine" {
			event.set("form", "invis")
			m.right = "single"
		}
	}
	s.tokens++
}

// after ends the measure if the token, which may be nil, calls for it.
func (s *staff) after(token *edition.Token, held bool) {
	if len(s.measures) == 0 || token == nil {
		return
	}
	last := s.measures[len(s.measures)-1]
	switch {
	case token.Break && s.accidentals.Barred:
		last.stanza = last.right != ""
	case token.Break:
		last.right, last.stanza = "dbl", true
		s.accidentals.Reset()
	case s.run > 0 && (strings.TrimSpace(token.After) != "" && !held || s.tokens >= s.run) && last.right == "":
		last.right = "invis"
	}
}

// score writes the music of one transcription.
func (d *document) score(t *edition.Transcription, run int) *node {
	var staves []*staff
	for v, voice := range t.Voices() {
		s := newStaff(t, v, run)
		for i, token := range voice {
			id := d.ids.claim(cmp.Or(token.ID, fmt.Sprintf("v%d-%d", v+1, i+1)))
			held := i+1 < len(voice) && voice[i+1].Melisma
			lyrics := verse(d.syllable(token, d.ids.claim(id+"-text"), d.zone(t.Witness, token.Text), held))
			events := d.events(&s.pen, token, carrier{id, d.zone(t.Witness, token.Note), lyrics})
			s.before(token)
			s.write(d.hedgeEvents(token.Note, events), d.signAbove(s, token, id))
			s.after(token, held)
		}
		staves = append(staves, s)
	}
	return element("score").add(d.scoreDef(t, staves), section(staves))
}

// hedgeEvents hedges each event apart, as a bar line may part them.
func (d *document) hedgeEvents(sign *edition.Sign, events []*node) []*node {
	for i, event := range events {
		if event.name != "barLine" {
			events[i] = d.hedge(sign, event)[0]
		}
	}
	return events
}

func (d *document) signAbove(s *staff, token *edition.Token, id string) *node {
	isBar := len(token.Events) == 1 && token.Events[0].Bar
	if token.Note == nil || isBar || d.sign(token.Note) == "" {
		return nil
	}
	// Verovio makes no room for a dir, so a compound sign is set on two lines.
	text := element("rend", "halign", "center", "fontstyle", "normal", "fontsize", "x-small")
	if pitch, secondary, ok := strings.Cut(d.sign(token.Note), ":"); ok {
		text.add(plain(pitch+":"), element("lb"), plain(secondary))
	} else {
		text.add(plain(pitch))
	}
	return element("dir", "xml:id", d.ids.claim(id+"-sign"), "type", "sign", "startid", "#"+id,
		"staff", strconv.Itoa(s.number), "place", "above", "vgrp", strconv.Itoa(s.number)).
		add(text)
}

func (d *document) scoreDef(t *edition.Transcription, staves []*staff) *node {
	key := "0"
	if t.Key > 0 {
		key = strconv.Itoa(t.Key) + "s"
	} else if t.Key < 0 {
		key = strconv.Itoa(-t.Key) + "f"
	}
	group := element("staffGrp")
	if len(staves) > 1 {
		group.set("symbol", "bracket")
	}
	for _, s := range staves {
		def := element("staffDef", "n", strconv.Itoa(s.number), "lines", "5", "clef.shape", clefs[s.clef].shape, "clef.line", clefs[s.clef].line)
		if !d.bare {
			def.set("ppq", strconv.Itoa(edition.Quarter))
		}
		group.add(def)
	}
	def := element("scoreDef", "keysig", key)
	if !slices.ContainsFunc(staves, func(s *staff) bool { return s.accidentals.Barred }) {
		def.set("mnum.visible", "false")
	}
	if !d.bare {
		def.set("midi.bpm", strconv.Itoa(d.ed.Config.Playback.Tempo))
	}
	return def.add(group)
}

// section joins the staves: the nth measure of each makes the nth of the score.
func section(staves []*staff) *node {
	count := 0
	for _, s := range staves {
		count = max(count, len(s.measures))
	}
	section := element("section")
	for i := range count {
		whole := element("measure", "n", strconv.Itoa(i+1), "metcon", "false")
		var joined measure
		for _, s := range staves {
			layer := element("layer", "n", "1")
			if i < len(s.measures) {
				m := s.measures[i]
				layer.add(groupTuplets(m.events)...)
				joined = measure{nil, append(joined.controls, m.controls...), cmp.Or(joined.right, m.right), joined.stanza || m.stanza}
			}
			whole.add(element("staff", "n", strconv.Itoa(s.number)).add(layer))
		}
		if i+1 == count {
			joined.right, joined.stanza = "end", false
		}
		section.add(whole.set("right", joined.right).add(joined.controls...))
		if joined.stanza {
			section.add(element("sb"))
		}
	}
	return section
}
