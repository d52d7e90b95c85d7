// Package abc turns ABC 2.1 into MEI. Verovio's converter has one voice only, and passes over
// endings, changes of key and the lengths of chords.
package abc

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"
	"golang.org/x/text/unicode/norm"

	"variorum/internal/encoded/score"
	"variorum/internal/encoded/xmltree"
	"variorum/internal/textfile"
)

type element = etree.Element

var add, set = xmltree.Add, xmltree.Set

// setting is what the fields M, L and K have laid down.
type setting struct {
	meter score.Meter
	unit  score.Time
	key   int
	clef  score.Clef
	// octave moves the notes as they are typed.
	octave int
}

// tune is one X: of a file.
type tune struct {
	setting
	title, composer, tempo, layout string
	voices                         []*voice
	current                        *voice
	inBody                         bool
}

type parser struct {
	*tune
	tunes       []*tune
	line, count int
	err         error
	omitted     score.Tally
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = &textfile.Error{Line: p.line, Message: fmt.Sprintf(format, args...)}
	}
}

var (
	fieldLine = regexp.MustCompile(`^([A-Za-z+]):(.*)`)
	remark    = regexp.MustCompile(`(^|[^\\])%.*`)
)

// ToMEI returns a file's tunes as the movements of one score, and a count of what it passed over.
// Its error is a [*textfile.Error].
func ToMEI(text string) (*element, score.Tally, error) {
	p := &parser{omitted: score.Tally{}}
	for i, line := range strings.Split(text, "\n") {
		p.line = i + 1
		layout, isLayout := strings.CutPrefix(strings.Replace(line, "%%staves", "%%score", 1), "%%score")
		blank := strings.TrimSpace(line) == ""
		line = strings.TrimSpace(remark.ReplaceAllString(line, "$1"))
		field := fieldLine.FindStringSubmatch(line)
		if field != nil && (field[1] == "X" || p.tunes == nil) && (p.tune == nil || p.inBody) {
			p.tune = &tune{setting: setting{clef: score.Clef{Shape: "G", Line: 2}}}
			p.tunes = append(p.tunes, p.tune)
		}
		switch {
		case p.err != nil || p.tune == nil:
		case isLayout:
			p.layout = layout
		case blank && p.inBody && p.current != nil && p.count > 0:
			p.tune = nil // what follows a tune is free text
		case field != nil && (!p.inBody || !strings.HasPrefix(field[2], "|")):
			p.field(field[1], strings.TrimSpace(field[2]))
		case p.inBody && line != "":
			p.music(line)
		}
	}
	root := etree.NewElement("mei")
	titles, body := add(add(add(root, "meiHead"), "fileDesc"), "titleStmt"), add(add(root, "music"), "body")
	for i, t := range p.tunes {
		if i == 0 {
			add(titles, "title").SetText(t.title)
			add(titles, "composer").SetText(t.composer)
		}
		t.write(add(add(body, "mdiv", "label", t.title), "score"))
	}
	return root, p.omitted, p.err
}

func (p *parser) field(name, value string) {
	in := &p.setting
	if p.inBody && strings.Contains("MLK", name) {
		in = &p.voice().setting
	}
	switch name {
	case "T":
		p.title = cmp.Or(p.title, unescape(value))
	case "C":
		p.composer = cmp.Or(p.composer, unescape(value))
	case "Q":
		if p.inBody {
			p.voice().pending = append(p.voice().pending, tempo(value, p.voice().unit))
		} else {
			p.tempo = value
		}
	case "M":
		in.meter = p.meterOf(value)
	case "L":
		if count, unit, ok := fraction(value); ok && count == 1 && unit&(unit-1) == 0 {
			in.unit = score.Whole / score.Time(unit)
		} else {
			p.fail("L:%.20s is no unit length; write one such as L:1/8", value)
		}
	case "K":
		if p.keyAndClef(value, in, true); !p.inBody {
			p.begin()
		}
	case "V":
		p.switchTo(value)
	case "w":
		p.voice().sing(value)
	case "P", "s", "m", "U", "W":
		p.omitted["ABC field "+name+":"]++
	}
}

// begin ends the header. Voices that it has named take what it says, but for their clefs.
func (p *parser) begin() {
	if p.inBody = true; p.unit == 0 {
		if p.unit = score.Whole / 8; p.meter.Count > 0 && p.meter.Length() < 3*score.Quarter {
			p.unit /= 2
		}
	}
	for _, v := range p.voices {
		v.meter, v.unit, v.key = p.meter, p.unit, p.key
	}
	p.current = nil
}

func fraction(text string) (count, unit int, ok bool) {
	above, below, _ := strings.Cut(text, "/")
	for part := range strings.SplitSeq(strings.Trim(above, "() "), "+") {
		n, _ := strconv.Atoi(strings.TrimSpace(part)) // 0 if it is no number
		count += min(max(n, 0), 128)
	}
	unit, _ = strconv.Atoi(strings.TrimSpace(below)) // likewise
	return count, unit, count > 0 && count <= 128 && unit > 0 && unit <= 128
}

func (p *parser) meterOf(value string) score.Meter {
	count, unit, ok := fraction(value)
	switch {
	case value == "C":
		return score.Meter{Count: 4, Unit: 4, Symbol: "common"}
	case value == "C|":
		return score.Meter{Count: 2, Unit: 2, Symbol: "cut"}
	case ok:
		return score.Meter{Count: count, Unit: unit}
	case value != "none" && value != "":
		p.fail("M:%.20s is no meter; write one such as M:3/4, M:C or M:none", value)
	}
	return score.Meter{}
}

var (
	keyName  = regexp.MustCompile(`^([A-G])([#b]?) ?(?i:(maj|ion|min|aeo|mix|dor|phr|lyd|loc)[a-z]*|(m))?(?: |$)`)
	clefName = regexp.MustCompile(`^(?:clef=)?(treble|bass|alto|tenor|perc)(\d?)([+-]8)?$`)
	property = regexp.MustCompile(`(?:[^\s"]|"[^"]*")+`)
)

func (p *parser) keyAndClef(value string, in *setting, isKey bool) {
	if m := keyName.FindStringSubmatch(value); isKey && m != nil {
		mode := map[string]int{"m": -3, "min": -3, "aeo": -3, "mix": -1, "dor": -2, "phr": -4, "lyd": 1, "loc": -5}[strings.ToLower(m[3]+m[4])]
		in.key, value = strings.Index("FCGDAEB", m[1])-1+map[string]int{"#": 7, "b": -7}[m[2]]+mode, value[len(m[0]):]
		if in.key < -7 || in.key > 7 {
			p.fail("this key has more than seven sharps or flats; write its enharmonic key")
		}
	}
	for _, word := range property.FindAllString(value, -1) {
		m := clefName.FindStringSubmatch(word)
		octave, isOctave := strings.CutPrefix(word, "octave=")
		switch {
		case m != nil:
			in.clef = map[string]score.Clef{"treble": {Shape: "G", Line: 2}, "bass": {Shape: "F", Line: 4}, "alto": {Shape: "C", Line: 3}, "tenor": {Shape: "C", Line: 4}, "perc": {Shape: "perc", Line: 3}}[m[1]]
			line, _ := strconv.Atoi(m[2]) // 0 if there is none
			in.clef.Line, in.clef.Octaves = cmp.Or(line, in.clef.Line), map[string]int{"+8": 1, "-8": -1}[m[3]]
		case isOctave:
			in.octave, _ = strconv.Atoi(octave) // 0 if it is no number
		case isKey && word == "none":
			in.key = 0
		case isKey && strings.ContainsAny(word[:1], "^_="):
			p.fail("a key signature with accidentals of its own cannot be read; write them before the notes")
		case isKey && !strings.Contains(word, "="):
			p.fail("K:%.20s is no key; write one such as K:G, K:Bb or K:F#m", word)
		case strings.HasPrefix(word, "transpose=") || strings.HasPrefix(word, "middle="):
			p.omitted["ABC property "+word[:strings.Index(word, "=")]]++
		}
	}
}

func (p *parser) switchTo(value string) {
	id, rest, _ := strings.Cut(strings.Join(strings.Fields(value), " "), " ")
	i := slices.IndexFunc(p.voices, func(v *voice) bool { return v.id == id })
	if i < 0 && len(p.voices) == score.MostStaves {
		p.fail("a score may have %d voices at most", score.MostStaves)
		return
	} else if i < 0 {
		i, p.voices = len(p.voices), append(p.voices, &voice{id: id, setting: p.setting})
	}
	p.current = p.voices[i]
	p.keyAndClef(rest, &p.current.setting, false)
	for _, word := range property.FindAllString(rest, -1) {
		if key, name, _ := strings.Cut(word, "="); key == "name" || key == "nm" {
			p.current.name = unescape(strings.Trim(name, `"`))
		}
	}
}

func (p *parser) voice() *voice {
	if p.current == nil && len(p.voices) > 0 {
		p.current = p.voices[0]
	} else if p.current == nil {
		p.switchTo("1")
	}
	return p.current
}

var tempoParts = regexp.MustCompile(`"([^"]*)"|(?:(\d+/\d+) *= *)?(\d+)`)

func tempo(value string, unit score.Time) *element {
	e := etree.NewElement("tempo")
	for _, m := range tempoParts.FindAllStringSubmatch(value, 4) {
		beats, err := strconv.Atoi(m[3])
		if count, below, ok := fraction(m[2]); ok {
			unit = score.Whole / score.Time(below) * score.Time(count)
		}
		if err == nil {
			set(e, "midi.bpm", fmt.Sprint(float64(beats)*float64(unit)/float64(score.Quarter)))
		} else {
			e.SetText(unescape(m[1]))
		}
	}
	return e
}

var accented = regexp.MustCompile("\\\\([`'^~\"c])([A-Za-z])")

// unescape takes the backslash spellings of accented letters.
func unescape(text string) string {
	marks := map[string]string{"`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", `"`: "\u0308", "c": "\u0327"}
	text = accented.ReplaceAllStringFunc(text, func(s string) string { return s[2:] + marks[s[1:2]] })
	return norm.NFC.String(strings.NewReplacer(`\ss`, "ß", `\%`, "%", `\&`, "&", `\\`, `\`).Replace(text))
}
