package staff

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"variorum/edition"
	"variorum/internal/notation"
	spelling "variorum/internal/notation/staff"
)

var alterations = map[string]int{"bb": -2, "b": -1, "n": 0, "#": 1, "x": 2}

// traitsOf lists the traits that each kind of symbol is spelled from.
var traitsOf = map[spelling.Kind][]string{
	spelling.Note:      {"position", "accidental", "duration", "dots", "fermata"},
	spelling.Grace:     {"position", "accidental", "duration", "dots"},
	spelling.Rest:      {"duration", "dots", "fermata"},
	spelling.MultiRest: {"hundreds", "tens", "units"},
	spelling.Barline:   {},
	spelling.Clef:      {"clef"},
	spelling.Key:       {"key"},
	spelling.Time:      {"beat", "tens", "units"},
}

// spellable reports whether signs can be spelled from a model's label.
func spellable(trait, value string) bool {
	within := func(least, most int) bool {
		n, err := strconv.Atoi(value)
		return err == nil && n >= least && n <= most
	}
	switch trait {
	case "kind":
		return value == blank || value == chord || traitsOf[spelling.Kind(value)] != nil
	case "position":
		return within(-12, 20)
	case "key":
		return within(-7, 7)
	case "dots":
		return within(0, 2)
	case "duration":
		return slices.Contains(spelling.Durations, value)
	case "clef":
		sign, ok := spelling.Parse("clef-" + value)
		return ok && sign.Clef == value
	}
	return slices.Contains(traitNames, trait)
}

// setting is the clef and the key signature in force, with the probability of each.
type setting struct {
	clef             string
	fifths           int
	ofClef, ofFifths float64
}

// spell makes a sign of one value for each trait.
func (at setting) spell(values map[string]string) spelling.Sign {
	number := func(trait string) int {
		n, _ := strconv.Atoi(values[trait]) // a trait that the kind lacks counts as 0
		return n
	}
	sign := spelling.Sign{
		Kind: spelling.Kind(values["kind"]), Duration: slices.Index(spelling.Durations, values["duration"]),
		Dots: number("dots"), Fermata: values["fermata"] == "yes", Clef: values["clef"], Fifths: number("key"),
		Bars: max(100*number("hundreds")+10*number("tens")+number("units"), 1),
	}
	if sign.Pitched() {
		sign.Pitch = spelling.PitchAt(number("position"), at.clef, at.fifths)
		if alter, printed := alterations[values["accidental"]]; printed {
			sign.Pitch.Alter = alter
		}
	}
	if meter, symbol := spelling.ParseMeter(values["beat"]); symbol {
		sign.Meter = meter
	} else {
		sign.Meter = edition.Meter{Beats: sign.Bars, Unit: max(number("beat"), 1)}
	}
	return sign
}

// readings returns the likely spellings of a symbol, the likeliest first.
func (at setting) readings(s symbol) []edition.Alternative {
	const least = 0.004
	chances := map[string]float64{}
	var choose func(values map[string]string, traits []string, chance float64)
	choose = func(values map[string]string, traits []string, chance float64) {
		// A time signature that is a letter has no figures to doubt.
		if _, letter := spelling.ParseMeter(values["beat"]); len(traits) == 0 || letter {
			chances[at.spell(values).String()] += chance
			return
		}
		for i, o := range s.traits[traits[0]] {
			if i == 0 || chance*o.chance > least {
				values[traits[0]] = o.value
				choose(values, traits[1:], chance*o.chance)
			}
		}
		delete(values, traits[0])
	}
	for _, kind := range s.traits["kind"] {
		// On a staff that has one voice, what looks like a chord is a note.
		name := cmp.Or(map[string]string{chord: string(spelling.Note)}[kind.value], kind.value)
		if kind.chance > least {
			choose(map[string]string{"kind": name}, traitsOf[spelling.Kind(name)], kind.chance*s.presence)
		}
	}
	var readings []edition.Alternative
	for _, value := range slices.Sorted(maps.Keys(chances)) {
		readings = append(readings, edition.Alternative{Value: value, Confidence: chances[value]})
	}
	slices.SortStableFunc(readings, func(a, b edition.Alternative) int { return cmp.Compare(b.Confidence, a.Confidence) })
	return readings
}

// Reading is the signs of a staff. As in PrIMuS, a pitch has the key signature and the note's own
// accidental in it, but not that of an earlier note.
type Reading struct {
	Signs []edition.Sign
	// Marked lists the notes that have an accidental of their own.
	Marked []int
	// Clef is the one in force at the end.
	Clef string
}

// Read spells a staff's signs. The clef, if not empty, holds until the staff shows one; a staff
// without any is read in the treble clef, with little confidence.
func (s *Staff) Read(clef string, voice int) Reading {
	const mostAlternatives, slack = 3, 0.15 // spaces around a box
	at := setting{clef: clef, ofClef: 0.9, ofFifths: 1}
	if clef == "" {
		at.clef, at.ofClef = "G2", 0.5
	}
	var read Reading
	add := func(edges [4]float64, readings []edition.Alternative, trust float64) {
		for i := range readings {
			readings[i].Confidence = math.Round(min(readings[i].Confidence*trust, 1)*1e4) / 1e4
		}
		read.Signs = append(read.Signs, edition.Sign{
			Kind: edition.Note, Notation: spelling.Name, Place: edition.Place{Box: s.strip.box(edges[0]-slack, edges[1]-slack, edges[2]+slack, edges[3]+slack)},
			Value: readings[0].Value, Status: edition.Machine, Confidence: readings[0].Confidence, Voice: voice,
			Alternatives: readings[1:min(len(readings), 1+mostAlternatives)],
		})
	}
	for i, symbol := range s.symbols {
		readings := at.readings(symbol)
		if len(readings) == 0 { // only a model that answers with no numbers gives none
			readings = []edition.Alternative{{Value: notation.Illegible}}
		}
		sign, _ := spelling.Parse(readings[0].Value)
		trust := 1.0
		switch {
		case sign.Kind == spelling.Clef:
			at.clef, at.ofClef, clef = sign.Clef, readings[0].Confidence, sign.Clef
		case sign.Kind == spelling.Key:
			at.fifths, at.ofFifths = sign.Fifths, readings[0].Confidence
		case sign.Pitched():
			// A wrong key changes only some of the notes.
			trust = at.ofClef * (0.7 + 0.3*at.ofFifths)
			if _, marked := alterations[symbol.best("accidental")]; marked {
				read.Marked = append(read.Marked, len(read.Signs))
			}
		}
		add(symbol.edges, readings, trust)
		if sign.Kind != spelling.Note {
			continue
		}
		if edges, chance := s.tieFrom(i); chance > 0.5 {
			add(edges, []edition.Alternative{{Value: string(spelling.Tie), Confidence: chance}}, 1)
		}
	}
	read.Clef = clef
	return read
}

// tieFrom gives the probability of a tie after the ith symbol, and the place where it would
// begin. Both of its notes must show it and stand at one height, or else the staff must end.
func (s *Staff) tieFrom(i int) (edges [4]float64, chance float64) {
	from := s.symbols[i]
	chance, end := from.chance("tie", "yes"), from.x+3
	for _, next := range s.symbols[i+1:] {
		if kind := spelling.Kind(next.best("kind")); kind == spelling.Barline || kind == spelling.Clef || kind == spelling.Key || kind == spelling.Time {
			continue
		} else if kind != spelling.Note || next.best("position") != from.best("position") {
			return edges, 0
		}
		chance, end = (chance+next.chance("tied", "yes"))/2, min(end, next.x-0.3)
		break
	}
	position, _ := strconv.Atoi(from.best("position")) // NewReader has checked it
	y := float64(4-position) / 2
	return [4]float64{from.x + 0.4, y - 1.2, max(end, from.x+1), y + 1.2}, chance
}
