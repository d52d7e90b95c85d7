package recognize

import (
	"slices"
	"strconv"

	"variorum/edition"
	"variorum/recognizer"
)

// The kinds of a page's layout, which stand among its signs in the output.
const (
	systemKind  edition.Kind = "system"
	staffKind   edition.Kind = "staff"
	measureKind edition.Kind = "measure"

	notTranscribed = "not transcribed"
)

func isLayout(kind edition.Kind) bool {
	return kind == systemKind || kind == staffKind || kind == measureKind
}

// withLayout returns a page's signs with each system, its staves and its measures before its notes.
// Systems and measures have their number on the page as their value.
func withLayout(page recognizer.Page) (signs []edition.Sign) {
	rest, measures := page.Signs, 0
	add := func(kind edition.Kind, box edition.Box, value string, voice int) {
		signs = append(signs, edition.Sign{Kind: kind, Notation: page.Reader, Place: edition.Place{Box: box}, Value: value, Status: edition.Machine, Voice: voice})
	}
	for s, system := range page.Systems {
		add(systemKind, system.Box, strconv.Itoa(s+1), 0)
		for i, staff := range system.Staves {
			value := notTranscribed
			if staff.Transcribed {
				value = "transcribed"
			}
			add(staffKind, staff.Box, value, i+1)
		}
		for _, box := range system.Measures {
			measures++
			add(measureKind, box, strconv.Itoa(measures), 0)
		}
		own := slices.IndexFunc(rest, func(sign edition.Sign) bool {
			return slices.ContainsFunc(page.Systems[s+1:], func(later edition.System) bool { return later.Box.Contains(sign.Box.Centre()) })
		})
		if own < 0 {
			own = len(rest)
		}
		signs, rest = append(signs, rest[:own]...), rest[own:]
	}
	return append(signs, rest...)
}
