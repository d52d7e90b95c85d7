package melody

import (
	"slices"
	"strings"
)

// Span is a run of notes, counted from 0, with To excluded.
type Span struct{ From, To int }

// Overlaps reports whether two spans share a note.
func (s Span) Overlaps(other Span) bool { return s.From < other.To && other.From < s.To }

// Occurrences returns the notes of every place where a codestring holds a motif's.
func Occurrences(code, motif string) []Span {
	var spans []Span
	for at := 0; motif != ""; at++ {
		i := strings.Index(code[at:], motif)
		if i < 0 {
			break
		}
		at += i
		spans = append(spans, Span{at, at + len(motif) + 1})
	}
	return spans
}

// Common returns the notes of the longest passage that a codestring shares with another.
func Common(code, other string) Span {
	from, length := 0, 0
	for i := 0; i+length < len(code); i++ {
		for i+length < len(code) && strings.Contains(other, code[i:i+length+1]) {
			from, length = i, length+1
		}
	}
	return Span{from, from + length + 1}
}

// Slip is what was amiss in a motif as it was typed.
type Slip string

// The slips.
const (
	Wrong   Slip = "wrong"   // one note is another in the source
	Missing Slip = "missing" // the source has a note more
	Extra   Slip = "extra"   // the source lacks one of the notes
)

// Variant is what a source would have if a motif had one slip.
type Variant struct {
	Slip    Slip
	heights []int
	// free is the index of the note that may be anything, or -1.
	free int
}

// Variants returns the ways for a motif to have one slip that leave three of its notes to match.
// Slips inside it come before those at its ends, which are often chance.
func Variants(motif string) []Variant {
	heights := Heights(motif)
	last := len(heights) - 1
	var wrong, missing, extra, ends []Variant
	for i := range heights {
		if i > 0 {
			missing = append(missing, Variant{Missing, slices.Insert(slices.Clone(heights), i, 0), i})
		}
		if len(heights) <= MinMotif {
			continue
		}
		changed, without := Variant{Wrong, heights, i}, Variant{Extra, slices.Delete(slices.Clone(heights), i, i+1), -1}
		if i == 0 || i == last {
			ends = append(ends, changed, without)
		} else {
			wrong, extra = append(wrong, changed), append(extra, without)
		}
	}
	return slices.Concat(wrong, missing, extra, ends)
}

// Run is a stretch of letters that must stand at an offset from the start of a match.
type Run struct {
	Offset int
	Code   string
}

// Runs returns the letters that the variant fixes.
func (v Variant) Runs() []Run {
	if v.free < 0 {
		return []Run{{0, Encode(v.heights)}}
	}
	return []Run{{0, Encode(v.heights[:v.free])}, {v.free + 1, Encode(v.heights[v.free+1:])}}
}

func (v Variant) fits(heights []int) bool {
	anchor := 0
	if v.free == 0 {
		anchor = 1
	}
	shift := heights[anchor] - v.heights[anchor]
	for i, height := range v.heights {
		if i != v.free && heights[i] != height+shift {
			return false
		}
	}
	return true
}

// NearMatch is a passage that is a motif but for one slip.
type NearMatch struct {
	Span
	Slip Slip
	// Odd is the note that the motif has wrong or lacks, or -1.
	Odd int
}

// Near returns the passages of a codestring that fit a variant and do not overlap, in the order
// of the variants.
func Near(code string, variants []Variant) []NearMatch {
	heights := Heights(code)
	var matches []NearMatch
	for _, v := range variants {
		for from := 0; from+len(v.heights) <= len(heights); from++ {
			span := Span{from, from + len(v.heights)}
			if !v.fits(heights[from:]) || slices.ContainsFunc(matches, func(m NearMatch) bool { return m.Overlaps(span) }) {
				continue
			}
			match := NearMatch{span, v.Slip, -1}
			if v.free >= 0 {
				match.Odd = from + v.free
			}
			matches = append(matches, match)
		}
	}
	return matches
}
