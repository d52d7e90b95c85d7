package edition

import (
	"strconv"
	"strings"
)

// mostVoices is the most staves that a row of polyphony is taken to have.
const mostVoices = 12

// Boundary is a line of sources/<witness>/contents.txt: the editor says where a piece begins in
// pages that the machine reads.
type Boundary struct {
	// Place names the piece's first sign. With an empty Box it is the top of the page.
	Place Place
	// Work is empty where what follows belongs to no work.
	Work string
	// Voices, unless it is 0, replaces [Witness.Voices] from the row that holds Place onward.
	Voices int
	Origin Location
}

func parseContents(file, text string, faults *Faults) []Boundary {
	var boundaries []Boundary
	for at, words := range lines(file, text, faults) {
		if formatLine(at, words, faults) {
			continue
		}
		voices := 0
		if stated, ok := strings.CutPrefix(keyword(joinWords(words[min(2, len(words)):])), "voices:"); ok {
			if voices, _ = strconv.Atoi(strings.TrimSpace(stated)); voices < 1 || voices > mostVoices {
				faults.Add(at, "%q is not a number of voices; give 1 to %d, as in voices: 5", strings.TrimSpace(stated), mostVoices)
				continue
			}
		} else if len(words) != 2 {
			faults.Add(at, "write where a piece begins and then its id, such as: 049@716,29 030-geximeiling (or _ for no work)")
			continue
		}
		b := Boundary{Place: Place{Page: narrow(words[0].text)}, Voices: voices, Origin: at}
		if words[0].isPlace() {
			var err error
			if b.Place, err = ParsePlace(words[0].text); err != nil {
				faults.Add(at, "%v", err)
				continue
			}
		}
		if !words[1].is("_") {
			b.Work = narrow(words[1].text)
			if err := CheckID(b.Work); err != nil {
				faults.Add(at, "%v", err)
				continue
			}
		}
		boundaries = append(boundaries, b)
	}
	return boundaries
}
