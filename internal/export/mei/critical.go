package mei

import (
	"fmt"
	"slices"
	"strings"

	"variorum/edition"
)

// Critical writes a work's edited text with its apparatus. Taking at each app the reading whose
// @source names a witness gives that witness's words and signs back.
func Critical(ed *edition.Edition, work *edition.Work) ([]byte, error) {
	if work.Collation == nil || work.Edited == nil {
		return nil, fmt.Errorf("writing MEI for %s: the work has not been collated", work.ID)
	}
	d, err := newDocument(ed, work, work.Collation.Witnesses...)
	if err != nil {
		return nil, err
	}
	d.critical = true
	all := party{lemma: true}
	for i := range d.witnesses {
		all.members = append(all.members, i)
	}
	front, back := element("front"), element("back")
	var voices []*collated
	for i := range work.Collation.Passages {
		c := d.collated(&work.Collation.Passages[i])
		if c.Role == edition.Lyrics {
			voices = append(voices, c)
		} else {
			partFor(c.Role, front, back).add(c.prose(all))
		}
	}
	// Witnesses that have the words alone stand apart, or each note would be a variant.
	singers, readers := party{lemma: true}, party{}
	for _, member := range all.members {
		if slices.ContainsFunc(voices, func(c *collated) bool { return c.hasNotes(member) }) {
			singers.members = append(singers.members, member)
		} else {
			readers.members = append(readers.members, member)
		}
	}
	if len(singers.members) == 0 && !work.Edited.HasMusic() {
		for _, c := range voices {
			front.add(c.prose(all))
		}
		return d.finish(work.Edited, front, nil, back), nil
	}
	return d.finish(work.Edited, front, d.criticalScore(voices, singers, readers), back), nil
}

func (c *collated) hasNotes(member int) bool {
	return slices.ContainsFunc(c.Columns, func(column edition.Column) bool {
		return column.Cells[member].Sign(edition.MusicLayer) != nil
	})
}

func (d *document) criticalScore(voices []*collated, singers, readers party) *node {
	var staves []*staff
	for _, c := range voices {
		s := newStaff(d.work.Edited, max(c.Voice, 1)-1, defaultRun)
		s.number = len(staves) + 1
		for column := range c.Columns {
			c.sing(s, column, singers)
		}
		staves = append(staves, s)
	}
	music := section(staves)
	if len(readers.members) > 0 {
		words := element("rdg", "source", d.sourcesOf(readers), "type", "words-only")
		for _, c := range voices {
			words.add(c.prose(readers))
		}
		music = element("section").add(element("app").add(element("lem", "source", d.sourcesOf(singers)).add(music), words))
	}
	return element("score").add(d.scoreDef(d.work.Edited, staves), music)
}

// sing writes one column: an app of notes where the music differs, and within each note an app
// of syllables where the words do.
func (c *collated) sing(s *staff, column int, singers party) {
	parties := singers.split(func(member int) string {
		token := c.token(column, member)
		if token == nil {
			return ""
		}
		// A fault elsewhere in the bar does not make this note a variant.
		events := slices.Clone(token.Events)
		for i := range events {
			events[i].Uneven = false
		}
		return fmt.Sprint(token.Value(edition.MusicLayer), events, token.Melisma)
	})
	entry := c.entries[edition.MusicLayer][column]
	if entry == nil && len(parties) > 1 {
		entry = c.entries[edition.TextLayer][column] // a syllable without a note comes or goes
	}
	before, printedID := s.pen, ""
	events := c.appsByMeasure(entry, parties, func(p party) []*node {
		token := c.surest(column, p, edition.MusicLayer)
		if token == nil {
			return nil
		}
		pen, id := &s.pen, c.Columns[column].ID
		if !p.lemma {
			pen, id = new(before), id+"-"+c.witnesses[p.voice()].ID
		}
		first := carrier{c.ids.claim(id), c.zones(column, p, edition.MusicLayer), c.verse(column, p)}
		if p.lemma {
			printedID = first.id
		}
		return c.hedgeEvents(token.Note, c.events(pen, token, first))
	})
	printed := c.Columns[column].Edited
	s.before(printed)
	s.write(events, slices.Concat(c.cues(s, printed, printedID), c.notes(edition.MusicLayer, column, printedID), c.notes(edition.TextLayer, column, printedID))...)
	if len(events) == 1 && events[0].name == "app" && printed != nil && slices.ContainsFunc(printed.Events, func(e edition.Event) bool { return e.Bar }) {
		s.open().right = "invis" // the bar line itself stands in the lemma
	}
	s.after(printed, c.held(column, edited))
}

func (c *collated) verse(column int, singers party) *node {
	parties := singers.split(func(member int) string { return c.token(column, member).Value(edition.TextLayer) })
	return verse(c.app(c.entries[edition.TextLayer][column], parties, func(p party) []*node {
		token := c.surest(column, p, edition.TextLayer)
		if token.Sign(edition.TextLayer) == nil {
			return nil
		}
		if !p.lemma {
			token.Before, token.After = "", ""
		}
		return []*node{c.syllable(token, "", c.zones(column, p, edition.TextLayer), c.held(column, p.voice()))}
	})...)
}

// held reports whether a member's next token is a further note of the same syllable.
func (c *collated) held(column, member int) bool {
	for column++; column < len(c.Columns); column++ {
		if token := c.token(column, member); token != nil {
			return token.Melisma
		}
	}
	return false
}

// prose writes a passage that is not sung. MEI 5.1 admits app to running text only within syl, so
// each one stands in seg and syl.
func (c *collated) prose(all party) *node {
	text := newProse(c.Role)
	var notes []*node
	for from := 0; from < len(c.Columns); {
		to := c.spanEnd(from, all)
		content := c.app(c.entries[edition.TextLayer][from], c.splitWords(all, from, to), func(p party) []*node { return c.words(p, from, to) })
		id := ""
		if len(content) == 1 && content[0].name == "app" {
			content = []*node{element("seg", "type", "variation").add(element("syl").add(content...))}
		} else if entry := c.entries[edition.TextLayer][from]; entry != nil && len(entry.Notes) > 0 {
			id = c.ids.claim(entry.ID)
			content = []*node{element("seg", "xml:id", id).add(content...)}
		}
		last := c.token(to-1, all.voice())
		text.write(last != nil && last.Break, content...)
		notes, from = append(notes, c.notes(edition.TextLayer, from, id)...), to
	}
	if len(notes) > 0 {
		text.div.add(element("p", "type", "notes").add(notes...))
	}
	return text.div.orNil()
}

func (c *collated) splitWords(p party, from, to int) []party {
	return p.split(func(member int) string {
		var b strings.Builder
		for column := from; column < to; column++ {
			b.WriteString(c.token(column, member).Value(edition.TextLayer))
		}
		return b.String()
	})
}

// spanEnd finds where one app of prose ends: with its entry or paragraph or, where the apparatus
// is silent, when the witnesses start to group otherwise.
func (c *collated) spanEnd(from int, all party) int {
	entries, first := c.entries[edition.TextLayer], c.splitWords(all, from, from+1)
	to := from + 1
	for ; to < len(c.Columns) && entries[to] == entries[from]; to++ {
		if last := c.token(to-1, all.voice()); last != nil && last.Break {
			break
		}
		same := func(a, b party) bool { return slices.Equal(a.members, b.members) }
		if entries[from] == nil && !slices.EqualFunc(first, c.splitWords(all, to, to+1), same) {
			break
		}
	}
	return to
}

// words leaves zones to the witnesses' own files: here they would outweigh the prose many times.
func (c *collated) words(p party, from, to int) []*node {
	words := element("")
	for column := from; column < to; column++ {
		token := c.surest(column, p, edition.TextLayer)
		if token.Sign(edition.TextLayer) == nil {
			continue
		}
		if !p.lemma {
			token.Before, token.After = "", token.After[len(strings.TrimRight(token.After, " ")):]
		}
		words.add(c.punctuation(token.Before), c.word(reading{token: token}), c.punctuation(token.After))
	}
	return words.children
}
