package measures

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"variorum/edition"
)

// zone is a measure as it stands in one witness.
type zone struct {
	edition.Place
	system *edition.System
	// opens says that a piece begins with it, to judge by the page.
	opens bool
	// work is empty until it is known. Exact says that the editor placed the work's bound at this
	// very measure, and not merely on its page.
	work  string
	exact bool
	// pin is the line that gives its number, if one does.
	pin *edition.MeasureFix
	// rests is the number of measures that it stands for, if it is a rest of several.
	rests int
}

// point spells a place inside the zone, for the editor to copy.
func (z *zone) point() string {
	x, y := z.Box.Centre()
	return fmt.Sprintf("%s@%d,%d", z.Page, x, y)
}

func (z *zone) holds(place edition.Place) bool {
	return z.Page == place.Page && z.Box.Contains(place.Box.Centre())
}

// published returns the zone as a concordance has it.
func (z *zone) published(shared bool) edition.MeasureZone {
	out := edition.MeasureZone{Place: z.Place, System: z.system.Box, Space: z.space(), Shared: shared}
	for _, staff := range z.system.Staves {
		out.Staves = append(out.Staves, edition.Staff{Box: edition.Box{z.Box[0], staff.Box[1], z.Box[2], staff.Box[3]}, Transcribed: staff.Transcribed})
	}
	return out
}

// zonesOf lists a witness's measures in reading order, as its measures.txt corrects them.
func zonesOf(source Source, faults *edition.Faults) []*zone {
	var zones []*zone
	var before *edition.System
	for p, systems := range source.Systems {
		for s := range systems {
			system := &systems[s]
			for m, box := range system.Measures {
				place := edition.Place{Page: source.Witness.Pages[p].ID, Box: box}
				zones = append(zones, &zone{Place: place, system: system, opens: m == 0 && (before == nil || before.Closed)})
			}
			before = system
		}
	}
	// Numbers come last, so that a line's point finds the measure as the other lines leave it.
	for _, numbers := range []bool{false, true} {
		for i := range source.Witness.Measures {
			if fix := &source.Witness.Measures[i]; numbers == (fix.Action == "number") {
				zones = apply(source.Witness, zones, fix, faults)
			}
		}
	}
	countRests(source, zones)
	return zones
}

func countRests(source Source, zones []*zone) {
	for _, t := range source.Transcriptions {
		for sign := range t.Signs() {
			if count, ok := strings.CutPrefix(sign.Value, "multirest-"); ok {
				if i := slices.IndexFunc(zones, func(z *zone) bool { return z.holds(sign.Place) }); i >= 0 {
					zones[i].rests, _ = strconv.Atoi(count) // the build reports a misspelt sign
				}
			}
		}
	}
}

func apply(w *edition.Witness, zones []*zone, fix *edition.MeasureFix, faults *edition.Faults) []*zone {
	if fix.Action == "add" {
		return add(w, zones, fix.Place)
	}
	i := slices.IndexFunc(zones, func(z *zone) bool { return z.holds(fix.Place) })
	if i < 0 {
		faults.Warn(fix.Origin, "this line is not applied: no measure was found there; give a point inside one, or add it with its box")
		return zones
	}
	z := zones[i]
	x, _ := fix.Place.Box.Centre()
	switch fix.Action {
	case "number":
		z.pin = fix
	case "split":
		// A later version may find the bar line itself; the line is then met already.
		if margin := z.space(); x-z.Box[0] > margin && z.Box[2]-x > margin {
			right := &zone{Place: z.Place, system: z.system}
			z.Box[2], right.Box[0] = x, x
			return slices.Insert(zones, i+1, right)
		}
	case "join":
		return join(zones, i, x, fix, faults)
	case "delete":
		if z.opens && i+1 < len(zones) {
			zones[i+1].opens = true
		}
		return slices.Delete(zones, i, i+1)
	}
	return zones
}

// join takes out the bar line at x. It is anchored to the line and not to a measure, so that it
// never joins two true measures once the false line is no longer found.
func join(zones []*zone, i, x int, fix *edition.MeasureFix, faults *edition.Faults) []*zone {
	z := zones[i]
	if x-z.Box[0] < z.Box[2]-x {
		i--
	}
	if reach := 2 * z.space(); min(x-z.Box[0], z.Box[2]-x) > reach || i < 0 || i+1 == len(zones) || zones[i].system != zones[i+1].system {
		faults.Warn(fix.Origin, "this line is not applied: no bar line between two measures was found there; give a point on the false line")
		return zones
	}
	a, b := zones[i].Box, zones[i+1].Box
	zones[i].Box = edition.Box{a[0], min(a[1], b[1]), b[2], max(a[3], b[3])}
	return slices.Delete(zones, i+1, i+2)
}

// add puts a measure into reading order, in place of any whose centre it covers.
func add(w *edition.Witness, zones []*zone, place edition.Place) []*zone {
	added := &zone{Place: place, system: &edition.System{Box: place.Box, Staves: []edition.Staff{{Box: place.Box}}, Space: place.Box.Height() / 10}}
	x, y := place.Box.Centre()
	level := func(z *zone) bool { return z.Page == place.Page && y >= z.Box[1] && y <= z.Box[3] }
	if i := slices.IndexFunc(zones, level); i >= 0 {
		added.system = zones[i].system
	} else if len(zones) > 0 {
		added.system.Space = zones[0].space()
	}
	zones = slices.DeleteFunc(zones, func(z *zone) bool {
		covered := added.holds(z.Place)
		added.opens = added.opens || covered && z.opens
		return covered
	})
	later := map[string]bool{}
	for i := len(w.Pages) - 1; i >= 0 && w.Pages[i].ID != place.Page; i-- {
		later[w.Pages[i].ID] = true
	}
	at := slices.IndexFunc(zones, func(z *zone) bool {
		return later[z.Page] || z.Page == place.Page && (z.Box[1] > y || level(z) && z.Box[0]+z.Box[2] > 2*x)
	})
	if at < 0 {
		at = len(zones)
	}
	return slices.Insert(zones, at, added)
}

func (z *zone) space() int { return max(cmp.Or(z.system.Space, z.system.Staves[0].Box.Height()/4), 1) }
