package edition

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Location is a line of one of the edition's files. Line is 0 for the file as a whole.
type Location struct {
	File string
	Line int
}

// Fault is something wrong in an edition's files. Its message ends with the remedy.
type Fault struct {
	Location
	Message string
	// Warning marks a fault that does not stop a build.
	Warning bool
	// Column counts characters from 1. It is 0 for the line as a whole.
	Column int
}

func (f Fault) Error() string {
	where := f.File
	if f.Line > 0 {
		where = fmt.Sprintf("%s:%d", f.File, f.Line)
	}
	if f.Line > 0 && f.Column > 0 {
		where = fmt.Sprintf("%s:%d", where, f.Column)
	}
	if where != "" {
		where += ": "
	}
	if f.Warning {
		where += "warning: "
	}
	return where + f.Message
}

// Faults gathers faults, so that one run reports them all.
type Faults []Fault

// Add records a fault that stops the build.
func (f *Faults) Add(at Location, format string, args ...any) {
	*f = append(*f, Fault{Location: at, Message: fmt.Sprintf(format, args...)})
}

// Warn records a fault that does not.
func (f *Faults) Warn(at Location, format string, args ...any) {
	*f = append(*f, Fault{Location: at, Message: fmt.Sprintf(format, args...), Warning: true})
}

// Sorted returns the faults by file and line, each once.
func (f Faults) Sorted() Faults {
	sorted := slices.Clone(f)
	slices.SortFunc(sorted, func(a, b Fault) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column), cmp.Compare(a.Message, b.Message))
	})
	return slices.Compact(sorted)
}

// Err returns f as an error if any fault is more than a warning, and otherwise nil.
func (f Faults) Err() error {
	if slices.ContainsFunc(f, func(fault Fault) bool { return !fault.Warning }) {
		return f
	}
	return nil
}

func (f Faults) Error() string {
	var lines []string
	for _, fault := range f.Sorted() {
		lines = append(lines, fault.Error())
	}
	return strings.Join(lines, "\n")
}
