package score

import (
	"math"
	"strconv"

	"variorum/edition"
)

// Time is a length, or a moment counted from the start of a measure.
type Time int64

// Whole divides by every number up to 28, so that tuplets add up exactly.
const (
	Whole   Time = 512 * 27 * 25 * 7 * 11 * 13 * 17 * 19 * 23
	Quarter      = Whole / 4
	// Longest bounds a measure, so that no sum of times overflows.
	Longest = 4000 * Whole
)

// Ticks rounds a time to [edition.Quarter] for a quarter note.
func (t Time) Ticks() int {
	const tick = Quarter / edition.Quarter
	return int((t + tick/2) / tick)
}

// Value is a note value. Log is 0 for a whole note, 2 for a quarter and -1 for a breve.
type Value struct{ Log, Dots int }

// The range of [Value.Log].
const (
	Maxima   = -3
	Shortest = 8
)

// Length is the time that the value takes outside a tuplet.
func (v Value) Length() Time {
	plain := Whole << -Maxima >> (v.Log - Maxima)
	return 2*plain - plain>>v.Dots
}

// ValueOf returns the value with a length, if one has it.
func ValueOf(length Time) (Value, bool) {
	for dots := range 4 {
		for log := Maxima; log <= Shortest; log++ {
			if v := (Value{log, dots}); v.Length() == length {
				return v, true
			}
		}
	}
	return Value{}, false
}

// Retime gives each event its onset and length. A measure rest takes the length given.
func (l Layer) Retime(measure Time) {
	var now Time
	for i := range l {
		e := &l[i]
		e.Onset, e.Length = now, e.Counted.Length()
		for _, t := range e.Tuplets {
			e.Length = min(e.Length*Time(t.Base)/Time(t.Num), Longest)
		}
		if e.Grace != "" {
			e.Length = 0
		} else if e.Sort == MeasureRest {
			e.Length = measure
		}
		// A tuplet of 29 or more may leave a crumb, which would put the layer out of step.
		const grid, crumb = Whole / 512, 1000
		if now = min(now+e.Length, Longest); grid-now%grid < crumb {
			now += grid - now%grid
		}
	}
}

// Meter is a time signature. Count is 0 where there is none.
type Meter struct {
	Count, Unit int
	// Symbol is common, cut or empty.
	Symbol string
}

// Beat is the meter's unit, or a quarter.
func (m Meter) Beat() Time {
	if m.Unit == 0 {
		return Quarter
	}
	return Whole / Time(m.Unit)
}

// Length is that of a full measure, or 0.
func (m Meter) Length() Time { return Time(m.Count) * m.Beat() }

func (m Meter) String() string {
	switch {
	case m.Symbol != "":
		return m.Symbol + " time"
	case m.Count == 0:
		return "no time signature"
	}
	return strconv.Itoa(m.Count) + "/" + strconv.Itoa(m.Unit) + " time"
}

// Length is how long the measure lasts: as its longest voice, or else as its meter says.
func (m *Measure) Length() Time {
	var written, spaced Time
	for s := range m.Staves {
		for e := range m.Staves[s].Events() {
			switch e.Sort {
			case Sound, Rest:
				written = max(written, e.Onset+e.Length)
			case Space:
				spaced = max(spaced, e.Onset+e.Length)
			}
		}
	}
	switch full := m.Meter.Length(); {
	case written > 0:
		return max(written, min(spaced, full))
	case full > 0:
		return full
	}
	return Whole
}

// Retime times every layer of the measure.
func (m *Measure) Retime() {
	each := func(length Time) {
		for _, staff := range m.Staves {
			for _, layer := range staff.Layers {
				layer.Retime(length)
			}
		}
	}
	each(0)
	each(m.Length())
}

// Upbeat returns how much of its meter a measure leaves out at the start. That is so in a short
// measure that opens a movement, or that completes the short measure before it.
func (s *Score) Upbeat(measure int) Time {
	m := &s.Measures[measure]
	lack := m.Meter.Length() - m.Length()
	if lack <= 0 {
		return 0
	}
	for before := measure - 1; before >= 0 && m.Movement == ""; before-- {
		if other := &s.Measures[before]; !other.Absent {
			if other.Length() == lack && other.Ending == m.Ending {
				return lack
			}
			return 0
		}
	}
	return lack
}

// Beat counts a moment in units of the time signature, from 1, to three decimal places.
func (s *Score) Beat(measure int, onset Time) float64 {
	beat := float64(onset+s.Upbeat(measure)) / float64(s.Measures[measure].Meter.Beat())
	return math.Round(1000*(1+beat)) / 1000
}
