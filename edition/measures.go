package edition

import "slices"

// System is a row of staves that sound together, as the recognizer found it on a page.
type System struct {
	Box Box `json:"box"`
	// Staves are from the top down, and Measures from the left. A measure reaches over all the staves.
	Staves   []Staff `json:"staves"`
	Measures []Box   `json:"measures"`
	// Space is the distance between two lines of a staff, in pixels.
	Space int `json:"space"`
	// Closed says that the system ends with a final bar line, thin and then thick.
	Closed bool `json:"closed,omitempty"`
}

// Staff is five lines. Its box reaches from the top line to the bottom one.
type Staff struct {
	Box Box `json:"box"`
	// Transcribed says that its signs were read. A staff with chords or several voices is not.
	Transcribed bool `json:"transcribed,omitempty"`
	// Heads are the black note heads, each as its x on the page and its steps above the middle
	// line. They are too rough to be a reading, and serve to match measures between editions.
	Heads [][2]int `json:"heads,omitempty"`
}

// Concordance says where each measure of a work stands in each witness that has it in staff notation.
type Concordance struct {
	Witnesses []string
	Measures  []Measure
}

// Has reports whether a witness's measures are in the concordance.
func (c Concordance) Has(witness string) bool { return slices.Contains(c.Witnesses, witness) }

// Measure is one measure of a work.
type Measure struct {
	// Number is as it is cited: 17, or 17a for a measure that only some witnesses have after it.
	Number string
	// Zones has an entry for each of [Concordance.Witnesses]. It is empty where the witness lacks
	// the measure, and has several zones where the witness divides it.
	Zones [][]MeasureZone
}

// MeasureZone is the stretch between two bar lines on a page.
type MeasureZone struct {
	Place
	// System is the box of the system that it stands in, and Staves are that system's, cut to the zone.
	System Box
	Staves []Staff
	// Space is as in [System].
	Space int
	// Shared says that the zone holds a neighbouring measure too, with no bar line found between them.
	Shared bool
}
