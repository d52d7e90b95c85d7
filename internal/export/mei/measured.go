package mei

import (
	"cmp"
	"slices"
	"strconv"

	"variorum/edition"
	"variorum/internal/export"
)

// isFraming reports whether an element says where a measure ends, or what it starts with.
func isFraming(n *node) bool {
	return n.name == "barLine" || n.name == "meterSig" || n.name == "keySig" || n.name == "clef"
}

// isSign tells an element that stands for a sign of the source from one that only follows by rule.
func isSign(n *node) bool { return n.attribute("xml:id") != "" }

func (n *node) attribute(name string) string {
	if i := slices.IndexFunc(n.attrs, func(attr [2]string) bool { return attr[0] == name }); i >= 0 {
		return n.attrs[i][1]
	}
	return ""
}

func barLine(event edition.Event) *node {
	if event.Repeat {
		return element("barLine", "form", "rptend")
	}
	return element("barLine")
}

func keySig(key int) *node {
	switch {
	case key > 0:
		return element("keySig", "sig", strconv.Itoa(key)+"s")
	case key < 0:
		return element("keySig", "sig", strconv.Itoa(-key)+"f")
	}
	return element("keySig", "sig", "0")
}

func clef(c export.Clef) *node { return element("clef", "shape", c.Shape(), "line", c.Line()) }

// signatures returns the clef and the key and time signatures that start with an event.
func (p *pen) signatures(event edition.Event) []*node {
	var nodes []*node
	if event.Clef != "" {
		nodes = append(nodes, clef(export.Clef(event.Clef)))
	}
	if event.NewKey {
		p.accidentals.Key = event.Key
		p.accidentals.Reset()
		nodes = append(nodes, keySig(event.Key))
	}
	if event.Meter == (edition.Meter{}) {
		return nodes
	}
	signature := element("meterSig", "sym", "open")
	if !event.Meter.Free {
		signature = element("meterSig", "count", strconv.Itoa(event.Meter.Beats), "unit", strconv.Itoa(event.Meter.Unit))
	}
	if event.Meter.Symbol {
		signature.set("sym", map[int]string{4: "common", 2: "cut"}[event.Meter.Beats])
	}
	signature.meter = event.Meter
	return append(nodes, signature)
}

// signatureDef states the last key and the last time signature of those given.
func signatureDef(signatures []*node) *node {
	last := map[string]*node{"keySig": {}, "meterSig": {}}
	for _, signature := range signatures {
		last[signature.name] = signature
	}
	meter := last["meterSig"]
	return element("scoreDef", "keysig", last["keySig"].attribute("sig"),
		"meter.count", meter.attribute("count"), "meter.unit", meter.attribute("unit"), "meter.sym", meter.attribute("sym"))
}

// frame has the measure draw a bar line or an opening signature, and reports whether that is all.
// One that is a sign of its own also stays as an unseen element, to keep its id and zone.
func (s *staff) frame(m *measure, n *node) (done bool) {
	if n.name == "barLine" {
		m.right = cmp.Or(n.attribute("form"), "single")
		n.attrs = slices.DeleteFunc(n.attrs, func(attr [2]string) bool { return attr[0] == "form" })
		n.set("form", "invis")
		return !isSign(n)
	}
	s.meter = cmp.Or(n.meter, s.meter)
	// Only the first clef is the staff's own.
	if m.ticks() > 0 || n.name == "clef" && (len(s.measures) > 1 || n.attribute("shape")+n.attribute("line") != string(s.clef)) {
		return false
	}
	m.signatures, m.meter = append(m.signatures, new(*n)), s.meter
	// An unseen clef or key signature would stay unseen on every line after it.
	*n = *element("annot", "xml:id", n.attribute("xml:id"), "label", n.attribute("label"), "facs", n.attribute("facs"), "type", "sign")
	return !isSign(n)
}

func (m *measure) ticks() (sum int) {
	for _, event := range m.events {
		sum += event.value.Ticks
	}
	return sum
}

// closeUp moves signs that take no time after the last bar line into the last measure.
func (s *staff) closeUp() {
	if n := len(s.measures); n > 1 && s.measures[n-1].ticks() == 0 && s.measures[n-2].ticks() > 0 {
		last, before := s.measures[n-1], s.measures[n-2]
		before.events, before.controls = append(before.events, last.events...), append(before.controls, last.controls...)
		s.measures = s.measures[:n-1]
	}
}

// bars is the number that the measure counts for, which a multi-bar rest raises.
func (m *measure) bars() int {
	count := 1
	for _, event := range m.events {
		count = max(count, event.bars)
	}
	return count
}

func (m *measure) isFull() bool { return m.meter.Ticks() > 0 && m.ticks() == m.bars()*m.meter.Ticks() }

// beamed returns the events with their beams.
func (m *measure) beamed() []*node {
	values := make([]export.Value, len(m.events))
	for i, event := range m.events {
		if values[i] = event.value; event.name == "rest" || event.name == "space" {
			values[i] = export.Value{Ticks: event.value.Ticks}
		}
	}
	events := slices.Clone(m.events)
	for _, beam := range slices.Backward(export.Beams(values, m.meter)) {
		events = slices.Replace(events, beam[0], beam[1]+1, element("beam").group(events[beam[0]:beam[1]+1]...))
	}
	return events
}

// group adds events to a beam or a tuplet. Neither admits the annot that stands for a tie sign,
// unless it is marked as the source's.
func (n *node) group(events ...*node) *node {
	for _, event := range events {
		if event.name == "annot" {
			event = element("orig").add(event)
		}
		n.add(event)
	}
	return n
}

// cues returns the control events for what stands before a token, which may be nil. Speech is too
// long to stand over a staff, so it is an annotation.
func (d *document) cues(s *staff, token *edition.Token, id string) []*node {
	if token == nil {
		return nil
	}
	var controls []*node
	for _, cue := range token.Cues {
		if cue.Kind == edition.SpeechCue || cue.Kind == edition.RemarkCue {
			controls = append(controls, textElement("annot", cue.Text, "type", string(cue.Kind), "plist", "#"+id))
		} else {
			controls = append(controls, textElement("dir", cue.Text, "type", string(cue.Kind), "startid", "#"+id, "staff", strconv.Itoa(s.number), "place", "above"))
		}
	}
	return controls
}

// appsByMeasure is [collated.app] for music. As an app cannot reach over a bar line, a note that
// is held over one gets an app in each measure; the edited text says where the measures are.
func (c *collated) appsByMeasure(entry *edition.Entry, parties []party, write func(party) []*node) []*node {
	if len(parties) == 1 {
		return write(parties[0])
	}
	// An app is named before any within it, so the parties are written in the first.
	rest := map[int][]*node{}
	var events []*node
	for first := true; first || len(rest[edited]) > 0; first = false {
		var before, lemma, after []*node
		app := c.app(entry, parties, func(p party) []*node {
			if first {
				rest[p.voice()] = write(p)
			}
			opening, content, closing, later := cutMeasure(rest[p.voice()])
			switch {
			case p.lemma:
				before, lemma, after = opening, content, closing
			case len(rest[edited]) == 0 && (len(after) == 0 || len(later) > 0):
				content, later = slices.Concat(content, closing, later), nil
			}
			if rest[p.voice()] = later; len(before) == 0 {
				return slices.Concat(opening, content)
			}
			return content
		})[0]
		for _, event := range lemma {
			app.controls, app.value.Ticks = append(app.controls, event.controls...), app.value.Ticks+event.value.Ticks
			app.bars += event.bars
		}
		events = slices.Concat(events, before, []*node{app}, after)
	}
	return events
}

// cutMeasure cuts off a token's events up to its first bar line, and sets apart the signatures
// before them and the bar line after, where those follow by rule.
func cutMeasure(events []*node) (opening, content, closing, later []*node) {
	from := 0
	for from < len(events) && isFraming(events[from]) && !isSign(events[from]) && events[from].name != "barLine" {
		from++
	}
	to := slices.IndexFunc(events, func(n *node) bool { return n.name == "barLine" && !isSign(n) })
	if to < 0 {
		return events[:from], events[from:], nil, nil
	}
	return events[:from], events[from:to], events[to : to+1], events[to+1:]
}
