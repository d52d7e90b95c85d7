package staff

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

const mostVoices = 24

var (
	typedKeys = []string{"format", "notation", "title", "subtitle", "composer", "voice"}
	keyedLine = regexp.MustCompile(`^\s*(\pL+)[\s\pZ]*[:：](.*)$`)
	comment   = regexp.MustCompile(`(^|\s)#.*`)
)

// plain drops a remark, and narrows full-width punctuation and digits.
func plain(text string) string { return comment.ReplaceAllString(textfile.Narrow(text), "") }

// Recognizes implements [notation.Typed].
func (Notation) Recognizes(text string) bool {
	signs, others := 0, 0
	for line := range strings.Lines(text) {
		if keyedLine.MatchString(strings.TrimSpace(line)) {
			continue
		}
		for word := range strings.FieldsSeq(plain(line)) {
			if _, ok := Parse(word); ok {
				signs++
			} else if word != "|" {
				others++
			}
		}
	}
	return signs > others
}

// ReadTyped implements [notation.Typed]. The signs stand between spaces, as in PrIMuS's files.
func (n Notation) ReadTyped(id, file, text string) ([]*edition.Work, edition.Faults) {
	var faults edition.Faults
	work, voices, voice, signs := &edition.Work{ID: id}, make([][]edition.Token, mostVoices), 1, 0
	for i, line := range strings.Split(text, "\n") {
		at := edition.Location{File: file, Line: i + 1}
		if m := keyedLine.FindStringSubmatch(strings.TrimSpace(line)); m != nil {
			voice = readKey(work, strings.ToLower(textfile.Narrow(m[1])), strings.TrimSpace(m[2]), voice, at, &faults)
			continue
		}
		for word := range strings.FieldsSeq(plain(line)) {
			value, err := n.Spell(word)
			if word == notation.Illegible {
				value = word
			} else if err != nil {
				faults.Add(at, "%v", err)
			}
			sign := &edition.Sign{Kind: edition.Note, Notation: Name, Value: value, Status: edition.Checked, Voice: voice, Origin: at}
			voices[voice-1] = append(voices[voice-1], edition.Token{Note: sign})
			signs++
			if reason := textfile.Overflow(signs, len(faults)); reason != "" {
				faults.Add(at, "%s", reason)
				return nil, faults
			}
		}
	}
	t := &edition.Transcription{Notation: Name}
	for v, tokens := range voices {
		if len(tokens) > 0 {
			t.Sections = append(t.Sections, edition.Section{Role: edition.Lyrics, Voice: v + 1, Tokens: tokens})
		}
	}
	if count := len(t.Sections); count == 0 {
		faults.Add(edition.Location{File: file}, "there is no music here; write signs such as: clef-G2 timeSignature-2/4 note-G4_half barline")
	} else if t.Sections[count-1].Voice != count {
		missing := slices.IndexFunc(voices, func(tokens []edition.Token) bool { return len(tokens) == 0 })
		faults.Add(edition.Location{File: file}, "voice %d has no signs; number the voices from 1 without a gap", missing+1)
	}
	if faults.Err() != nil {
		return nil, faults
	}
	work.Transcriptions = []*edition.Transcription{t}
	return []*edition.Work{work}, faults
}

// readKey takes in a line of the form "key: value", and returns the voice that the next signs belong to.
func readKey(work *edition.Work, key, value string, voice int, at edition.Location, faults *edition.Faults) int {
	number, _ := strconv.Atoi(strings.TrimSpace(plain(value))) // what is no number counts as 0, which no key takes
	switch key {
	case "title":
		work.Title = value
	case "subtitle":
		work.Subtitle = value
	case "composer":
		work.Composer = value
	case "notation":
	case "format":
		if number != edition.Format {
			faults.Add(at, "this release reads format %d, not %q; use a newer variorum", edition.Format, value)
		}
	case "voice":
		if number >= 1 && number <= mostVoices {
			return number
		}
		faults.Add(at, "%q is not a voice; give a number from 1 to %d, and its signs on the lines below", value, mostVoices)
	default:
		faults.Add(at, "%q is not a key; %s", key, suggest.Remedy(key, typedKeys))
	}
	return voice
}
