package mei

import (
	"cmp"
	"slices"
	"strings"

	"variorum/edition"
)

// party is the witnesses that agree at one place, as indices into [collated.witnesses].
type party struct {
	members []int
	// lemma says that the edited text agrees with them.
	lemma bool
}

// edited stands for the edited text where a witness's index is expected.
const edited = -1

// voice returns the member whose reading is written for all.
func (p party) voice() int {
	if p.lemma {
		return edited
	}
	return p.members[0]
}

// split parts a party by what its members have, keeping their order, with the lemma first.
func (p party) split(has func(member int) string) []party {
	var parties []party
	var keys []string
	if p.lemma {
		parties, keys = []party{{lemma: true}}, []string{has(edited)}
	}
	for _, member := range p.members {
		key := has(member)
		i := slices.Index(keys, key)
		if i < 0 {
			i, parties, keys = len(keys), append(parties, party{}), append(keys, key)
		}
		parties[i].members = append(parties[i].members, member)
	}
	return parties
}

// collated is a passage while it is written. Readings are grouped anew from the cells, so that
// each witness comes back exactly; the entries add what the collation knows about them.
type collated struct {
	*document
	*edition.Passage
	// entries holds, for each layer, the entry over each column.
	entries map[edition.Layer][]*edition.Entry
	// written holds the id of the first app of each entry.
	written map[*edition.Entry]string
}

func (d *document) collated(passage *edition.Passage) *collated {
	c := &collated{document: d, Passage: passage, written: map[*edition.Entry]string{}, entries: map[edition.Layer][]*edition.Entry{
		edition.MusicLayer: make([]*edition.Entry, len(passage.Columns)),
		edition.TextLayer:  make([]*edition.Entry, len(passage.Columns)),
	}}
	for i := range passage.Apparatus {
		entry := &passage.Apparatus[i]
		for column := entry.From; column < entry.To; column++ {
			c.entries[entry.Layer][column] = entry
		}
	}
	return c
}

func (c *collated) token(column, member int) *edition.Token {
	if member == edited {
		return c.Columns[column].Edited
	}
	return c.Columns[column].Cells[member]
}

// zones refers to a sign in each witness of a party.
func (c *collated) zones(column int, p party, layer edition.Layer) string {
	var zones []string
	for _, member := range p.members {
		if zone := c.zone(c.witnesses[member].ID, c.token(column, member).Sign(layer)); zone != "" {
			zones = append(zones, zone)
		}
	}
	return strings.Join(zones, " ")
}

// surest returns the party's token with the sign of whichever member vouches best for it: a
// reading is in doubt only if it rests on the machine alone.
func (c *collated) surest(column int, p party, layer edition.Layer) *edition.Token {
	token := c.token(column, p.voice())
	if token.Sign(layer) == nil {
		return token
	}
	best := token.Sign(layer)
	for _, member := range p.members {
		sign := c.token(column, member).Sign(layer)
		if sign != nil && sign.Value == best.Value && best.Status == edition.Machine && (sign.Status != edition.Machine || sign.Confidence > best.Confidence) {
			best = sign
		}
	}
	token = new(*token)
	token.SetSign(layer, best)
	return token
}

// app writes what each party has, within an app element unless all agree.
func (c *collated) app(entry *edition.Entry, parties []party, write func(party) []*node) []*node {
	if len(parties) == 1 {
		return write(parties[0])
	}
	app := element("app")
	if entry == nil {
		entry = &edition.Entry{}
	} else if first := c.written[entry]; first != "" {
		app.set("type", string(entry.Layer), "corresp", "#"+first)
	} else {
		c.written[entry] = c.ids.claim(entry.ID)
		app.set("xml:id", c.written[entry], "type", string(entry.Layer))
	}
	for _, p := range parties {
		content := groupTuplets(write(p))
		if !p.lemma {
			app.add(element("rdg", "source", c.sourcesOf(p), "type", c.kind(entry, p)).add(content...))
			continue
		}
		lem := element("lem", "source", c.sourcesOf(p))
		if entry.Chosen || entry.Emended {
			lem.set("resp", "#"+editorID)
		}
		if entry.Emended && len(p.members) == 0 {
			content = []*node{element(emendation(entry), "resp", "#"+editorID).add(content...)}
		}
		app.add(lem.add(content...))
	}
	return []*node{app}
}

// emendation is supplied where no witness has anything, and otherwise corr.
func emendation(entry *edition.Entry) string {
	if slices.ContainsFunc(entry.Readings, func(r edition.Reading) bool { return r.Value != "" }) {
		return "corr"
	}
	return "supplied"
}

func (d *document) sourcesOf(p party) string {
	var refs []string
	for _, member := range p.members {
		refs = append(refs, "#"+d.sources[d.witnesses[member].ID])
	}
	return strings.Join(refs, " ")
}

// kind names a reading's variant. One that the apparatus does not list follows from a variant
// elsewhere, as when the same sign sounds otherwise after another.
func (c *collated) kind(entry *edition.Entry, p party) string {
	var kind edition.Variant
	for _, reading := range entry.Readings {
		if slices.Contains(reading.Witnesses, c.witnesses[p.members[0]].ID) {
			kind = reading.Kind
		}
	}
	return cmp.Or(string(kind), "consequent")
}

// notes returns the editor's notes on the entry that starts at a column. They point at its app or,
// where the witnesses agree and there is none, at the element with the given id.
func (c *collated) notes(layer edition.Layer, column int, id string) []*node {
	entry := c.entries[layer][column]
	if entry == nil || entry.From != column {
		return nil
	}
	var notes []*node
	for _, note := range entry.Notes {
		annot := textElement("annot", note, "resp", "#"+editorID)
		if target := cmp.Or(c.written[entry], id); target != "" {
			annot.set("plist", "#"+target)
		}
		notes = append(notes, annot)
	}
	return notes
}
