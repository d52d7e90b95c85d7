package align

import (
	"slices"

	"variorum/edition"
)

// mostCells bounds the table of one alignment, which has a byte for each token of the shorter
// sequence and each by which the longer exceeds it. Any two of 28,000 tokens or fewer fit.
const mostCells = 200_000_000

// SetAsideUnequal reports a work whose witnesses are too long and too unlike in length to be
// aligned, and leaves it only the first.
func SetAsideUnequal(work *edition.Work, faults *edition.Faults) {
	type part struct {
		role  edition.Role
		voice int
	}
	lengths := map[part][]int{}
	for i, t := range work.Transcriptions {
		for _, section := range t.Sections {
			key := part{section.Role, max(section.Voice, 1)}
			if lengths[key] == nil {
				lengths[key] = make([]int, len(work.Transcriptions))
			}
			lengths[key][i] += len(section.Tokens)
		}
	}
	long, short, longest := 0, 0, 0
	for _, all := range lengths {
		most := slices.Max(all)
		for _, n := range all {
			if n*(most-n) > mostCells && slices.Compare([]int{most, n}, []int{long, short}) > 0 {
				long, short, longest = most, n, slices.Index(all, most)
			}
		}
	}
	if long > 0 {
		t := work.Transcriptions[longest]
		at := edition.Location{File: t.File}
		if t.File == "" {
			at.File = "sources/" + t.Witness
		}
		faults.Add(at, "%s has %d signs here and %d in another witness, which is too far apart to align; split it into several works", work.ID, long, short)
		work.Transcriptions = work.Transcriptions[:1]
	}
}
