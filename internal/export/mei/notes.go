package mei

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/export"
)

// pen is what one note of a staff leaves behind for the next.
type pen struct {
	accidentals export.Accidentals
	tied        bool
}

// carrier is what the first element of a token holds besides its sound.
type carrier struct {
	id, zones string
	verse     *node
}

// events writes a token as notes, chords, rests and bar lines.
func (d *document) events(p *pen, token *edition.Token, first carrier) []*node {
	var nodes, breathers []*node
	sings := false
	for _, event := range token.Events {
		nodes = append(nodes, p.signatures(event)...)
		if event.Bar {
			nodes = append(nodes, barLine(event))
			p.accidentals.Reset()
		}
		if event.Bar || export.IsSignature(event) {
			continue
		}
		values := export.Values(event)
		for i, value := range values {
			n := d.sound(p, event, value, event.Tie || i+1 < len(values))
			if !sings && n.name != "rest" && n.name != "space" && n.bars == 0 {
				n.add(first.verse)
				sings = true
			}
			nodes = append(nodes, n)
		}
		last := nodes[len(nodes)-1]
		if event.Fermata {
			last.set("fermata", "above")
		}
		if event.Breath {
			breathers = append(breathers, last)
		}
	}
	if len(nodes) == 0 && len(token.Events) > 0 && first.verse == nil {
		// The sign's meaning went to a neighbour, as a repeat's goes to its bar line.
		nodes = append(nodes, element("annot", "type", "sign"))
	}
	if len(nodes) == 0 || !sings && first.verse != nil {
		nodes = append(nodes, placeholder(token).add(first.verse))
	}
	head := nodes[max(0, slices.IndexFunc(nodes, func(n *node) bool { return !isFraming(n) }))]
	head.attrs = append(element("", "xml:id", first.id, "label", token.Value(edition.MusicLayer), "facs", first.zones).attrs, head.attrs...)
	for _, n := range breathers {
		id := first.id
		if n != head {
			id = d.ids.claim(id + "-end")
			n.set("xml:id", id)
		}
		n.controls = []*node{element("breath", "startid", "#"+id)}
	}
	return nodes
}

// placeholder holds the place of a syllable without a note, or a sign without a sound: in MEI only
// a note can carry lyrics.
func placeholder(token *edition.Token) *node {
	kind := "silent"
	if token.Note == nil {
		kind = "unnotated"
	}
	return element("note", "type", kind, "dur", "4", "dur.ppq", "0", "loc", "4", "head.visible", "false", "stem.visible", "false")
}

func (d *document) sound(p *pen, event edition.Event, value export.Value, tiesOn bool) *node {
	var n *node
	if event.Bars > 0 {
		if n = element("mRest"); event.Bars > 1 {
			n = element("multiRest", "num", strconv.Itoa(event.Bars), "block", "true")
		}
		p.tied, n.value, n.bars = false, value, event.Bars
		return n
	}
	switch len(event.Pitches) {
	case 0:
		n, tiesOn = silence(event), false
	case 1:
		n = p.note(event, event.Pitches[0], tiesOn)
	default:
		n = element("chord")
		for _, pitch := range event.Pitches {
			n.add(p.note(event, pitch, tiesOn))
		}
	}
	p.tied, n.value = tiesOn, value
	n.set("dur", cmp.Or(map[int]string{-2: "long", -1: "breve"}[value.Log], strconv.Itoa(1<<max(value.Log, 0))))
	if value.Dots > 0 {
		n.set("dots", strconv.Itoa(value.Dots))
	}
	if event.Editorial && !export.IsGap(event) {
		n.set("stem.visible", "false")
	}
	if event.Editorial && !export.IsGap(event) && !d.bare {
		n.set("dur.ppq", strconv.Itoa(event.Ticks))
	}
	if event.Grace {
		// How a source's own grace note is played is not for its spelling to say.
		n.set("grace", map[bool]string{true: "unknown", false: "unacc"}[event.Written > 0])
	}
	if event.OutOfMode {
		n.set("type", "out-of-mode")
	} else if event.Uneven {
		n.set("type", "uneven")
	}
	return n
}

func silence(event edition.Event) *node {
	switch {
	case event.Unpitched:
		return element("note", "loc", "4", "head.shape", "x")
	case export.IsGap(event):
		return element("space")
	}
	return element("rest")
}

var accidentalNames = map[int]string{-2: "ff", -1: "f", 0: "n", 1: "s", 2: "ss"}

func (p *pen) note(event edition.Event, pitch edition.Pitch, tiesOn bool) *node {
	n := element("note", "pname", strings.ToLower(pitch.Step), "oct", strconv.Itoa(pitch.Octave))
	if !p.tied && p.accidentals.Shows(pitch) {
		n.set("accid", strings.Replace(accidentalNames[pitch.Alter], "ss", "x", 1))
	} else if pitch.Alter != 0 {
		n.set("accid.ges", accidentalNames[pitch.Alter])
	}
	switch {
	case p.tied && tiesOn:
		n.set("tie", "m")
	case p.tied:
		n.set("tie", "t")
	case tiesOn:
		n.set("tie", "i")
	}
	if event.Harmonic {
		n.set("head.shape", "diamond", "head.fill", "void", "artic.ges", "harm")
	}
	return n
}

// syllable writes a token's syllable; held says that the next token is a further note of it.
func (d *document) syllable(token *edition.Token, id, zones string, held bool) *node {
	if token.Sign(edition.TextLayer) == nil {
		return nil
	}
	syl := element("syl", "xml:id", id, "facs", zones)
	if held {
		syl.set("con", "u")
	}
	return syl.add(d.punctuation(strings.TrimSpace(token.Before))).
		add(d.hedge(token.Text, plain(token.Text.Value))...).
		add(d.punctuation(strings.TrimSpace(token.After)))
}

func (d *document) punctuation(marks string) *node {
	if d.critical && strings.TrimSpace(marks) != "" {
		return textElement("reg", marks)
	}
	return plain(marks)
}

func verse(content ...*node) *node { return element("verse", "n", "1").add(content...).orNil() }

// groupTuplets wraps each run of tuplet values that adds up to a plain one.
func groupTuplets(events []*node) []*node {
	var grouped []*node
	var open *node
	var ratio export.Ratio
	ticks := 0
	for _, event := range events {
		if open != nil && event.name == "annot" {
			open.group(event)
			continue
		}
		if event.value.Tuplet.Num == 0 {
			grouped, open = append(grouped, event), nil
			continue
		}
		if open == nil || event.value.Tuplet != ratio {
			ratio, ticks = event.value.Tuplet, 0
			open = element("tuplet", "num", strconv.Itoa(ratio.Num), "numbase", strconv.Itoa(ratio.Base))
			grouped = append(grouped, open)
		}
		open.add(event)
		if ticks += event.value.Ticks; export.ClosesTuplet(ticks) {
			open = nil
		}
	}
	return grouped
}
