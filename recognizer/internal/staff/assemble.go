package staff

import (
	"slices"

	"variorum/edition"
	"variorum/internal/notation"
	spelling "variorum/internal/notation/staff"
)

// System is a system as it lies on a page, with a reading for each of its staves.
type System struct {
	edition.System
	Page     string
	Readings []Reading
}

// Assemble joins each voice across systems, and returns a section for each voice of each piece.
// A piece ends at a final bar line, or where the number of staves changes. A repeat ends a line
// with the same thick stroke, so after a piece that stated its metre the next must do so too.
func Assemble(systems []System) (sections []edition.Section) {
	for len(systems) > 0 {
		end := 1
		for ; end < len(systems) && len(systems[end].Readings) == len(systems[0].Readings); end++ {
			if systems[end-1].Closed && (systems[end].mayOpen() || !systems[0].mayOpen()) {
				break
			}
		}
		number := 0
		for v := range systems[0].Readings {
			// A voice that is mostly unread, such as a hand of an accompaniment, is left to its measures.
			read := slices.DeleteFunc(slices.Clone(systems[:end]), func(s System) bool { return len(s.Readings[v].Signs) == 0 })
			if len(read) == 0 || len(systems[0].Readings) > 1 && 2*len(read) < end {
				continue
			}
			number++
			joined := voice{number: number}
			for _, system := range systems[:end] {
				joined.add(system, v)
			}
			sections = append(sections, edition.Section{Role: edition.Lyrics, Voice: number, Tokens: joined.tokens})
		}
		systems = systems[end:]
	}
	return sections
}

// mayOpen reports whether a system begins with a time signature, or is unread and so might.
func (s System) mayOpen() bool {
	const signatures = 3 // clef, key and time
	read := false
	for _, reading := range s.Readings {
		for _, sign := range reading.Signs[:min(len(reading.Signs), signatures)] {
			if parsed, _ := spelling.Parse(sign.Value); parsed.Kind == spelling.Time {
				return true
			}
			read = true
		}
	}
	return !read
}

// voice gathers the signs of one voice.
type voice struct {
	number int
	tokens []edition.Token
	// stated holds the clef and the key signature in force.
	stated [2]string
	carrier
}

func (v *voice) put(sign edition.Sign) {
	sign.Voice = v.number
	v.tokens = append(v.tokens, edition.Token{Note: &sign})
}

// add leaves out the signatures that only restate those in force, since witnesses break their
// lines in different places. An unread staff has an illegible sign for each measure.
func (v *voice) add(system System, n int) {
	reading, opening := system.Readings[n], true
	for _, sign := range v.carry(reading) {
		parsed, _ := spelling.Parse(sign.Value)
		restated := false
		if i := slices.Index([]spelling.Kind{spelling.Clef, spelling.Key}, parsed.Kind); i >= 0 {
			restated, v.stated[i] = v.stated[i] == sign.Value, sign.Value
		} else if parsed.Kind == spelling.Time {
			restated = len(v.tokens) > 0 && v.tokens[len(v.tokens)-1].Note.Value == sign.Value
		} else {
			opening = false
		}
		if !opening || !restated {
			v.put(sign)
		}
	}
	if len(reading.Signs) > 0 || n >= len(system.Staves) {
		return
	}
	v.carrier = carrier{}
	lines := system.Staves[n].Box
	for _, measure := range system.Measures {
		edge := max(measure[2]-max(lines.Height()/8, 1), measure[0])
		sign := edition.Sign{Kind: edition.Note, Notation: spelling.Name, Status: edition.Machine, Value: notation.Illegible}
		sign.Place = edition.Place{Page: system.Page, Box: edition.Box{measure[0], lines[1], edge, lines[3]}}
		v.put(sign)
		sign.Value, sign.Confidence, sign.Box = string(spelling.Barline), 0.9, edition.Box{edge, lines[1], measure[2], lines[3]}
		v.put(sign)
	}
}

// carrier lets an accidental hold to the end of its bar, and through a tie.
type carrier struct {
	// altered holds the accidental in force on each line and space that has one.
	altered map[int]int
	last    edition.Pitch
	tied    bool
}

// Sounding returns the signs of a staff with each note spelled as it sounds.
func (r Reading) Sounding() []edition.Sign { return new(carrier).carry(r) }

func (c *carrier) carry(reading Reading) []edition.Sign {
	signs := slices.Clone(reading.Signs)
	// In unbarred music an accidental is for its own note alone.
	barred := slices.ContainsFunc(signs[:max(len(signs)-1, 0)], func(s edition.Sign) bool { return s.Value == string(spelling.Barline) })
	for i := range signs {
		sign := &signs[i]
		if !barred {
			c.altered = nil
		}
		switch parsed, _ := spelling.Parse(sign.Value); {
		case parsed.Kind == spelling.Barline:
			c.altered = nil
		case parsed.Kind == spelling.Tie:
			c.tied = true
		case parsed.Pitched() && slices.Contains(reading.Marked, i):
			if c.altered == nil {
				c.altered = map[int]int{}
			}
			c.altered[parsed.Pitch.Diatonic()], c.last, c.tied = parsed.Pitch.Alter, parsed.Pitch, false
		case parsed.Pitched():
			c.respell(sign, parsed.Pitch)
		}
	}
	return signs
}

// respell alters a note without an accidental, and those of its alternatives that have its pitch.
func (c *carrier) respell(sign *edition.Sign, written edition.Pitch) {
	sounding := written
	if alter, altered := c.altered[written.Diatonic()]; c.tied && c.last.Diatonic() == written.Diatonic() {
		sounding = c.last
	} else if altered {
		sounding.Alter = alter
	}
	c.last, c.tied = sounding, false
	spell := func(value string) string {
		parsed, _ := spelling.Parse(value)
		if parsed.Pitch != written {
			return value
		}
		parsed.Pitch = sounding
		return parsed.String()
	}
	var others []edition.Alternative
	sign.Value = spell(sign.Value)
	for _, other := range sign.Alternatives {
		if other.Value = spell(other.Value); other.Value != sign.Value {
			others = append(others, other)
		}
	}
	sign.Alternatives = others
}
