package edition

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// DecisionsHeader starts a new decisions file.
const DecisionsHeader = "format: 1\n# What this edition prints: WITNESS WHERE music|text choose WITNESS|emend READING|note \"why\"\n"

// Decision is a line of content/works/<id>.decisions.txt: what the editor prints at one place.
type Decision struct {
	Anchor Anchor
	Layer  Layer
	Action Action
	// Value is the chosen witness's id, or the emended reading ("" to print nothing).
	Value  string
	Note   string
	Origin Location
}

// Anchor names a token in one witness, by its place on the page or else by its words.
type Anchor struct {
	Witness string
	Place   Place
	// Words is a phrase with the syllable in brackets, such as 孤山[山]下. A +N after the phrase
	// goes on N tokens from there, to a note with no syllable of its own.
	Words string
	// Measure is a place in an encoded score, such as m12/s1/b3: measure, staff and beat.
	Measure string
}

// DecisionsFile returns the path of a work's decisions.
func DecisionsFile(work string) string { return "content/works/" + work + ".decisions.txt" }

// Line spells the decision as its file does.
func (d Decision) Line() string {
	where := d.Anchor.Place.Spell()
	if d.Anchor.Measure != "" {
		where = d.Anchor.Measure
	} else if d.Anchor.Words != "" {
		where = quote(d.Anchor.Words)
	}
	words := []string{d.Anchor.Witness, where, string(d.Layer), string(d.Action)}
	switch {
	case d.Action == Emend && d.Value == "":
		words = append(words, "_")
	case d.Action != Annotate:
		words = append(words, quote(d.Value))
	}
	if d.Note != "" {
		words = append(words, strconv.Quote(d.Note))
	}
	return strings.Join(words, " ")
}

func parseDecisions(file, text string, faults *Faults) []Decision {
	var decisions []Decision
	for at, words := range lines(file, text, faults) {
		if formatLine(at, words, faults) {
			continue
		}
		if len(words) < 5 {
			faults.Add(at, `a decision has a witness, a place, a layer, an action and its value, such as: lu 孤山[山]下 music choose zhu "why"`)
			continue
		}
		d := Decision{Anchor: Anchor{Witness: narrow(words[0].text)}, Layer: Layer(keyword(words[2].text)), Action: Action(keyword(words[3].text)), Origin: at}
		known := checkWord(at, "layer", string(d.Layer), []string{string(MusicLayer), string(TextLayer)}, faults)
		if !checkWord(at, "action", string(d.Action), []string{string(Choose), string(Emend), string(Annotate)}, faults) || !known {
			continue
		}
		var err error
		if where := narrow(words[1].text); measurePattern.MatchString(where) {
			d.Anchor.Measure = where
		} else if words[1].isPlace() {
			d.Anchor.Place, err = ParsePlace(words[1].text)
		} else if d.Anchor.Words = words[1].text; !phrasePattern.MatchString(d.Anchor.Words) {
			err = fmt.Errorf("%q names no syllable; write a place such as 049@716,29,743,79, or a phrase with the syllable in brackets, such as 孤山[山]下, or a measure, staff and beat such as m12/s1/b3", d.Anchor.Words)
		}
		if err != nil {
			faults.Add(at, "%v", err)
			continue
		}
		note := words[4:]
		if d.Action != Annotate {
			if d.Action == Choose {
				d.Value = narrow(note[0].text)
			} else if !note[0].is("_") {
				d.Value = note[0].text
			}
			note = note[1:]
		}
		if d.Note = joinWords(note); len(note) > 0 && !note[0].quoted {
			d.Note = curlyQuoted.ReplaceAllString(d.Note, "$1")
		}
		decisions = append(decisions, d)
	}
	return decisions
}

var (
	phrasePattern = regexp.MustCompile(`^(.*?)[\[［【](.*?)[\]］】](.*?)(?:[+＋](\p{Nd}{1,6}))?$`)
	// Word processors and Chinese keyboards curl the quotes round a note.
	curlyQuoted    = regexp.MustCompile(`^“([^“”]*)”$`)
	measurePattern = regexp.MustCompile(`^m\d[^\s\[\]@]*$`)
)

// Find returns the token that the anchor names in its witness's transcription.
func (a Anchor) Find(t *Transcription) (*Token, error) {
	if a.Measure != "" {
		return nil, fmt.Errorf("%s names a measure, which only an encoded score has; write a place on a page, or a phrase such as 孤山[山]下", a.Measure)
	}
	if a.Words == "" {
		if token, _ := Locate([]*Transcription{t}, a.Place, ""); token != nil {
			return token, nil
		}
		return nil, fmt.Errorf("%s has no sign of this work at %s; give the place that the sign has now", a.Witness, a.Place.Spell())
	}
	found := findPhrase(t, a.Words)
	switch len(found) {
	case 0:
		return nil, fmt.Errorf("%s does not have the words %s in this work; copy them from its transcription", a.Witness, a.Words)
	case 1:
		return found[0], nil
	}
	return nil, fmt.Errorf("%s has %s %d times in this work; add more of the words around it", a.Witness, a.Words, len(found))
}

func findPhrase(t *Transcription, phrase string) []*Token {
	m := phrasePattern.FindStringSubmatch(phrase)
	if m == nil {
		return nil
	}
	bare := func(s string) string { return strings.Join(syllables(Tokenize(s)), "") }
	before, syllable, after := bare(m[1]), bare(m[2]), bare(m[3])
	onward, _ := strconv.Atoi(narrow(m[4]))
	var found []*Token
	for _, section := range t.Sections {
		texts := syllables(section.Tokens)
		whole, offset := strings.Join(texts, ""), 0
		for i, text := range texts {
			// Empty brackets name the section's start, for music without words.
			here := text == syllable && text != "" || syllable == "" && i == 0 && section.Role == Lyrics
			if here && i+onward < len(texts) && strings.HasSuffix(whole[:offset], before) && strings.HasPrefix(whole[offset+len(syllable):], after) {
				found = append(found, &section.Tokens[i+onward])
			}
			offset += len(text)
		}
	}
	return found
}

func syllables(tokens []Token) []string {
	texts := make([]string, len(tokens))
	for i := range tokens {
		texts[i] = tokens[i].Value(TextLayer)
	}
	return texts
}

// AnchorAt returns an anchor for a token of t: its place if it has one, and otherwise the
// shortest phrase that names it alone. It reports false if nothing can.
func AnchorAt(t *Transcription, token *Token, layer Layer) (Anchor, bool) {
	for _, sign := range []*Sign{token.Sign(layer), token.Text, token.Note} {
		if sign != nil && sign.Page != "" {
			return Anchor{Witness: t.Witness, Place: sign.Place}, true
		}
	}
	for _, section := range t.Sections {
		for i := range section.Tokens {
			if &section.Tokens[i] != token {
				continue
			}
			texts, at, onward := syllables(section.Tokens), i, ""
			for at > 0 && texts[at] == "" {
				at--
				onward = "+" + strconv.Itoa(i-at)
			}
			for reach := 2; reach < len(texts)+3; reach++ {
				phrase := strings.Join(texts[max(0, at-reach):at], "") + "[" + texts[at] + "]" + strings.Join(texts[at+1:min(len(texts), at+1+reach)], "") + onward
				if found := findPhrase(t, phrase); len(found) == 1 && found[0] == token {
					return Anchor{Witness: t.Witness, Words: phrase}, true
				}
			}
		}
	}
	return Anchor{}, false
}
