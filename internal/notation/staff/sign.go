package staff

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
)

// Kind is the first word of a sign's spelling.
type Kind string

// The kinds of sign.
const (
	Note      Kind = "note"
	Grace     Kind = "gracenote"
	Rest      Kind = "rest"
	MultiRest Kind = "multirest"
	Barline   Kind = "barline"
	Tie       Kind = "tie"
	Clef      Kind = "clef"
	Key       Kind = "keySignature"
	Time      Kind = "timeSignature"
)

// Durations names the note values from the long down, each half of the one before.
var Durations = []string{
	"quadruple_whole", "double_whole", "whole", "half", "quarter", "eighth",
	"sixteenth", "thirty_second", "sixty_fourth", "hundred_twenty_eighth",
}

const whole = 2 // its index in Durations

// majorKeys runs from seven flats to seven sharps, and minorKeys likewise.
var (
	majorKeys = strings.Fields("CbM GbM DbM AbM EbM BbM FM CM GM DM AM EM BM F#M C#M")
	minorKeys = strings.Fields("Abm Ebm Bbm Fm Cm Gm Dm Am Em Bm F#m C#m G#m D#m A#m")
)

// Sign is a sign taken apart. Its kind says which fields count.
type Sign struct {
	Kind  Kind
	Pitch edition.Pitch
	// Duration is an index of [Durations].
	Duration, Dots   int
	Triplet, Fermata bool
	// Bars is the length of a multi-bar rest.
	Bars int
	// Repeat makes a bar line the end of a repeated section.
	Repeat bool
	// Clef is a shape and a line, such as G2, and Fifths a key: sharps above 0, flats below.
	Clef   string
	Fifths int
	Meter  edition.Meter
}

// String gives the sign's spelling.
func (s Sign) String() string {
	detail := ""
	switch s.Kind {
	case Note, Grace:
		accidental := strings.Repeat("#", max(s.Pitch.Alter, 0)) + strings.Repeat("b", max(-s.Pitch.Alter, 0))
		detail = s.Pitch.Step + accidental + strconv.Itoa(s.Pitch.Octave) + "_" + s.length()
	case Rest:
		detail = s.length()
	case MultiRest:
		detail = strconv.Itoa(s.Bars)
	case Clef:
		detail = s.Clef
	case Key:
		detail = majorKeys[s.Fifths+7]
	case Time:
		detail = meterName(s.Meter)
	case Barline, Tie:
		if !s.Repeat {
			return string(s.Kind)
		}
		detail = "repeat"
	}
	return string(s.Kind) + "-" + detail
}

func (s Sign) length() string {
	name := Durations[s.Duration] + strings.Repeat(".", s.Dots)
	if s.Triplet {
		name += "_triplet"
	}
	if s.Fermata {
		name += "_fermata"
	}
	return name
}

// symbols are the time signatures that are not figures.
var symbols = map[string]edition.Meter{"C": {Beats: 4, Unit: 4, Symbol: true}, "C/": {Beats: 2, Unit: 2, Symbol: true}}

func meterName(meter edition.Meter) string {
	for name, symbol := range symbols {
		if symbol == meter {
			return name
		}
	}
	return strconv.Itoa(meter.Beats) + "/" + strconv.Itoa(meter.Unit)
}

// Pitched reports whether the sign is a note or a grace note.
func (s Sign) Pitched() bool { return s.Kind == Note || s.Kind == Grace }

// Ticks is the length that a note or rest shows.
func (s Sign) Ticks() int {
	plain := 16 * edition.Quarter >> s.Duration
	ticks := 2*plain - plain>>s.Dots
	if s.Triplet {
		return ticks * 2 / 3
	}
	return ticks
}

var (
	lengthPattern = regexp.MustCompile(`^([a-z_]+?)(\.{0,2})(_triplet)?(_fermata)?$`)
	clefPattern   = regexp.MustCompile(`^(G[12]|C[1-5]|F[3-5])$`)
	meterPattern  = regexp.MustCompile(`^([1-9]\d?)/([1-9]\d?)$`)
	barsPattern   = regexp.MustCompile(`^[1-9]\d{0,3}$`)
	// accidentalSigns gives the one spelling of the other ways to type an accidental.
	accidentalSigns = strings.NewReplacer("♯", "#", "♭", "b", "♮", "", "𝄪", "##", "x", "##")
)

// ParseMeter reads a time signature: C, C/ or a fraction.
func ParseMeter(name string) (edition.Meter, bool) {
	m := meterPattern.FindStringSubmatch(name)
	if m == nil {
		meter, ok := symbols[strings.ToUpper(name)]
		return meter, ok
	}
	beats, _ := strconv.Atoi(m[1]) // the pattern has checked both
	unit, _ := strconv.Atoi(m[2])
	return edition.Meter{Beats: beats, Unit: unit}, true
}

// Parse takes a sign apart. It forgives the case of letters, except in a key, and takes ♯ and ♭.
func Parse(spelled string) (sign Sign, ok bool) {
	word, detail, divided := strings.Cut(spelled, "-")
	kinds := []Kind{Note, Grace, Rest, MultiRest, Barline, Tie, Clef, Key, Time}
	i := slices.IndexFunc(kinds, func(kind Kind) bool { return strings.EqualFold(string(kind), word) })
	if i < 0 {
		return Sign{}, false
	}
	switch sign.Kind = kinds[i]; sign.Kind {
	case Note, Grace:
		name, length, _ := strings.Cut(detail, "_")
		pitch, err := edition.ParsePitch(accidentalSigns.Replace(name))
		sign.Pitch = pitch
		ok = err == nil && sign.parseLength(length)
	case Rest:
		ok = sign.parseLength(detail)
	case MultiRest:
		sign.Bars, _ = strconv.Atoi(detail)
		ok = barsPattern.MatchString(detail)
	case Clef:
		sign.Clef = strings.ToUpper(detail)
		ok = clefPattern.MatchString(sign.Clef)
	case Key:
		detail = accidentalSigns.Replace(detail)
		sign.Fifths = max(slices.Index(majorKeys, detail), slices.Index(minorKeys, detail)) - 7
		ok = sign.Fifths >= -7
	case Time:
		sign.Meter, ok = ParseMeter(detail)
	case Barline, Tie:
		sign.Repeat = sign.Kind == Barline && strings.EqualFold(detail, "repeat")
		ok = !divided || sign.Repeat
	}
	if !ok {
		return Sign{}, false
	}
	return sign, true
}

func (s *Sign) parseLength(length string) bool {
	m := lengthPattern.FindStringSubmatch(strings.ToLower(length))
	if m == nil {
		return false
	}
	s.Duration, s.Dots, s.Triplet, s.Fermata = slices.Index(Durations, m[1]), len(m[2]), m[3] != "", m[4] != ""
	return s.Duration >= 0
}
