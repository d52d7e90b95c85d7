package engrave

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"variorum/edition"
	"variorum/internal/testenv"
)

func note(t *testing.T, e *Engraver, key int, names ...string) Sort {
	t.Helper()
	var event edition.Event
	for _, name := range names {
		pitch, err := edition.ParsePitch(name)
		if err != nil {
			t.Fatal(err)
		}
		event.Pitches = append(event.Pitches, pitch)
	}
	sort, err := e.Note(t.Context(), Treble, key, event)
	if err != nil {
		t.Fatal(err)
	}
	return sort
}

func TestMovableType(t *testing.T) {
	e := &Engraver{Modules: testenv.Tools(t).Modules, CacheDir: t.TempDir()}
	defer e.Close()
	const flat, natural = "smufl-E260", "smufl-E261"
	for _, c := range []struct {
		key              int
		name, accidental string
	}{{0, "Bb4", flat}, {-1, "Bb4", ""}, {-1, "B4", natural}, {2, "C#5", ""}, {2, "F4", natural}, {-3, "Gb4", flat}} {
		shapes := note(t, e, c.key, c.name).Shapes
		if c.accidental == "" && len(shapes) != 1 || c.accidental != "" && shapes[c.accidental] == "" {
			t.Errorf("%s with %d sharps has %d shapes; want the accidental %q", c.name, c.key, len(shapes), c.accidental)
		}
	}
	// Middle C lies a space below the bottom line, and its head reaches half a space further.
	middleC := note(t, e, 0, "C4")
	if middleC.Bottom < 5*Space+Space/3 || middleC.Bottom > 6*Space || middleC.Top != 0 {
		t.Errorf("middle C reaches from %d to %d", middleC.Top, middleC.Bottom)
	}
	if chord := note(t, e, 0, "C4", "C7"); chord.Bottom != middleC.Bottom || chord.Top > -5*Space {
		t.Errorf("the chord reaches from %d to %d", chord.Top, chord.Bottom)
	}

	noNode := errors.New("Node was asked for")
	warm := &Engraver{Modules: func() (string, error) { return "", noNode }, CacheDir: e.CacheDir}
	if note(t, warm, -2, "F#5"); !reflect.DeepEqual(note(t, warm, 0, "C4"), middleC) {
		t.Error("the cache gives another middle C")
	}
	entries, _ := filepath.Glob(filepath.Join(e.CacheDir, "*"))
	for _, entry := range entries {
		if err := os.WriteFile(entry, []byte("0\n{}"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if e.sheets = nil; !reflect.DeepEqual(note(t, e, 0, "C4"), middleC) {
		t.Error("a damaged cache gives another middle C")
	}
}

func TestAFailureIsAnError(t *testing.T) {
	testenv.Program(t, "node")
	e := &Engraver{Modules: func() (string, error) { return t.TempDir(), nil }}
	defer e.Close()
	if _, err := e.Opening(t.Context(), Treble, 0); err == nil {
		t.Error("engraving without Verovio succeeded")
	}
}
