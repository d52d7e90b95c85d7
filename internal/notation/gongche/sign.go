package gongche

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// pitches runs up the scale from the fifth degree below 上.
var pitches = []rune("合四一上尺工凡六五乙")

const pitchList = "合 四 一 上 尺 工 凡 六 五 乙"

// raised are the characters with 亻, which lie an octave above the plain ones.
var raised = map[rune]rune{'仩': '上', '伬': '尺', '仜': '工', '𠆩': '凡', '𠆾': '六', '伍': '五', '亿': '乙'}

// The letters that follow a pitch.
const (
	flick  = 'h' // 豁
	shake  = 's' // 擻
	repeat = 'd' // 疊
	pluck  = 'c' // 掇
	breath = '/'
)

// Sign is a pitch character with all that stands beside it.
type Sign struct {
	// Pitch is 0 where beat marks stand alone, as beside spoken words.
	Pitch  rune
	Octave int
	Small  bool
	// Strokes has the note itself, and then one entry for each 疊 or 掇 that sounds it again.
	Strokes []Stroke
}

// Stroke is one sounding of a sign's pitch.
type Stroke struct {
	// Again is d or c, or 0 in the first stroke.
	Again rune
	// Beats holds the digits of the beat marks, and After any of h, s and /.
	Beats, After string
}

// Parse reads one well-spelled sign.
func Parse(spelling string) (Sign, bool) {
	signs, problem := scanSigns([]rune(spelling))
	if problem != nil || len(signs) != 1 {
		return Sign{}, false
	}
	return signs[0], true
}

// Step counts degrees of the scale upward from 上.
func (s Sign) Step() int {
	return slices.Index(pitches, s.Pitch) - slices.Index(pitches, '上') + 7*s.Octave
}

// String gives the one spelling.
func (s Sign) String() string {
	var b strings.Builder
	if s.Pitch != 0 {
		b.WriteString(string(s.Pitch) + strings.Repeat("+", max(s.Octave, 0)) + strings.Repeat("-", max(-s.Octave, 0)))
	}
	for _, stroke := range s.Strokes {
		if stroke.Again != 0 {
			b.WriteRune(stroke.Again)
		}
		b.WriteString(stroke.Beats + stroke.After)
	}
	if s.Small {
		return "(" + b.String() + ")"
	}
	return b.String()
}

// slip is a fault at an index of the text that was scanned.
type slip struct {
	at      int
	message string
}

// scanSigns reads what stands between a pair of braces.
func scanSigns(text []rune) ([]Sign, *slip) {
	var signs []Sign
	opened := -1 // where the bracket round small notes is
	for at, typed := range text {
		r := []rune(width.Narrow.String(string(typed)))[0]
		if r == '凢' {
			r = '凡'
		}
		switch {
		case unicode.IsSpace(r):
		case r == '(' && opened < 0:
			opened = at
		case r == ')' && opened >= 0:
			opened = -1
		case r == '(' || r == ')':
			return nil, &slip{at, "this bracket has no partner; put small notes between one pair, as in 四1（上）尺"}
		case slices.Contains(pitches, r):
			signs = append(signs, Sign{Pitch: r, Small: opened >= 0, Strokes: []Stroke{{}}})
		case raised[r] != 0:
			signs = append(signs, Sign{Pitch: raised[r], Octave: 1, Small: opened >= 0, Strokes: []Stroke{{}}})
		case !strings.ContainsRune("12345678+-hsdc/", r):
			return nil, &slip{at, fmt.Sprintf("%q is not a gongche sign; write a pitch (%s), + or -, a beat mark from 1 to 8, h, s, d, c or /",
				string(typed), pitchList)}
		default:
			if len(signs) == 0 {
				signs = append(signs, Sign{Strokes: []Stroke{{}}})
			}
			if problem := signs[len(signs)-1].add(r); problem != "" {
				return nil, &slip{at, problem}
			}
		}
	}
	if opened >= 0 {
		return nil, &slip{opened, "this bracket is not closed; end the small notes with ）"}
	}
	return signs, nil
}

// add puts a mark beside the sign, or says why it cannot stand there.
func (s *Sign) add(mark rune) (problem string) {
	last := &s.Strokes[len(s.Strokes)-1]
	switch {
	case unicode.IsDigit(mark):
		last.Beats += string(mark)
	case s.Pitch == 0:
		return fmt.Sprintf("%q belongs to no note; put it after its pitch", string(mark))
	case mark == '+' && s.Octave >= 0 && s.Octave < 2:
		s.Octave++
	case mark == '-' && s.Octave <= 0 && s.Octave > -2:
		s.Octave--
	case mark == '+' || mark == '-':
		return "a note moves one way, by two octaves at most; remove this mark"
	case mark == repeat || mark == pluck:
		s.Strokes = append(s.Strokes, Stroke{Again: mark})
	case !strings.ContainsRune(last.After, mark):
		last.After += string(mark)
	}
	return ""
}
