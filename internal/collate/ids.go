package collate

import (
	"fmt"
	"hash/crc32"
	"strconv"

	"variorum/edition"
	"variorum/internal/hanzi"
)

var idPrefixes = map[edition.Role]string{
	edition.Title: "t", edition.Mode: "m", edition.Preface: "p", edition.Lyrics: "n", edition.Other: "o",
}

// identify names each column after its syllable and the count of that syllable so far: n597d-2
// is the second 好. A column where most witnesses have no syllable hangs on the one before:
// n597d-2-1. Without words, nbar5-2 is the second sign of the fifth bar. So a correction
// or a new witness renames hardly any.
func identify(passage *edition.Passage) {
	prefix := idPrefixes[passage.Role]
	if passage.Voice > 1 {
		prefix = "v" + strconv.Itoa(passage.Voice) + prefix
	}
	seen := map[string]int{}
	stem, extra := prefix+"0", 0
	for c := range passage.Columns {
		column := &passage.Columns[c]
		if column.Bar > 0 && (c == 0 || column.Bar != passage.Columns[c-1].Bar) {
			stem, extra = prefix+"bar"+strconv.Itoa(column.Bar), 0
		}
		if word := commonWord(column.Cells); word != "" {
			code := wordCode(word)
			seen[code]++
			stem, extra = prefix+code+"-"+strconv.Itoa(seen[code]), 0
			column.ID = stem
		} else {
			extra++
			column.ID = stem + "-" + strconv.Itoa(extra)
		}
		for _, cell := range column.Cells {
			if cell != nil {
				cell.ID = column.ID
			}
		}
	}
}

// commonWord is "" unless half of the witnesses have a syllable here.
func commonWord(cells []*edition.Token) string {
	counts := map[string]int{}
	best, worded := "", 0
	for _, cell := range cells {
		if value := cell.Value(edition.TextLayer); value != "" {
			word := hanzi.Word(value)
			worded++
			if counts[word]++; counts[word] > counts[best] || counts[word] == counts[best] && word < best {
				best = word
			}
		}
	}
	if 2*worded < len(cells) {
		return ""
	}
	return best
}

func wordCode(word string) string {
	if runes := []rune(word); len(runes) == 1 {
		return strconv.FormatInt(int64(runes[0]), 16)
	}
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(word)))
}
