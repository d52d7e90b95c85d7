package view

import (
	"slices"
	"strconv"

	"variorum/edition"
)

// kinds lists the kinds of variant, the weightiest first.
var kinds = []edition.Variant{
	edition.PitchVariant, edition.RhythmVariant, edition.WordingVariant, edition.Omission, edition.Addition,
	edition.SecondaryVariant, edition.UnderlayVariant, edition.FormVariant,
}

// KindCount is the number of entries that have a kind of variant.
type KindCount struct {
	Kind  edition.Variant
	Count int
}

// CountKinds returns the kinds of variant that a work has, the weightiest first.
func CountKinds(work *edition.Work) []KindCount {
	if work.Collation == nil {
		return nil
	}
	var counts []KindCount
	for _, kind := range kinds {
		count := 0
		for _, passage := range work.Collation.Passages {
			for _, entry := range passage.Apparatus {
				if hasKind(&entry, kind) {
					count++
				}
			}
		}
		if count > 0 {
			counts = append(counts, KindCount{kind, count})
		}
	}
	return counts
}

func hasKind(entry *edition.Entry, kind edition.Variant) bool {
	return slices.ContainsFunc(entry.Readings, func(r edition.Reading) bool { return r.Kind == kind })
}

// Substantive reports whether an entry records more than the shape of a character.
func Substantive(entry *edition.Entry) bool {
	return weightiest(entry) != string(edition.FormVariant) || entry.Chosen || entry.Emended || len(entry.Notes) > 0
}

func weightiest(entry *edition.Entry) string {
	for _, kind := range kinds {
		if hasKind(entry, kind) {
			return string(kind)
		}
	}
	if len(entry.Readings) > 0 {
		return string(entry.Readings[0].Kind)
	}
	return "editorial"
}

// restsOnDoubt reports whether the entry would vanish if the doubtful readings were wrong.
func restsOnDoubt(entry *edition.Entry) bool {
	return len(entry.Readings) > 0 && !slices.ContainsFunc(entry.Readings, func(r edition.Reading) bool { return !r.Doubtful })
}

// readingOf returns a witness's reading if that is not the lemma.
func readingOf(entry *edition.Entry, witness string) *edition.Reading {
	for i := range entry.Readings {
		if slices.Contains(entry.Readings[i].Witnesses, witness) {
			return &entry.Readings[i]
		}
	}
	return nil
}

// placeNames cites each column by its syllable's number. Those that follow without a syllable of
// their own are 31+1, 31+2 and so on.
func placeNames(passage *edition.Passage) []string {
	names := make([]string, len(passage.Columns))
	number, further := 0, 0
	worded := slices.ContainsFunc(passage.Columns, func(c edition.Column) bool { return c.Edited.Sign(edition.TextLayer) != nil })
	for i, column := range passage.Columns {
		if column.Number != number && column.Edited != nil && (column.Edited.Text != nil || !worded) {
			number, further = column.Number, 0
			names[i] = strconv.Itoa(number)
		} else {
			further++
			names[i] = strconv.Itoa(number) + "+" + strconv.Itoa(further)
		}
	}
	return names
}

func entriesByColumn(passage *edition.Passage) [][]*edition.Entry {
	entries := make([][]*edition.Entry, len(passage.Columns))
	for e := range passage.Apparatus {
		entry := &passage.Apparatus[e]
		for i := entry.From; i < entry.To; i++ {
			entries[i] = append(entries[i], entry)
		}
	}
	return entries
}
