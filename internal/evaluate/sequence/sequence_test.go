package sequence

import (
	"strings"
	"testing"
)

func TestMeasures(t *testing.T) {
	for _, c := range []struct {
		truth, read     string
		distance, right int
	}{
		{"| c d | e | f", "| c d | e | f", 0, 3},
		{"| c d | e | f", "c g | e | f |", 3, 2},
		{"c | d | e | f", "c d | e | f", 1, 2},
		{"c | d", "", 3, 0},
	} {
		truth, read := strings.Fields(c.truth), strings.Fields(c.read)
		if distance, right := Distance(truth, read), Shared(Bars(truth), Bars(read)); distance != c.distance || right != c.right {
			t.Errorf("%q read as %q: %d edits and %d bars right, want %d and %d", c.truth, c.read, distance, right, c.distance, c.right)
		}
	}
}
