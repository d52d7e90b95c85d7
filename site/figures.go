package site

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/notation/notations"
	"variorum/internal/suggest"
	"variorum/site/internal/prose"
	"variorum/site/internal/view"
)

// figure is a fenced block that becomes music: an excerpt of a work, or a typed example.
type figure struct {
	figureData
	fence   *prose.Fence
	arrange func(r *rendering) (*view.Reading, error)
}

type figureData struct {
	Reading       *view.Reading
	View, Caption string
	// Source leads from the page to the work that is excerpted.
	Source link
}

var views = []string{"staff", "original", "cipher", "text"}

// setting is a key: value line of a fenced block.
type setting struct {
	value string
	at    edition.Location
}

func (s *Site) readFigure(d *document, fence *prose.Fence, faults *edition.Faults) {
	f := figure{fence: fence}
	var settings map[string]setting
	if n, err := notations.Named(fence.Language); err == nil {
		var lines []setting
		settings, lines = readSettings(fence, []string{"mode", "view", "caption"}, faults)
		t := s.readTyped(n, fence, settings["mode"], lines, faults)
		f.arrange = func(r *rendering) (*view.Reading, error) { return r.Typed(r.ctx, t) }
	} else if fence.Language == "excerpt" {
		var lines []setting
		settings, lines = readSettings(fence, []string{"work", "witness", "from", "to", "view", "caption"}, faults)
		for _, line := range lines {
			if line.value != "" {
				faults.Add(line.at, "an excerpt has lines of the form key: value, such as work: ID")
			}
		}
		s.readExcerpt(d, &f, settings, faults)
	} else {
		known := []string{"excerpt"}
		for _, n := range notations.All() {
			known = append(known, n.Name())
		}
		if meant := suggest.Closest(fence.Language, known); meant != "" {
			faults.Warn(fence.At, "this block is shown as code, since %q is no notation; did you mean %q?", fence.Language, meant)
		}
		return
	}
	f.Caption, f.View = settings["caption"].value, cmp.Or(settings["view"].value, views[0])
	if !slices.Contains(views, f.View) {
		faults.Add(settings["view"].at, "unknown view %q; %s", f.View, suggest.Remedy(f.View, views))
	}
	if f.arrange != nil {
		d.figures = append(d.figures, f)
	}
}

// readSettings parts a block into its settings and its other lines. A value is the rest of its
// line, so brackets and colons need no quotes.
func readSettings(fence *prose.Fence, keys []string, faults *edition.Faults) (settings map[string]setting, lines []setting) {
	settings = map[string]setting{}
	at := fence.At
	for line := range strings.Lines(fence.Body) {
		at.Line++
		line = strings.TrimSpace(line)
		key, value, found := strings.Cut(line, ": ")
		if wideKey, wideValue, wide := strings.Cut(line, "："); wide && slices.Contains(keys, wideKey) {
			key, value, found = wideKey, wideValue, true
		}
		switch value = strings.TrimSpace(value); {
		case !found || strings.ContainsAny(key, " /"):
			lines = append(lines, setting{line, at})
		case !slices.Contains(keys, key):
			faults.Add(at, "unknown key %q; %s", key, suggest.Remedy(key, keys))
		case len(value) > 1 && value[0] == '"' && strings.IndexByte(value[1:], '"') == len(value)-2:
			settings[key] = setting{value[1 : len(value)-1], at}
		default:
			settings[key] = setting{value, at}
		}
	}
	return settings, lines
}

// readTyped reads words of the form syllable/sign, or a bare sign. A blank line ends a stanza.
func (s *Site) readTyped(n notation.Notation, fence *prose.Fence, mode setting, lines []setting, faults *edition.Faults) *edition.Transcription {
	var tokens []edition.Token
	for _, line := range lines {
		if line.value == "" && len(tokens) > 0 {
			tokens[len(tokens)-1].Break = true
		}
		for word := range strings.FieldsSeq(strings.ReplaceAll(line.value, "／", "/")) {
			token, err := typedToken(n, word, line.at)
			if err != nil {
				faults.Add(line.at, "%v", err)
			}
			tokens = append(tokens, token)
		}
	}
	if len(tokens) == 0 {
		faults.Add(fence.At, "this block has no signs; type each as syllable/sign, or the sign alone, with spaces between")
	}
	t := &edition.Transcription{Notation: n.Name(), Sections: []edition.Section{{Role: edition.Lyrics, Tokens: tokens}}}
	parsed, err := notation.ParseMode(mode.value)
	if err != nil {
		faults.Add(mode.at, "%v", err)
	}
	for _, fault := range n.Sound(t, parsed, &s.edition.Config) {
		if fault.File == fence.At.File { // not what concerns a work's front matter
			*faults = append(*faults, fault)
		}
	}
	return t
}

func typedToken(n notation.Notation, word string, at edition.Location) (edition.Token, error) {
	var token edition.Token
	syllable, sign, sung := strings.Cut(word, "/")
	if !sung {
		syllable, sign = "", word
	}
	if syllable != "" {
		token = edition.Syllable(syllable)
	}
	if sign == "" && syllable != "" {
		return token, nil
	}
	spelled, err := n.Spell(sign)
	if sign == notation.Illegible {
		spelled, err = sign, nil
	}
	if err == nil {
		token.Note = &edition.Sign{Kind: edition.Note, Notation: n.Name(), Value: spelled, Status: edition.Checked, Origin: at}
	}
	return token, err
}

// readExcerpt sets f.arrange if there is something to show.
func (s *Site) readExcerpt(d *document, f *figure, settings map[string]setting, faults *edition.Faults) {
	if key, err := s.placeExcerpt(d, f, settings); err != nil {
		faults.Add(cmp.Or(settings[key].at, f.fence.At), "%v", err)
	}
}

// placeExcerpt returns the key that is at fault with its error.
func (s *Site) placeExcerpt(d *document, f *figure, settings map[string]setting) (string, error) {
	if settings["work"].value == "" {
		return "work", errors.New("this excerpt names no work; add a line work: ID")
	}
	work, err := s.findWork(settings["work"].value)
	if err != nil {
		return "work", err
	}
	if awaitsCollation(work) || s.awaitsEncoding(work) {
		return "", nil
	}
	if work.Encoded != nil {
		return s.quoteScore(d, f, work, settings)
	}
	witness, voice := settings["witness"].value, view.FirstVoice(work)
	if err := checkWitnessOf(work, witness); err != nil {
		return "witness", err
	}
	if voice == nil {
		return "work", fmt.Errorf("%s has no text to quote; link to it instead", work.ID)
	}
	choice := view.Selection{Witness: witness, Apparatus: rootOf(d.pagePath) + escape(workPath(work.ID)), Excerpt: true}
	bounds := map[string]int{"from": 0, "to": len(voice.Columns) - 1}
	for _, key := range []string{"from", "to"} {
		if settings[key].value == "" {
			continue
		}
		column, err := findColumn(work, witness, settings[key].value)
		if err != nil {
			return key, err
		}
		if bounds[key] = slices.IndexFunc(voice.Columns, func(c edition.Column) bool { return c.ID == column.ID }); bounds[key] < 0 {
			return key, fmt.Errorf("%s is not in the piece itself; an excerpt cannot quote a title or preface", settings[key].value)
		}
	}
	if choice.From, choice.To = bounds["from"], bounds["to"]+1; choice.From >= choice.To {
		return "to", errors.New("this excerpt ends before it begins; swap from and to")
	}
	for choice.To < len(voice.Columns) && voice.Columns[choice.To].Number == voice.Columns[choice.To-1].Number {
		choice.To++ // the last syllable keeps its further notes
	}
	first, last := voice.Columns[choice.From], voice.Columns[choice.To-1]
	f.Source = link{rootOf(d.pagePath) + readingHref(work.ID, witness, first.ID), fmt.Sprintf("%s %d–%d", work.Title, first.Number, last.Number)}
	f.arrange = func(r *rendering) (*view.Reading, error) { return r.Reading(r.ctx, work, choice) }
	d.key = digest(d.key, work.Hash, f.Source)
	return "", nil
}
