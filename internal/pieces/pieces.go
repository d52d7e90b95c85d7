// Package pieces cuts the text that the machine read from a witness's pages into works.
//
// It looks for the works that other witnesses have, and cuts what is left at its titles. The
// other witnesses say only where a piece and its parts begin and end, never how a sign reads.
package pieces

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/hanzi"
)

// item is a token of the stream, and what is known of it so far.
type item struct {
	token edition.Token
	word  string
	// section counts the recognizer's sections.
	section int
	role    edition.Role
	voice   int
	work    string
}

// place is where the token's syllable stands, or else its note.
func (it *item) place() edition.Place { return cmp.Or(it.token.Text, it.token.Note).Place }

// word is what matching sees of a token.
func word(token *edition.Token) string {
	if token.Text != nil {
		return hanzi.Word(token.Text.Value)
	}
	return "♪" + token.Value(edition.MusicLayer)
}

// Split returns a transcription for each piece in the stream, in the order of the pages. A piece
// that is none of the works gets an id of its own, after the witness and its first page.
func Split(w *edition.Witness, stream []edition.Section, works []*edition.Work) ([]*edition.Transcription, edition.Faults) {
	var items []item
	for s, section := range stream {
		for i := range section.Tokens {
			items = append(items, item{token: section.Tokens[i], word: word(&section.Tokens[i]), section: s, role: section.Role, voice: section.Voice})
		}
	}
	items, lower := setAsideLowerVoices(items)
	known := slices.DeleteFunc(slices.Clone(works), func(work *edition.Work) bool { return len(work.Transcriptions) == 0 })
	claimKnown(items, known)
	attachLeftovers(items)
	unmatched := nameUnmatched(items, w.ID, len(known) == 0)
	faults := applyBoundaries(items, w.Contents)
	found := gather(restoreLowerVoices(items, lower), w.ID)
	for _, t := range found {
		if first, ok := unmatched[t.Work]; ok && len(known) > 0 {
			faults.Warn(edition.Location{File: w.Page(first.Page).File},
				"the text from %s on (%s…) matches no work and is kept as %s; to place it, add the line `%[1]s WORK` to sources/%[4]s/contents.txt, with _ as WORK to leave it out",
				first.Spell(), opening(t), t.Work, w.ID)
		}
	}
	return found, faults
}

func opening(t *edition.Transcription) string {
	const length = 8
	var words []string
	for sign := range t.Signs() {
		if len(words) < length && (sign.Kind == edition.Text || len(words) == 0) {
			words = append(words, sign.Value)
		}
	}
	return strings.Join(words, "")
}

// nameUnmatched makes pieces of the items that no work claimed, and returns where each begins.
// Beside known works only music is cut at titles, so that a table of contents stays one piece.
func nameUnmatched(items []item, witness string, alone bool) map[string]edition.Place {
	begins := map[string]edition.Place{}
	perPage := map[string]int{}
	for from, to := range runs(items, func(it *item) string { return it.work }) {
		if items[from].work != "" {
			continue
		}
		run, id := items[from:to], ""
		cuts := cutsAtTitles(run, alone)
		for i := range run {
			if i == 0 || slices.Contains(cuts, i) {
				first := run[i].place()
				perPage[first.Page]++
				name := []rune(witness + "-" + strings.ReplaceAll(first.Page, ".", "_"))
				id = fmt.Sprintf("%s-%d", string(name[max(0, len(name)-70):]), perPage[first.Page])
				begins[id] = first
			}
			run[i].work = id
		}
	}
	return begins
}

// cutsAtTitles returns where new pieces begin: at a title that follows some body of text, after
// a title that closes its piece, or where the recognizer began the voices of polyphony afresh.
func cutsAtTitles(run []item, all bool) []int {
	var cuts []int
	body, closed := false, false
	for from, to := range runs(run, func(it *item) int { return it.section }) {
		role, trailing := run[from].role, closesPiece(run, from)
		if body && (role == edition.Title && !trailing || run[from].voice == 1 || closed && role == edition.Lyrics) {
			cuts, body, closed = append(cuts, from), false, false
		}
		closed = closed || body && trailing
		body = body || role == edition.Lyrics || role == edition.Preface && to-from > shortRun
	}
	if all {
		return cuts
	}
	bounds := slices.Concat([]int{0}, cuts, []int{len(run)})
	var kept []int
	for i, cut := range cuts {
		if hasNotes(run[bounds[i]:bounds[i+2]]) {
			kept = append(kept, cut)
		}
	}
	return kept
}

// closesPiece reports whether the section at i is a title of the form 右…, "to the right is …".
func closesPiece(items []item, i int) bool {
	return items[i].role != edition.Lyrics && (items[i].word == "右" || i > 0 && items[i-1].word == "右" && items[i-1].role != edition.Lyrics)
}

func hasNotes(items []item) bool {
	return slices.ContainsFunc(items, func(it item) bool { return it.token.Note != nil })
}

// gather turns labelled items into transcriptions.
func gather(items []item, witness string) []*edition.Transcription {
	var found []*edition.Transcription
	byWork := map[string]*edition.Transcription{}
	for _, it := range items {
		if it.work == "" {
			continue
		}
		t := byWork[it.work]
		if t == nil {
			t = &edition.Transcription{Work: it.work, Witness: witness}
			byWork[it.work], found = t, append(found, t)
		}
		if it.token.Note != nil {
			it.role = edition.Lyrics
		}
		if n := len(t.Sections); n == 0 || t.Sections[n-1].Role != it.role || t.Sections[n-1].Voice != it.voice {
			t.Sections = append(t.Sections, edition.Section{Role: it.role, Voice: it.voice})
		}
		section := &t.Sections[len(t.Sections)-1]
		section.Tokens = append(section.Tokens, it.token)
	}
	for _, t := range found {
		settleNotation(t)
	}
	return found
}

// settleNotation gives a piece the notation of most of its notes. The others become unread zones
// of that notation, for the recognizer to read again.
func settleNotation(t *edition.Transcription) {
	counts := map[string]int{}
	for sign := range t.Signs() {
		if sign.Kind == edition.Note {
			if counts[sign.Notation]++; counts[sign.Notation] > counts[t.Notation] {
				t.Notation = sign.Notation
			}
		}
	}
	for sign := range t.Signs() {
		if sign.Kind == edition.Note && sign.Notation != t.Notation {
			sign.Notation, sign.Value = t.Notation, ""
		}
	}
}
