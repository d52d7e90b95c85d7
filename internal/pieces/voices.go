package pieces

import (
	"math"
	"slices"
)

// setAsideLowerVoices parts the items of the top voice, by which polyphony is matched and cut,
// from the rest. Those are listed by the section of the top voice that they stand under.
func setAsideLowerVoices(items []item) (top []item, lower map[int][]item) {
	lower = map[int][]item{}
	for _, it := range items {
		if it.voice <= 1 || len(top) == 0 {
			top = append(top, it)
			continue
		}
		above := top[len(top)-1].section
		lower[above] = append(lower[above], it)
	}
	return top, lower
}

// restoreLowerVoices puts them back, each sign in the work of the sign above it.
func restoreLowerVoices(top []item, lower map[int][]item) []item {
	var items []item
	for from, to := range runs(top, func(it *item) int { return it.section }) {
		run := top[from:to]
		items = append(items, run...)
		divided := slices.ContainsFunc(run, func(it item) bool { return it.work != run[0].work })
		for _, it := range lower[run[0].section] {
			if it.work = run[0].work; divided {
				it.work = run[nearestAbove(run, &it)].work
			}
			items = append(items, it)
		}
	}
	return items
}

func nearestAbove(run []item, it *item) int {
	place := it.place()
	x, y := place.Box.Centre()
	foot := math.MinInt // of the top voice in this row
	for i := range run {
		if other := run[i].place(); other.Page == place.Page && other.Box[3] < y {
			foot = max(foot, other.Box[3])
		}
	}
	nearest, least := 0, math.MaxInt
	for i := range run {
		other := run[i].place()
		otherX, _ := other.Box.Centre()
		sameRow := other.Page == place.Page && other.Box[3] < y && foot-other.Box[3] < 2*max(other.Box.Height(), other.Box.Width())
		if away := max(otherX-x, x-otherX); sameRow && away < least {
			nearest, least = i, away
		}
	}
	return nearest
}
