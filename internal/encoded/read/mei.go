package read

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"variorum/internal/encoded/score"
	"variorum/internal/encoded/xmltree"
)

type element = etree.Element

var get = xmltree.Get

// reader makes one pass through an MEI document, taking one reading at each app.
type reader struct {
	*document
	selection
	score *score.Score
	err   error

	// numbers has each staff's @n, and staves what holds on it at the place reached.
	numbers []string
	staves  []staffState
	meter   score.Meter
	// pending is what the next measure is to have from what stands before it.
	pending  score.Measure
	movement int
	ending   string
	// defaults stand in for attributes that a note lacks.
	defaultDur, defaultOct string

	// placed finds an event by any element that makes it up.
	placed map[*element]spot
	marks  []mark
	// stated has the ids of the notes whose alteration the file gives.
	stated map[string]bool
	notes  int
	// slurs has the starts of those that attributes have opened, by staff and level.
	slurs map[[2]string]score.Point
	// written has the values of the events that Verovio has cut at a bar line, and late what that has put each measure back by.
	written map[spot]score.Value
	late    map[int]score.Time
	// here is where the pass has come to, and met where each app was.
	here spot
	met  map[*element]spot
	// taken has the readings that the pass went through.
	taken map[*element]bool
	// described has the mark that each element became, as its measure and index.
	described map[*element][2]int
}

type staffState struct {
	clef score.Clef
	key  int
}

// spot is an event, or one note of it. Layer and note are -1 where they do not apply.
type spot struct{ measure, staff, layer, event, note int }

var errNoMeasures = problem(0, "there are no measures of music in this file; only a score in common notation can be collated, not parts, neumes or mensural notation")

func (d *document) read(s selection) (*reader, error) {
	r := &reader{
		document: d, selection: s, score: &score.Score{Omitted: score.Tally{}}, here: spot{staff: -1, layer: -1},
		placed: map[*element]spot{}, stated: map[string]bool{}, met: map[*element]spot{}, described: map[*element][2]int{},
		slurs: map[[2]string]score.Point{}, taken: map[*element]bool{}, written: map[spot]score.Value{}, late: map[int]score.Time{},
	}
	r.score.Title, r.score.Composer, r.score.Credit = d.title(), d.composer(), d.credit()
	r.score.LostHeadings = d.format == MEI && strings.Contains(xmltree.Text(xmltree.First(d.head, "appInfo")), "Transcoded from Humdrum")
	for _, body := range xmltree.All(d.music, "body") {
		r.flow(body)
	}
	if r.err == nil && (len(r.staves) == 0 || len(r.score.Measures) == 0) {
		r.err = errNoMeasures
	}
	if r.err != nil {
		return nil, r.err
	}
	r.finish()
	return r, r.err
}

func (r *reader) fail(at *element, format string, args ...any) {
	if r.err == nil {
		r.err = problem(r.lines[at], format, args...)
	}
}

// layout names the elements that say nothing about the music.
var layout = map[string]bool{
	"pb": true, "sb": true, "cb": true, "pgHead": true, "pgHead2": true, "pgFoot": true, "pgFoot2": true, "expansion": true, "mNum": true,
	"label": true, "labelAbbr": true, "instrDef": true, "instrGrp": true, "layerDef": true, "grpSym": true, "handShift": true, "pad": true,
	"beamSpan": true, "midi": true, "stem": true, "colLayout": true, "relation": true, "symbolTable": true,
}

func (r *reader) omit(e *element) {
	if !layout[e.Tag] {
		r.score.Omitted["<"+e.Tag+">"]++
	}
}

// flow reads the elements above the measures.
func (r *reader) flow(parent *element) {
	for e := range r.children(parent) {
		switch e.Tag {
		case "mdiv", "section":
			r.flow(e)
		case "score":
			if len(r.score.Measures) > 0 {
				r.movement++
				r.pending.Movement = cmp.Or(get(parent, "label"), strconv.Itoa(r.movement+1))
			}
			r.flow(e)
		case "ending":
			r.ending = "1"
			if numbers := digits.FindAllString(cmp.Or(get(e, "n"), get(e, "label")), 8); numbers != nil {
				r.ending = strings.Join(numbers, ",")
			}
			r.flow(e)
			r.ending = ""
		case "scoreDef":
			r.scoreDef(e)
		case "staffDef":
			r.staffDef(e)
		case "measure":
			r.measure(e)
		default:
			r.omit(e)
		}
	}
}

var digits = regexp.MustCompile(`\d{1,3}`)

func (r *reader) measure(e *element) {
	index := len(r.score.Measures)
	if index == score.MostMeasures {
		r.fail(e, "a score may have %d measures at most; split it into movements", score.MostMeasures)
		return
	}
	if original := r.original(e); len(e.ChildElements()) == 0 && original != nil {
		e = original
	}
	r.here = spot{measure: index, staff: -1, layer: -1}
	r.pending.Label, r.pending.Ending = get(e, "n"), r.ending
	r.pending.Left, r.pending.Right = barLine(get(e, "left")), barLine(get(e, "right"))
	r.score.Measures, r.pending = append(r.score.Measures, r.pending), score.Measure{}
	m := &r.score.Measures[index]
	m.Zones = r.zonesOf(e)
	rests, count := 1, 0
	for child := range r.children(e) {
		switch child.Tag {
		case "staff":
			count++
			rests = max(rests, r.staff(child, cmp.Or(get(child, "n"), strconv.Itoa(count))))
		case "staffDef":
			r.staffDef(child)
		default:
			r.marks = append(r.marks, mark{child, index, -1})
		}
		r.here.staff, r.here.layer = -1, -1
	}
	r.begin(m, len(r.staves)-1)
	m.Meter = r.meter
	r.here.measure++
	if rests > 1 {
		r.restOn(e, rests-1)
	}
}

func barLine(name string) string {
	if slices.Contains([]string{"dbl", "end", "rptstart", "rptend", "rptboth", "invis", "dashed", "dotted"}, name) {
		return name
	}
	return ""
}

// begin gives a measure its staves up to the one given, as they are at its start.
func (r *reader) begin(m *score.Measure, staff int) {
	for i := len(m.Staves); i <= staff; i++ {
		m.Staves = append(m.Staves, score.Staff{Clef: r.staves[i].clef, Key: r.staves[i].key})
	}
}

// restOn spells out a rest of several measures.
func (r *reader) restOn(e *element, more int) {
	if len(r.score.Measures)+more > score.MostMeasures {
		r.fail(e, "a score may have %d measures at most; split it into movements", score.MostMeasures)
		return
	}
	first := &r.score.Measures[len(r.score.Measures)-1]
	number, err := strconv.Atoi(first.Label)
	right := first.Right
	first.Right = ""
	for i := range more {
		m := score.Measure{Meter: r.meter, Ending: r.ending}
		if err == nil {
			m.Label = strconv.Itoa(number + i + 1)
		}
		r.begin(&m, len(r.staves)-1)
		for s := range m.Staves {
			m.Staves[s].Layers = []score.Layer{{{Sort: score.MeasureRest, Notes: []score.Note{{ID: r.newID()}}}}}
		}
		r.score.Measures = append(r.score.Measures, m)
	}
	r.score.Measures[len(r.score.Measures)-1].Right = right
}

func (r *reader) newID() string {
	if r.notes++; r.notes > xmltree.MostElements {
		r.fail(nil, "a score may have %d notes at most; split it into movements", xmltree.MostElements)
	}
	return "n" + strconv.Itoa(r.notes)
}

// finish does what needs the whole score to have been read.
func (r *reader) finish() {
	for i := range r.score.Measures {
		r.begin(&r.score.Measures[i], len(r.staves)-1)
		r.closeUp(i)
	}
	r.findParts()
	r.spanTuplets()
	for i := range r.score.Measures {
		m := &r.score.Measures[i]
		if m.Retime(); m.Length() >= score.Longest {
			r.fail(nil, "measure %d is thousands of beats long; correct its note values, or add bar lines", i+1)
			return
		}
		for s := range m.Staves {
			timeClefs(&m.Staves[s])
		}
	}
	r.label()
	for _, m := range r.marks {
		r.mark(m)
	}
	r.settleAccidentals()
	r.settleBarLines()
	r.settleTies()
}

// tidy leaves out the layers that hold nothing to be seen, and puts chords in order. Spots are
// void after it.
func (r *reader) tidy() *score.Score {
	for m := range r.score.Measures {
		for s := range r.score.Measures[m].Staves {
			staff := &r.score.Measures[m].Staves[s]
			rests := 0
			staff.Layers = slices.DeleteFunc(staff.Layers, func(layer score.Layer) bool {
				if len(layer) == 1 && layer[0].Sort == score.MeasureRest {
					rests++
					return rests > 1
				}
				return !slices.ContainsFunc(layer, func(e score.Event) bool { return e.Sort != score.Space })
			})
			for l, layer := range staff.Layers {
				staff.Layers[l] = slices.DeleteFunc(layer, func(e score.Event) bool { return e.Sort == score.Space && e.Grace != "" })
			}
			for e := range staff.Events() {
				e.SortNotes()
			}
		}
	}
	return r.score
}

var usableLabel = regexp.MustCompile(`^\d{1,6}[a-zA-Z]{0,2}$`)

// label numbers the measures that lack a number, and tells apart those that share one.
func (r *reader) label() {
	measures := r.score.Measures
	for start, movement := 0, 1; start < len(measures); movement++ {
		end := start + 1
		for end < len(measures) && measures[end].Movement == "" {
			end++
		}
		prefix := ""
		if movement > 1 {
			prefix = strconv.Itoa(movement) + "."
		}
		own := measures[start:end]
		numbered := slices.IndexFunc(own, func(m score.Measure) bool { return usableLabel.MatchString(m.Label) })
		counted := 0
		if numbered > 0 {
			first, _ := strconv.Atoi(strings.TrimRight(strings.ToLower(own[numbered].Label), "abcdefghijklmnopqrstuvwxyz"))
			counted = max(-1, first-numbered-1)
		} else if r.score.Upbeat(start) > 0 {
			counted = -1
		}
		taken, last, suffix := map[string]bool{}, "", 0
		for i := range own {
			label := own[i].Label
			if numbered < 0 || i < numbered {
				// The second part of a measure that a repeat sign splits is not counted again.
				if label = ""; (i == 0 || r.score.Upbeat(start+i) == 0) && (numbered < 0 || strconv.Itoa(counted+1) != own[numbered].Label || i == 0) {
					counted++
					label = strconv.Itoa(counted)
				}
			}
			if usableLabel.MatchString(label) && !taken[label] {
				last, suffix = label, 0
			} else {
				for label = last; taken[label]; label = last + score.Letters(suffix) {
					suffix++
				}
			}
			taken[label], own[i].Label = true, prefix+label
		}
		start = end
	}
}

// settleBarLines gives a repeat sign one spelling: its start on the left, its end on the right.
func (r *reader) settleBarLines() {
	measures := r.score.Measures
	for i := range measures {
		m := &measures[i]
		if i > 0 {
			before := &measures[i-1]
			if m.Left == "rptend" || m.Left == "rptboth" {
				before.Right = map[bool]string{false: "rptend", true: "rptboth"}[before.Right == "rptstart" || before.Right == "rptboth"]
			} else if before.Right == "" && m.Left != "rptstart" {
				before.Right = m.Left
			}
			if before.Right == "rptstart" || before.Right == "rptboth" {
				m.Left, before.Right = "rptstart", map[string]string{"rptboth": "rptend"}[before.Right]
			}
		}
		m.Left = map[string]string{"rptstart": "rptstart", "rptboth": "rptstart"}[m.Left]
	}
	if last := &measures[len(measures)-1]; last.Right == "rptboth" || last.Right == "rptstart" {
		last.Right = map[string]string{"rptboth": "rptend"}[last.Right]
	}
}

// settleAccidentals gives each note the alteration that its file leaves to the reader. A file
// with no written accidental at all records sounds and not signs, so it is given those it needs.
func (r *reader) settleAccidentals() {
	written := false
	for p := range r.score.Notes() {
		written = written || p.Note.Accidental != ""
	}
	r.score.Imply(func(n *score.Note) {
		if !r.stated[n.ID] {
			n.Alter = n.Implied
		} else if !written && r.format != Kern && n.Alter != n.Implied {
			n.Accidental = score.AccidentalFor(n.Alter)
		}
	})
}

// settleTies marks as held a note that follows a tie, in files that mark only where ties begin.
func (r *reader) settleTies() {
	ties := r.score.Ties()
	for staff := range r.staves {
		var open []*score.Note
		for m := range r.score.Measures {
			if layers := r.score.Measures[m].Staves[staff].Layers; len(layers) != 1 {
				open = nil
				continue
			}
			for e := range r.score.Measures[m].Staves[staff].Events() {
				waiting := open
				open = nil
				for i := range e.Notes {
					n := &e.Notes[i]
					n.Tied = n.Tied || slices.ContainsFunc(waiting, func(from *score.Note) bool { return from.Pitch == n.Pitch })
					if _, ends := ties[n]; n.Tie && !ends {
						open = append(open, n)
					}
				}
			}
		}
	}
}
