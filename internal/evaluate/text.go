package evaluate

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

func (s Share) String() string {
	if s.Of == 0 {
		return "-"
	}
	return fmt.Sprintf("%.1f%% of %d", 100*float64(s.Count)/float64(s.Of), s.Of)
}

// Text lays the report out for a terminal.
func (r Report) Text() string {
	const row = "  %-9v %6v %7v %6v %7v %6v %12v %21v %16v\n"
	var b strings.Builder
	fmt.Fprintf(&b, "%s\n"+row, r.Witness, "", "signs", "error", "wrong", "missed", "extra", "calibration", "in least sure tenth", "variants right")
	for _, s := range r.Scores {
		fmt.Fprintf(&b, row, s.Notation, s.Signs, fmt.Sprintf("%.2f%%", 100*s.ErrorRate), s.Wrong, s.Missed, s.Extra,
			fmt.Sprintf("%.4f", s.Calibration), s.LeastSure, s.Variants)
	}
	for _, s := range r.Scores {
		var mistakes []string
		for _, c := range s.Confusions {
			mistakes = append(mistakes, fmt.Sprintf("%s as %s ×%d", c.Truth, c.Read, c.Count))
		}
		if len(mistakes) > 0 {
			fmt.Fprintf(&b, "  %s misread: %s\n", s.Notation, strings.Join(mistakes, ", "))
		}
		if s.Forms > 0 {
			fmt.Fprintf(&b, "  %d wrong characters are another form of the right one\n", s.Forms)
		}
	}
	if l := r.Layout; l != nil {
		fmt.Fprintf(&b, "  notes with their syllable: %v; characters in order: %v\n", l.Paired, l.Ordered)
		fmt.Fprintf(&b, "  stanza breaks found: %v, with %d false; notes on untranscribed pages: %d\n", l.Breaks, l.FalseBreaks, l.StrayNotes)
		var roles []string
		for _, role := range slices.Sorted(maps.Keys(l.Roles)) {
			roles = append(roles, fmt.Sprintf("%s %v", role, l.Roles[role]))
		}
		fmt.Fprintf(&b, "  roles: %s\n", strings.Join(roles, ", "))
	}
	return b.String()
}
