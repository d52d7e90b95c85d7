package correct

import (
	"math"
	"slices"

	"variorum/edition"
	"variorum/internal/notation/notations"
)

// add puts a missed sign into the text, by its position on the page: with the syllable or note
// that stands level with it, or else between its neighbours in the column.
func add(w *edition.Witness, candidates []*edition.Transcription, c edition.Correction, faults *edition.Faults) {
	if !hasArea(c.Place, c, faults) {
		return
	}
	// A newer model may have found the sign by itself.
	if token, _ := edition.Locate(candidates, c.Place, c.Layer); token != nil && token.Sign(c.Layer).Box.Overlap(c.Place.Box) > 0.3 {
		if read(token.Sign(c.Layer), c, faults) {
			token.Sign(c.Layer).Place = c.Place
		}
		return
	}
	at, ok := findSlot(candidates, c, w.Direction == "ltr")
	if !ok {
		faults.Warn(c.Origin, "this correction is not applied: no sign of any piece stands near %s; correct the place", c.Place.Spell())
		return
	}
	sign := &edition.Sign{Kind: edition.Text, Place: c.Place}
	if c.Layer == edition.MusicLayer {
		sign.Kind, sign.Notation, sign.Voice = edition.Note, notationFor(w, at.piece, c.Value), at.section.Voice
	}
	if !read(sign, c, faults) {
		return
	}
	if c.Layer == edition.MusicLayer {
		at.piece.Notation = sign.Notation
	}
	neighbour := &at.section.Tokens[at.index]
	if at.side == level {
		neighbour.SetSign(c.Layer, sign)
		neighbour.Melisma = neighbour.Melisma && neighbour.Text == nil
		return
	}
	var token edition.Token
	token.SetSign(c.Layer, sign)
	// Where syllables have many notes, a new note belongs to the syllable of its neighbour.
	if c.Layer == edition.MusicLayer && neighbour.Note != nil && slices.ContainsFunc(at.section.Tokens, func(t edition.Token) bool { return t.Melisma }) {
		if token.Melisma = true; at.side == before {
			token.Note, neighbour.Note, at.side = neighbour.Note, token.Note, after
		}
	}
	if at.side == after {
		token.Break, neighbour.Break = neighbour.Break, false
		at.index++
	}
	at.section.Tokens = slices.Insert(at.section.Tokens, at.index, token)
}

// notationFor is the piece's notation or, if it has none yet, the first that has the sign.
func notationFor(w *edition.Witness, piece *edition.Transcription, value string) string {
	if piece.Notation != "" {
		return piece.Notation
	}
	names := slices.Clone(w.Notations)
	for _, n := range notations.All() {
		names = append(names, n.Name())
	}
	return names[max(0, slices.IndexFunc(names, func(name string) bool {
		_, err := notations.Spell(name, value)
		return err == nil
	}))]
}

type side int

const (
	level side = iota
	before
	after
)

type slot struct {
	piece   *edition.Transcription
	section *edition.Section
	index   int
	side    side
}

func findSlot(candidates []*edition.Transcription, c edition.Correction, horizontal bool) (slot, bool) {
	const farthest = 12 // in sign lengths along a column, or a third as many across
	var best slot
	least := float64(farthest)
	for _, t := range candidates {
		for s := range t.Sections {
			section := &t.Sections[s]
			if c.Layer == edition.MusicLayer && section.Role != edition.Lyrics {
				continue
			}
			for i := range section.Tokens {
				if side, cost := relate(&section.Tokens[i], c, horizontal || section.Voice > 0); cost < least {
					best, least = slot{t, section, i, side}, cost
				}
			}
		}
	}
	return best, best.piece != nil
}

// relate says where the new sign stands as seen from a token, and how far off.
func relate(token *edition.Token, c edition.Correction, horizontal bool) (side, float64) {
	sign, partner := token.Sign(c.Layer), false
	if sign == nil || sign.Page == "" {
		partner = sign == nil
		if sign = token.Text; c.Layer == edition.TextLayer {
			sign = token.Note
		}
	}
	if sign == nil || sign.Page != c.Place.Page {
		return level, math.Inf(1)
	}
	x, y := c.Place.Box.Centre()
	signX, signY := sign.Box.Centre()
	size := float64(max(sign.Box.Width(), sign.Box.Height(), c.Place.Box.Width(), c.Place.Box.Height()))
	// Notes stand to the right of vertical lyrics and above horizontal ones; across counts that way.
	along, across := float64(y-signY)/size, float64(x-signX)/size
	if horizontal {
		along, across = across, -along
	}
	if c.Layer == edition.TextLayer {
		across = -across
	}
	if partner && math.Abs(along) < 0.6 && across > 0 && across < 3 {
		return level, (math.Abs(along) + across) / 100
	}
	if horizontal {
		// In one staff, rests and notes stand at different heights.
		across = max(math.Abs(across)-0.35, 0)
	}
	if along < 0 {
		return before, -along + 3*math.Abs(across)
	}
	return after, along + 3*math.Abs(across)
}
