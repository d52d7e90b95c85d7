package engrave

import (
	"context"
	"fmt"
	"strings"

	"variorum/edition"
)

// Space is the distance between staff lines, in the units of a [Sort].
const Space = 180

// Sort is one piece of movable type. The top staff line lies at y = 0. A note is centred on
// x = 0, and an opening starts there.
type Sort struct {
	SVG                string
	Top, Bottom, Right int
	// Shapes holds the outlines that SVG refers to, by id.
	Shapes map[string]string
}

// Clef is "G" or "F".
type Clef string

// The clefs.
const (
	Treble Clef = "G"
	Bass   Clef = "F"
)

// ClefFor returns the clef whose middle line lies nearer to the pitches.
func ClefFor(pitches []edition.Pitch) Clef {
	middleC, above := edition.Pitch{Step: "C", Octave: 4}.Diatonic(), 0
	for _, pitch := range pitches {
		above += pitch.Diatonic() - middleC
	}
	if above < 0 {
		return Bass
	}
	return Treble
}

// Opening returns the start of a staff: its clef and key signature.
func (e *Engraver) Opening(ctx context.Context, clef Clef, key int) (Sort, error) {
	s, err := e.sheet(ctx, fmt.Sprint(clef, key), func() (string, []string) { return staffDef(clef, key), []string{"<space/>"} })
	if err != nil {
		return Sort{}, err
	}
	return s.Opening, nil
}

// Note returns a stemless note or chord. Since there are no bars, a pitch that departs from the
// key signature carries its accidental every time.
func (e *Engraver) Note(ctx context.Context, clef Clef, key int, event edition.Event) (Sort, error) {
	var element string
	for _, pitch := range event.Pitches {
		accidental := ""
		if pitch.Alter != keyAlter(key, pitch.Step) {
			accidental = map[int]string{-2: "ff", -1: "f", 0: "n", 1: "s", 2: "x"}[pitch.Alter]
		}
		element += noteElement(pitch.Diatonic(), accidental, event.Harmonic)
	}
	if len(event.Pitches) > 1 {
		element = `<chord dur="4" stem.visible="false">` + element + "</chord>"
	}
	// All the usual notes are engraved together, so that correcting one never has to start Node.
	s, err := e.sheet(ctx, string(clef), func() (string, []string) { return staffDef(clef, 0), usualNotes(clef) })
	if err == nil && s.Notes[element].SVG == "" {
		s, err = e.sheet(ctx, string(clef)+element, func() (string, []string) { return staffDef(clef, 0), []string{element} })
	}
	if err != nil {
		return Sort{}, err
	}
	return s.Notes[element], nil
}

// keyAlter returns what a key signature does to a step.
func keyAlter(key int, step string) int {
	switch place := strings.Index("FCGDAEB", step); {
	case place < key:
		return 1
	case 6-place < -key:
		return -1
	}
	return 0
}

func noteElement(diatonic int, accidental string, harmonic bool) string {
	element := fmt.Sprintf(`<note dur="4" stem.visible="false" pname="%c" oct="%d"`, "cdefgab"[(diatonic%7+7)%7], diatonic/7)
	if accidental != "" {
		element += ` accid="` + accidental + `"`
	}
	if harmonic {
		element += ` head.shape="diamond" head.fill="void"`
	}
	return element + "/>"
}

func usualNotes(clef Clef) []string {
	const reach = 10 // steps from the middle line: three ledger lines
	middle := edition.Pitch{Step: "B", Octave: 4}.Diatonic()
	if clef == Bass {
		middle = edition.Pitch{Step: "D", Octave: 3}.Diatonic()
	}
	var elements []string
	for step := middle - reach; step <= middle+reach+2; step++ {
		for _, accidental := range []string{"", "f", "n", "s"} {
			elements = append(elements, noteElement(step, accidental, false))
		}
		elements = append(elements, noteElement(step, "", true))
	}
	return elements
}

func staffDef(clef Clef, key int) string {
	line, signature := 2, "0"
	if clef == Bass {
		line = 4
	}
	if key > 0 {
		signature = fmt.Sprint(key, "s")
	} else if key < 0 {
		signature = fmt.Sprint(-key, "f")
	}
	return fmt.Sprintf(`<staffDef n="1" lines="5"><clef shape="%s" line="%d"/><keySig sig="%s"/></staffDef>`, clef, line, signature)
}

// sheet engraves one staff with an element in each measure, and cuts it into sorts.
func (e *Engraver) sheet(ctx context.Context, name string, content func() (staff string, elements []string)) (*sheet, error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if s := e.sheets[name]; s != nil {
		return s, nil
	}
	staff, elements := content()
	var mei strings.Builder
	mei.WriteString(`<mei xmlns="http://www.music-encoding.org/ns/mei" meiversion="5.1"><meiHead><fileDesc><titleStmt><title/></titleStmt><pubStmt/></fileDesc></meiHead>`)
	mei.WriteString(`<music><body><mdiv><score><scoreDef><staffGrp>` + staff + `</staffGrp></scoreDef><section>`)
	for _, element := range elements {
		mei.WriteString(`<measure right="invis"><staff n="1"><layer n="1">` + element + `</layer></staff></measure>`)
	}
	mei.WriteString(`</section></score></mdiv></body></music></mei>`)
	s, err := cached(ctx, e, mei.String(), map[string]any{"breaks": "none", "svgBoundingBoxes": true},
		func(pages []string) (*sheet, error) { return cutSheet(pages[0], elements) })
	if err != nil {
		return nil, err
	}
	if e.sheets == nil {
		e.sheets = map[string]*sheet{}
	}
	e.sheets[name] = s
	return s, nil
}
