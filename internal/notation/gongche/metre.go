package gongche

import (
	"slices"
	"strings"

	"variorum/edition"
)

// Beats are of four kinds, each with one mark for a note that starts on it and one for a note
// that is held over it. A bar's pattern names each by the first of these.
const (
	ban     = '1'
	sideEye = '2'
	midEye  = '3'
	zeng    = '4'
	// diban is the held form of ban, and also ends a phrase in free rhythm.
	diban = '5'
)

func isHeld(mark byte) bool { return mark >= diban }

func kindOf(mark byte) byte { return ban + (mark-ban)%4 }

// metre is the marks of a full bar, and the quarter notes that each stands for.
type metre struct {
	pattern  string
	quarters int
}

func (m metre) signature() edition.Meter {
	return edition.Meter{Beats: len(m.pattern) * m.quarters, Unit: 4}
}

var (
	fullMetres = []metre{{"1232", 1}, {"12324232", 1}, {"13", 1}, {"12", 1}, {"1", 1}, {"14", 1}, {"1343", 2}}
	// Jiugong Dacheng marks every other beat, and so at times do later books.
	sparseMetres = []metre{{"1343", 2}, {"13", 2}}
)

// metresFor returns the metres that a run of marks may be in, the likeliest first.
func metresFor(marks string) []metre {
	if !strings.ContainsRune(marks, sideEye) && strings.ContainsRune(marks, zeng) && strings.ContainsRune(marks, midEye) {
		return sparseMetres
	}
	return fullMetres
}

// bar is the beats from one 板 to the next.
type bar struct {
	beats []*beat
	metre metre
}

func (b bar) pattern() string { return patternOf(b.beats) }

func patternOf(beats []*beat) string {
	var kinds []byte
	for _, b := range beats {
		if b.mark != 0 {
			kinds = append(kinds, kindOf(b.mark))
		}
	}
	return string(kinds)
}

// barsOf cuts a run of beats at each 板, and gives each bar its metre.
func barsOf(beats []*beat, faults *edition.Faults) []bar {
	var bars []bar
	for i, b := range beats {
		if i == 0 || b.mark == ban || b.mark == diban {
			bars = append(bars, bar{})
		}
		bars[len(bars)-1].beats = append(bars[len(bars)-1].beats, b)
	}
	metres := metresFor(patternOf(beats))
	prevailing := openingMetre(bars, metres)
	for i := range bars {
		b, pattern := &bars[i], bars[i].pattern()
		own := slices.IndexFunc(metres, func(m metre) bool { return m.pattern == pattern })
		first, last := i == 0 && !strings.HasPrefix(pattern, "1"), i+1 == len(bars)
		// A tune that quickens stays so: one bar alone is more likely a slip.
		if own >= 0 && lasts(bars[i:]) {
			prevailing = metres[own]
		}
		b.metre = prevailing
		switch {
		case pattern == prevailing.pattern:
		case first && last && strings.Contains(prevailing.pattern, pattern):
		case first && strings.HasSuffix(prevailing.pattern, pattern), last && strings.HasPrefix(prevailing.pattern, pattern):
		case own >= 0 && isHalved(prevailing, metres[own]), own >= 0 && isHalved(metres[own], prevailing):
			b.metre = metres[own]
		case isCadence(bars, i):
			b.metre = metre{pattern, prevailing.quarters}
		default:
			b.mend(first, last, faults)
		}
	}
	return bars
}

// lasts reports whether the first bar's marks come again at once. A 板 alone must come twice more.
func lasts(bars []bar) bool {
	pattern, count := bars[0].pattern(), 2
	if len(pattern) == 1 {
		count = 3
	}
	return len(bars) >= count && !slices.ContainsFunc(bars[:count], func(b bar) bool { return b.pattern() != pattern })
}

// isCadence reports whether a bar is one of the two or more bare 板 in a row on which a coda pauses.
func isCadence(bars []bar, i int) bool {
	bare := func(i int) bool { return i >= 0 && i < len(bars) && bars[i].pattern() == string(ban) }
	return bare(i) && (bare(i-1) || bare(i+1) && (i+2 < len(bars) || bars[i+1].beats[0].mark == diban))
}

// isHalved reports whether short is long without its 贈板, which singers add and drop freely.
func isHalved(long, short metre) bool {
	return strings.HasPrefix(long.pattern, short.pattern+string(zeng))
}

// openingMetre is the first that two bars in a row have, or else the first that any has, or else
// the first that has room for the marks.
func openingMetre(bars []bar, metres []metre) metre {
	whole := bars[:len(bars)-1]
	for _, twice := range []bool{true, false} {
		for i, b := range whole {
			own := slices.IndexFunc(metres, func(m metre) bool { return m.pattern == b.pattern() })
			if own >= 0 && (!twice || lasts(bars[i:])) {
				return metres[own]
			}
		}
	}
	final := bars[len(bars)-1].pattern()
	if own := slices.IndexFunc(metres, func(m metre) bool { return m.pattern == final }); own >= 0 && len(bars) == 1 {
		return metres[own]
	}
	for _, m := range metres {
		if !slices.ContainsFunc(bars, func(b bar) bool { return !strings.Contains(m.pattern, b.pattern()) }) {
			return m
		}
	}
	return metres[0]
}

// mend makes a bar add up whose marks contradict its metre, and says so. If only a mark or two
// are wanting, the beat before each lasts longer. Otherwise the bar has as many beats as marks.
func (b *bar) mend(first, last bool, faults *edition.Faults) {
	const mostWanting = 2
	expected, pattern := b.metre, b.pattern()
	marked := b.beats[len(b.beats)-len(pattern):]
	remedy := "it is written with a time signature of its own"
	places := placesIn(expected.pattern, pattern)
	switch {
	case len(pattern) == len(expected.pattern) && !first:
		remedy = "each mark is taken as one beat"
	case places != nil && !first && (last || len(expected.pattern)-len(pattern) <= mostWanting):
		remedy = "the beat before each missing mark is lengthened"
		if places = append(places, len(expected.pattern)); last {
			places[len(pattern)] = places[len(pattern)-1] + 1
		}
		for i, beat := range marked {
			beat.extra = places[i+1] - places[i] - 1
		}
	default:
		b.metre = metre{strings.Repeat("?", len(b.beats)), expected.quarters}
	}
	stray := 0
	for stray+1 < len(marked) && stray < len(expected.pattern) && pattern[stray] == expected.pattern[stray] && !first {
		stray++
	}
	token := marked[stray].sounds[0].token
	faults.Warn(token.Note.Origin, "the bar with %s has the beats %s where the metre has %s, so %s; check its beat marks",
		spelled(token), spaced(pattern), spaced(expected.pattern), remedy)
}

func spaced(pattern string) string { return strings.Join(strings.Split(pattern, ""), " ") }

// placesIn returns where each mark of part lies in whole, in order, or nil if they do not fit.
func placesIn(whole, part string) []int {
	var places []int
	from := 0
	for _, mark := range part {
		i := strings.IndexRune(whole[from:], mark)
		if i < 0 {
			return nil
		}
		places, from = append(places, from+i), from+i+1
	}
	return places
}
