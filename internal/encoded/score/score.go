// Package score is the model of an encoded score: measures, staves, layers and events.
//
// It keeps what a source says and drops how a file says it, so that the same music is the same
// value whether it came as MEI, MusicXML or kern.
package score

import (
	"iter"
	"math"
	"slices"

	"variorum/edition"
)

// Limits on the size of a score.
const (
	MostMeasures = 10_000
	MostStaves   = 128
	MostLayers   = 16
	MostHeads    = 88
	// MostEvents is for one measure of one staff.
	MostEvents = 2_000
)

// Score is one text of a piece.
type Score struct {
	Title, Composer string
	// Credit is what the file says of its makers and its terms.
	Credit   string
	Staves   []StaffDef
	Groups   []Group
	Measures []Measure
	// Tempo is in quarter notes a minute, or 0.
	Tempo float64
	// LostHeadings marks MEI that Verovio has made from kern, and so has no [Control.Heading] whatever its source had.
	LostHeadings bool
	// Omitted counts what the file has and the model has no place for.
	Omitted Tally
}

// StaffDef is what holds for a staff throughout.
type StaffDef struct {
	Label string
	// Part is the first staff of the same instrument: both staves of a piano have the upper one.
	Part  int
	Lines int
	// Semitones and Steps lead from the written pitch to the sound.
	Semitones, Steps int
	// Absent marks a staff that only other texts of a collation have.
	Absent bool
}

// Group is a brace or bracket over the staves From to To, both included. Outer groups come first.
type Group struct {
	From, To      int
	Symbol, Label string
	BarThrough    bool
}

// Measure has a [Staff] for each of the score's.
type Measure struct {
	// Label is the measure's number, made unique: 12, 12a, or 2.12 in a second movement.
	Label string
	// Movement is the title of the movement that begins here, if it is not the first.
	Movement string
	Meter    Meter
	// Left and Right are MEI's names of bar lines, or empty for a plain one.
	Left, Right string
	// Ending names the volta bracket over the measure.
	Ending   string
	Staves   []Staff
	Controls []Control
	Zones    []Zone
	// Absent marks a measure that only other texts of a collation have.
	Absent bool
}

// Zone is a part of an image. Width and Height are the image's in the zone's units, or 0 for pixels.
type Zone struct {
	Image         string
	Box           [4]int
	Width, Height int
}

// Staff is one measure of one staff.
type Staff struct {
	// Clef and Key hold at the start of the measure. Key counts sharps above 0 and flats below.
	Clef   Clef
	Key    int
	Clefs  []ClefChange
	Layers []Layer
}

// Clef is a shape (G, F, C or perc) on a line, sounding some octaves higher.
type Clef struct {
	Shape         string
	Line, Octaves int
}

// ClefChange is a clef within a measure.
type ClefChange struct {
	Onset Time
	Clef  Clef
}

// Layer is one voice's events in a measure.
type Layer []Event

// Sort says what an [Event] is.
type Sort uint8

// The sorts of event.
const (
	Sound Sort = iota
	Rest
	MeasureRest
	Space
)

// Event is a note, a chord, a rest or an empty space.
type Event struct {
	Sort  Sort
	Value Value
	// Counted is the value that the event takes in the measure. It is Value, unless the source
	// writes more than there is room for.
	Counted       Value
	Onset, Length Time
	// Grace is acc, unacc or unknown for a grace note, whose Length is 0.
	Grace string
	// Tuplets lists the groups that the event is in, the outermost first.
	Tuplets []Tuplet
	// Tremolo counts the strokes through the stem.
	Tremolo int
	// Beam numbers the beamed groups of a layer from 1.
	Beam int
	Stem string
	// Notes go from the lowest up. A rest has one without a pitch, and a space none.
	Notes         []Note
	Articulations []string
	Syllables     []Syllable
}

// Tuplet is Num notes in the time of Base. Group tells neighbouring tuplets apart.
type Tuplet struct {
	Num, Base, Group int
	Hidden           bool
	// Beams makes the group a tremolo between two notes or chords.
	Beams int
}

// Note is one note head, or a rest's place among the notes.
type Note struct {
	// ID is unique in a score. In a collation it is the same in every text that has the note.
	ID string
	// Pitch is as it sounds, but for the transposition of an instrument.
	edition.Pitch
	// Shift is how many octaves higher than it is written the note sounds, under 8va.
	Shift int
	// Accidental is MEI's name for the one that is written, and Editorial says that it is not the source's.
	Accidental string
	Editorial  bool
	// Courtesy marks an accidental that the file does not ask for, and that Verovio prints by its own rules.
	Courtesy bool
	// Implied is the alteration that the key, the measure or a tie would give without an accidental.
	Implied int
	// Tie holds the note on, and Tied says that it is held from before.
	Tie, Tied bool
	// Value counts if Apart is set: the note then has another value than the rest of its chord.
	Value Value
	Apart bool
	// Cross is how many staves below its layer's the note stands.
	Cross int
}

// Syllable is what one verse has under a note.
type Syllable struct {
	Verse int
	Text  string
	// Hyphen says that the word goes on, and Within that it began before. Extended draws a line.
	Hyphen, Within, Extended bool
}

// Control is a mark that stands beside the notes, such as a slur or a dynamic.
type Control struct {
	// Name is that of MEI's element.
	Name  string
	Staff int
	// Joined says that this and the control before are one mark that serves several staves.
	Joined bool
	// Heading marks a tempo that kern gives above the music, before another.
	Heading bool
	Text    string
	// Form tells apart the marks of one name: cres and dim, down and up, 8va and 8vb.
	Form  string
	Place string
	Start Point
	// End counts only if Spans is set.
	End   Point
	Spans bool
	// Tempo is in quarter notes a minute, or 0.
	Tempo float64
}

// Point is a time in a measure, and the id of the note that a mark clings to, if it does.
type Point struct {
	Measure int
	Onset   Time
	Note    string
}

// Top returns the highest note of an event that is no space.
func (e *Event) Top() *Note { return &e.Notes[len(e.Notes)-1] }

// For returns the event as one of its notes has it.
func (e *Event) For(n *Note) *Event {
	if !n.Apart {
		return e
	}
	own := *e
	own.Value, own.Length = n.Value, Time(math.Round(float64(e.Length)*float64(n.Value.Length())/float64(e.Counted.Length())))
	return &own
}

// Events yields the events of every layer in turn.
func (s *Staff) Events() iter.Seq[*Event] {
	return func(yield func(*Event) bool) {
		for _, layer := range s.Layers {
			for i := range layer {
				if !yield(&layer[i]) {
					return
				}
			}
		}
	}
}

// Place says where a note is in a score.
type Place struct {
	Measure, Staff, Layer int
	Event                 *Event
	Note                  *Note
}

// Notes yields every note and rest, measure by measure.
func (s *Score) Notes() iter.Seq[Place] {
	return func(yield func(Place) bool) {
		for m := range s.Measures {
			for staff := range s.Measures[m].Staves {
				for place := range s.NotesOf(m, staff) {
					if !yield(place) {
						return
					}
				}
			}
		}
	}
}

// NotesOf yields the notes and rests in one measure of a staff.
func (s *Score) NotesOf(measure, staff int) iter.Seq[Place] {
	return func(yield func(Place) bool) {
		for l, layer := range s.Measures[measure].Staves[staff].Layers {
			for e := range layer {
				for n := range layer[e].Notes {
					if !yield(Place{measure, staff, l, &layer[e], &layer[e].Notes[n]}) {
						return
					}
				}
			}
		}
	}
}

// Index finds notes and rests by their ids.
func (s *Score) Index() map[string]Place {
	index := map[string]Place{}
	for place := range s.Notes() {
		index[place.Note.ID] = place
	}
	return index
}

// EventAt returns the event that a mark at a time would belong to, or nil. A note goes before a
// rest, and a rest before a grace note.
func (s *Staff) EventAt(onset Time) *Event {
	var found *Event
	for e := range s.Events() {
		switch {
		case e.Onset != onset || e.Sort == Space:
		case e.Sort == Sound && e.Grace == "":
			return e
		case found == nil || found.Grace != "":
			found = e
		}
	}
	return found
}

// Clone returns a copy whose notes can be changed.
func (s Staff) Clone() Staff {
	s.Layers = slices.Clone(s.Layers)
	for l := range s.Layers {
		s.Layers[l] = slices.Clone(s.Layers[l])
	}
	for e := range s.Events() {
		e.Notes = slices.Clone(e.Notes)
	}
	return s
}

// Clone returns a copy whose measures, notes and marks can be changed.
func (s *Score) Clone() *Score {
	clone := *s
	clone.Staves, clone.Measures = slices.Clone(s.Staves), slices.Clone(s.Measures)
	for m := range clone.Measures {
		measure := &clone.Measures[m]
		measure.Staves, measure.Controls = slices.Clone(measure.Staves), slices.Clone(measure.Controls)
		for i, staff := range measure.Staves {
			measure.Staves[i] = staff.Clone()
		}
	}
	return &clone
}

// SortNotes puts a chord's notes in order, from the lowest up.
func (e *Event) SortNotes() {
	slices.SortStableFunc(e.Notes, func(a, b Note) int { return a.Diatonic() - b.Diatonic() })
}
