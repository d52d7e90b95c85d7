package gongche

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"variorum/edition"
	"variorum/internal/notation"
	"variorum/internal/textfile"
)

var syllableWithNotes = regexp.MustCompile(`[^\s{}][{｛]\s*[（(]?[合四一上尺工凡六五乙仩伬仜]`)

// Recognizes implements [notation.Typed].
func (Notation) Recognizes(text string) bool { return syllableWithNotes.MatchString(text) }

// ReadTyped implements [notation.Typed], for the convention of gongchepu.net. A file is one work,
// and each of its tunes a stanza.
func (Notation) ReadTyped(id, file, text string) ([]*edition.Work, edition.Faults) {
	r := reader{at: edition.Location{File: file}}
	for line := range strings.Lines(text) {
		r.at.Line++
		r.line = []rune(strings.TrimRightFunc(line, unicode.IsSpace))
		r.readLine()
		if reason := textfile.Overflow(len(r.tokens)+len(r.cues), len(r.faults)); reason != "" {
			r.fail(0, "%s", reason)
			return nil, r.faults
		}
	}
	if r.remark != nil {
		r.faults = append(r.faults, r.remark.unclosed)
	}
	if len(r.tokens) == 0 && len(r.faults) == 0 {
		r.faults.Warn(edition.Location{File: file}, "nothing is sung here; write each syllable with its notes, such as 桂{五}輪{工六}")
	}
	t := &edition.Transcription{Work: id, Notation: Name, File: file, Credit: strings.Join(r.comments, "; ")}
	// What follows the last note has no token to stand before.
	var closing []edition.Token
	for _, cue := range r.cues {
		if closing = append(closing, r.words(cue.Text)...); len(closing) > 0 {
			closing[len(closing)-1].Break = true
		}
	}
	for _, section := range []edition.Section{{Role: edition.Title, Tokens: r.title}, {Role: edition.Lyrics, Tokens: r.tokens}, {Role: edition.Other, Tokens: closing}} {
		if len(section.Tokens) > 0 {
			t.Sections = append(t.Sections, section)
		}
	}
	work := &edition.Work{ID: id, Transcriptions: []*edition.Transcription{t}}
	if len(r.comments) > 0 {
		if play, _, named := strings.Cut(r.comments[0], "·"); named {
			work.Group = strings.TrimSpace(play)
		}
	}
	return []*edition.Work{work}, r.faults
}

type reader struct {
	at   edition.Location
	line []rune

	comments      []string
	title, tokens []edition.Token
	// cues wait for the next token, and so does opening, its punctuation.
	cues    []edition.Cue
	opening string
	// sung is the index of the last syllable, plus one.
	sung int
	// remark is the \pz{…} that is open, which may run over several lines.
	remark *remark
	faults edition.Faults
}

type remark struct {
	text     []rune
	depth    int
	unclosed edition.Fault
}

func (r *reader) fault(index int, format string, args ...any) edition.Fault {
	return edition.Fault{Location: r.at, Column: index + 1, Message: fmt.Sprintf(format, args...)}
}

func (r *reader) fail(index int, format string, args ...any) {
	r.faults = append(r.faults, r.fault(index, format, args...))
}

func (r *reader) readLine() {
	start := slices.IndexFunc(r.line, func(c rune) bool { return !unicode.IsSpace(c) })
	switch {
	case start < 0:
	case r.remark != nil:
		r.readSung(r.readRemark(start))
	case r.line[start] == ';' || r.line[start] == '；':
		if comment := strings.TrimSpace(string(r.line[start+1:])); comment != "" {
			r.comments = append(r.comments, comment)
		}
	case r.line[start] == '#' || r.line[start] == '＃':
		r.readTitle(start + 1)
	case r.line[start] == '=' || r.line[start] == '＝':
		r.readSpoken(edition.SpeechCue, start+1)
	case r.line[start] == '>' || r.line[start] == '＞':
		r.readSpoken(edition.AsideCue, start+1)
	default:
		r.readSung(start)
	}
}

func (r *reader) readTitle(from int) {
	end := from
	for end < len(r.line) && !r.startsRemark(end) {
		end++
	}
	if title := strings.TrimSpace(string(r.line[from:end])); len(r.title) == 0 && len(r.tokens) == 0 {
		r.title = r.words(title)
	} else {
		r.endStanza()
		r.cue(edition.AsideCue, title)
	}
	r.readSung(end)
}

func (r *reader) words(text string) []edition.Token {
	tokens := edition.Tokenize(text)
	for _, token := range tokens {
		token.Text.Status, token.Text.Origin = edition.Imported, r.at
	}
	return tokens
}

func (r *reader) cue(kind edition.CueKind, text string) {
	if text = strings.TrimSpace(text); text != "" {
		r.cues = append(r.cues, edition.Cue{Kind: kind, Text: text})
	}
}

func (r *reader) add(token edition.Token) {
	token.Cues, r.cues = r.cues, nil
	r.tokens = append(r.tokens, token)
}

func (r *reader) endStanza() {
	if r.sung = 0; len(r.tokens) > 0 {
		r.tokens[len(r.tokens)-1].Break = true
	}
}

const remarkOpening = `\pz{`

func (r *reader) startsRemark(i int) bool {
	return textfile.Narrow(string(r.line[i:min(i+len(remarkOpening), len(r.line))])) == remarkOpening
}

// readRemark opens a remark at i or goes on with the open one. It returns where it stopped.
func (r *reader) readRemark(i int) int {
	if r.remark == nil {
		i += len(remarkOpening)
		r.remark = &remark{depth: 1, unclosed: r.fault(i-1, "this brace is not closed; end the remark with }")}
	}
	for ; i < len(r.line); i++ {
		if r.remark.depth += map[rune]int{'{': 1, '｛': 1, '}': -1, '｝': -1}[r.line[i]]; r.remark.depth == 0 {
			r.cue(edition.RemarkCue, string(r.remark.text))
			r.remark = nil
			return i + 1
		}
		r.remark.text = append(r.remark.text, r.line[i])
	}
	return i
}

// enclosed returns what stands between the mark at i and one of closers, and the index after it.
// A missing closer is reported, and reading goes on at the next opener of the same kind.
func (r *reader) enclosed(i int, name, closers string) (inner []rune, next int, ok bool) {
	for next = i + 1; next < len(r.line) && r.line[next] != r.line[i]; next++ {
		if strings.ContainsRune(closers, r.line[next]) {
			return r.line[i+1 : next], next + 1, true
		}
	}
	r.fail(i, "this %s is not closed; end it with %c", name, []rune(closers)[0])
	return nil, next, false
}

// braces reads the signs in the braces that open at i.
func (r *reader) braces(i int) (notes []*edition.Sign, next int) {
	inner, next, _ := r.enclosed(i, "brace", "}｝")
	signs, problem := scanSigns(inner)
	if problem != nil {
		r.fail(i+1+problem.at, "%s", problem.message)
	}
	for _, sign := range signs {
		notes = append(notes, &edition.Sign{Kind: edition.Note, Notation: Name, Value: sign.String(), Status: edition.Imported, Origin: r.at})
	}
	return notes, next
}

const strayBrace = "this brace closes nothing; remove it, or open the notes with {"

var bracketed = regexp.MustCompile(`[（(]([^（）()]*)[）)]`)

// readSpoken reads speech. Beat marks beside it keep the metre going, and so become tokens.
func (r *reader) readSpoken(kind edition.CueKind, i int) {
	var spoken []rune
	var beats []*edition.Sign
	before := len(r.cues)
	for i < len(r.line) {
		switch c := r.line[i]; {
		case r.startsRemark(i):
			i = r.readRemark(i)
		case c == '{' || c == '｛':
			var notes []*edition.Sign
			notes, i = r.braces(i)
			beats = append(beats, notes...)
		case c == '}' || c == '｝':
			r.fail(i, strayBrace)
			i++
		default:
			spoken, i = append(spoken, c), i+1
		}
	}
	remarks := slices.Clone(r.cues[before:])
	r.cues = r.cues[:before]
	r.cue(kind, string(spoken))
	for _, match := range bracketed.FindAllStringSubmatch(string(spoken), -1) {
		if key, ok := notation.FindFluteKey(match[1]); ok {
			r.cue(edition.KeyCue, key.Name)
		}
	}
	r.cues = append(r.cues, remarks...)
	for _, note := range beats {
		r.add(edition.Token{Note: note})
		r.sung = 0
	}
}

func (r *reader) readSung(i int) {
	for i < len(r.line) {
		switch c := r.line[i]; {
		case r.startsRemark(i):
			i = r.readRemark(i)
		case c == '【':
			var name []rune
			name, i, _ = r.enclosed(i, "bracket", "】")
			r.endStanza()
			r.cue(edition.TuneCue, string(name))
		case c == '（' || c == '(':
			i = r.readBracket(i)
		case c == '{' || c == '｛':
			i = r.readNotes(i)
		case c == '}' || c == '｝':
			r.fail(i, strayBrace)
			i++
		default:
			i = r.readText(i)
		}
	}
}

// readBracket reads a flute key, or else a role or a direction.
func (r *reader) readBracket(i int) int {
	inner, next, closed := r.enclosed(i, "bracket", "）)")
	name := string(inner)
	if key, ok := notation.FindFluteKey(name); ok {
		r.cue(edition.KeyCue, key.Name)
		return next
	}
	if strings.HasSuffix(name, "調") || strings.HasSuffix(name, "调") {
		var names []string
		for _, key := range notation.FluteKeys {
			names = append(names, key.Name)
		}
		warning := r.fault(i+1, "%q is not a flute key, so the key stays as it was; the keys are %s", name, strings.Join(names, " "))
		warning.Warning = true
		r.faults = append(r.faults, warning)
	}
	if closed {
		r.cue(edition.AsideCue, "（"+name+"）")
	}
	return next
}

// readNotes gives the notes to the last syllable. A second pair of braces goes on with it.
func (r *reader) readNotes(i int) int {
	notes, next := r.braces(i)
	for _, note := range notes {
		if r.sung > 0 && r.tokens[r.sung-1].Note == nil {
			r.tokens[r.sung-1].Note = note
		} else {
			r.add(edition.Token{Note: note, Melisma: r.sung > 0})
		}
	}
	return next
}

// readText reads syllables and punctuation, up to the next mark of the convention.
func (r *reader) readText(i int) int {
	end := i + 1
	for end < len(r.line) && !strings.ContainsRune("【（({｛}｝", r.line[end]) && !r.startsRemark(end) {
		end++
	}
	// Typists set a hyphen after a character that the book prints small.
	text := strings.TrimRight(strings.TrimSpace(string(r.line[i:end])), "-－")
	rest := strings.TrimLeftFunc(text, func(c rune) bool {
		return unicode.IsSpace(c) || unicode.IsPunct(c) && !unicode.In(c, unicode.Ps, unicode.Pi)
	})
	if r.sung > 0 {
		r.tokens[r.sung-1].After += strings.TrimSpace(text[:len(text)-len(rest)])
	}
	tokens := r.words(r.opening + rest)
	if r.opening += rest; len(tokens) > 0 {
		r.opening = ""
	}
	for _, token := range tokens {
		r.add(token)
		r.sung = len(r.tokens)
	}
	return end
}
