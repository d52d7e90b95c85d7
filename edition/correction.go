package edition

import "strings"

// CorrectionsHeader starts a new corrections file.
const CorrectionsHeader = "format: 1\n# What this source really shows. One correction a line; a later line wins.\n"

// Action is what a [Correction] or a [Decision] does.
type Action string

// The actions of corrections, then those of decisions.
const (
	Read   Action = "read" // the sign at this place reads thus; also confirms a machine reading
	Add    Action = "add"
	Move   Action = "move"
	Delete Action = "delete"

	Choose   Action = "choose"
	Emend    Action = "emend"
	Annotate Action = "note"
)

// Correction is a line of sources/<witness>/corrections.txt: what an editor sees on the page.
type Correction struct {
	Place  Place
	Action Action
	// Layer and Value belong to Read and Add; To belongs to Move.
	Layer  Layer
	Value  string
	To     Place
	Origin Location
}

// CorrectionsFile returns the path of a witness's corrections.
func CorrectionsFile(witness string) string { return "sources/" + witness + "/corrections.txt" }

// Line spells the correction as its file does.
func (c Correction) Line() string {
	words := []string{c.Place.Spell()}
	if c.Action != Read {
		words = append(words, string(c.Action))
	}
	switch c.Action {
	case Move:
		words = append(words, c.To.Spell())
	case Read, Add:
		if c.Layer == TextLayer {
			words = append(words, "text")
		}
		words = append(words, quote(c.Value))
	}
	return strings.Join(words, " ")
}

func parseCorrections(file, text string, faults *Faults) []Correction {
	var corrections []Correction
	for at, words := range lines(file, text, faults) {
		if formatLine(at, words, faults) {
			continue
		}
		place, err := ParsePlace(words[0].text)
		c := Correction{Place: place, Action: Read, Layer: MusicLayer, Origin: at}
		rest := words[1:]
		for _, action := range []Action{Add, Move, Delete} {
			if c.Action == Read && len(rest) > 0 && rest[0].is(string(action)) {
				c.Action, rest = action, rest[1:]
			}
		}
		if (c.Action == Read || c.Action == Add) && len(rest) > 0 && rest[0].is("text") {
			c.Layer, rest = TextLayer, rest[1:]
		}
		switch {
		case err != nil:
		case c.Action == Delete && len(rest) == 0:
		case c.Action == Move && len(rest) == 1:
			c.To, err = ParsePlace(rest[0].text)
		case (c.Action == Read || c.Action == Add) && len(rest) == 1 && rest[0].text != "":
			c.Value = rest[0].text
		default:
			faults.Add(at, "after the place write a SIGN, text CHARACTER, add SIGN, add text CHARACTER, move PLACE or delete; start a remark with #")
			continue
		}
		if err != nil {
			faults.Add(at, "%v", err)
			continue
		}
		corrections = append(corrections, c)
	}
	return corrections
}

// Locate finds the sign that a place names among the transcriptions, in one layer or, if layer
// is empty, in either. The token is nil if no sign fits.
func Locate(transcriptions []*Transcription, place Place, layer Layer) (*Token, Layer) {
	var best *Token
	bestLayer, bestFit := layer, 0.0
	for _, t := range transcriptions {
		for token := range t.Tokens() {
			for _, l := range [...]Layer{MusicLayer, TextLayer} {
				if sign := token.Sign(l); sign != nil && (layer == "" || layer == l) {
					if fit := place.fit(sign.Place); fit > bestFit {
						best, bestLayer, bestFit = token, l, fit
					}
				}
			}
		}
	}
	return best, bestLayer
}
