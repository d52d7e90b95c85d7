package edition

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"variorum/internal/textfile"
)

// musicHeading is the heading of a Lyrics section that has notes.
const musicHeading = "music"

var (
	headings = []string{string(Title), string(Mode), string(Preface), string(Lyrics), musicHeading, string(Other)}
	statuses = []string{string(Checked), string(Imported), string(Machine)}
	// A Chinese keyboard types 【】 for [], but texts have them too.
	wideHeading = regexp.MustCompile(`^【(` + strings.Join(headings, "|") + `)( \d+)?】$`)
)

// ParseTranscription reads a transcription file. Signs keep the spelling that they were typed in.
func ParseTranscription(file, text string) (*Transcription, Faults) {
	p := transcriptionParser{t: &Transcription{File: file, Headers: map[string]Location{}}, status: Checked}
	tokens := 0
	for at, words := range lines(file, text, &p.faults) {
		p.at = at
		first, before := narrow(words[0].text), p.lastTokens()
		var err error
		switch {
		case !words[0].quoted && strings.HasPrefix(first, "【") && wideHeading.MatchString(keyword(joinWords(words))):
			err = p.heading(listMarks.Replace(narrow(joinWords(words))))
		case !words[0].quoted && strings.HasPrefix(first, "["):
			err = p.heading(narrow(joinWords(words)))
		case len(p.t.Sections) == 0:
			err = p.header(words)
		default:
			err = p.content(words)
		}
		if err != nil {
			p.faults.Add(at, "%v", err)
		}
		tokens += max(0, p.lastTokens()-before)
		if reason := textfile.Overflow(tokens, 0); reason != "" {
			p.faults.Add(at, "%s", reason)
			break
		}
	}
	return p.t, p.faults
}

// lastTokens counts those of the section in hand.
func (p *transcriptionParser) lastTokens() int {
	if len(p.t.Sections) == 0 {
		return 0
	}
	return len(p.t.Sections[len(p.t.Sections)-1].Tokens)
}

type transcriptionParser struct {
	t       *Transcription
	status  Status // of signs that state none
	inMusic bool
	at      Location
	faults  Faults
}

func (p *transcriptionParser) header(words []word) error {
	key, value, ok := headerLine(words)
	if !ok {
		// Carry on as if the heading were there, so that it is reported once.
		p.t.Sections, p.inMusic = []Section{{Role: Lyrics}}, p.t.Notation != ""
		return errors.New("signs must stand under a heading; put a line such as [music], [lyrics] or [title] above this one")
	}
	if !checkWord(p.at, "key", key, []string{"format", "notation", "mode", "status"}, &p.faults) {
		return nil
	}
	p.t.Headers[key] = p.at
	switch key {
	case "format":
		checkFormat(p.at, value, &p.faults)
	case "notation":
		p.t.Notation = keyword(value)
	case "mode":
		p.t.Mode = value
	case "status":
		if value = keyword(value); checkWord(p.at, "status", value, statuses, &p.faults) {
			p.status = Status(value)
		}
	}
	return nil
}

// heading reads [title], or [music 2] for a voice.
func (p *transcriptionParser) heading(line string) error {
	inner, closed := strings.CutSuffix(strings.ToLower(line[1:]), "]")
	name, voice, numbered := strings.Cut(strings.TrimSpace(inner), " ")
	section := Section{Role: Role(name)}
	if p.inMusic = name == musicHeading; p.inMusic {
		section.Role = Lyrics
	}
	var err error
	if numbered {
		if section.Voice, err = strconv.Atoi(voice); err != nil || section.Voice < 1 || section.Voice > 99 {
			section.Voice, err = 0, fmt.Errorf("%q is not a voice; number voices from 1 to 99, as in [music 2]", voice)
		}
	}
	p.t.Sections = append(p.t.Sections, section)
	switch {
	case !closed:
		return errors.New("this heading is not closed; end it with ], or put quotes round text that starts with [")
	case !checkWord(p.at, "heading", name, headings, &p.faults):
	case p.inMusic && p.t.Notation == "":
		return errors.New("music needs a notation; put a line such as notation: suzipu at the top of the file")
	}
	return err
}

func (p *transcriptionParser) content(words []word) error {
	section := &p.t.Sections[len(p.t.Sections)-1]
	if len(words) == 1 && words[0].is("/") {
		if len(section.Tokens) == 0 {
			return errors.New("/ ends a stanza, but none has begun; remove it")
		}
		section.Tokens[len(section.Tokens)-1].Break = true
		return nil
	}
	if !p.inMusic && (len(words) == 1 || !words[1].isPlace() && !isStatus(words[1])) {
		return p.runningText(section, joinWords(words))
	}
	token, rest, err := p.syllable(words)
	if err != nil {
		return err
	}
	if len(rest) > 0 && !p.inMusic {
		return fmt.Errorf("%q is one word too many; notes belong under [music], and a remark starts with #", rest[0].text)
	}
	if len(rest) == 0 && token.Text == nil {
		return errors.New("this line has neither a syllable nor a note; add a note, or remove the line")
	}
	if token.Melisma && len(section.Tokens) == 0 {
		return errors.New("+ continues a syllable, but none has begun; write _ for a note without one")
	}
	for first := true; first || len(rest) > 0; first = false {
		if len(rest) > 0 {
			token.Note = &Sign{Kind: Note, Notation: p.t.Notation, Voice: section.Voice, Value: rest[0].text}
			if rest, err = p.describe(token.Note, rest); err != nil {
				return err
			}
		}
		section.Tokens = append(section.Tokens, token)
		token = Token{Melisma: token.Text != nil || token.Melisma}
	}
	return nil
}

func (p *transcriptionParser) runningText(section *Section, text string) error {
	tokens := Tokenize(text)
	if len(tokens) == 0 {
		return errors.New("this line has punctuation alone; join it to the line before")
	}
	for _, token := range tokens {
		token.Text.Status, token.Text.Origin = p.status, p.at
	}
	// A line end parts words, but not Chinese characters.
	if n := len(section.Tokens); n > 0 {
		last := &section.Tokens[n-1]
		if last.Text != nil && !last.Break && !strings.HasSuffix(last.After, " ") && isSpaced(last.Text.Value) && isSpaced(tokens[0].Text.Value) {
			last.After += " "
		}
	}
	section.Tokens = append(section.Tokens, tokens...)
	return nil
}

func isSpaced(word string) bool { return word != "" && !strings.ContainsFunc(word, isSyllabic) }

func (p *transcriptionParser) syllable(words []word) (Token, []word, error) {
	if words[0].is("_") || words[0].is("+") {
		return Token{Melisma: words[0].is("+")}, words[1:], nil
	}
	token := Syllable(words[0].text)
	rest, err := p.describe(token.Text, words)
	return token, rest, err
}

// describe consumes a sign's word and the place and status that may follow it.
func (p *transcriptionParser) describe(sign *Sign, words []word) (rest []word, err error) {
	sign.Status, sign.Origin, rest = p.status, p.at, words[1:]
	if words[0].isPlace() || isStatus(words[0]) {
		return nil, fmt.Errorf("%s belongs to no sign; write the reading before it, or ? to have the machine read it", words[0].text)
	}
	if len(rest) > 0 && rest[0].isPlace() {
		if sign.Place, err = ParsePlace(rest[0].text); err != nil {
			return nil, err
		}
		if sign.Box.Width() == 0 || sign.Box.Height() == 0 {
			return nil, fmt.Errorf("%s has no area; give two opposite corners of the sign", rest[0].text)
		}
		rest = rest[1:]
	}
	if len(rest) > 0 && isStatus(rest[0]) {
		name, confidence, stated := strings.Cut(strings.Trim(narrow(rest[0].text), "()"), ":")
		if checkWord(p.at, "status", name, statuses, &p.faults) {
			sign.Status = Status(name)
		}
		if stated {
			if sign.Confidence, err = strconv.ParseFloat(number(confidence), 64); err != nil || !(sign.Confidence >= 0 && sign.Confidence <= 1) {
				return nil, fmt.Errorf("%q is not a confidence; give 0 to 1, as in (machine:0.61)", confidence)
			}
		}
		rest = rest[1:]
	}
	if words[0].is("?") || sign.Value == "" {
		if sign.Page == "" {
			return nil, errors.New("? asks the machine to read a zone; write the zone's place after it, or □ for a sign that is illegible")
		}
		sign.Value, sign.Status = "", Machine
	}
	return rest, nil
}

func isStatus(w word) bool {
	text := narrow(w.text)
	return !w.quoted && len(text) > 2 && text[0] == '(' && text[1] >= 'a' && text[1] <= 'z' && strings.HasSuffix(text, ")")
}
