package edition

import (
	"regexp"
	"strings"

	"variorum/internal/textfile"
)

// Markdown's time grows with the square of a paragraph's marks, and its memory with a table's cells.
const mostMarks, mostCells = 10_000, 200_000

var containerMark = regexp.MustCompile(`^[ \t]*(>|([-+*:]|\d+[.)]|\[\^[^\]]+\]:)[ \t])`)

// checkProse refuses Markdown that would take too long to parse. The text starts at a line.
func checkProse(text string, at Location, faults *Faults) bool {
	var marks, rows, columns int // of the paragraph in hand
	for line := range strings.Lines(text) {
		if strings.TrimSpace(line) == "" {
			marks, rows, columns = 0, 0, 0
		}
		for _, mark := range []string{"*", "_", "~", "[", "<"} {
			marks += strings.Count(line, mark)
		}
		rows, columns = rows+1, max(columns, strings.Count(line, "|"))
		switch {
		case nesting(line) > textfile.MaxNesting:
			faults.Add(at, "%s", tooDeep)
		case marks > mostMarks:
			faults.Add(at, "a paragraph may have 10,000 marks of emphasis, links and tags at most; break it with a blank line")
		case rows*columns > mostCells:
			faults.Add(at, "a table may have 200,000 cells at most; split it")
		default:
			at.Line++
			continue
		}
		return false
	}
	return true
}

// nesting counts the quotations and lists that a line stands in, up to just past the limit.
func nesting(line string) (depth int) {
	if strings.Trim(line, "- \n") == "" || strings.Trim(line, "* \n") == "" {
		return 0 // a rule is no list
	}
	for mark := containerMark.FindString(line); mark != "" && depth <= textfile.MaxNesting; mark = containerMark.FindString(line) {
		indent := len(mark) - len(strings.TrimLeft(mark, " \t"))
		depth, line = depth+1+indent/2, line[len(mark):]
	}
	return depth
}
