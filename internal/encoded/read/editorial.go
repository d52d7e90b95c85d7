package read

import (
	"iter"
	"slices"
	"strings"

	"github.com/beevik/etree"
)

// selection says which text a pass takes out of a file's editorial markup.
type selection struct {
	// source is the id of one of the file's sources. Without one the pass takes the file's own text.
	source string
	// wanted marks readings to take wherever they can be, whatever their source.
	wanted map[*element]bool
}

// sourcesOf returns the ids that an element's @source names.
func sourcesOf(e *element) []string {
	var ids []string
	for reference := range strings.FieldsSeq(get(e, "source", "wit")) {
		ids = append(ids, reference[strings.LastIndex(reference, "#")+1:])
	}
	return ids
}

// readingsOf returns an app's lemma and readings.
func readingsOf(app *element) []*element {
	var readings []*element
	for _, e := range app.ChildElements() {
		switch e.Tag {
		case "lem":
			readings = slices.Insert(readings, 0, e)
		case "rdg":
			readings = append(readings, e)
		case "rdgGrp":
			readings = append(readings, readingsOf(e)...)
		}
	}
	return readings
}

// choose returns the reading that the pass takes, or nil. Where there is no lemma, the file's own
// text is that of its first source.
func (s selection) choose(app *element, sources []string) *element {
	readings, source := readingsOf(app), s.source
	if i := slices.IndexFunc(readings, func(e *element) bool { return s.wanted[e] }); i >= 0 {
		return readings[i]
	}
	if len(readings) == 0 {
		return nil
	}
	if source == "" && readings[0].Tag == "lem" || len(sources) == 0 {
		return readings[0]
	} else if source == "" {
		source = sources[0]
	}
	if i := slices.IndexFunc(readings, func(e *element) bool { return slices.Contains(sourcesOf(e), source) }); i >= 0 {
		return readings[i]
	}
	if i := slices.IndexFunc(readings, func(e *element) bool { return len(sourcesOf(e)) == 0 }); i >= 0 {
		return readings[i]
	}
	return nil
}

// alternative picks in a choice: an edition's own text is the corrected one, and a source's is
// what the source has. An abbreviation is always spelled out, since the notes must be there.
func (r *reader) alternative(choice *element) *element {
	order := []string{"sic", "orig", "expan"}
	if r.source == "" && len(r.apps) > 0 {
		order = []string{"corr", "reg", "expan"}
	}
	options := choice.ChildElements()
	if len(options) == 0 {
		return nil
	}
	r.score.Omitted["alternative in a <choice>"] += len(options) - 1
	return options[max(0, slices.IndexFunc(options, func(e *element) bool { return slices.Contains(order, e.Tag) }))]
}

// content yields an element's children and text, with the editorial markup among them resolved.
func (r *reader) content(parent *element) iter.Seq[etree.Token] {
	return func(yield func(etree.Token) bool) { r.resolve(parent, yield) }
}

func (r *reader) resolve(parent *element, yield func(etree.Token) bool) bool {
	if parent == nil {
		return true
	}
	for _, token := range parent.Child {
		e, _ := token.(*element)
		more := r.err == nil
		switch {
		case !more:
		case e == nil:
			more = yield(token)
		case e.Tag == "app":
			r.met[e] = r.here
			reading := r.choose(e, r.sources)
			if reading != nil {
				r.taken[reading] = true
			}
			more = r.resolve(reading, yield)
		case r.source != "" && get(e, "source") != "" && !slices.Contains(sourcesOf(e), r.source):
		case e.Tag == "choice":
			more = r.resolve(r.alternative(e), yield)
		case e.Tag == "del" && parent.Tag != "restore":
			r.score.Omitted["deletion"]++
		case slices.Contains([]string{"del", "add", "subst", "restore", "supplied", "unclear", "damage", "corr", "sic", "orig", "reg", "expan", "abbr", "ossia"}, e.Tag):
			more = r.resolve(e, yield)
		default:
			more = yield(e)
		}
		if !more {
			return false
		}
	}
	return true
}

// children is like content, without the text.
func (r *reader) children(parent *element) iter.Seq[*element] {
	return func(yield func(*element) bool) {
		r.resolve(parent, func(token etree.Token) bool {
			e, ok := token.(*element)
			return !ok || yield(e)
		})
	}
}
