// Package lilypond writes scores for LilyPond 2.24.
//
// Each staff has its voices, and a line of skips that carries its keys, clefs, dynamics and words.
// One more line of skips, shared by all, has the meters, repeats and bar lines.
package lilypond

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"variorum/internal/encoded/score"
)

// Header is what a file says of itself.
type Header struct{ Title, Subtitle, Composer, Provenance, Rights string }

type writer struct {
	strings.Builder
	score *score.Score
	// measures lists those that are there. Each has the length of the grace notes that open it.
	measures []int
	graces   map[int]score.Time
	index    map[string]score.Place
	// after has what follows an event, such as a slur's parenthesis or a fermata.
	after map[*score.Event]string
	// loose has the marks that cling to no event, by staff and measure.
	loose map[[2]int][]cue
	// order numbers each event within its voice.
	order  map[*score.Event]int
	ties   map[*score.Note]string
	beamed bool
	lost   score.Tally
}

// Encode returns the file, and a count of what is in the score and not in the file, which the
// file also lists.
func Encode(h Header, s *score.Score) ([]byte, score.Tally) {
	w := &writer{
		score: s, graces: map[int]score.Time{}, index: s.Index(), after: map[*score.Event]string{}, loose: map[[2]int][]cue{},
		order: map[*score.Event]int{}, ties: map[*score.Note]string{}, lost: score.Tally{},
	}
	w.survey()
	w.placeTies()
	w.placeMarks()
	w.structure()
	w.WriteString("\\score {\n  <<\n")
	w.staves(0, len(s.Staves), s.Groups)
	w.WriteString("  >>\n  \\layout { }\n}\n")
	var head strings.Builder
	head.WriteString("\\version \"2.24.0\"\n\n")
	for _, lost := range w.lost.List() {
		head.WriteString("% Not carried over: " + lost + "\n")
	}
	for _, omitted := range s.Omitted.List() {
		head.WriteString("% Not read from the encoding: " + omitted + "\n")
	}
	head.WriteString("\\header {\n")
	for _, field := range [][2]string{{"title", h.Title}, {"subtitle", h.Subtitle}, {"subsubtitle", h.Provenance}, {"composer", h.Composer}, {"copyright", h.Rights}} {
		if field[1] != "" {
			fmt.Fprintf(&head, "  %s = %s\n", field[0], quote(field[1]))
		}
	}
	head.WriteString("  tagline = ##f\n}\n\n")
	// LilyPond underestimates systems with marks above and below, and would overfill its pages.
	head.WriteString("\\paper { page-breaking-system-system-spacing.padding = 6 }\n\n")
	if len(s.Staves) > 8 {
		head.WriteString("#(set-global-staff-size 16)\n\\paper { max-systems-per-page = 1 ragged-bottom = ##t }\n\n")
	}
	return []byte(head.String() + w.String()), w.lost
}

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// quote makes a string of any text. Nothing within one is code to LilyPond.
func quote(text string) string {
	return `"` + escapes.Replace(strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")) + `"`
}

// fraction spells a length in whole notes.
func fraction(length score.Time) string {
	common, rest := length, score.Whole
	for rest != 0 {
		common, rest = rest, common%rest
	}
	return strings.TrimSuffix(fmt.Sprintf("%d/%d", length/common, score.Whole/common), "/1")
}

func duration(length score.Time) string {
	if v, ok := score.ValueOf(length); ok {
		return value(v)
	}
	return "1*" + fraction(length)
}

func value(v score.Value) string {
	if v.Log < 0 {
		return [...]string{`\breve`, `\longa`, `\maxima`}[-v.Log-1] + strings.Repeat(".", v.Dots)
	}
	return fmt.Sprint(1<<v.Log) + strings.Repeat(".", v.Dots)
}

func skip(length score.Time) string {
	if length <= 0 {
		return ""
	}
	return "s" + duration(length) + " "
}

func (w *writer) survey() {
	for m := range w.score.Measures {
		if w.score.Measures[m].Absent {
			continue
		}
		w.measures = append(w.measures, m)
		for _, staff := range w.score.Measures[m].Staves {
			for _, layer := range staff.Layers {
				var graces score.Time
				for i := range layer {
					e := &layer[i]
					if w.order[e], w.beamed = len(w.order), w.beamed || e.Beam != 0; e.Grace != "" && e.Onset == 0 {
						graces += e.Value.Length()
					}
				}
				w.graces[m] = max(w.graces[m], graces)
			}
		}
	}
}

// inStep keeps a line of skips level with the grace notes that open a measure. Without it
// LilyPond prints the measure's signatures twice.
func (w *writer) inStep(m int) string {
	if w.graces[m] == 0 {
		return ""
	}
	return `\grace ` + skip(w.graces[m])
}

// structure writes the line of meters, repeats and bar lines.
func (w *writer) structure() {
	at := func(i int) *score.Measure { return &w.score.Measures[w.measures[i]] }
	before, after := make([]string, len(w.measures)), make([]string, len(w.measures))
	inRepeat := make([]bool, len(w.measures))
	for i, start := 0, 0; i < len(w.measures); i++ {
		if at(i).Left == "rptstart" || at(i).Movement != "" {
			start = i
		}
		if at(i).Right != "rptend" {
			continue
		}
		first := i + 1 // of the endings
		for first > start+1 && at(first-1).Ending != "" {
			first--
		}
		times := 2
		if first <= i {
			for i+1 < len(w.measures) && at(i+1).Ending != "" && at(i+1).Left != "rptstart" {
				i++
			}
			before[first] = "\\alternative {\n  "
			for j := first; j <= i; j++ {
				if j == first || at(j).Ending != at(j-1).Ending {
					before[j] += `\volta ` + at(j).Ending + " { "
					for number := range strings.SplitSeq(at(j).Ending, ",") {
						var n int
						_, _ = fmt.Sscan(number, &n) // an ending's name is numbers
						times = max(times, n)
					}
				}
				if j == i || at(j).Ending != at(j+1).Ending {
					after[j] = "} "
				}
			}
			after[i] += "} "
		}
		for j := start; j <= i; j++ {
			inRepeat[j] = j >= first || j == start
		}
		before[start], after[i], start = fmt.Sprintf("\\repeat volta %d {\n  ", times)+before[start], after[i]+"} ", i+1
	}
	w.WriteString("structure = {\n")
	var meter score.Meter
	var length score.Time
	for i, m := range w.measures {
		measure := at(i)
		w.WriteString("  " + before[i])
		if measure.Left == "rptstart" && !inRepeat[i] {
			w.WriteString(`\bar ".|:" `)
		}
		if measure.Ending != "" && !inRepeat[i] && (i == 0 || at(i-1).Ending != measure.Ending) {
			w.lost["ending without a repeat"]++
		}
		if measure.Meter != meter || i == 0 {
			meter, length = measure.Meter, cmp.Or(measure.Meter.Length(), score.Whole)
			w.WriteString(w.time(meter))
		}
		if own := measure.Length(); i == 0 && own < length && meter.Count > 0 {
			w.WriteString(`\partial ` + duration(own) + " ")
		} else if own != length {
			length = own
			w.WriteString(`\set Timing.measureLength = #(ly:make-moment ` + fraction(own) + ") ")
		}
		w.WriteString(w.inStep(m) + skip(measure.Length()))
		if bar := map[string]string{"dbl": "||", "end": "|.", "invis": "", "dashed": "!", "dotted": ";"}[measure.Right]; measure.Right != "" && measure.Right != "rptend" && (i+1 == len(w.measures) || before[i+1] == "") {
			w.WriteString(`\bar "` + bar + `" `)
		}
		w.WriteString(after[i] + "% " + measure.Label + "\n")
	}
	w.WriteString("}\n\n")
}

func (w *writer) time(m score.Meter) string {
	switch {
	case m.Count == 0:
		return `\once \omit Score.TimeSignature \time 4/4 `
	case m.Symbol != "" && (m.Count != m.Unit || m.Count != map[string]int{"common": 4, "cut": 2}[m.Symbol]):
		w.lost["sign for a time signature, printed as figures"]++
	case m.Symbol != "":
		return fmt.Sprintf(`\defaultTimeSignature \time %d/%d `, m.Count, m.Unit)
	}
	return fmt.Sprintf(`\numericTimeSignature \time %d/%d `, m.Count, m.Unit)
}

// staves writes those from one up to another, within the groups that lie there.
func (w *writer) staves(from, to int, groups []score.Group) {
	for s := from; s < to; s++ {
		i := slices.IndexFunc(groups, func(g score.Group) bool { return g.From == s && g.To < to })
		if i < 0 {
			if !w.score.Staves[s].Absent {
				w.staff(s)
			}
			continue
		}
		g, context := groups[i], `StaffGroup`
		switch {
		case g.Symbol == "brace":
			context = "GrandStaff"
		case !g.BarThrough:
			context = "ChoirStaff"
		}
		fmt.Fprintf(w, "  \\new %s %s<<\n", context, named(g.Label))
		w.staves(s, g.To+1, groups[i+1:])
		w.WriteString("  >>\n")
		s = g.To
	}
}

func named(label string) string {
	if label == "" {
		return ""
	}
	return `\with { instrumentName = ` + quote(label) + " } "
}
