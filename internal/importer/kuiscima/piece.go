package kuiscima

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/notation"
)

// piece is one of the data set's JSON files.
type piece struct {
	NotationType string `json:"notation_type"`
	Composer     string `json:"composer"`
	Mode         *struct {
		Gong  string `json:"gong_lvlv"`
		Final string `json:"final_note"`
	} `json:"mode_properties"`
	Images  []string `json:"images"`
	Content []box    `json:"content"`
}

type box struct {
	Type      string          `json:"box_type"`
	LineBreak bool            `json:"is_line_break"`
	Text      string          `json:"text_content"`
	TextAt    corners         `json:"text_coordinates"`
	Sign      json.RawMessage `json:"notation_content"`
	SignAt    corners         `json:"notation_coordinates"`
}

type corners [][2]float64

var (
	roles         = map[string]edition.Role{"Title": edition.Title, "Mode": edition.Mode, "Preface": edition.Preface, "Music": edition.Lyrics}
	notationNames = map[string]string{"Suzipu": "suzipu", "Lvlvpu": "lulupu", "Jianzipu": "jianzipu"}
)

// mode is empty where the data set has null or the word None.
func (p *piece) mode() string {
	if p.Mode == nil {
		return ""
	}
	mode, _ := notation.ParseMode(p.Mode.Gong + " " + p.Mode.Final)
	return mode.String()
}

// strip is a piece's pages laid side by side, the first at the right, each as wide as the widest.
type strip []edition.Page

func (s strip) place(c corners) edition.Place {
	if len(c) != 2 || len(s) == 0 {
		return edition.Place{}
	}
	width := slices.MaxFunc(s, func(a, b edition.Page) int { return a.Width - b.Width }).Width
	fromLeft := min(max(int((c[0][0]+c[1][0])/2)/width, 0), len(s)-1)
	page := s[len(s)-1-fromLeft]
	x := func(v float64) int { return min(max(int(math.Round(v))-fromLeft*width, 0), page.Width) }
	y := func(v float64) int { return min(max(int(math.Round(v)), 0), page.Height) }
	b := edition.Box{x(min(c[0][0], c[1][0])), y(min(c[0][1], c[1][1])), x(max(c[0][0], c[1][0])), y(max(c[0][1], c[1][1]))}
	if b.Width() == 0 || b.Height() == 0 {
		return edition.Place{}
	}
	return edition.Place{Page: page.ID, Box: b}
}

// transcribe converts the piece. Pages is empty for a symbolic edition.
func (p *piece) transcribe(pages strip) (*edition.Transcription, error) {
	t := &edition.Transcription{}
	for i, b := range p.Content {
		role, known := roles[b.Type]
		if !known {
			role = edition.Other
		}
		if len(t.Sections) == 0 || t.Sections[len(t.Sections)-1].Role != role {
			t.Sections = append(t.Sections, edition.Section{Role: role})
		}
		section := &t.Sections[len(t.Sections)-1]
		if role != edition.Lyrics && len(pages) == 0 {
			section.Tokens = append(section.Tokens, prose(b.Text)...)
			continue
		}
		var note *edition.Sign
		if name := notationNames[p.NotationType]; name != "" && role == edition.Lyrics {
			value, err := spell(name, b.Sign)
			if err != nil {
				return nil, fmt.Errorf("box %d: %w", i+1, err)
			}
			if value != "" {
				t.Notation, note = name, &edition.Sign{Kind: edition.Note, Notation: name, Value: value, Place: pages.place(b.SignAt)}
			}
		}
		addBox(section, b, note, pages)
	}
	t.Sections = slices.DeleteFunc(t.Sections, func(s edition.Section) bool { return len(s.Tokens) == 0 })
	for _, section := range t.Sections {
		last := &section.Tokens[len(section.Tokens)-1]
		last.Break, last.After = false, strings.TrimSpace(last.After)
	}
	for sign := range t.Signs() {
		sign.Status = edition.Imported
	}
	return t, nil
}

func addBox(section *edition.Section, b box, note *edition.Sign, pages strip) {
	text := strings.TrimSpace(b.Text)
	worded := len(edition.Tokenize(text)) > 0
	if worded || note != nil {
		var token edition.Token
		if worded {
			token = edition.Syllable(text)
			token.Text.Place = pages.place(b.TextAt)
		}
		token.Note = note
		section.Tokens = append(section.Tokens, token)
	}
	if len(section.Tokens) == 0 {
		return
	}
	last := &section.Tokens[len(section.Tokens)-1]
	if !worded && last.Text != nil {
		last.After += text
	}
	switch {
	case len(pages) == 0:
		// A symbolic edition keeps its own lines; its empty boxes only space the print.
		last.Break = last.Break || b.LineBreak
	case text != "" || note != nil:
	case section.Role == edition.Lyrics:
		last.Break = true
	default:
		last.After = " "
	}
}

// prose reads a symbolic edition's title or preface, in which a line end after punctuation only
// wraps the print.
func prose(text string) []edition.Token {
	tokens := edition.Tokenize(strings.TrimSpace(text))
	for i := range tokens {
		token := &tokens[i]
		token.Break = strings.Count(token.After, "\n") > 1 || strings.TrimSpace(token.After) == "" && strings.Contains(token.After, "\n")
		if token.After != "" && strings.Trim(token.After, " \u3000") == "" {
			token.After = " "
		} else {
			token.After = strings.Join(strings.Fields(token.After), "")
		}
		token.Before = strings.Join(strings.Fields(token.Before), "")
	}
	return tokens
}
