package indexer

import (
	"net/url"
	"slices"
	"strings"

	"variorum/internal/melody"
)

// Result is one melody or text that a search found.
type Result struct {
	// ID is a page's id in a collection. In a work it is the work's id, then "/" and the witness
	// unless this is the edited text, then ":" and the voice if there are several, or "#" and
	// the role of a text.
	ID         string `json:"id"`
	Work       string `json:"work,omitempty"`
	Title      string `json:"title,omitempty"`
	Witness    string `json:"witness,omitempty"`
	Voice      int    `json:"voice,omitempty"`
	Notation   string `json:"notation,omitempty"`
	Mode       string `json:"mode,omitempty"`
	Role       string `json:"role,omitempty"`
	Collection string `json:"collection,omitempty"`
	// Library and Book are as F-TEMPO has them. For a work they are the witness and the work.
	Library    string `json:"library,omitempty"`
	Book       string `json:"book,omitempty"`
	Codestring string `json:"codestring,omitempty"`
	// Likeness is nil unless the search was by likeness.
	*Likeness
	// Passages are best first. A search by likeness gives the longest that the melodies share.
	Passages []Passage `json:"passages,omitempty"`
}

// Likeness says how like the query a melody is.
type Likeness struct {
	// Jaccard is F-TEMPO's distance: 0 for the same absent words, 1 for none in common.
	Jaccard float64 `json:"jaccard"`
	// Shared counts the words in common, and Words all those of the melody.
	Shared int `json:"num_matched_words"`
	Words  int `json:"num_words"`
	// Score is BM25 if the query asked for that, and otherwise Shared.
	Score float64 `json:"score"`
}

// Passage is one place where a query matches.
type Passage struct {
	// Match is "exact", "diatonic" (the same steps with other accidentals), "wrong", "missing"
	// or "extra" (what one note of the query was), "contour", "shared" or "text".
	Match string `json:"match"`
	// First and Last count notes or characters from 1. Odd is the note that the query has wrong
	// or lacks, or 0.
	First int `json:"first"`
	Last  int `json:"last"`
	Odd   int `json:"odd,omitempty"`
	// Machine says that the match rests on a machine reading that nobody has checked.
	Machine bool `json:"machine,omitempty"`
	// Excerpt shows the match in brackets, in its setting.
	Excerpt string `json:"excerpt"`
	// Anchors are the ids of the notes or syllables, and URL leads to them from the site's root.
	// The pages of a collection have neither.
	Anchors []string `json:"anchors,omitempty"`
	URL     string   `json:"url,omitempty"`
}

// The kinds of match, beside those of [melody.Slip].
const (
	exactMatch    = "exact"
	diatonicMatch = "diatonic"
	contourMatch  = "contour"
	sharedMatch   = "shared"
	textMatch     = "text"
)

// match is a [Passage] as it is found, counted from 0.
type match struct {
	melody.Span
	kind string
	odd  int
}

func matchesAt(kind string, spans ...melody.Span) []match {
	matches := make([]match, len(spans))
	for i, span := range spans {
		matches[i] = match{span, kind, -1}
	}
	return matches
}

// mostPassages keeps a result small when a long text is searched for one letter.
const mostPassages = 50

func (r *record) result(matches []match) Result {
	result := Result{
		ID: r.ID, Work: r.Work, Title: r.Title, Witness: r.Witness, Voice: r.Voice, Notation: r.Notation,
		Mode: r.Mode, Role: r.Role, Collection: r.Collection, Codestring: r.Steps,
	}
	result.Library, result.Book = r.shelfmark()
	for _, m := range matches[:min(len(matches), mostPassages)] {
		anchors, machine := r.within(m.Span)
		result.Passages = append(result.Passages, Passage{m.kind, m.From + 1, m.To, m.odd + 1, machine, r.excerpt(m.Span), anchors, r.url(anchors)})
	}
	return result
}

// within returns the ids of the notes or syllables in a span, and whether a machine read any.
func (r *record) within(span melody.Span) (anchors []string, machine bool) {
	at := 0
	for i, anchor := range r.Anchors {
		length := 1
		if r.Role != "" {
			length = len([]rune(r.Texts[i]))
		}
		if anchor != "" && span.Overlaps(melody.Span{From: at, To: at + length}) {
			anchors, machine = append(anchors, anchor), machine || slices.Contains(r.Machine, i)
		}
		at += length
	}
	return slices.Compact(anchors), machine
}

func (r *record) url(anchors []string) string {
	if r.Work == "" {
		return ""
	}
	var settings []string
	if r.Witness != "" {
		settings = append(settings, "witness="+url.QueryEscape(r.Witness))
	}
	if len(anchors) > 0 {
		escaped := make([]string, len(anchors))
		for i, anchor := range anchors {
			escaped[i] = url.QueryEscape(anchor)
		}
		settings = append(settings, "notes="+strings.Join(escaped, ",")+"#"+escaped[0])
	}
	return strings.TrimSuffix("works/"+url.PathEscape(r.Work)+"/?"+strings.Join(settings, "&"), "?")
}

func (r *record) excerpt(span melody.Span) string {
	switch {
	case r.Role != "":
		return strings.Join(strings.Fields(bracket(strings.Split(r.text(), ""), span, 14, "")), " ")
	case r.Work != "":
		return bracket(r.Pitches, span, 2, " ")
	}
	return bracket(strings.Split(r.Steps, ""), melody.Span{From: span.From, To: span.To - 1}, 6, "")
}

func bracket(items []string, span melody.Span, margin int, gap string) string {
	from, to := max(0, span.From-margin), min(len(items), span.To+margin)
	lit := items[span.From:span.To]
	if kept := 5 * margin; len(lit) > 2*kept+1 {
		lit = slices.Concat(lit[:kept], []string{"…"}, lit[len(lit)-kept:])
	}
	pieces := slices.Concat(items[from:span.From], []string{"[" + strings.Join(lit, gap) + "]"}, items[span.To:to])
	if from > 0 {
		pieces = slices.Insert(pieces, 0, "…")
	}
	if to < len(items) {
		pieces = append(pieces, "…")
	}
	return strings.Join(pieces, gap)
}
