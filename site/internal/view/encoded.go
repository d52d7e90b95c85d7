package view

import (
	"context"
	"fmt"
	"html"
	"html/template"
	"regexp"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded"
	"variorum/internal/encoded/collation"
	"variorum/internal/encoded/mei"
	"variorum/internal/encoded/score"
)

// System is one line of an encoded score.
type System struct {
	SVG template.HTML
	// First and Last are the labels of its measures, and from the index of the first.
	First, Last string
	from        int
}

// Excerpt is one page of one text of an encoded work.
type Excerpt struct {
	Body *encoded.Body
	Page encoded.Page
	// Witness is empty for the edited text.
	Witness string
	// Anchored gives the measures and notes ids and sounds, which only one text on a page can have.
	Anchored bool
	// Quoted leaves out the links to the apparatus, which is on another page.
	Quoted bool
}

func (x Excerpt) mei(witness string, breaks []int) []byte {
	text := x.Body.Text(witness)
	if !slices.ContainsFunc(text.Measures[x.Page.From:x.Page.To], func(m score.Measure) bool { return !m.Absent }) {
		return nil
	}
	return mei.ForEngraving(text, x.Page.From, x.Page.To, breaks)
}

// Systems engraves an excerpt. Every witness gets the edited text's line breaks, so that the
// texts can be set side by side.
func (p Page) Systems(ctx context.Context, x Excerpt) ([]System, error) {
	text, measures := x.Body.Text(x.Witness), map[string]int{}
	for m := x.Page.From; m < x.Page.To; m++ {
		measures["m"+text.Measures[m].Label] = m
	}
	var breaks []int
	var systems []System
	for _, witness := range slices.Compact([]string{"", x.Witness}) {
		if len(x.Body.Witnesses) == 1 {
			breaks = nil // the two texts are then one engraving, unless the editor has emended
		}
		data := x.mei(witness, breaks)
		if systems = nil; data == nil || p.Engraver == nil {
			continue
		}
		engraved, err := p.Engraver.Score(ctx, data, len(text.Staves), len(breaks) > 1)
		if err != nil {
			return nil, err
		}
		for _, system := range engraved.Systems {
			if n := len(system.Measures); n > 0 {
				from := measures[system.Measures[0]]
				breaks = append(breaks, from)
				systems = append(systems, System{template.HTML(system.SVG), text.Measures[from].Label, text.Measures[measures[system.Measures[n-1]]].Label, from}) //nolint:gosec // Verovio escapes the text
			}
		}
		for id, shape := range engraved.Shapes {
			p.Sprite.add(id, shape)
		}
	}
	marks := x.marks()
	for i := range systems {
		systems[i].SVG = template.HTML(marks.apply(string(systems[i].SVG), x.Anchored)) //nolint:gosec // apply escapes what it adds
	}
	return systems, nil
}

// ScoreRow is the same system in several texts. One that lacks its measures has none.
type ScoreRow struct {
	First, Last string
	// Measures has the labels of all that any text has here.
	Measures []string
	Texts    [][]System
}

// Rows sets every witness's systems beside the others'.
func (p Page) Rows(ctx context.Context, x Excerpt) ([]ScoreRow, error) {
	edited, err := p.Systems(ctx, x)
	if len(edited) == 0 {
		edited = []System{{}}
	}
	rows := make([]ScoreRow, len(edited))
	for i, system := range edited {
		rows[i] = ScoreRow{First: system.First, Last: system.Last, Texts: make([][]System, len(x.Body.Witnesses))}
	}
	rowOf := func(measure int) *ScoreRow {
		i := len(rows) - 1
		for i > 0 && edited[i].from > measure {
			i--
		}
		return &rows[i]
	}
	for m := x.Page.From; m < x.Page.To; m++ {
		rowOf(m).Measures = append(rowOf(m).Measures, x.Body.Edited.Measures[m].Label)
	}
	for w := 0; w < len(x.Body.Witnesses) && err == nil; w++ {
		var systems []System
		x.Witness = x.Body.Witnesses[w]
		systems, err = p.Systems(ctx, x)
		for _, system := range systems {
			row := rowOf(system.from)
			row.Texts[w] = append(row.Texts[w], system)
		}
	}
	return rows, err
}

// marking is what a page says of a measure, a note or a mark.
type marking struct {
	kinds   []edition.Variant
	entries []*collation.Entry
	// sound is a note's start, length and key. Times are in quarter notes from the start of the page.
	sound string
}

type markings map[string]*marking

func (ms markings) of(id string) *marking {
	if ms[id] == nil {
		ms[id] = &marking{}
	}
	return ms[id]
}

func (x Excerpt) marks() markings {
	text, ms := x.Body.Text(x.Witness), markings{}
	printed := x.Body.Printed()
	for i := range printed {
		e := &printed[i]
		kind := e.Departs(x.Witness)
		if kind == "" || x.Quoted || e.Until < x.Page.From || e.Measure >= x.Page.To {
			continue
		}
		ids := e.Notes
		if !e.InNotes && len(ids) > 0 {
			ids = ids[:1]
		}
		if e.Kind == score.Structure && e.Staff < 0 {
			for m := e.Measure; m <= e.Until; m++ {
				ids = append(ids, "m"+text.Measures[m].Label)
			}
		}
		for n, control := range text.Measures[e.Measure].Controls {
			if slices.ContainsFunc(e.Marks, func(c score.Control) bool { return c == control }) {
				ids = []string{mei.MarkID(e.Measure, n)}
			}
		}
		for _, id := range ids {
			if m := ms.of(id); !slices.Contains(m.entries, e) {
				m.kinds, m.entries = append(m.kinds, kind), append(m.entries, e)
			}
		}
	}
	if x.Anchored {
		x.sound(text, ms)
	}
	return ms
}

func (x Excerpt) sound(text *score.Score, ms markings) {
	quarters := func(t score.Time) float64 { return float64(t) / float64(score.Quarter) }
	ties, held, now := text.Ties(), map[*score.Note]bool{}, 0.0
	for m := x.Page.From; m < x.Page.To; m++ {
		if text.Measures[m].Absent {
			continue
		}
		for s, def := range text.Staves {
			for p := range text.NotesOf(m, s) {
				if p.Event.Sort != score.Sound || held[p.Note] {
					continue
				}
				start, length := now+quarters(p.Event.Onset), quarters(p.Event.Length)
				for next, ok := ties[p.Note]; ok && !held[next.Note]; next, ok = ties[next.Note] {
					length, held[next.Note] = length+quarters(next.Event.Length), true
				}
				if p.Event.Grace != "" {
					const grace = 0.125
					start, length = start-grace, length+grace
				}
				ms.of(p.Note.ID).sound = fmt.Sprintf("%.6g %.3g %d", start, length, p.Note.MIDI()+def.Semitones)
			}
		}
		now += quarters(text.Measures[m].Length())
	}
}

var namedGroup = regexp.MustCompile(`<g data-id="([^"]*)" class="(\w+)">|<g\b[^>]*>|</g>`)

// apply colours what varies and links it to the apparatus.
func (ms markings) apply(svg string, anchored bool) string {
	var closers []string
	return namedGroup.ReplaceAllStringFunc(svg, func(tag string) string {
		if tag == "</g>" {
			closer := closers[len(closers)-1]
			closers = closers[:len(closers)-1]
			return closer
		}
		found := namedGroup.FindStringSubmatch(tag)
		id, class := found[1], found[2]
		if closers = append(closers, "</g>"); class == "" {
			return tag
		}
		m, attributes := ms.of(id), ""
		for _, kind := range slices.Compact(slices.Sorted(slices.Values(m.kinds))) {
			class += " v-" + string(kind)
		}
		if !strings.HasPrefix(id, "mark-") {
			attributes = map[bool]string{true: ` id="`, false: ` data-place="`}[anchored] + id + `"`
		}
		if m.sound != "" {
			attributes += ` data-sound="` + m.sound + `"`
		}
		if tag = `<g class="` + class + `"` + attributes + `>`; len(m.entries) == 0 || found[2] == "measure" {
			return tag
		}
		closers[len(closers)-1] = "</a></g>"
		return tag + `<a href="#` + m.entries[0].ID + `"><title>` + html.EscapeString(m.entries[0].Place+": "+string(m.kinds[0])) + "</title>"
	})
}
