package edition

import (
	"slices"
	"strconv"

	"variorum/internal/suggest"
)

// MeasureFix is a line of sources/<witness>/measures.txt: the editor corrects the measures that
// the machine found, or says which measure of the work one is.
type MeasureFix struct {
	Place Place
	// Action is "number", "split", "join", "delete" or "add".
	Action string
	// Number is set for the action "number".
	Number int
	Origin Location
}

// MeasuresFile returns the path of a witness's corrections to its measures.
func MeasuresFile(witness string) string { return "sources/" + witness + "/measures.txt" }

const highestMeasure = 99999

var measureActions = []string{"split", "join", "delete", "add"}

func parseMeasureFixes(file, text string, faults *Faults) []MeasureFix {
	var fixes []MeasureFix
	for at, words := range lines(file, text, faults) {
		if formatLine(at, words, faults) {
			continue
		}
		if len(words) != 2 {
			faults.Add(at, "write a point in a measure and then its number, or split, join, delete or add, such as: 012@700,420 17")
			continue
		}
		place, err := ParsePlace(words[0].text)
		if err != nil {
			faults.Add(at, "%v", err)
			continue
		}
		fix, said := MeasureFix{Place: place, Action: "number", Origin: at}, narrow(words[1].text)
		if i := slices.IndexFunc(measureActions, words[1].is); i >= 0 {
			fix.Action = measureActions[i]
		} else if fix.Number, err = strconv.Atoi(said); err != nil {
			faults.Add(at, "%q is neither a measure's number nor an action; %s", said, suggest.Remedy(said, measureActions))
			continue
		}
		switch {
		case fix.Number < 0 || fix.Number > highestMeasure:
			faults.Add(at, "a measure cannot have the number %d; give 0 (an upbeat) to %d", fix.Number, highestMeasure)
		case fix.Action == "add" && (place.Box.Width() == 0 || place.Box.Height() == 0):
			faults.Add(at, "a measure that is added needs its whole box, such as: 012@640,380,910,620 add")
		default:
			fixes = append(fixes, fix)
		}
	}
	return fixes
}

func (l *loader) measureFixes(file string) []MeasureFix {
	text, _ := readText(l.Dir, file, &l.faults)
	return parseMeasureFixes(file, text, &l.faults)
}
