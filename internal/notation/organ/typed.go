package organ

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/suggest"
	"variorum/internal/textfile"
)

const mostVoices = 12

var (
	keys     = []string{"format", "notation", "title", "subtitle", "composer", "voices"}
	labelled = regexp.MustCompile(`^([\pL\pN][\pL\pN\pZ]*?)[\s\pZ]*[:：](.*)$`)
	numbered = regexp.MustCompile(`^(?i:voice|v)? *(\d+)$`)
	remark   = regexp.MustCompile(`(^|[\s\pZ])[#%].*`)
)

// Recognizes implements [notation.Typed].
func (n Notation) Recognizes(text string) bool {
	notes, others := 0, 0
	for line := range strings.Lines(text) {
		label, rest := splitLabel(line)
		if slices.Contains(keys, label) {
			continue
		}
		for _, word := range words(rest) {
			if _, err := n.Spell(word); err != nil {
				others++
			} else if word != Bar {
				notes++
			}
		}
	}
	return notes > others
}

func splitLabel(line string) (label, rest string) {
	line = strings.TrimSpace(line)
	if m := labelled.FindStringSubmatch(line); m != nil {
		return strings.ToLower(strings.Join(strings.Fields(textfile.Narrow(m[1])), " ")), strings.TrimSpace(m[2])
	}
	return "", line
}

func words(line string) []string {
	return strings.Fields(strings.ReplaceAll(remark.ReplaceAllString(textfile.Narrow(line), ""), Bar, " | "))
}

// typist holds the state of a typed file: a line for each voice, and a blank line between rows.
type typist struct {
	work   edition.Work
	voices [][]edition.Token
	signs  int
	// stated is the number of voices that the file gives, and labels its names for them.
	stated int
	labels []string
	// row holds, for each voice of the row in hand, its count of bar lines.
	row     []staffLine
	inFirst int // lines in the first row
	faults  edition.Faults
}

type staffLine struct {
	at          edition.Location
	voice, bars int
	labelled    bool
}

// ReadTyped implements [notation.Typed].
func (Notation) ReadTyped(id, file, text string) ([]*edition.Work, edition.Faults) {
	p := typist{work: edition.Work{ID: id}}
	for i, line := range strings.Split(text, "\n") {
		at := edition.Location{File: file, Line: i + 1}
		switch label, rest := splitLabel(line); {
		case strings.TrimSpace(line) == "":
			p.endRow()
		case slices.Contains(keys, label):
			p.header(at, label, rest)
		case len(words(rest)) > 0:
			p.staff(at, label, words(rest))
		}
		if reason := textfile.Overflow(p.signs, len(p.faults)); reason != "" {
			p.faults.Add(at, "%s", reason)
			return nil, p.faults
		}
	}
	p.endRow()
	t := &edition.Transcription{Notation: Name}
	for v, tokens := range p.voices {
		if len(tokens) == 0 {
			p.faults.Add(edition.Location{File: file}, "voice %d has no signs; number the voices from 1 without a gap", v+1)
		}
		t.Sections = append(t.Sections, edition.Section{Role: edition.Lyrics, Voice: v + 1, Tokens: tokens})
	}
	if len(p.voices) == 0 {
		p.faults.Add(edition.Location{File: file}, "there is no tablature here; write a line for each voice, such as: g'4 a'4 h'2 |")
	}
	if p.faults.Err() != nil {
		return nil, p.faults
	}
	p.work.Transcriptions = []*edition.Transcription{t}
	return []*edition.Work{&p.work}, p.faults
}

func (p *typist) header(at edition.Location, key, value string) {
	switch key {
	case "title":
		p.work.Title = value
	case "subtitle":
		p.work.Subtitle = value
	case "composer":
		p.work.Composer = value
	case "format":
		if strings.Join(words(value), "") != strconv.Itoa(edition.Format) {
			p.faults.Add(at, "this release reads format %d, not %q; use a newer variorum", edition.Format, value)
		}
	case "voices":
		var err error
		if p.stated, err = strconv.Atoi(strings.Join(words(value), "")); err != nil || p.stated < 1 || p.stated > mostVoices {
			p.stated = 0
			p.faults.Add(at, "%q is not a number of voices; give 1 to %d", value, mostVoices)
		}
	}
}

// voice returns the number of the voice that a line belongs to, from 1.
func (p *typist) voice(label string) int {
	if m := numbered.FindStringSubmatch(label); m != nil {
		number, _ := strconv.Atoi(m[1]) // too many digits make it too great
		return number
	}
	if label == "" {
		if len(p.row) == p.stated {
			p.endRow()
		}
		return len(p.row) + 1
	}
	if !slices.Contains(p.labels, label) {
		p.labels = append(p.labels, label)
	}
	return slices.Index(p.labels, label) + 1
}

func (p *typist) staff(at edition.Location, label string, signs []string) {
	if label != "" && !(Notation{}).Recognizes(strings.Join(signs, " ")) && !numbered.MatchString(label) {
		p.faults.Add(at, "%q is neither a voice with its signs nor a key; %s", label, suggest.Remedy(label, keys))
		return
	}
	voice := p.voice(label)
	if voice < 1 || voice > mostVoices {
		p.faults.Add(at, "this would be voice %d; number the voices from 1 to %d, and put a blank line between rows", voice, mostVoices)
		return
	}
	for len(p.voices) < voice {
		p.voices = append(p.voices, nil)
	}
	i := slices.IndexFunc(p.row, func(l staffLine) bool { return l.voice == voice })
	if i < 0 {
		i, p.row = len(p.row), append(p.row, staffLine{at: at, voice: voice, labelled: label != ""})
	}
	p.signs += len(signs)
	for _, word := range signs {
		value, err := Notation{}.Spell(word)
		if word == notation.Illegible {
			value = word
		} else if err != nil {
			p.faults.Add(at, "%v", err)
		}
		p.row[i].bars += count(value == Bar)
		sign := &edition.Sign{Kind: edition.Note, Notation: Name, Value: value, Status: edition.Checked, Voice: voice, Origin: at}
		p.voices[voice-1] = append(p.voices[voice-1], edition.Token{Note: sign})
	}
}

func (p *typist) endRow() {
	if len(p.row) == 0 {
		return
	}
	first := p.row[0]
	if p.inFirst == 0 {
		p.inFirst = max(len(p.row), p.stated)
	}
	if len(p.row) != p.inFirst && !first.labelled {
		p.faults.Add(first.at, "this row has %d lines, but the piece has %d voices; give each voice one line, or start each line with its voice, as in 2:", len(p.row), p.inFirst)
	}
	for _, line := range p.row[1:] {
		if line.bars != first.bars {
			p.faults.Warn(line.at, "voice %d has %d bar lines in this row and voice %d has %d; a bar line runs through every voice, so add the missing one", line.voice, line.bars, first.voice, first.bars)
		}
	}
	p.row = nil
}
