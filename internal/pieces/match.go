package pieces

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"variorum/edition"
)

// reference is one part of a work, as one witness has it.
type reference struct {
	work  string
	role  edition.Role
	words []string
}

// match is a reference found among the items from to to.
type match struct {
	reference
	from, to int
	score    int
	// head and tail count the reference's words before and after the part that matched.
	head, tail int
}

// references returns the distinct wordings of each part of a work.
func references(work *edition.Work) []reference {
	var refs []reference
	for _, t := range work.Transcriptions {
		byRole := map[edition.Role][]string{}
		for _, section := range t.Sections {
			for i := range section.Tokens {
				if section.Voice <= 1 {
					byRole[section.Role] = append(byRole[section.Role], word(&section.Tokens[i]))
				}
			}
		}
		for _, role := range []edition.Role{edition.Lyrics, edition.Preface, edition.Title, edition.Mode, edition.Other} {
			words := byRole[role]
			if len(words) > 0 && !slices.ContainsFunc(refs, func(r reference) bool { return r.role == role && slices.Equal(r.words, words) }) {
				refs = append(refs, reference{work.ID, role, words})
			}
		}
	}
	return refs
}

// Wording spells out all that [Split] takes from the works, so that its result can be cached.
func Wording(works []*edition.Work) string {
	var b strings.Builder
	for _, work := range works {
		for _, t := range work.Transcriptions {
			b.WriteString("\n" + work.ID)
			for _, section := range t.Sections {
				fmt.Fprintf(&b, "\t%s %d", section.Role, section.Voice)
				for i := range section.Tokens {
					b.WriteByte(0)
					b.WriteString(word(&section.Tokens[i]))
				}
			}
		}
	}
	return b.String()
}

// claimKnown labels the items that belong to known works. First each work's body is sought in
// the whole stream; then its title, mode and preface are sought beside that.
func claimKnown(items []item, works []*edition.Work) {
	refs := map[string][]reference{}
	var sought []reference
	for _, work := range works {
		if refs[work.ID] = references(work); len(refs[work.ID]) > 0 {
			sought = append(sought, refs[work.ID][0])
		}
	}
	bodies := claimBodies(items, sought)
	var parts []match
	for _, body := range bodies {
		parts = append(parts, findParts(items, body, refs[body.work])...)
	}
	for _, m := range slices.Concat(bodies, claim(items, parts)) {
		widen(items, m)
	}
}

// claimBodies tries again for a work whose place went to another, as when a poem is set twice.
func claimBodies(items []item, sought []reference) []match {
	pairs := map[[2]string][]int{}
	for i := 1; i < len(items); i++ {
		if items[i].work == "" {
			pair := [2]string{items[i-1].word, items[i].word}
			pairs[pair] = append(pairs[pair], i)
		}
	}
	var found []match
	for _, ref := range sought {
		if m, ok := findBody(items, pairs, ref); ok {
			found = append(found, m)
		}
	}
	taken := claim(items, found)
	var beaten []reference
	for _, m := range found {
		if !slices.ContainsFunc(taken, func(t match) bool { return t.work == m.work }) {
			beaten = append(beaten, m.reference)
		}
	}
	if len(beaten) == 0 || len(taken) == 0 {
		return taken
	}
	return append(taken, claimBodies(items, beaten)...)
}

// findBody aligns a reference where most of its pairs of words occur at about the same offset.
func findBody(items []item, pairs map[[2]string][]int, ref reference) (match, bool) {
	const bin, margin, surely = 32, 100, 40
	votes := map[int]int{}
	best := 0
	for j := 1; j < len(ref.words); j++ {
		for _, i := range pairs[[2]string(ref.words[j-1:])] {
			at := max(0, i-j) / bin
			votes[at]++
			votes[at+1]++
			for _, b := range []int{at, at + 1} {
				if votes[b] > votes[best] {
					best = b
				}
			}
		}
	}
	m := localMatch(items, max(0, best*bin-margin), min(len(items), best*bin+len(ref.words)+margin), ref)
	// A quarter of a perfect score finds a badly read piece; a long run finds a fragment.
	return m, m.score >= min(surely, max(len(ref.words)*sameWord/4, min(len(ref.words), 5)*sameWord))
}

// findParts looks for a work's other parts in the unclaimed text on both sides of its body.
func findParts(items []item, body match, refs []reference) []match {
	reach := shortRun
	longest := map[edition.Role]int{}
	refs = slices.DeleteFunc(slices.Clone(refs), func(r reference) bool { return r.role == body.role })
	for _, ref := range refs {
		reach += max(0, len(ref.words)-longest[ref.role])
		longest[ref.role] = max(longest[ref.role], len(ref.words))
	}
	start, end := body.from, body.to
	for start > max(0, body.from-reach) && items[start-1].work == "" {
		start--
	}
	for end < min(len(items), body.to+reach) && items[end].work == "" {
		end++
	}
	var found []match
	for _, ref := range refs {
		for _, m := range candidates(items, start, body.from, ref) {
			if !closesPiece(items, m.from) {
				m.score++ // a title more often heads its piece than follows it
			}
			found = append(found, m)
		}
		for _, m := range candidates(items, body.to, end, ref) {
			if closesPiece(items, m.from) {
				m.score += 2
			}
			found = append(found, m)
		}
	}
	return found
}

// candidates also searches before the best match, since a preface may quote the title above it.
func candidates(items []item, from, to int, ref reference) []match {
	m := localMatch(items, from, to, ref)
	if m.score < max(sameWord, len(ref.words)*sameWord/3) {
		return nil
	}
	return slices.Concat(candidates(items, from, m.from, ref), []match{m}, candidates(items, m.to, to, ref))
}

// claim labels the items of the best matches that do not overlap, one for each part of a work,
// and returns those.
func claim(items []item, matches []match) []match {
	slices.SortStableFunc(matches, func(a, b match) int { return cmp.Compare(b.score, a.score) })
	var taken []match
	for _, m := range matches {
		// A chance word at either end must not cost a whole piece.
		length := m.to - m.from
		for m.from < m.to && items[m.from].work != "" {
			m.from++
		}
		for m.from < m.to && items[m.to-1].work != "" {
			m.to--
		}
		if 2*(m.to-m.from) <= length || slices.ContainsFunc(items[m.from:m.to], func(it item) bool { return it.work != "" }) ||
			slices.ContainsFunc(taken, func(t match) bool { return t.work == m.work && t.role == m.role }) {
			continue
		}
		for from, to := range runs(items[m.from:m.to], func(it *item) int { return it.section }) {
			run := items[m.from+from : m.from+to]
			shared := 0
			for _, it := range run {
				if slices.Contains(m.words, it.word) {
					shared++
				}
			}
			for i := range run {
				// A gloss that interrupts the text stays a gloss.
				if run[i].work = m.work; run[i].role != edition.Other || 2*shared >= len(run) {
					run[i].role = m.role
				}
			}
		}
		taken = append(taken, m)
	}
	return taken
}

// widen claims the misread words at the ends of a match, as far as its sections go.
func widen(items []item, m match) {
	take := func(i, inner int) bool {
		ok := i >= 0 && i < len(items) && items[i].work == "" && items[i].section == items[inner].section
		if ok {
			items[i].work, items[i].role = m.work, m.role
		}
		return ok
	}
	for i := m.from - 1; i >= m.from-m.head && take(i, i+1); {
		i--
	}
	for i := m.to; i < m.to+m.tail && take(i, i-1); {
		i++
	}
}

const sameWord, otherWord, gap = 2, -1, -1

// localMatch is the Smith-Waterman alignment of a reference with some of the items.
func localMatch(items []item, from, to int, ref reference) match {
	type cell struct{ score, item, word int } // with the place where its path began
	best := match{reference: ref, from: from, to: from}
	above, here := make([]cell, len(ref.words)+1), make([]cell, len(ref.words)+1)
	for i := from; i < to; i++ {
		for j, w := range ref.words {
			c := above[j]
			if c.score <= 0 {
				c = cell{0, i, j}
			}
			if w == items[i].word && items[i].work == "" {
				c.score += sameWord
			} else {
				c.score += otherWord
			}
			for _, skip := range [2]cell{above[j+1], here[j]} {
				if skip.score += gap; skip.score > c.score {
					c = skip
				}
			}
			if c.score > best.score {
				best.score, best.from, best.to, best.head, best.tail = c.score, c.item, i+1, c.word, len(ref.words)-j-1
			}
			here[j+1] = c
		}
		above, here = here, above
	}
	return best
}
