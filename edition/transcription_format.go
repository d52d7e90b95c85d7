package edition

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// TranscriptionFile returns the path of what a witness has of a work.
func TranscriptionFile(witness, work string) string {
	return "sources/" + witness + "/works/" + work + ".txt"
}

// Format writes the transcription as [ParseTranscription] reads it: a line for each token, so
// that changing a sign changes one line. Signs of the given status need not state theirs.
func (t *Transcription) Format(status Status) string {
	var b strings.Builder
	fmt.Fprintf(&b, "format: %d\n", Format)
	for _, header := range [][2]string{{"notation", t.Notation}, {"mode", t.Mode}, {"status", string(status)}} {
		if header[1] != "" {
			fmt.Fprintf(&b, "%s: %s\n", header[0], header[1])
		}
	}
	for _, section := range t.Sections {
		heading := string(section.Role)
		music := slices.ContainsFunc(section.Tokens, func(t Token) bool { return t.Note != nil })
		if music {
			heading = musicHeading
		}
		if section.Voice > 0 {
			heading += " " + strconv.Itoa(section.Voice)
		}
		fmt.Fprintf(&b, "\n[%s]\n", heading)
		formatTokens(&b, section.Tokens, music, status)
	}
	return b.String()
}

func formatTokens(b *strings.Builder, tokens []Token, music bool, status Status) {
	// Text without places runs on, a sentence to a line.
	running := func(t Token) bool {
		return !music && t.Text.Page == "" && t.Text.Status == status && t.Text.Confidence == 0 && len(Tokenize(t.Text.Value)) == 1
	}
	var sentence string
	for i, token := range tokens {
		if running(token) {
			sentence += token.Before + token.Text.Value + token.After
			ends := strings.ContainsAny(token.After, "。？！；") && utf8.RuneCountInString(sentence) > 8
			if token.Break || ends || i+1 == len(tokens) || !running(tokens[i+1]) {
				b.WriteString(quote(sentence) + "\n")
				sentence = ""
			}
		} else {
			b.WriteString(formatToken(token, music, status) + "\n")
		}
		if token.Break {
			b.WriteString("/\n")
		}
	}
}

func formatToken(token Token, music bool, status Status) string {
	line := "_"
	switch {
	case token.Text != nil && !music && token.Text.Page == "":
		// A stated status keeps the line from being read as running text.
		line = formatSign(token.Text, token.Before, token.After, "")
	case token.Text != nil:
		line = formatSign(token.Text, token.Before, token.After, status)
	case token.Melisma:
		line = "+"
	}
	if token.Note != nil {
		line += "  " + formatSign(token.Note, "", "", status)
	}
	return line
}

func formatSign(sign *Sign, before, after string, status Status) string {
	if sign.Value == "" {
		return "? " + sign.Spell()
	}
	words := []string{quote(before + sign.Value + after)}
	if sign.Page != "" {
		words = append(words, sign.Spell())
	}
	if sign.Status == Machine {
		words = append(words, "(machine:"+strconv.FormatFloat(sign.Confidence, 'f', -1, 64)+")")
	} else if sign.Status != status {
		words = append(words, "("+string(cmp.Or(sign.Status, Checked))+")")
	}
	return strings.Join(words, " ")
}
