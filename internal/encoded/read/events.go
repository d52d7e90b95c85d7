package read

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/encoded/score"
)

// voice is the state of one layer while it is read.
type voice struct {
	*reader
	staff  *score.Staff
	events score.Layer
	// groups numbers the beams and tuplets.
	groups int
	// rests is the length of a rest of several measures.
	rests int
	// adrift says that the next event's time is unknown, as after a space without a length.
	adrift bool
}

// around is what an event takes from the elements that hold it.
type around struct {
	beam    int
	tuplets []score.Tuplet
	grace   string
	tremolo *element
	copies  int
}

// staff returns how many measures of rest the staff stands for.
func (r *reader) staff(e *element, n string) (rests int) {
	if original := r.original(e); len(e.ChildElements()) == 0 && original != nil {
		e = original
	}
	index := r.staffIndex(e, n)
	m := &r.score.Measures[r.here.measure]
	r.begin(m, index)
	r.here.staff = index
	staff := &m.Staves[index]
	for child := range r.children(e) {
		switch child.Tag {
		case "layer":
			if len(staff.Layers) == score.MostLayers {
				r.fail(child, "a staff may have %d layers at most", score.MostLayers)
				return 0
			}
			r.here.layer, r.here.event = len(staff.Layers), 0
			v := &voice{reader: r, staff: staff, adrift: true}
			v.read(child, around{})
			staff.Layers, rests = append(staff.Layers, v.events), max(rests, v.rests)
			r.here.layer = -1
		case "staffDef":
			r.staffDef(child)
			staff.Clef, staff.Key = r.staves[index].clef, r.staves[index].key
		default:
			r.marks = append(r.marks, mark{child, r.here.measure, index})
		}
	}
	return rests
}

// original returns the element that an element is a copy of, or nil.
func (r *reader) original(e *element) *element {
	if original := r.ids[strings.TrimPrefix(get(e, "copyof"), "#")]; original != nil && original != e && original.Tag == e.Tag {
		return original
	}
	return nil
}

func (v *voice) read(parent *element, in around) {
	if original := v.original(parent); original != nil && len(parent.ChildElements()) == 0 && in.copies < 3 {
		parent = original
		in.copies++
	}
	for e := range v.children(parent) {
		inner := in
		switch e.Tag {
		case "note", "chord", "rest", "space", "mRest", "multiRest":
			v.event(e, in)
		case "beam":
			v.groups++
			inner.beam = cmp.Or(in.beam, v.groups)
			v.read(e, inner)
		case "tuplet", "fTrem":
			v.groups++
			inner.tuplets = withTuplet(in.tuplets, len(in.tuplets), tupletOf(e, v.groups))
			v.read(e, inner)
		case "graceGrp":
			inner.grace = cmp.Or(get(e, "grace"), "unknown")
			v.read(e, inner)
		case "bTrem":
			inner.tremolo = e
			v.read(e, inner)
		case "ligature":
			v.omit(e)
			v.read(e, in)
		case "clef":
			v.clef(e)
		case "keySig":
			if v.keySig(e, v.here.staff); len(v.events) == 0 {
				v.staff.Key = v.staves[v.here.staff].key
			}
		case "meterSig":
			v.setMeter(e, "")
		case "mRpt", "mRpt2", "halfmRpt", "beatRpt":
			v.repeat(e)
		case "mSpace":
		default:
			v.marks = append(v.marks, mark{e, v.here.measure, v.here.staff})
		}
		if v.here.event = len(v.events); len(v.events) > score.MostEvents {
			v.fail(e, "a measure may have %d notes and rests in one voice at most; add bar lines", score.MostEvents)
		}
	}
}

func tupletOf(e *element, group int) score.Tuplet {
	if e.Tag == "fTrem" {
		beams := 1
		if unit, ok := parseValue(get(e, "unitdur", "measperf"), ""); ok {
			beams = max(1, unit.Log-2)
		}
		return score.Tuplet{Num: 2, Base: 1, Group: group, Beams: number(get(e, "beams", "slash"), 1, 6, beams)}
	}
	if get(e, "type") == "tremolo" {
		return score.Tuplet{Num: 2, Base: 1, Group: group, Beams: 1}
	}
	num := number(get(e, "num"), 1, 255, 3)
	usual := 1 << (bits.Len(uint(num)) - 1)
	if usual == num {
		usual = max(1, num*3/4)
	}
	if num == 2 {
		usual = 3
	}
	return score.Tuplet{Num: num, Base: number(get(e, "numbase"), 1, 255, usual), Group: group, Hidden: get(e, "num.visible") == "false"}
}

// withTuplet returns a new list, since events share theirs.
func withTuplet(tuplets []score.Tuplet, at int, t score.Tuplet) []score.Tuplet {
	const deepest = 4
	if len(tuplets) == deepest {
		return tuplets
	}
	return slices.Insert(slices.Clone(tuplets), at, t)
}

// clef notes a change by its layer and event; timeClefs turns those into an onset.
func (v *voice) clef(e *element) {
	staff := v.here.staff
	if v.setClef(e, "", staff); len(v.events) == 0 {
		v.staff.Clef = v.staves[staff].clef
	} else {
		v.staff.Clefs = append(v.staff.Clefs, score.ClefChange{Onset: score.Time(len(v.events)*score.MostLayers + v.here.layer), Clef: v.staves[staff].clef})
	}
}

func timeClefs(staff *score.Staff) {
	for i, change := range staff.Clefs {
		before := staff.Layers[change.Onset%score.MostLayers][change.Onset/score.MostLayers-1]
		staff.Clefs[i].Onset = before.Onset + before.Length
	}
	slices.SortStableFunc(staff.Clefs, func(a, b score.ClefChange) int { return cmp.Compare(a.Onset, b.Onset) })
	staff.Clefs = slices.Compact(staff.Clefs)
}

// repeat writes out what a sign of repetition stands for.
func (v *voice) repeat(e *element) {
	var repeated score.Layer
	if e.Tag == "mRpt" || e.Tag == "mRpt2" {
		back := v.here.measure - 1
		if e.Tag == "mRpt2" {
			v.omit(e)
		} else if back >= 0 && v.here.staff < len(v.score.Measures[back].Staves) {
			if layers := v.score.Measures[back].Staves[v.here.staff].Layers; v.here.layer < len(layers) {
				repeated = layers[v.here.layer]
			}
		}
	} else if len(v.events) > 0 {
		length := v.meter.Length() / 2
		if e.Tag == "beatRpt" {
			length = v.meter.Beat()
			if beats, err := strconv.ParseFloat(get(e, "beatdef"), 64); err == nil && beats > 0 && beats < 100 {
				length = score.Time(beats * float64(length))
			} else if v.meter.Count%3 == 0 && v.meter.Count > 3 {
				length *= 3
			}
		}
		v.events.Retime(0)
		last := v.events[len(v.events)-1]
		if from := slices.IndexFunc(v.events, func(other score.Event) bool { return other.Onset >= last.Onset+last.Length-length }); from >= 0 {
			repeated = v.events[from:]
		}
	}
	v.groups += len(repeated) + 1
	for _, event := range repeated {
		event.Notes, event.Tuplets, event.Syllables = slices.Clone(event.Notes), slices.Clone(event.Tuplets), nil
		for i := range event.Notes {
			n, id := &event.Notes[i], v.newID()
			v.stated[id] = v.stated[n.ID]
			n.ID, n.Tie, n.Tied = id, false, false
		}
		if event.Beam > 0 {
			event.Beam += v.groups
		}
		for i := range event.Tuplets {
			event.Tuplets[i].Group += v.groups
		}
		v.events = append(v.events, event)
	}
	v.groups *= 2
}

func parseValue(dur, dots string) (score.Value, bool) {
	log, known := map[string]int{"maxima": -3, "long": -2, "longa": -2, "breve": -1, "brevis": -1, "0": -1}[dur]
	if n := number(dur, 1, 2048, 0); bits.OnesCount(uint(n)) == 1 {
		log, known = min(bits.Len(uint(n))-1, score.Shortest), true
	}
	return score.Value{Log: log, Dots: number(dots, 0, 4, 0)}, known
}

func (v *voice) event(e *element, in around) {
	self := e
	if original := v.original(e); original != nil && get(e, "dur") == "" {
		e = original
	}
	if v.adrift && e.Tag != "mRest" && len(in.tuplets) == 0 {
		v.catchUp(cmp.Or(get(self, "tstamp"), get(in.tremolo, "tstamp")))
	}
	at := spot{v.here.measure, v.here.staff, v.here.layer, len(v.events), -1}
	event := score.Event{Beam: in.beam, Tuplets: in.tuplets}
	var heads []*element
	switch e.Tag {
	case "note":
		heads = []*element{e}
	case "chord":
		heads = v.inside(e, &event)
	case "rest":
		event.Sort = score.Rest
	case "mRest", "multiRest":
		event.Sort, v.rests = score.MeasureRest, number(get(e, "num"), 1, score.MostMeasures, 1)
	}
	// A chord may leave its value to its notes, and a tremolo keep the dots to itself.
	holders := slices.Concat([]*element{e}, heads, []*element{in.tremolo})
	attribute := func(name string) string {
		for _, holder := range holders {
			// Dots that only some notes of a chord have are those notes' own.
			if name == "dots" && holder != e && holder != in.tremolo && (get(e, "dur") != "" || holder != heads[0]) &&
				slices.ContainsFunc(heads, func(other *element) bool { return get(other, name) != get(holder, name) }) {
				continue
			}
			if value := get(holder, name); value != "" {
				return value
			}
		}
		return ""
	}
	event.Grace = cmp.Or(attribute("grace"), in.grace)
	if event.Grace != "" && event.Grace != "acc" && event.Grace != "unacc" {
		event.Grace = "unknown"
	}
	if stem := attribute("stem.dir"); stem == "up" || stem == "down" {
		event.Stem = stem
	}
	if len(heads) > score.MostHeads {
		v.fail(e, "a chord may have %d notes at most", score.MostHeads)
		return
	}
	placed := map[*element]spot{e: at}
	for _, head := range heads {
		if note, ok := v.note(head, e, &event); ok {
			placed[head] = spot{at.measure, at.staff, at.layer, at.event, len(event.Notes)}
			event.Notes = append(event.Notes, note)
		}
	}
	switch invisible := get(e, "visible") == "false"; {
	case invisible && event.Sort == score.MeasureRest:
		return
	case invisible || event.Sort == score.Sound && len(event.Notes) == 0:
		event.Sort, event.Notes, event.Articulations, event.Syllables = score.Space, nil, nil, nil
	case event.Sort != score.Sound:
		event.Notes = []score.Note{{ID: v.newID()}}
	}
	if event.Sort != score.MeasureRest && !v.value(&event, e, attribute) {
		v.adrift = true
		return
	}
	v.adrift = false
	if value, ok := parseValue(get(e, "dur"), get(e, "dots")); ok && strings.Contains(get(e, "type"), "straddle") {
		v.written[at] = value
	}
	for _, head := range heads {
		value, ok := parseValue(cmp.Or(get(head, "dur"), attribute("dur")), cmp.Or(get(head, "dots"), get(e, "dots"), get(in.tremolo, "dots")))
		if at, kept := placed[head]; ok && kept && head != e && event.Sort == score.Sound && value != event.Value && get(head, "dur", "dots") != "" {
			event.Notes[at.note].Value, event.Notes[at.note].Apart = value, true
		}
	}
	if event.Sort == score.Sound {
		event.Tremolo = number(strings.TrimSuffix(attribute("stem.mod"), "slash"), 1, 6, 0)
		if unit, ok := parseValue(get(in.tremolo, "unitdur", "measperf"), ""); ok && event.Tremolo == 0 {
			event.Tremolo = min(max(1, unit.Log-max(2, event.Value.Log)), 6)
		}
		if event.Grace == "unknown" && event.Tremolo > 0 {
			event.Grace = "unacc"
		}
		if event.Grace != "" {
			event.Tremolo = 0 // the stroke is the grace note's own
		}
	}
	if e.Tag != "note" {
		v.attributes(e, &event)
	}
	if placed[self] = placed[e]; in.tremolo != nil {
		placed[in.tremolo] = at
	}
	maps.Copy(v.placed, placed)
	slices.Sort(event.Articulations)
	event.Articulations = slices.Compact(event.Articulations)
	slices.SortStableFunc(event.Syllables, func(a, b score.Syllable) int { return a.Verse - b.Verse })
	event.Syllables = slices.CompactFunc(event.Syllables, func(a, b score.Syllable) bool { return a.Verse == b.Verse })
	v.events = append(v.events, event)
}

// catchUp adds the spaces that bring the layer to a time stamp.
func (v *voice) catchUp(stamp string) {
	beat, err := strconv.ParseFloat(stamp, 64)
	if err != nil || !(beat > 1 && beat < 100) {
		return
	}
	const grid = 8 // parts of a beat; a grace note's stamp is a hair before its note's
	gap := score.Time(math.Round((beat-1)*grid)) * v.meter.Beat() / grid
	if v.events.Retime(0); len(v.events) > 0 {
		gap -= v.events[len(v.events)-1].Onset + v.events[len(v.events)-1].Length
	}
	for value := (score.Value{}); value.Log <= score.Shortest; value.Log++ {
		for ; gap >= value.Length(); gap -= value.Length() {
			v.events = append(v.events, score.Event{Sort: score.Space, Value: value, Counted: value})
		}
	}
}

// value reports false for a space without a length, which only fills out its measure.
func (v *voice) value(event *score.Event, e *element, attribute func(string) string) bool {
	var known bool
	dur := attribute("dur")
	if event.Value, known = parseValue(cmp.Or(dur, attribute("dur.ges"), v.defaultDur), attribute("dots")); !known {
		switch {
		case dur != "":
			v.fail(e, "%q is not a note value in common notation; write 1, 2, 4, 8 and so on, breve or long", dur)
		case event.Sort == score.Space:
			return false
		case event.Grace != "":
			event.Value.Log = 3
		case len(v.events) > 0:
			event.Value.Log = v.events[len(v.events)-1].Value.Log
		default:
			event.Value.Log = 2
		}
	}
	if attribute("dots") == "" {
		event.Value.Dots = min(len(e.SelectElements("dot")), 4)
	}
	event.Counted = event.Value
	if counted, ok := parseValue(get(e, "dur.ges"), get(e, "dots.ges")); ok && (v.format == Kern || get(e, "dots.ges") != "") {
		event.Counted = counted
	}
	if event.Sort == score.Space {
		event.Value = event.Counted
	}
	if event.Sort != score.Sound {
		event.Grace = map[bool]string{true: event.Grace}[event.Sort == score.Space]
	}
	return event.Sort != score.Space || event.Grace == ""
}

// inside gives an event the articulations and words that an element holds, and returns its other children.
func (v *voice) inside(e *element, event *score.Event) (rest []*element) {
	for child := range v.children(e) {
		switch child.Tag {
		case "artic":
			v.articulate(get(child, "artic"), event)
		case "verse", "refrain":
			v.verse(child, number(get(child, "n"), 1, 99, len(event.Syllables)+1), event)
		case "syl":
			v.syllable(child, 1, event)
		case "note", "accid":
			if (child.Tag == "note") == (e.Tag == "chord") {
				rest = append(rest, child)
			}
		case "dot":
		default:
			v.omit(child)
		}
	}
	return rest
}

func (v *voice) articulate(names string, event *score.Event) {
	for name := range strings.FieldsSeq(strings.NewReplacer("marc-stacc", "marc stacc", "ten-stacc", "ten stacc").Replace(names)) {
		if score.Articulations[name] != "" {
			event.Articulations = append(event.Articulations, name)
		} else {
			v.score.Omitted["unknown articulation"]++
		}
	}
}

func (v *voice) verse(e *element, n int, event *score.Event) {
	for child := range v.children(e) {
		if child.Tag == "syl" {
			v.syllable(child, n, event)
		} else {
			v.omit(child)
		}
	}
}

func (v *voice) syllable(e *element, verse int, event *score.Event) {
	position, connector := get(e, "wordpos"), get(e, "con")
	s := score.Syllable{Verse: verse, Text: v.text(e), Hyphen: position == "i" || position == "m" || connector == "d", Within: position == "m" || position == "t"}
	if s.Extended = connector == "u" && !s.Hyphen; s.Text == "" {
		return
	}
	if last := len(event.Syllables) - 1; last >= 0 && event.Syllables[last].Verse == verse {
		s.Text, s.Within = event.Syllables[last].Text+"‿"+s.Text, event.Syllables[last].Within // two syllables on one note
		event.Syllables = event.Syllables[:last]
	}
	event.Syllables = append(event.Syllables, s)
}

// attributes takes what a note, a chord or a rest may say in attributes in place of elements.
func (v *voice) attributes(e *element, event *score.Event) {
	if event.Sort == score.Space {
		return
	}
	if event.Sort == score.Sound {
		v.articulate(get(e, "artic"), event)
	}
	if text := get(e, "syl"); text != "" {
		event.Syllables = append(event.Syllables, score.Syllable{Verse: 1, Text: text})
	}
	if get(e, "slur", "fermata", "ornam", "lv") != "" {
		v.marks = append(v.marks, mark{e, v.here.measure, v.here.staff})
	}
}

// note reads a head of the event that holder is.
func (v *voice) note(e, holder *element, event *score.Event) (score.Note, bool) {
	if original := v.original(e); original != nil && get(e, "pname") == "" {
		e = original
	}
	step := strings.ToUpper(get(e, "pname", "pname.ges"))
	written := number(cmp.Or(get(e, "oct", "oct.ges"), v.defaultOct), 0, 9, 4)
	if step == "" && get(e, "loc") != "" { // a drum, placed as under a treble clef
		height := 30 + number(get(e, "loc"), -20, 30, 4)
		step, written = string("CDEFGAB"[height%7]), height/7
	}
	if len(step) != 1 || step < "A" || step > "G" {
		v.score.Omitted["note without a pitch"]++
		return score.Note{}, false
	}
	if get(e, "visible") == "false" {
		return score.Note{}, false
	}
	n := score.Note{ID: v.newID(), Pitch: edition.Pitch{Step: step, Octave: number(get(e, "oct.ges"), 0, 9, written)}}
	n.Shift = n.Octave - written
	tie := get(e, "tie") + get(holder, "tie")
	n.Tie, n.Tied = strings.ContainsAny(tie, "im"), strings.ContainsAny(tie, "mt")
	if staff := slices.Index(v.numbers, cmp.Or(get(e, "staff"), get(holder, "staff"))); staff >= 0 {
		n.Cross = staff - v.here.staff
	}
	sign, sound := get(e, "accid"), get(e, "accid.ges")
	for _, accid := range v.inside(e, event) {
		if get(accid, "accid") != "" {
			sign, n.Editorial = get(accid, "accid"), get(accid, "func") == "edit" || accid.Parent().Tag == "supplied"
		}
		sound = cmp.Or(get(accid, "accid.ges"), sound)
	}
	if _, known := score.Alterations[sign]; known {
		n.Accidental = sign
	} else if n.Editorial = false; sign != "" {
		v.score.Omitted["microtonal accidental"]++
	}
	original, known := v.alterations[get(e, "id")]
	if n.Alter, n.Courtesy, v.stated[n.ID] = original.semitones, original.unasked && n.Written(), known; !known {
		if n.Alter, v.stated[n.ID] = score.Alterations[sound]; !v.stated[n.ID] {
			n.Alter, v.stated[n.ID] = score.Alterations[sign]
		}
	}
	v.attributes(e, event)
	return n, true
}
