package mei

import (
	"slices"
	"strconv"
)

// rebarred deals the events of a section out to the measures that were found on the page. All the
// staves of a system have voted on those bar lines, whereas each voice was read alone, and one bar
// line missed in it would put it out of step with the others for good.
func (l *layout) rebarred(section *node) {
	measures, before := make([]*node, len(l.all)), make([][]*node, len(l.all))
	for i := range measures {
		measures[i] = element("measure")
	}
	latest := map[string]int{} // the measure that each staff has reached
	var waiting []*node
	for _, child := range section.children {
		if child.name != "measure" {
			if child.name != "sb" {
				waiting = append(waiting, child)
			}
			continue
		}
		first, last := len(l.all)-1, 0
		for _, staff := range child.every("staff") {
			n := staff.attribute("n")
			for _, event := range staff.first("layer").children {
				if latest[n] = l.measureOf(event, latest[n]); len(event.every("space")) == 0 && event.name != "space" || l.located(event) != nil {
					layerOf(measures[latest[n]], n).add(event)
					first, last = min(first, latest[n]), max(last, latest[n])
				}
			}
		}
		first = min(first, last)
		before[first], waiting = append(before[first], waiting...), nil
		for _, control := range child.children {
			if control.name != "staff" {
				measures[first].controls = append(measures[first].controls, control)
			}
		}
		if right := child.attribute("right"); right != "single" && measures[last].attribute("right") == "" {
			measures[last].set("right", right)
		}
	}
	for i, measure := range measures {
		l.section.add(before[i]...)
		l.fit(measure)
		l.section.add(measure.add(measure.controls...))
	}
}

// located returns the first element of an event that has a zone.
func (l *layout) located(event *node) *node {
	if event.attribute("facs") != "" {
		return event
	}
	for _, child := range event.children {
		if found := l.located(child); found != nil {
			return found
		}
	}
	return nil
}

// measureOf returns the index of the measure that an event stands in, from one on. A bar line, and
// whatever has no zone, stays with what is before it.
func (l *layout) measureOf(event *node, from int) int {
	sign := l.located(event)
	if sign == nil || sign.attribute("label") == "barline" {
		return from
	}
	return from + max(l.ahead(l.places[sign.attribute("facs")], from), 0)
}

// layerOf returns the layer of a measure's nth staff, and adds the staves up to it.
func layerOf(measure *node, n string) *node {
	number, _ := strconv.Atoi(n) // we wrote it
	for len(measure.children) < number {
		measure.add(emptyStaff(len(measure.children) + 1))
	}
	return measure.children[number-1].children[0]
}

func emptyStaff(n int) *node {
	return element("staff", "n", strconv.Itoa(n)).add(element("layer", "n", "1"))
}

func (l *layout) isScore() bool {
	return slices.ContainsFunc(l.all, func(f found) bool { return len(f.Staves) > 1 })
}
