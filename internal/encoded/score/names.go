package score

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
)

// The kinds of variant that encoded scores have, beside pitch and rhythm.
const (
	Pitch                        = edition.PitchVariant
	Rhythm                       = edition.RhythmVariant
	Accidental   edition.Variant = "accidental"
	Slur         edition.Variant = "slur" // ties too
	Articulation edition.Variant = "articulation"
	Ornament     edition.Variant = "ornament"
	Dynamics     edition.Variant = "dynamics"
	Pedal        edition.Variant = "pedal"
	Fingering    edition.Variant = "fingering"
	Text         edition.Variant = "text"
	Structure    edition.Variant = "structure" // measures, staves, repeats and endings
	// Other is for a file's own apparatus, where its readings differ in nothing that is collated.
	Other edition.Variant = "other"
)

// Kinds lists the kinds of variant in the order in which an apparatus gives them.
var Kinds = []edition.Variant{Structure, Pitch, Accidental, Rhythm, Slur, Articulation, Ornament, Dynamics, Pedal, Fingering, Text, Other}

// Controls gives the kind of variant that each mark makes.
var Controls = map[string]edition.Variant{
	"slur": Slur, "lv": Slur, "dynam": Dynamics, "hairpin": Dynamics, "pedal": Pedal, "fing": Fingering,
	"fermata": Articulation, "breath": Articulation, "caesura": Articulation,
	"trill": Ornament, "mordent": Ornament, "turn": Ornament, "arpeg": Ornament, "gliss": Ornament,
	"dir": Text, "tempo": Text, "harm": Text, "reh": Text, "octave": Text,
}

var dynamicWords = regexp.MustCompile(`(?i)^(?:(?:cres|decres|dim)\pL*|[pf]+|m[pf]|[sr]?f+[zp]?|rinf)[.:]?$`)

// Kind returns the kind of variant that a mark makes. Files give "cresc." as a direction or as a
// dynamic, so its words decide.
func (c *Control) Kind() edition.Variant {
	if c.Name == "dir" && dynamicWords.MatchString(c.Text) {
		return Dynamics
	}
	return Controls[c.Name]
}

// Articulations gives the English for each of MEI's that the model knows.
var Articulations = map[string]string{
	"acc": "accent", "acc-inv": "inverted accent", "acc-long": "long accent", "acc-soft": "soft accent", "stacc": "staccato", "ten": "tenuto",
	"stacciss": "wedge", "marc": "marcato", "spicc": "spiccato", "stress": "stress", "unstress": "unstress", "stroke": "stroke", "dot": "dot",
	"dnbow": "down-bow", "upbow": "up-bow", "harm": "harmonic", "snap": "snap pizzicato", "open": "open", "stop": "stopped",
	"doit": "doit", "scoop": "scoop", "rip": "rip", "plop": "plop", "fall": "fall", "longfall": "long fall", "bend": "bend", "flip": "flip",
	"smear": "smear", "shake": "shake", "fingernail": "fingernail", "damp": "damp", "dampall": "damp all", "dbltongue": "double tongue",
	"trpltongue": "triple tongue", "heel": "heel", "toe": "toe", "tap": "tap", "lhpizz": "left-hand pizzicato",
}

var valueNames = []string{"maxima", "long", "breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th", "128th", "256th"}

func (v Value) String() string {
	return [...]string{"", "dotted ", "double-dotted ", "triple-dotted ", "quadruple-dotted "}[v.Dots] + valueNames[v.Log-Maxima]
}

// ParseValue reads a value as [Value.String] writes it.
func ParseValue(name string) (Value, bool) {
	for log := Maxima; log <= Shortest; log++ {
		for dots := range 4 {
			if v := (Value{log, dots}); v.String() == name {
				return v, true
			}
		}
	}
	return Value{}, false
}

// Ratio is what the event's tuplets come to together, in lowest terms.
func (e *Event) Ratio() (num, base int) {
	num, base = 1, 1
	for _, t := range e.Tuplets {
		num, base = num*t.Num, base*t.Base
	}
	common, rest := num, base
	for rest != 0 {
		common, rest = rest, common%rest
	}
	return num / common, base / common
}

// Duration names the event's value, such as "triplet eighth".
func (e *Event) Duration() string {
	name := e.Value.String()
	switch num, base := e.Ratio(); {
	case e.Sort == MeasureRest:
		return "whole-measure"
	case e.Grace == "unacc":
		return "slashed grace " + name
	case e.Grace != "":
		return "grace " + name
	case len(e.Tuplets) > 0 && e.Tuplets[len(e.Tuplets)-1].Beams > 0:
		return "tremolo " + name
	case num == 3 && base == 2:
		name = "triplet " + name
	case num != base:
		name = fmt.Sprintf("%d:%d %s", num, base, name)
	}
	if e.Tremolo > 0 {
		name += " with " + count(e.Tremolo, "tremolo stroke")
	}
	return name
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// Name is the pitch, such as F♯4, with ♮ wherever a player might take another.
func (n *Note) Name() string {
	switch {
	case n.Step == "":
		return "rest"
	case n.Alter == 0 && (n.Written() || n.Implied != 0):
		return n.Step + "♮" + strconv.Itoa(n.Octave)
	}
	return n.String()
}

// Describe names notes of an event with their value, such as "quarter C4+E4".
func (e *Event) Describe(notes ...*Note) string {
	var names []string
	for _, n := range notes {
		if names = append(names, n.Name()); n.Apart {
			names[len(names)-1] += " (" + n.Value.String() + ")"
		}
	}
	value, tremolo, has := strings.Cut(e.Duration(), " with ")
	if has {
		tremolo = " with " + tremolo
	}
	return value + " " + strings.Join(names, "+") + tremolo
}

// Articulation names the event's articulations, or is empty.
func (e *Event) Articulation() string {
	var names []string
	for _, a := range e.Articulations {
		names = append(names, Articulations[a])
	}
	return strings.Join(names, " and ")
}

func (s Syllable) String() string {
	if s.Within {
		s.Text = "-" + s.Text
	}
	if s.Hyphen {
		s.Text += "-"
	}
	return s.Text
}

// KeyName names a key signature.
func KeyName(key int) string {
	switch {
	case key > 0:
		return "key signature of " + count(key, "sharp")
	case key < 0:
		return "key signature of " + count(-key, "flat")
	}
	return "no key signature"
}

// BeatName writes a beat as an editor does: 2, 2½, or 2.2 if no common fraction will do.
func BeatName(beat float64) string {
	whole, part := math.Modf(beat)
	fractions := map[int]string{125: "⅛", 167: "⅙", 250: "¼", 333: "⅓", 375: "⅜", 500: "½", 625: "⅝", 667: "⅔", 750: "¾", 833: "⅚", 875: "⅞"}
	if fraction, ok := fractions[int(math.Round(1000*part))]; ok {
		return strconv.Itoa(int(whole)) + fraction
	}
	return strconv.FormatFloat(math.Round(100*beat)/100, 'f', -1, 64)
}

// StaffName names a staff as an apparatus does. It is empty if there is only one.
func (s *Score) StaffName(staff int) string {
	def := s.Staves[staff]
	var fellows []int
	for i, other := range s.Staves {
		if other.Part == def.Part {
			fellows = append(fellows, i)
		}
	}
	at, label := slices.Index(fellows, staff), s.PartName(staff)
	switch {
	case len(fellows) == 2 || len(fellows) == 3:
		return strings.TrimSpace(label + " " + [...][]string{{"upper", "lower"}, {"upper", "middle", "lower"}}[len(fellows)-2][at] + " staff")
	case len(fellows) > 3:
		return "staff " + strconv.Itoa(staff+1)
	}
	return label
}

// PartName names the instrument on a staff. It is empty if there is only one.
func (s *Score) PartName(staff int) string {
	part := s.Staves[staff].Part
	if !slices.ContainsFunc(s.Staves, func(d StaffDef) bool { return d.Part != part }) {
		return ""
	}
	label := strings.TrimRight(s.Staves[part].Label, ".")
	for _, g := range slices.Backward(s.Groups) {
		if label == "" && g.Label != "" && g.From <= part && part <= g.To {
			if label = strings.TrimRight(g.Label, "."); s.Staves[g.From].Part != s.Staves[g.To].Part {
				label += " " + strconv.Itoa(part-g.From+1)
			}
		}
	}
	switch same := func(d StaffDef) bool { return d.Part != part && d.Label != "" && d.Label == s.Staves[part].Label }; {
	case slices.ContainsFunc(s.Staves, same):
		return fmt.Sprintf("%s (staff %d)", label, part+1)
	case label == "" && len(s.Staves) == 2:
		return [...]string{"upper staff", "lower staff"}[part]
	case label == "" && part+1 < len(s.Staves) && s.Staves[part+1].Part == part:
		return "keyboard"
	}
	return cmp.Or(label, "staff "+strconv.Itoa(part+1))
}

// Noun names a mark without its words or its extent.
func (c *Control) Noun() string {
	switch c.Name + " " + c.Form {
	case "hairpin cres":
		return "crescendo hairpin"
	case "hairpin dim":
		return "diminuendo hairpin"
	case "pedal up":
		return "pedal release"
	case "pedal bounce":
		return "pedal change"
	case "pedal half":
		return "half pedal"
	case "mordent upper":
		return "upper mordent"
	case "turn lower":
		return "inverted turn"
	}
	nouns := map[string]string{
		"lv": "open tie", "dynam": "dynamic", "fing": "fingering", "breath": "breath mark", "arpeg": "arpeggio", "gliss": "glissando",
		"dir": "direction", "tempo": "tempo mark", "harm": "chord symbol", "reh": "rehearsal mark", "octave": c.Form + " line",
	}
	return cmp.Or(nouns[c.Name], c.Name)
}

// Describe says what a mark is, such as "slur to m. 13, beat 1".
func (s *Score) Describe(c *Control) string {
	name := c.Noun()
	switch {
	case c.Text == "":
	case c.Kind() == Dynamics || c.Name == "dir" || c.Name == "tempo":
		name = "“" + c.Text + "”"
	default:
		name += " “" + c.Text + "”"
	}
	if !c.Spans || c.Text != "" || c.Name == "trill" {
		return name
	}
	return name + " to " + s.Moment(c.End, c.Start.Measure)
}

// Moment names a point as seen from a measure: "beat 3", or "m. 13, beat 1".
func (s *Score) Moment(p Point, from int) string {
	beat := "beat " + BeatName(s.Beat(p.Measure, p.Onset))
	if p.Onset >= s.Measures[p.Measure].Length() {
		beat = "the bar line"
	}
	if p.Measure == from {
		return beat
	}
	return strings.Replace("m. "+s.Measures[p.Measure].Label+", "+beat, ", the bar line", ", end", 1)
}

// Tally counts things by name, such as those that a format cannot carry.
type Tally map[string]int

// List gives each name with its count, in alphabetical order.
func (t Tally) List() []string {
	var list []string
	for _, name := range slices.Sorted(maps.Keys(t)) {
		list = append(list, fmt.Sprintf("%s (%d)", name, t[name]))
	}
	return list
}

// Letters gives the nth suffix, from 1, of a measure without a number of its own: a, b, … z, z1.
func Letters(n int) string {
	if n > 26 {
		return "z" + strconv.Itoa(n-26)
	}
	return string(rune('a' + n - 1))
}
