package organ

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
)

// measure is a bar of the score: it has notes, and its voices end together.
type measure struct {
	bar
	meter  edition.Meter
	repeat bool
}

// unevenness is a voice that does not add up in a bar.
type unevenness struct {
	bar, voice int
	sign       *edition.Sign
	problem    string
}

// settleBars gives every voice the same bar lines, repeats and metres, and returns what does not add up.
func settleBars(voices [][]*edition.Token) []unevenness {
	printed := cut(voices)
	var uneven []unevenness
	var closing []func()
	last := make([]*edition.Token, len(voices)) // the token that takes a voice's next unprinted event
	for v, voice := range voices {
		if len(voice) > 0 {
			last[v] = voice[0]
		}
	}
	usual := commonest(printed)
	for n, m := range measures(printed, usual) {
		length := m.length(usual)
		found, longest := m.weigh(length)
		for _, u := range found {
			u.bar = n + 1
			uneven = append(uneven, u)
		}
		for v, p := range m.bar {
			if len(p.tokens) > 0 {
				last[v] = p.tokens[len(p.tokens)-1]
			}
			if end := cmp.Or(p.line, last[v]); end != nil {
				notes := p.find(takesTime)
				gap := edition.Event{Ticks: longest - p.ticks(), Editorial: true, Uneven: len(notes) == 0 && !m.has(isLong)}
				closing, last[v] = append(closing, func() { m.close(notes, end, gap) }), end
			}
		}
	}
	// The passes above read each sign's own event, so the score's are added only now.
	for _, voice := range voices {
		for _, token := range voice {
			sound(token).Meter = edition.Meter{}
		}
	}
	for _, finish := range closing {
		finish()
	}
	return uneven
}

// measures leaves out the gaps between a row's last bar line and the next row's first, and adds
// the bar lines that the end of a row, a repeat or a time sign stands in for.
func measures(printed []bar, usual int) []measure {
	var found []measure
	var pending, meter edition.Meter
	for len(printed) > 0 {
		b := printed[0]
		printed = printed[1:]
		if ticks := b.innerSign(); ticks > 0 {
			first, second, _ := b.split(ticks)
			b, printed = first, slices.Insert(printed, 0, second)
		}
		before, after := b.signs()
		if before.Repeat && len(found) > 0 {
			found[len(found)-1].repeat = true
		}
		if pending = cmp.Or(before.Meter, pending); !b.has(takesTime) {
			continue
		}
		meter = cmp.Or(pending, meter)
		full := max(usual, meter.Ticks())
		for ticks := full; ticks > 0 && ticks < b.length(usual) && b.length(usual) >= 2*full; ticks += full {
			if first, second, clean := b.split(ticks); clean && !first.has(isUnpaired) && second.has(takesTime) {
				found, pending = append(found, measure{bar: first, meter: pending}), edition.Meter{}
				b, ticks = second, 0
			}
		}
		found, pending = append(found, measure{b, pending, after.Repeat}), after.Meter
	}
	return found
}

// weigh flags the voices that do not have the bar's length, and returns that of the longest.
// A note without a duration takes up what its voice lacks.
func (m measure) weigh(length int) (uneven []unevenness, longest int) {
	for v, p := range m.bar {
		problem := ""
		switch unpaired := p.find(isUnpaired); {
		case len(unpaired) > 0:
			problem = "has " + unpaired[0].Note.Value + ", a sign that lacks its pitch or its duration"
			if e := sound(unpaired[0]); e.Editorial && e.Ticks+length-p.ticks() > 0 {
				e.Ticks += length - p.ticks()
			}
		case p.ticks() != length && !m.has(isLong):
			problem = fmt.Sprintf("lasts %s where the bar lasts %s", quarters(p.ticks()), quarters(length))
		}
		longest = max(longest, p.ticks())
		if problem == "" {
			continue
		}
		notes := p.find(takesTime)
		for _, token := range notes {
			sound(token).Uneven = true
		}
		// A silent voice is reported at its bar line, or failing that at another voice.
		nearby := slices.Concat(notes, []*edition.Token{p.line}, m.notes())
		uneven = append(uneven, unevenness{voice: v + 1, sign: cmp.Or(nearby...).Note, problem: problem})
	}
	return uneven, longest
}

// close gives a voice the measure's metre and its bar line, after a gap if the voice is short.
func (m measure) close(notes []*edition.Token, end *edition.Token, gap edition.Event) {
	end.Events = slices.DeleteFunc(end.Events, func(e edition.Event) bool { return e.Ticks == 0 && !e.Bar })
	first := len(end.Events)
	if gap.Ticks > 0 {
		end.Events = append(end.Events, gap)
	}
	end.Events = append(end.Events, edition.Event{Bar: true, Repeat: m.repeat})
	if len(notes) > 0 {
		sound(notes[0]).Meter = m.meter
	} else {
		end.Events[first].Meter = m.meter
	}
}

func quarters(ticks int) string {
	if ticks == edition.Quarter {
		return "1 quarter note"
	}
	return strconv.FormatFloat(float64(ticks)/edition.Quarter, 'f', -1, 64) + " quarter notes"
}

// reportBars warns at the line of each typed voice that does not add up, and once for all that
// the machine read.
func reportBars(t *edition.Transcription, uneven []unevenness) edition.Faults {
	const listed = 12
	var faults edition.Faults
	var unchecked []string
	for _, u := range uneven {
		if u.sign.Origin.File != "" {
			faults.Warn(u.sign.Origin, "in bar %d, voice %d %s; compare it with the source, and leave it if the fault is the printer's", u.bar, u.voice, u.problem)
		} else if number := strconv.Itoa(u.bar); !slices.Contains(unchecked, number) {
			unchecked = append(unchecked, number)
		}
	}
	if len(unchecked) > listed {
		unchecked = append(unchecked[:listed:listed], fmt.Sprintf("and %d more", len(unchecked)-listed))
	}
	if len(unchecked) > 0 {
		faults.Warn(edition.Location{File: edition.WitnessFile(t.Witness)},
			"as the machine read %s, the voices do not add up in bar %s; check them on the review screen of `variorum serve`", t.Work, strings.Join(unchecked, ", "))
	}
	return faults
}
