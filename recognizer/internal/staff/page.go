package staff

import (
	"image"
	"math"
	"slices"

	"variorum/edition"
	spelling "variorum/internal/notation/staff"
	"variorum/recognizer/internal/ink"
	"variorum/recognizer/internal/systems"
)

// ReadPage finds the systems of a page and reads the staves that have one voice. The picture may
// also be a single staff, cut out or photographed.
func (r *Reader) ReadPage(img image.Image) ([]System, error) {
	found, page := systems.Find(img), ink.Darkness(img)
	if !slices.ContainsFunc(found, func(s systems.System) bool { return len(s.Staves) > 1 }) {
		if course, traced := Trace(page); traced && liesOn(found, course) {
			return r.readAlone(page, course, systems.Layout(found))
		}
	}
	looks := make([][]*Staff, len(found))
	for i, system := range found {
		for _, staff := range system.Staves {
			look, err := r.Look(page, Course{staff.Left, staff.Right, staff.At})
			if err != nil {
				return nil, err
			}
			looks[i] = append(looks[i], look)
		}
	}
	keyboard := hasKeyboard(looks)
	var read []System
	clefs := map[int]string{}
	for i, layout := range systems.Layout(found) {
		system := System{System: layout, Readings: make([]Reading, len(looks[i]))}
		for n, look := range looks[i] {
			if hand := len(looks[i]) > 1 && n+2 >= len(looks[i]); !look.Polyphonic() && (!keyboard || !hand) {
				if len(looks[i]) > 1 {
					look.rebar(system.Measures)
				}
				system.Readings[n] = look.Read(clefs[n], n+1)
				clefs[n], system.Staves[n].Transcribed = system.Readings[n].Clef, len(system.Readings[n].Signs) > 0
			}
		}
		if len(looks[i]) == 1 && system.Staves[0].Transcribed {
			system.Measures = looks[i][0].measures()
			for m := range system.Measures {
				system.Measures[m][1], system.Measures[m][3] = system.Box[1], system.Box[3]
			}
		}
		read = append(read, system)
	}
	return read, nil
}

// hasKeyboard reports whether the two lowest staves of the page's systems often have chords. The
// lines on which one hand happens to have none would make no voice.
func hasKeyboard(looks [][]*Staff) bool {
	count, polyphonic := 0, 0
	for _, system := range looks {
		if n := len(system); n > 1 {
			if count++; system[n-1].Polyphonic() || system[n-2].Polyphonic() {
				polyphonic++
			}
		}
	}
	return 3*polyphonic >= count
}

// liesOn reports whether every staff that was found is a stretch of one course.
func liesOn(found []systems.System, course Course) bool {
	for _, system := range found {
		for _, staff := range system.Staves {
			x := (staff.Left + staff.Right) / 2
			own, _ := staff.At(x)
			if y, space := course.At(x); math.Abs(own-y) > 3*space {
				return false
			}
		}
	}
	return true
}

// readAlone reads the picture of one staff.
func (r *Reader) readAlone(page *ink.Plane, course Course, found []edition.System) ([]System, error) {
	look, err := r.Look(page, course)
	if err != nil {
		return nil, err
	}
	reading := look.Read("", 1)
	if len(found) == 0 && !look.convincing() {
		return nil, nil
	}
	lines := look.strip.box(margin, -2, look.end(), 2)
	system := edition.System{Box: lines, Staves: []edition.Staff{{Box: lines}}}
	if len(found) == 1 && len(found[0].Staves) == 1 {
		system.Staves[0].Heads, system.Closed = found[0].Staves[0].Heads, found[0].Closed
	}
	system.Measures = look.measures()
	if look.Polyphonic() {
		reading = Reading{}
	}
	system.Staves[0].Transcribed = len(reading.Signs) > 0
	return []System{{System: system, Readings: []Reading{reading}}}, nil
}

// convincing tells music from five ruled lines: the network is sure of a clef, or of some notes.
func (s *Staff) convincing() bool {
	sure := func(kinds ...string) int {
		return len(slices.DeleteFunc(slices.Clone(s.symbols), func(one symbol) bool {
			return !slices.Contains(kinds, one.best("kind")) || one.presence*one.traits["kind"][0].chance < 0.9
		}))
	}
	return sure(string(spelling.Clef)) > 0 || sure(string(spelling.Note), chord) > 2
}
