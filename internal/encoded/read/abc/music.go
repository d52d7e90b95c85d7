package abc

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"variorum/internal/encoded/score"
)

// voice is one V: of a tune.
type voice struct {
	setting
	id, name string
	bars     []*bar
	// open is the bar that is being filled, and next what the one after it begins with.
	open, next *bar
	last       *event
	// pending has the marks that wait for the next note, and slurs those that wait for their ends.
	pending, slurs []*element
	hairpin        *element
	// tuplet waits for left more notes; stretch is what a broken rhythm does to the next.
	tuplet  *element
	left    int
	stretch [2]score.Time
	grace   string
	beam    int
	// sung has the notes of the last line of music, and verse counts its lines of words.
	sung  []*event
	verse int
	line  int
}

type bar struct {
	setting
	left, right, ending string
	// changed is the clef that the bar has come to have, if it is not the one that it began with.
	changed *score.Clef
	layers  [][]*event
	marks   []*element
}

// event is a note, a chord, a rest, a space or a clef.
type event struct {
	element *element
	length  score.Time
	beam    int
	bar     int
}

var (
	notePattern   = `(\^\^|__|[\^_=])?([A-Ga-g])([,']*)`
	lengthPattern = `(\d{0,3})(/*)(\d{0,3})`
	note          = regexp.MustCompile(`^` + notePattern + lengthPattern + `(-?)`)
	chord         = regexp.MustCompile(`^\[((?:[^\]|:]*?[A-Ga-g][^\]|:]*?))\]` + lengthPattern)
	rest          = regexp.MustCompile(`^([zxZX])` + lengthPattern)
	inlineField   = regexp.MustCompile(`^\[([A-Za-z]):([^\]]*)\]`)
	barLine       = regexp.MustCompile(`^(?:(\[\|\]|:*\[?\|+\]?:*|::+) ?\[?|\[)(\d[\d,-]*)|^(\[\|\]|:*\[?\|+\]?:*|::+)`)
	tupletStart   = regexp.MustCompile(`^\((\d{1,2})(?::(\d{0,2}))?(?::(\d{0,2}))?`)
	decoration    = regexp.MustCompile(`^(?:!([^! ]*)!|\+([^+ ]*)\+|([.~HLMOPSTuv]))`)
	quoted        = regexp.MustCompile(`^"((?:[^"\\]|\\.)*)"`)
	broken        = regexp.MustCompile(`^(?:>{1,3}|<{1,3})`)
)

func (p *parser) music(line string) {
	for line != "" && p.err == nil {
		taken := 1
		matches := func(pattern *regexp.Regexp) []string {
			m := pattern.FindStringSubmatch(line)
			if m != nil {
				taken = len(m[0])
			}
			return m
		}
		if m := matches(inlineField); m != nil {
			p.field(m[1], strings.TrimSpace(m[2]))
		} else if v := p.voice(); p.err != nil {
			return
		} else if m := matches(note); m != nil {
			p.event(v, p.head(v, m), p.length(v.unit, m[4:]))
		} else if m := matches(barLine); m != nil {
			v.barLine(m[1]+m[3], m[2])
		} else if m := matches(chord); m != nil {
			p.chord(v, m)
		} else if m := matches(rest); m != nil {
			p.rest(v, m)
		} else if m := matches(tupletStart); m != nil {
			v.startTuplet(m)
		} else if m := matches(decoration); m != nil {
			p.decorate(v, m[1]+m[2]+m[3])
		} else if m := matches(quoted); m != nil {
			v.annotate(unescape(m[1]))
		} else if m := matches(broken); m != nil {
			v.breakRhythm(m[0])
		} else if strings.HasPrefix(line, "{/") {
			v.grace, taken = "unacc", 2
		} else {
			p.sign(v, []rune(line)[0])
		}
		line = line[taken:]
	}
	p.voice().beam++
}

func (p *parser) sign(v *voice, r rune) {
	switch r {
	case ' ', '\t':
		v.beam++
	case '{':
		v.grace = "acc"
	case '}':
		v.grace = ""
	case '(':
		slur := etree.NewElement("slur")
		v.pending, v.slurs = append(v.pending, slur), append(v.slurs, slur)
	case ')':
		if n := len(v.slurs); n > 0 && v.last != nil {
			set(v.slurs[n-1], "endid", reference(v.last.element))
			v.slurs = v.slurs[:n-1]
		}
	case '-':
		for _, head := range v.heads() {
			tie(head, "i")
		}
	case '&':
		b := v.bar()
		b.layers, v.last = append(b.layers, nil), nil
	case '\\', '`', '$', 'y', '!', '*', '#', ';', '?', '@':
	default:
		p.fail("%q means nothing here in ABC; correct it, or put it in \"quotes\" if it is part of some words", r)
	}
}

func reference(e *element) string { return "#" + e.SelectAttrValue("id", "") }

func (v *voice) heads() []*element {
	switch {
	case v.last == nil:
		return nil
	case v.last.element.Tag == "note":
		return []*element{v.last.element}
	}
	return v.last.element.SelectElements("note")
}

// tie marks a note as beginning (i) or ending (t) a tie.
func tie(head *element, end string) { set(head, "tie", head.SelectAttrValue("tie", "")+end) }

func (p *parser) length(unit score.Time, m []string) score.Time {
	count, _ := strconv.Atoi(m[0]) // 0 if there is none
	below, _ := strconv.Atoi(m[2])
	if below == 0 {
		below = 1 << min(len(m[1]), 8)
	}
	return min(unit*score.Time(cmp.Or(count, 1))/score.Time(below), 64*score.Whole)
}

func (p *parser) head(v *voice, m []string) *element {
	octave := 4 + strings.Count(m[3], "'") - strings.Count(m[3], ",") + min(max(v.octave, -4), 4) + v.clef.Octaves
	if m[2] >= "a" {
		octave++
	}
	if octave < 0 || octave > 9 {
		p.fail("%s lies outside the range of notes; take away some of its commas or apostrophes", m[0])
	}
	return set(etree.NewElement("note"), "pname", strings.ToLower(m[2]), "oct", strconv.Itoa(octave),
		"accid", map[string]string{"^^": "x", "^": "s", "=": "n", "_": "f", "__": "ff"}[m[1]], "tie", map[string]string{"-": "i"}[m[7]])
}

func (p *parser) chord(v *voice, m []string) {
	e, length := etree.NewElement("chord"), score.Time(0)
	for inner := m[1]; inner != ""; {
		taken := 1
		if n := note.FindStringSubmatch(inner); n != nil {
			e.AddChild(p.head(v, n))
			length, taken = cmp.Or(length, p.length(v.unit, n[4:])), len(n[0])
		} else if d := decoration.FindStringSubmatch(inner); d != nil {
			p.decorate(v, d[1]+d[2]+d[3])
			taken = len(d[0])
		}
		inner = inner[taken:]
	}
	p.event(v, e, p.length(cmp.Or(length, v.unit), m[2:]))
}

func (p *parser) rest(v *voice, m []string) {
	if m[1] == "z" || m[1] == "x" {
		p.event(v, etree.NewElement(map[string]string{"z": "rest", "x": "space"}[m[1]]), p.length(v.unit, m[2:]))
		return
	}
	measures, _ := strconv.Atoi(m[2]) // 0 if there is none
	for i := range max(measures, 1) {
		if i > 0 {
			v.barLine("|", "")
		}
		p.event(v, etree.NewElement(map[string]string{"Z": "mRest", "X": "mSpace"}[m[1]]), 0)
	}
}

func (v *voice) bar() *bar {
	if v.open == nil {
		v.open, v.next = cmp.Or(v.next, &bar{}), nil
		v.open.setting, v.open.layers = v.setting, [][]*event{nil}
		v.bars = append(v.bars, v.open)
	}
	return v.open
}

func (p *parser) event(v *voice, e *element, length score.Time) {
	b := v.bar()
	if p.count++; len(v.bars) > score.MostMeasures {
		p.fail("a score may have %d measures at most; split it into movements", score.MostMeasures)
	}
	layer := &b.layers[len(b.layers)-1]
	if v.clef != b.shown() {
		*layer = append(*layer, &event{element: setClef(etree.NewElement("clef"), "", v.clef)})
		b.changed = new(v.clef)
	}
	own := &event{set(e, "xml:id", "e"+strconv.Itoa(p.count), "grace", v.grace), length, v.beam, len(v.bars)}
	for _, mark := range v.pending {
		if mark.Tag == "artic" {
			e.AddChild(mark)
		} else {
			b.marks = append(b.marks, set(mark, "startid", reference(e)))
		}
	}
	before := v.heads()
	if v.pending, v.last, *layer = nil, own, append(*layer, own); v.grace != "" {
		own.beam = -v.beam - 1
		return
	}
	for _, head := range v.heads() {
		if slices.ContainsFunc(before, func(other *element) bool {
			same := func(name string) bool { return other.SelectAttrValue(name, "") == head.SelectAttrValue(name, "") }
			return strings.Contains(other.SelectAttrValue("tie", ""), "i") && same("pname") && same("oct")
		}) {
			tie(head, "t")
		}
	}
	if v.stretch[1] != 0 {
		own.length, v.stretch = length*v.stretch[0]/v.stretch[1], [2]score.Time{}
	}
	if v.left--; v.tuplet != nil && v.left >= 0 {
		set(v.tuplet, "endid", reference(e))
	}
	if e.Tag == "note" || e.Tag == "chord" {
		if v.line != p.line {
			v.sung, v.verse = nil, 0
		}
		v.sung, v.line = append(v.sung, own), p.line
	}
}

func (b *bar) shown() score.Clef {
	if b.changed != nil {
		return *b.changed
	}
	return b.clef
}

func (v *voice) breakRhythm(sign string) {
	if v.last == nil {
		return
	}
	whole := score.Time(1) << len(sign)
	first, second := 2*whole-1, score.Time(1)
	if sign[0] == '<' {
		first, second = second, first
	}
	v.last.length, v.stretch = min(v.last.length*first/whole, 64*score.Whole), [2]score.Time{second, whole}
}

func (v *voice) startTuplet(m []string) {
	num, _ := strconv.Atoi(m[1])   // the pattern has checked it
	base, _ := strconv.Atoi(m[2])  // 0 if there is none
	count, _ := strconv.Atoi(m[3]) // likewise
	if compound := v.meter.Count%3 == 0 && v.meter.Count > 3; base == 0 && (num == 2 || num == 4 || num == 8 || compound && num != 3 && num != 6) {
		base = 3
	}
	v.tuplet, v.left = set(etree.NewElement("tupletSpan"), "num", m[1], "numbase", strconv.Itoa(cmp.Or(base, 2))), cmp.Or(count, num)
	v.pending = append(v.pending, v.tuplet)
}

// barLine ends a bar. An ending lasts up to a repeat sign, a double bar or the next ending.
func (v *voice) barLine(sign, ending string) {
	if v.next == nil {
		v.next = &bar{}
	}
	ends, starts := strings.HasPrefix(sign, ":"), strings.HasSuffix(sign, ":")
	right := map[string]string{"||": "dbl", "|]": "end", "[|": "dbl", "[|]": "invis"}[sign]
	if ends {
		right = "rptend"
	}
	if n := len(v.bars); n > 0 && sign != "" {
		if v.bars[n-1].right = cmp.Or(right, v.bars[n-1].right); right == "" && !starts && v.open != nil {
			v.next.ending = v.open.ending
		}
		v.open = nil
	}
	if v.beam++; starts {
		v.next.left = "rptstart"
	}
	if from, to, isRange := strings.Cut(ending, "-"); isRange && len(from) == 1 && len(to) == 1 {
		for ending = from; from < to; ending += "," + from {
			from = string(from[0] + 1)
		}
	}
	v.next.ending = cmp.Or(ending, v.next.ending)
}

var (
	articulations = map[string]string{
		".": "stacc", "staccato": "stacc", "L": "acc", ">": "acc", "accent": "acc", "emphasis": "acc", "tenuto": "ten", "wedge": "stacciss", "marcato": "marc", "^": "marc",
		"u": "upbow", "upbow": "upbow", "v": "dnbow", "downbow": "dnbow", "open": "open", "snap": "snap", "+": "stop", "plus": "stop",
	}
	// marks gives an element's name, its form and its words.
	marks = map[string][3]string{
		"T": {"trill"}, "trill": {"trill"}, "M": {"mordent", "lower"}, "mordent": {"mordent", "lower"}, "lowermordent": {"mordent", "lower"},
		"P": {"mordent", "upper"}, "pralltriller": {"mordent", "upper"}, "uppermordent": {"mordent", "upper"}, "turn": {"turn", "upper"}, "invertedturn": {"turn", "lower"},
		"H": {"fermata"}, "fermata": {"fermata"}, "invertedfermata": {"fermata"}, "arpeggio": {"arpeg"}, "breath": {"breath"},
		"S": {"dir", "", "𝄋"}, "segno": {"dir", "", "𝄋"}, "O": {"dir", "", "𝄌"}, "coda": {"dir", "", "𝄌"},
		"D.C.": {"dir", "", "D.C."}, "dacapo": {"dir", "", "D.C."}, "D.S.": {"dir", "", "D.S."}, "fine": {"dir", "", "Fine"},
	}
	dynamic = regexp.MustCompile(`^(?:p{1,4}|f{1,4}|m[pf]|sfz?|fz|fp)$`)
)

func (p *parser) decorate(v *voice, name string) {
	wait := func(tag, text string, attributes ...string) *element {
		e := set(etree.NewElement(tag), attributes...)
		if v.pending = append(v.pending, e); text != "" {
			e.SetText(text)
		}
		return e
	}
	switch form := map[string]string{"<": "cres", "crescendo": "cres", ">": "dim", "diminuendo": "dim"}[strings.TrimRight(name, "()")]; {
	case articulations[name] != "":
		wait("artic", "", "artic", articulations[name])
	case marks[name][0] != "":
		wait(marks[name][0], marks[name][2], "form", marks[name][1])
	case dynamic.MatchString(name):
		wait("dynam", name)
	case len(name) == 1 && name >= "0" && name <= "5":
		wait("fing", name)
	case form != "" && strings.HasSuffix(name, "("):
		v.hairpin = wait("hairpin", "", "form", form)
	case form != "" && v.hairpin != nil && v.last != nil:
		set(v.hairpin, "endid", reference(v.last.element))
	default:
		p.omitted["unknown ABC decoration"]++
	}
}

func (v *voice) annotate(text string) {
	e := etree.NewElement("harm")
	if text != "" && strings.ContainsAny(text[:1], "^_<>@") {
		e, text = set(etree.NewElement("dir"), "place", map[byte]string{'^': "above", '_': "below"}[text[0]]), text[1:]
	}
	e.SetText(text)
	v.pending = append(v.pending, e)
}

var syllable = regexp.MustCompile(`[_*|]|(?:\\-|[^\s_*|-])+-?|-`)

// sing sets a line of words under the last line of music.
func (v *voice) sing(line string) {
	v.verse++
	at, within := 0, false
	var last *element
	for _, word := range syllable.FindAllString(strings.TrimSuffix(line, `\`), -1) {
		switch {
		case word == "|":
			for at > 0 && at < len(v.sung) && v.sung[at].bar == v.sung[at-1].bar {
				at++
			}
			continue
		case at >= len(v.sung):
			return
		case word == "_" && last != nil && !within:
			set(last, "con", "u")
		case word != "_" && word != "*" && word != "-":
			goesOn := strings.HasSuffix(word, "-") && !strings.HasSuffix(word, `\-`)
			position := map[[2]bool]string{{false, true}: "i", {true, true}: "m", {true, false}: "t"}[[2]bool{within, goesOn}]
			if goesOn {
				word = word[:len(word)-1]
			}
			last, within = add(add(v.sung[at].element, "verse", "n", strconv.Itoa(v.verse)), "syl", "wordpos", position), goesOn
			last.SetText(unescape(strings.NewReplacer("~", " ", `\-`, "-").Replace(word)))
		}
		at++
	}
}
