package midi

import (
	"cmp"
	"slices"
	"strings"

	"gitlab.com/gomidi/midi/midimessage/meta"

	"variorum/edition"
	"variorum/internal/encoded/score"
)

// performance is a score laid out in ticks. Its lists are by staff.
type performance struct {
	score    *score.Score
	bars     []bar
	end      int
	sounds   [][]*sound
	texts    []track
	switches [][]control
	sung     []bool
	lost     score.Tally
}

// bar is one playing of a measure.
type bar struct{ measure, tick int }

type sound struct {
	from, to, key, part int
	tie, tied           bool
	velocity            uint8
}

type control struct {
	tick              int
	controller, value uint8
}

func perform(s *score.Score) *performance {
	n := len(s.Staves)
	p := &performance{score: s, sounds: make([][]*sound, n), texts: make([]track, n), switches: make([][]control, n), sung: make([]bool, n), lost: score.Tally{}}
	for _, m := range order(s) {
		p.bars, p.end = append(p.bars, bar{m, p.end}), p.end+s.Measures[m].Length().Ticks()
	}
	levels := p.dynamics()
	passes := map[int]int{}
	for i, b := range p.bars {
		for staff := range s.Staves {
			p.play(b, staff, passes[b.measure], levels[s.Staves[staff].Part])
		}
		passes[b.measure]++
		p.switchAt(i)
	}
	p.tie()
	p.count()
	return p
}

const graceTicks = edition.Quarter / 8

func (p *performance) play(b bar, staff, pass int, levels []level) {
	def := p.score.Staves[staff]
	for _, layer := range p.score.Measures[b.measure].Staves[staff].Layers {
		for i := range layer {
			e := &layer[i]
			if e.Sort != score.Sound {
				continue
			}
			from, to := b.tick+e.Onset.Ticks(), b.tick+(e.Onset+e.Length).Ticks()
			if e.Grace != "" { // before the beat, or on it where nothing comes before
				after := max(slices.IndexFunc(layer[i:], func(next score.Event) bool { return next.Grace == "" }), 0)
				if after == 0 {
					after = len(layer) - i
				}
				if from -= after * graceTicks; from < 0 {
					from = i * graceTicks
				}
				to = from + graceTicks
			}
			p.sing(staff, from, e, pass)
			for _, n := range e.Notes {
				key := n.MIDI() + def.Semitones
				if key < 0 || key > 127 {
					continue
				}
				to := to
				if n.Apart && e.Grace == "" {
					to = from + e.For(&n).Length.Ticks()
				}
				for _, s := range strokes(layer, i, from, to) {
					s.key, s.part, s.velocity, s.tie, s.tied = key, def.Part, velocity(levels, s.from, e), n.Tie && s.to == to, n.Tied && s.from == from
					p.sounds[staff] = append(p.sounds[staff], s)
				}
			}
		}
	}
}

// tie lengthens each tied note by those that are held from it, and leaves these without length.
func (p *performance) tie() {
	all := slices.Concat(p.sounds...)
	slices.SortStableFunc(all, func(a, b *sound) int { return a.from - b.from })
	held := map[[2]int][]*sound{}
	for _, s := range all {
		line := [2]int{s.part, s.key}
		const arpeggio = edition.Quarter // a tie may wait for the other notes of a broken chord
		open := slices.DeleteFunc(held[line], func(before *sound) bool { return before.to+arpeggio < s.from })
		first := s
		if i := slices.IndexFunc(open, func(before *sound) bool { return before.from < s.from }); s.tied && i >= 0 {
			first, open = open[i], slices.Delete(slices.Clone(open), i, i+1)
			first.to, s.to = max(first.to, s.to), s.from
		}
		if s.tie {
			open = append(open, first)
		}
		held[line] = open
	}
	for staff := range p.sounds {
		p.sounds[staff] = slices.DeleteFunc(p.sounds[staff], func(s *sound) bool { return s.to == s.from })
	}
}

// strokes spells out a tremolo.
func strokes(layer score.Layer, i, from, to int) []*sound {
	e := &layer[i]
	step, stride := to-from, to-from
	if depth := len(e.Tuplets) - 1; depth >= 0 && e.Tuplets[depth].Beams > 0 {
		length := to - from
		step = max(edition.Quarter>>e.Tuplets[depth].Beams, 1)
		if stride = 2 * step; i > 0 && slices.Equal(layer[i-1].Tuplets, e.Tuplets) {
			from += step - length
		} else {
			to += length
		}
	} else if e.Tremolo > 0 {
		num, base := e.Ratio()
		step = max((score.Whole>>(max(2, e.Value.Log)+e.Tremolo)).Ticks()*base/num, edition.Quarter/32)
		stride = step
	}
	var sounds []*sound
	for ; from < to; from += stride {
		sounds = append(sounds, &sound{from: from, to: min(from+step, to)})
	}
	return sounds
}

// sing gives each playing of a measure the next verse, if there is one.
func (p *performance) sing(staff, tick int, e *score.Event, pass int) {
	if len(e.Syllables) == 0 {
		return
	}
	s := e.Syllables[min(pass, len(e.Syllables)-1)]
	if s.Hyphen {
		s.Text += "-"
	}
	p.sung[staff] = true
	p.texts[staff].add(tick, meta.Lyric(s.Text))
}

// reach returns when a mark that begins in a bar ends. One that runs into an ending that is
// passed over stops where the music jumps.
func (p *performance) reach(from int, end score.Point) int {
	i := from
	for ; p.bars[i].measure < end.Measure; i++ {
		if i+1 == len(p.bars) || p.bars[i+1].measure <= p.bars[i].measure || p.bars[i+1].measure > end.Measure {
			return p.bars[i].tick + p.score.Measures[p.bars[i].measure].Length().Ticks()
		}
	}
	return p.bars[i].tick + end.Onset.Ticks()
}

// switchAt works the sustaining pedal of the whole instrument, and the legato switch of a slur's staff.
func (p *performance) switchAt(i int) {
	for _, c := range p.score.Measures[p.bars[i].measure].Controls {
		tick := p.bars[i].tick + c.Start.Onset.Ticks()
		if c.Name == "slur" {
			p.switches[c.Staff] = append(p.switches[c.Staff], control{tick, legato, 127}, control{max(tick, p.reach(i, c.End)), legato, 0})
		}
		for staff, def := range p.score.Staves {
			if c.Name != "pedal" || def.Part != p.score.Staves[c.Staff].Part {
				continue
			}
			// Taking the pedal implies that it was let go.
			if p.switches[staff] = append(p.switches[staff], control{tick, sustain, 0}); c.Form != "up" {
				p.switches[staff] = append(p.switches[staff], control{tick + 1, sustain, map[bool]uint8{true: 64, false: 127}[c.Form == "half"]})
			}
		}
	}
}

// level is a loudness from a tick on. With an end, it is reached gradually from the one before.
type level struct {
	tick, end, velocity int
	// accent makes it hold for that moment only.
	accent bool
}

const (
	usual       = 80
	hairpin     = 16
	accentuated = 14
)

var loudness = map[string]int{
	"pppp": 14, "ppp": 22, "pp": 34, "p": 49, "po": 49, "pia": 49, "piano": 49, "mp": 64, "mf": 80, "f": 96, "fo": 96, "for": 96, "forte": 96, "ff": 112, "ffo": 112, "fff": 122, "ffff": 127,
}

// levelsOf returns what a dynamic does, if its first word is one.
func levelsOf(c *score.Control, tick int) []level {
	word, _, _ := strings.Cut(strings.ToLower(c.Text), " ")
	word = strings.TrimRight(word, ".:")
	switch {
	case c.Kind() != score.Dynamics:
		return nil
	case loudness[word] > 0:
		return []level{{tick: tick, velocity: loudness[word]}}
	case word == "fp" || word == "sfp":
		return []level{{tick: tick, velocity: loudness["p"]}, {tick: tick, velocity: loudness["f"], accent: true}}
	case slices.Contains([]string{"sf", "sfz", "fz", "rf", "rfz", "sff", "sffz", "rinf"}, word):
		return []level{{tick: tick, velocity: loudness["ff"], accent: true}}
	}
	return nil
}

// dynamics returns each instrument's levels in the order of time.
func (p *performance) dynamics() map[int][]level {
	all := map[int][]level{}
	for i, b := range p.bars {
		for _, c := range p.score.Measures[b.measure].Controls {
			part, tick := p.score.Staves[c.Staff].Part, b.tick+c.Start.Onset.Ticks()
			if all[part] = append(all[part], levelsOf(&c, tick)...); c.Name == "hairpin" {
				all[part] = append(all[part], level{tick: tick, end: max(p.reach(i, c.End), tick+1), velocity: map[string]int{"cres": hairpin, "dim": -hairpin}[c.Form]})
			}
		}
	}
	for _, levels := range all {
		slices.SortStableFunc(levels, func(a, b level) int { return cmp.Or(a.tick-b.tick, a.end-b.end) })
		// A hairpin moves a step from where it starts, but many in a row stay near the last dynamic.
		marked, now := usual, usual
		for i := range levels {
			switch l := &levels[i]; {
			case l.end > 0:
				now = min(max(now+l.velocity, marked-hairpin), marked+hairpin)
				l.velocity = now
			case !l.accent:
				marked, now = l.velocity, l.velocity
			}
		}
	}
	return all
}

func velocity(levels []level, tick int, e *score.Event) uint8 {
	next, _ := slices.BinarySearchFunc(levels, tick+1, func(l level, tick int) int { return cmp.Or(l.tick-tick, 1) })
	var steady []level // the last two, the latest first
	struck := 0
	for i := next - 1; i >= 0 && len(steady) < 2; i-- {
		if !levels[i].accent {
			steady = append(steady, levels[i])
		} else if levels[i].tick == tick {
			struck = levels[i].velocity
		}
	}
	steady = append(steady, level{velocity: usual}, level{velocity: usual})
	now := steady[0].velocity
	if l := steady[0]; tick < l.end {
		now = steady[1].velocity + (l.velocity-steady[1].velocity)*(tick-l.tick)/(l.end-l.tick)
	}
	if slices.ContainsFunc(e.Articulations, isAccent) {
		now += accentuated
	}
	return uint8(min(max(now, struck, 8), 127))
}

func isAccent(articulation string) bool {
	return articulation == "marc" || strings.HasPrefix(articulation, "acc")
}

// count lists what the performance has passed over.
func (p *performance) count() {
	passes := map[int]int{}
	for _, b := range p.bars {
		passes[b.measure]++
	}
	for m := range p.score.Measures {
		measure := &p.score.Measures[m]
		for _, c := range measure.Controls {
			carried := slices.Contains([]string{"slur", "pedal", "hairpin", "octave", "tempo", "reh"}, c.Name) || levelsOf(&c, 0) != nil ||
				daCapo.MatchString(c.Text) || fine.MatchString(c.Text) || dalSegno.MatchString(c.Text) || segno.MatchString(c.Text)
			if coda.MatchString(c.Text) {
				p.lost["jump to a coda"]++
			} else if !carried && c.Kind() == score.Dynamics {
				p.lost["dynamic in words"]++
			} else if !carried {
				p.lost[c.Noun()]++
			}
		}
		for s := range measure.Staves {
			for e := range measure.Staves[s].Events() {
				p.lost["syllable of a further verse"] += max(0, len(e.Syllables)-max(1, passes[m]))
				for _, a := range e.Articulations {
					if !isAccent(a) {
						p.lost[score.Articulations[a]]++
					}
				}
				for _, n := range e.Notes {
					if key := n.MIDI() + p.score.Staves[s].Semitones; e.Sort == score.Sound && (key < 0 || key > 127) {
						p.lost["note outside MIDI's range"]++
					}
				}
			}
		}
	}
}
