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
	// signatures are the keySig and meterSig that the measure starts with, and meter the one in force.
	signatures []*node
	meter      edition.Meter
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
	meter       edition.Meter
	// freeRun is the run of free rhythm within barred music.
	freeRun int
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
	if len(voices) <= 1 {
		s.freeRun = 2 * run
	}
	if !s.accidentals.Barred && len(voices) <= 1 {
		s.run = run
	}
	return s
}

func (s *staff) open() *measure {
	if n := len(s.measures); n == 0 || s.measures[n-1].right != "" {
		s.measures, s.tokens = append(s.measures, &measure{meter: s.meter}), 0
	}
	return s.measures[len(s.measures)-1]
}

// before changes the clef if the token, which may be nil, calls for it.
func (s *staff) before(token *edition.Token) {
	if change, ok := s.clefChanges[token]; ok {
		m := s.open()
		m.events = append(m.events, clef(change))
	}
}

// write adds one token's events, and the control events that point at the first of them.
func (s *staff) write(events []*node, controls ...*node) {
	for _, event := range events {
		m := s.open()
		if isFraming(event) && s.frame(m, event) {
			continue
		}
		m.events, m.controls, controls = append(m.events, event), slices.Concat(m.controls, controls, event.controls), nil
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
	case s.meter.Free && s.freeRun > 0 && s.tokens >= s.freeRun && !held && last.right == "":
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
			s.write(d.hedgeEvents(token.Note, events), append(d.cues(s, token, id), d.signAbove(s, token, id))...)
			s.after(token, held)
		}
		staves = append(staves, s)
	}
	return element("score").add(d.scoreDef(t, staves), section(staves))
}

// hedgeEvents hedges each event apart, as a bar line may part them.
func (d *document) hedgeEvents(sign *edition.Sign, events []*node) []*node {
	for i, event := range events {
		if !isFraming(event) {
			events[i] = d.hedge(sign, event)[0]
			events[i].controls, events[i].bars = event.controls, event.bars
		}
	}
	return events
}

func (d *document) signAbove(s *staff, token *edition.Token, id string) *node {
	isBar := len(token.Events) > 0 && !slices.ContainsFunc(token.Events, func(e edition.Event) bool { return !e.Bar && !export.IsSignature(e) && !export.IsGap(e) })
	if token.Note == nil || isBar || export.IsEngraved(token.Note) || d.sign(token.Note) == "" {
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
	group := element("staffGrp")
	if len(staves) > 1 {
		group.set("symbol", "bracket")
	}
	for _, s := range staves {
		def := element("staffDef", "n", strconv.Itoa(s.number), "lines", "5", "clef.shape", s.clef.Shape(), "clef.line", s.clef.Line())
		if len(s.measures) > 0 {
			// A transposing part has a key of its own.
			if own := signatureDef(s.measures[0].signatures).attribute("keysig"); own != keySig(t.Key).attribute("sig") && len(staves) > 1 {
				def.set("keysig", own)
			}
		}
		if !d.bare {
			def.set("ppq", strconv.Itoa(edition.Quarter))
		}
		group.add(def)
	}
	opening := []*node{keySig(t.Key)}
	if len(staves) > 0 && len(staves[0].measures) > 0 {
		opening = append(opening, staves[0].measures[0].signatures...)
	}
	def := signatureDef(opening)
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
		if len(staves) > 1 {
			s.closeUp()
		}
		count = max(count, len(s.measures))
	}
	section, number := element("section"), 1
	for i := range count {
		whole := element("measure", "n", strconv.Itoa(number))
		var joined measure
		full, bars := true, 1
		for _, s := range staves {
			layer := element("layer", "n", "1")
			if i < len(s.measures) {
				m := s.measures[i]
				layer.add(groupTuplets(m.beamed())...)
				bars = max(bars, m.bars())
				joined.controls, joined.signatures = append(joined.controls, m.controls...), append(joined.signatures, m.signatures...)
				joined.right, joined.stanza = cmp.Or(joined.right, m.right), joined.stanza || m.stanza
			}
			full = full && i < len(s.measures) && s.measures[i].isFull()
			whole.add(element("staff", "n", strconv.Itoa(s.number)).add(layer))
		}
		if number += bars; i+1 == count && joined.right != "rptend" {
			joined.right = "end"
		}
		if !full {
			whole.set("metcon", "false")
		}
		if i > 0 && len(joined.signatures) > 0 {
			section.add(signatureDef(joined.signatures))
		}
		section.add(whole.set("right", joined.right).add(joined.controls...))
		if joined.stanza && i+1 < count {
			section.add(element("sb"))
		}
	}
	return section
}
