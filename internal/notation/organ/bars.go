package organ

import (
	"cmp"
	"slices"

	"variorum/edition"
)

// part is what one voice has of a bar.
type part struct {
	tokens []*edition.Token
	// line is the bar line that closes it, or nil.
	line *edition.Token
}

// bar holds a part for each voice. A repeat or a time sign in one of them holds for all.
type bar []part

func sound(token *edition.Token) *edition.Event { return &token.Events[0] }

func (p part) ticks() (sum int) {
	for _, token := range p.tokens {
		sum += sound(token).Ticks
	}
	return sum
}

func (p part) find(test func(*edition.Event) bool) []*edition.Token {
	return slices.DeleteFunc(slices.Clone(p.tokens), func(token *edition.Token) bool { return !test(sound(token)) })
}

func (b bar) notes() (notes []*edition.Token) {
	for _, p := range b {
		notes = append(notes, p.find(takesTime)...)
	}
	return notes
}

func (b bar) has(test func(*edition.Event) bool) bool {
	return slices.ContainsFunc(b, func(p part) bool { return len(p.find(test)) > 0 })
}

func isLong(e *edition.Event) bool     { return e.Fermata }
func takesTime(e *edition.Event) bool  { return e.Ticks > 0 }
func isUnpaired(e *edition.Event) bool { return e.Editorial || e.Unpitched }

// cut parts the voices at their printed bar lines. The nth of each voice is the same line.
func cut(voices [][]*edition.Token) []bar {
	var bars []bar
	for v, voice := range voices {
		n := 0
		for _, token := range voice {
			if n == len(bars) {
				bars = append(bars, make(bar, len(voices)))
			}
			if p := &bars[n][v]; token.Value(edition.MusicLayer) == Bar {
				p.line, n = token, n+1
			} else {
				p.tokens = append(p.tokens, token)
			}
		}
	}
	return bars
}

// split parts a bar after so many ticks. It reports false unless every voice has a new note there.
func (b bar) split(ticks int) (first, second bar, clean bool) {
	clean = true
	for _, p := range b {
		n, sum := 0, 0
		for ; n < len(p.tokens) && (sum < ticks || p.tokens[n].Value(edition.MusicLayer) == Repeat); n++ {
			sum += sound(p.tokens[n]).Ticks
		}
		first, second = append(first, part{tokens: p.tokens[:n]}), append(second, part{p.tokens[n:], p.line})
		clean = clean && sum == ticks
	}
	return first, second, clean
}

// innerSign returns the time of the first repeat or time sign that has notes on both sides, or 0.
func (b bar) innerSign() (ticks int) {
	for _, p := range b {
		sum, total := 0, p.ticks()
		for _, token := range p.tokens {
			if IsSpecial(token.Value(edition.MusicLayer)) && sum > 0 && sum < total && (ticks == 0 || sum < ticks) {
				ticks = sum
			}
			sum += sound(token).Ticks
		}
	}
	return ticks
}

// length is the one that most voices agree on. On a tie it is the usual one, or else the longer.
func (b bar) length(usual int) int {
	votes := map[int]int{}
	best := 0
	for _, p := range b {
		ticks := p.ticks()
		if ticks == 0 {
			continue
		}
		if len(p.find(func(e *edition.Event) bool { return e.Editorial })) == 0 {
			votes[ticks] += 2
		}
		if best == 0 || slices.Compare([]int{votes[ticks], count(ticks == usual), ticks}, []int{votes[best], count(best == usual), best}) > 0 {
			best = ticks
		}
	}
	return best
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// commonest returns the length that most bars have, or 0 if none comes twice.
func commonest(bars []bar) int {
	votes := map[int]int{0: 1}
	best := 0
	for _, b := range bars {
		if ticks := b.length(0); ticks > 0 {
			if votes[ticks]++; votes[ticks] > votes[best] {
				best = ticks
			}
		}
	}
	return best
}

// signs returns the repeats and time signs that stand before the bar's notes, and after them.
func (b bar) signs() (before, after edition.Event) {
	for _, p := range b {
		side := &before
		for _, token := range p.tokens {
			repeat := token.Value(edition.MusicLayer) == Repeat
			// In a voice that is silent, a repeat is taken to close the bar, as repeats mostly do.
			if takesTime(sound(token)) || repeat && p.ticks() == 0 && b.has(takesTime) {
				side = &after
			}
			side.Repeat, side.Meter = side.Repeat || repeat, cmp.Or(sound(token).Meter, side.Meter)
		}
	}
	return before, after
}
