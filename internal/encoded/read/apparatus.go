package read

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded/score"
	"variorum/internal/encoded/xmltree"
)

const mostSources = 64

// Source is one that a file's own apparatus names.
type Source struct {
	ID, Siglum, Name string
	Score            *score.Score
}

// App is an entry of a file's own apparatus.
type App struct {
	// Measure and Staff count from 0 in the file's own text. Staff is -1 for the whole measure.
	Measure, Staff int
	Onset          score.Time
	Kind           edition.Variant
	// Readings start with the one that the file's own text has.
	Readings []AppReading
	Notes    []string
}

// AppReading is a lem or a rdg.
type AppReading struct {
	Value string
	// Sources are ids. Label stands in for them where there are none.
	Sources []string
	Label   string
}

// file reads the file's own text, that of each of its sources, and its apparatus.
func (d *document) file() (*File, error) {
	if len(d.sources) > mostSources {
		return nil, problem(0, "an apparatus may name %d sources at most", mostSources)
	}
	own, err := d.read(selection{})
	if err != nil {
		return nil, err
	}
	f := &File{Format: d.format}
	passes := []*reader{own}
	for _, id := range d.sources {
		pass, err := d.read(selection{source: id})
		if errors.Is(err, errNoMeasures) {
			continue // the source has none of this music
		} else if err != nil {
			return nil, err
		}
		passes, f.Sources = append(passes, pass), append(f.Sources, d.describeSource(id))
	}
	passes = append(passes, d.readTheRest(passes)...)
	for _, app := range d.apps {
		if entry, ok := d.entry(app, passes); ok {
			f.Apparatus = append(f.Apparatus, entry)
		}
	}
	f.Score = own.tidy()
	for i := range f.Sources {
		f.Sources[i].Score = passes[i+1].tidy()
	}
	return f, nil
}

// readTheRest makes further passes through the readings that no source has.
func (d *document) readTheRest(made []*reader) (more []*reader) {
	const mostPasses = 8
	for range mostPasses {
		wanted := map[*element]bool{}
		for _, app := range d.apps {
			for _, reading := range readingsOf(app) {
				if passThrough(reading, slices.Concat(made, more)) == nil {
					for e := reading; e != nil; e = e.Parent() {
						wanted[e] = true
					}
				}
			}
		}
		if len(wanted) == 0 {
			break
		}
		pass, err := d.read(selection{wanted: wanted})
		if err != nil {
			break
		}
		more = append(more, pass)
	}
	return more
}

func passThrough(reading *element, passes []*reader) *reader {
	if i := slices.IndexFunc(passes, func(r *reader) bool { return r.taken[reading] }); i >= 0 {
		return passes[i]
	}
	return nil
}

func (d *document) describeSource(id string) Source {
	e := d.ids[id]
	s := Source{ID: id, Siglum: cmp.Or(get(e, "label"), id)}
	identifier, title := xmltree.Text(xmltree.First(e, "identifier")), ownText(xmltree.First(e, "title"))
	const longestSiglum = 12
	if len([]rune(identifier)) <= longestSiglum {
		s.Siglum, identifier = cmp.Or(identifier, s.Siglum), ""
	}
	if s.Name = cmp.Or(identifier, title, s.Siglum); len([]rune(s.Siglum)) > longestSiglum {
		s.Siglum = id
	}
	return s
}

// contents is what a reading holds.
type contents struct {
	words []string
	// facets has, for each kind of variant, what readings must share to agree in it.
	facets map[edition.Variant]string
	at     spot
	onset  score.Time
	placed bool
}

func (d *document) entry(app *element, passes []*reader) (App, bool) {
	found := slices.IndexFunc(passes, func(r *reader) bool { _, met := r.met[app]; return met })
	if found < 0 {
		return App{}, false
	}
	pass, readings := passes[found], readingsOf(app)
	place := contents{at: pass.met[app]}
	// The file's own text comes first, even where it has nothing.
	if lemma := pass.choose(app, d.sources); lemma == nil || slices.Contains(readings, lemma) {
		readings = slices.Insert(slices.DeleteFunc(readings, func(e *element) bool { return e == lemma }), 0, lemma)
	}
	unnamed := slices.Clone(d.sources)
	var entry App
	var all []contents
	for _, reading := range readings {
		var c contents
		if through := passThrough(reading, passes); through != nil {
			c = through.contentsOf(app, reading)
		} else if reading == nil {
			c = pass.contentsOf(app, nil)
		}
		if all = append(all, c); c.placed && !place.placed {
			place = c
		}
		label := cmp.Or(get(reading, "label"), strings.TrimPrefix(get(reading, "resp", "hand"), "#"))
		entry.Readings = append(entry.Readings, AppReading{cmp.Or(strings.Join(c.words, ", "), "nothing"), sourcesOf(reading), label})
		unnamed = slices.DeleteFunc(unnamed, func(id string) bool { return slices.Contains(sourcesOf(reading), id) })
	}
	if readings[0] == nil {
		entry.Readings[0].Sources = unnamed
	} else if len(unnamed) > 0 && !slices.ContainsFunc(readings, func(e *element) bool { return len(sourcesOf(e)) == 0 }) {
		entry.Readings, all = append(entry.Readings, AppReading{Value: "nothing", Sources: unnamed}), append(all, contents{})
	}
	entry.Kind = score.Other
	for _, kind := range slices.Backward(score.Kinds) {
		if slices.ContainsFunc(all, func(c contents) bool { return c.facets[kind] != all[0].facets[kind] }) {
			entry.Kind = kind
		}
	}
	for _, annotation := range xmltree.All(app, "annot") {
		entry.Notes = append(entry.Notes, xmltree.Text(annotation))
	}
	own := passes[0].score
	entry.Measure, entry.Staff, entry.Onset = min(place.at.measure, len(own.Measures)-1), min(place.at.staff, len(own.Staves)-1), place.onset
	return entry, true
}

func (r *reader) contentsOf(app, reading *element) contents {
	c := contents{facets: map[edition.Variant]string{}}
	place := func(at spot, onset score.Time) {
		if !c.placed {
			c.at, c.onset, c.placed = at, onset, true
		}
	}
	visit := func(e *element) bool {
		if at, isEvent := r.placed[e]; isEvent {
			place(at, r.eventAt(at).Onset)
			c.addEvent(r.eventAt(at))
			return false
		}
		if at, isMark := r.described[e]; isMark {
			mark := &r.score.Measures[at[0]].Controls[at[1]]
			place(spot{measure: at[0], staff: mark.Staff}, mark.Start.Onset)
			words := r.score.Describe(mark)
			if mark.Spans {
				words = strings.Replace(words, " to ", " from "+r.score.Moment(mark.Start, at[0])+" to ", 1)
			}
			c.words = append(c.words, words)
			c.facets[mark.Kind()] += words
			return false
		}
		if name := map[string]string{"pb": "page break", "sb": "system break", "clef": "clef", "tie": "tie", "scoreDef": "signature", "staffDef": "signature"}[e.Tag]; name != "" {
			c.words = append(c.words, name)
		} else if e.Tag == "measure" {
			c.facets[score.Structure] += "|"
		}
		return e.Tag != "del" && (e == reading || e.Tag != "rdg" && e.Tag != "lem" || r.taken[e])
	}
	// An app within a note or a mark is told by what it makes of that.
	for e := app.Parent(); e != nil && !c.placed; e = e.Parent() {
		_, isEvent := r.placed[e]
		if _, isMark := r.described[e]; isEvent || isMark {
			visit(e)
		}
	}
	if !c.placed {
		xmltree.Walk(reading, visit)
	}
	const longest = 24
	if len(c.words) > longest {
		c.words = append(c.words[:longest], "…")
	}
	return c
}

func (c *contents) addEvent(e *score.Event) {
	if e.Sort == score.Space {
		return
	}
	var notes []*score.Note
	for i := range e.Notes {
		n := &e.Notes[i]
		if notes = append(notes, n); e.Sort == score.Sound {
			c.facets[score.Pitch] += edition.Pitch{Step: n.Step, Octave: n.Octave}.String()
			c.facets[score.Accidental] += n.Name() + n.Accidental
		}
		if n.Tie {
			c.facets[score.Slur] += "tie"
		}
	}
	words := e.Describe(notes...)
	if articulation := e.Articulation(); articulation != "" {
		words += " with " + articulation
	}
	for _, s := range e.Syllables {
		words += " “" + s.String() + "”"
		c.facets[score.Text] += s.Text
	}
	c.facets[score.Rhythm] += e.Duration()
	c.facets[score.Articulation] += e.Articulation()
	c.words = append(c.words, words)
}
