package organ

import (
	"math"
	"slices"
	"strings"

	tablature "variorum/internal/notation/organ"
)

// staff is one voice of a row, as read through a window.
type staff struct {
	window
	frames
	lines [2][]mark
}

// layout is a guess at where a row's staves lie in a band.
type layout struct {
	feet []float64
	step float64
	// notes counts the notes and rests that were read there, and quality says from 0 to 1 how well.
	notes   int
	quality float64
}

const (
	// convincing is a quality that only the right layout reaches, and plausible one that text does not.
	convincing, plausible = 0.85, 0.3
	// probeWidth is how much of a row, in the network's pixels, is read to find its staves.
	probeWidth = 440
	// finest bounds the work on a band that is too low to hold music.
	finest = 0.2
)

// guesses returns the layouts worth trying: by where the print lies, and by even shares of the
// band, which serves when an outer voice is silent.
func (b *band) guesses(voices int) []layout {
	even := func(first, distance float64) layout {
		l := layout{step: max(distance/voiceDistance, finest)}
		for v := range voices {
			l.feet = append(l.feet, first+distance*float64(v))
		}
		return l
	}
	distance := (b.to - b.from) / (float64(voices-1) + float64(staffHeight)/voiceDistance)
	guesses := []layout{even(b.to-distance*float64(voices-1), distance)}
	if b.closed || voices == 1 {
		for _, margin := range []float64{0.2, 0.8} {
			distance = b.height / (float64(voices) + margin)
			guesses = append(guesses, even(distance*(0.95+margin/2), distance))
		}
	}
	return guesses
}

// fit returns the best layout of a band in so many voices.
func (r *Reader) fit(b *band, voices int) (layout, error) {
	var best layout
	for _, guess := range b.guesses(voices) {
		l, err := r.settle(b, guess)
		if err != nil {
			return best, err
		}
		if best.feet == nil || l.quality > best.quality {
			best = l
		}
		if best.quality >= convincing {
			break
		}
	}
	return best, nil
}

// settle moves and scales each window to where the network says that the type stands, until it stays.
func (r *Reader) settle(b *band, l layout) (layout, error) {
	const rounds, enough = 4, 4
	whole := false
	for range rounds {
		left, right := b.span(l.step)
		if spare := (right - left - probeWidth*l.step) / 2; spare > 0 && !whole {
			left, right = left+spare, right-spare
		}
		staves, err := r.staves(b, l, left, right, 0)
		if err != nil {
			return l, err
		}
		sparse := slices.ContainsFunc(staves, func(s staff) bool { return len(s.letters()) < enough })
		moved := l.follow(staves)
		if l.notes == 0 && whole || !moved && (whole || !sparse) {
			break
		}
		whole = whole || sparse
	}
	return l, nil
}

// span returns the columns to read, with room for the network to see paper at both ends.
func (b *band) span(step float64) (left, right float64) { return b.left - 24*step, b.right + 24*step }

func (r *Reader) staves(b *band, l layout, left, right float64, shifts ...float64) ([]staff, error) {
	staves := make([]staff, len(l.feet))
	for v, foot := range l.feet {
		s := &staves[v]
		s.window = window{left, right, foot, l.step}
		var err error
		if s.frames, err = r.look(b, s.window, shifts...); err != nil {
			return nil, err
		}
		s.lines = [2][]mark{r.marks(s.frames, upper), r.marks(s.frames, lower)}
	}
	return staves, nil
}

// letters returns the pitches and rests.
func (s staff) letters() []mark {
	return slices.DeleteFunc(slices.Clone(s.lines[lower]), func(m mark) bool { return m.value() == tablature.Bar })
}

// follow takes the measures of the staves into the layout, and reports whether it moved far.
func (l *layout) follow(staves []staff) (moved bool) {
	const nearEnough, likeEnough = 5, 0.07 // pixels, and a share of the size
	var sizes []float64
	l.feet, l.notes, l.quality = slices.Clone(l.feet), 0, 0
	for v, s := range staves {
		var shifts []float64
		for _, m := range s.letters() {
			shifts, sizes = append(shifts, lengthUnit*s.measure(m.frame, footMeasure)), append(sizes, s.measure(m.frame, sizeMeasure)/4)
		}
		shift := min(max(median(shifts), -stripHeight/2), stripHeight/2)
		l.feet[v] += shift * l.step
		moved = moved || math.Abs(shift) > nearEnough
		notes, quality := s.quality()
		l.notes, l.quality = l.notes+notes, l.quality+quality/float64(len(staves))
	}
	size := min(max(median(sizes), -0.4), 0.4)
	l.step = max(l.step*math.Exp(size), finest)
	least := float64(voiceDistance) * 1.2
	for v := 1; v < len(l.feet); v++ {
		least = min(least, (l.feet[v]-l.feet[v-1])/l.step)
	}
	for v := 1; v < len(l.feet); v++ {
		// Two windows have found the same staff, or have passed one over.
		if distance := (l.feet[v] - l.feet[v-1]) / l.step; distance < 0.7*voiceDistance || distance > 1.5*least {
			l.quality /= 2
		}
	}
	return moved || math.Abs(size) > likeEnough
}

// quality is the mean confidence of a staff's signs. Durations seen through the wrong window
// pass for short rests, so those count for little.
func (s staff) quality() (notes int, mean float64) {
	sum, weights := 0.0, 0.0
	for _, m := range pair(s.lines, nil) {
		pitch, duration, ok := tablature.Split(m.value())
		switch {
		case !ok:
		case strings.Contains(m.value(), tablature.Missing):
			weights++
		case pitch == tablature.Rest && duration != "1" && duration != "2":
			sum, weights, notes = sum+0.05*m.confidence(), weights+0.1, notes+1
		default:
			sum, weights, notes = sum+m.confidence(), weights+1, notes+1
		}
	}
	return notes, sum / max(weights, 1)
}
