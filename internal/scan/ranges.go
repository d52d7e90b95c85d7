package scan

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// Ranges chooses among the pages of a document. Each is a first and a last page, the last being 0
// for the document's end. With none, every page is chosen.
type Ranges [][2]int

var punctuation = strings.NewReplacer("–", "-", "—", "-", "、", ",", "､", ",", " ", "")

// ParseRanges reads a list such as 1-3,7,10-.
func ParseRanges(typed string) (Ranges, error) {
	var ranges Ranges
	if typed == "" {
		return nil, nil
	}
	for part := range strings.SplitSeq(punctuation.Replace(width.Fold.String(typed)), ",") {
		from, to, span := strings.Cut(part, "-")
		number := func(text string, open int) int {
			if text == "" && span && from+to != "" {
				return open
			} else if n, err := strconv.Atoi(text); err == nil && n > 0 {
				return n
			}
			return -1
		}
		if !span {
			to = from
		}
		first, last := number(from, 1), number(to, 0)
		if first < 0 || last < 0 || last > 0 && last < first {
			return nil, fmt.Errorf("%.40q is not a range of pages; count from 1, as in 1-3,7,10-", typed)
		}
		ranges = append(ranges, [2]int{first, last})
	}
	return ranges, nil
}

// Of returns the numbers of the chosen pages, in the document's order. A plain image is always chosen.
func (r Ranges) Of(d *Document) ([]int, error) {
	if !d.Paged {
		return []int{1}, nil
	}
	for _, span := range r {
		if beyond := max(span[0], span[1]); beyond > d.Len {
			return nil, fmt.Errorf("there is no page %d; choose among 1-%d", beyond, d.Len)
		}
	}
	var chosen []int
	for n := 1; n <= d.Len; n++ {
		if len(r) == 0 || slices.ContainsFunc(r, func(span [2]int) bool { return n >= span[0] && (span[1] == 0 || n <= span[1]) }) {
			chosen = append(chosen, n)
		}
	}
	return chosen, nil
}
