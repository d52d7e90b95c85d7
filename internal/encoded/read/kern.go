package read

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"variorum/internal/encoded/score"
)

// checkSpines finds the line on which a kern file's columns stop adding up, which Verovio
// answers with a crash.
func checkSpines(text string) error {
	var spines []string
	last := 0
	for i, line := range strings.Split(text, "\n") {
		if strings.TrimSpace(line) == "" || strings.HasPrefix(line, "!!") {
			continue
		}
		fields := columns(line)
		if last = i + 1; len(fields) != len(spines) && (len(spines) > 0 || !strings.HasPrefix(line, "**")) {
			return problem(last, "this line has %d columns where %d spines are open; part the columns with tabs, and write . for an empty one", len(fields), len(spines))
		}
		if line[0] == '*' {
			spines = nextSpines(spines, fields)
		}
	}
	if len(spines) > 0 {
		return problem(last, "the file ends with %d spines still open, so it may have been cut short; end each with *-", len(spines))
	}
	return nil
}

// kernAlterations reads each note's alteration, which Verovio keeps only if it is printed. The keys
// are the ids that Verovio gives: the line, the field and, in a chord, the note.
func kernAlterations(text string) map[string]alteration {
	alterations := map[string]alteration{}
	if strings.Contains(text, "!!!filter") {
		return alterations // a filter rewrites the file before the ids are given
	}
	for i, line := range strings.Split(text, "\n") {
		if line == "" || strings.ContainsAny(line[:1], "!*=") {
			continue
		}
		for j, field := range columns(line) {
			notes := strings.Split(field, " ")
			for k, note := range notes {
				id := "note-L" + strconv.Itoa(i+1) + "F" + strconv.Itoa(j+1)
				if len(notes) > 1 {
					id += "S" + strconv.Itoa(k+1)
				}
				alterations[id] = alteration{min(strings.Count(note, "#"), 3) - min(strings.Count(note, "-"), 3), !strings.ContainsAny(note, "Xn")}
			}
		}
	}
	if strings.Contains(text, "*ITr") || strings.Contains(text, "*Tr") {
		clear(alterations) // Verovio transposes such parts, so the file's spelling is not the note's
	}
	return alterations
}

func columns(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return r == '\t' })
}

// closeUp mends what Verovio makes of a kern line without notes at the start of a measure: it
// takes time from the notes before the bar line, and opens layers with a space. MEI that was
// converted elsewhere has the same fault, so this is done after conversion.
func (r *reader) closeUp(measure int) {
	m := &r.score.Measures[measure]
	var spaces []*score.Event
	every, overfull := true, false
	for s, staff := range m.Staves {
		for l, layer := range staff.Layers {
			if _, cut := r.written[spot{measure, s, l, 0, -1}]; cut && layer[0].Sort == score.Space {
				layer.Retime(0)
				last := layer[len(layer)-1]
				spaces, overfull = append(spaces, &layer[0]), overfull || m.Meter.Count > 0 && last.Onset+last.Length > m.Meter.Length()
			} else if len(layer) > 0 && layer[0].Sort != score.MeasureRest {
				every = false
			}
		}
	}
	if len(spaces) == 0 || !every && !overfull {
		return // a note that truly sounds across the bar line leaves such a space too
	}
	for _, space := range spaces {
		r.late[measure], space.Grace = space.Length, "unknown" // which takes no time, and is left out in the end
	}
	for at, value := range r.written {
		if e := r.eventAt(at); at.measure == measure-1 {
			e.Value, e.Counted = value, value
		}
	}
}

// keepMarks stops Verovio from abbreviating repeated notes as tremolos if that would hide a mark on one of them.
func keepMarks(text string) string {
	if !strings.Contains(text, "*tremolo") {
		return text
	}
	var spines []string
	for line := range strings.SplitSeq(text, "\n") {
		fields := columns(line)
		for j, field := range fields[:min(len(fields), len(spines))] {
			if field == "*tremolo" || field == "*Xtremolo" {
				spines[j] = field
			} else if spines[j] == "*tremolo" && !strings.ContainsAny(field[:1], "*!=") && !strings.Contains(field, "L") && strings.ContainsAny(field, "'`~^;:") {
				return strings.ReplaceAll(text, "*tremolo", "*")
			}
		}
		if strings.HasPrefix(line, "*") {
			spines = nextSpines(spines, fields)
		}
	}
	return text
}

// nextSpines returns the kind of each spine after a line of interpretations.
func nextSpines(kinds, fields []string) []string {
	var next []string
	for j, field := range fields {
		kind := field
		if j < len(kinds) && !strings.HasPrefix(field, "**") {
			kind = kinds[j]
		}
		switch {
		case field == "*^" || field == "*+":
			next = append(next, kind, kind)
		case field != "*-" && (field != "*v" || j == 0 || fields[j-1] != "*v"):
			next = append(next, kind)
		}
	}
	return next
}

var (
	heading     = regexp.MustCompile(`(?m)^!!!OMD: *(\S.*)$`)
	pieceNumber = regexp.MustCompile(`(?i)^(?:n\S{0,3} ?\d+|[IVXL]+)\.?$`)
	noteNames   = strings.NewReplacer("[whole]", "𝅝", "[half]", "𝅗𝅥", "[half-dot]", "𝅗𝅥.", "[quarter]", "♩", "[quarter-dot]", "♩.", "[eighth]", "♪", "[eighth-dot]", "♪.")
)

// addHeadings adds the tempo marks that stand above a kern file's music, of which Verovio keeps only the last.
func addHeadings(s *score.Score, text string) {
	header, _, _ := strings.Cut(text, "\n**")
	found := heading.FindAllStringSubmatch(header, 8)
	for _, m := range slices.Backward(found[:max(0, len(found)-1)]) {
		words := oneLine(noteNames.Replace(m[1]))
		kept := slices.ContainsFunc(s.Measures[0].Controls, func(c score.Control) bool { return strings.Contains(c.Text, words) })
		if !kept && !pieceNumber.MatchString(words) {
			s.Measures[0].Controls = slices.Insert(s.Measures[0].Controls, 0, score.Control{Name: "tempo", Text: words, Heading: true})
		}
	}
}
