package review

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/textfile"
)

// entry is a line that the review screen wrote.
type entry struct {
	File string `json:"file"`
	Line string `json:"line"`
	// header starts the file if there is none. Created and unended say that there was none, and
	// that its last line had no end, so that undoing leaves the very bytes that were there.
	header           string
	created, unended bool
	// before and after are the spots to show when the change is undone, and when it is made.
	before, after spot
}

// outcome tells the screen what was written or taken out, and where to look.
type outcome struct {
	entry
	Spot spot `json:"spot"`
}

// apply writes a change and reads the edition again. A line that the build cannot use is taken
// out at once, and the build's own words say why.
func (d *Desk) apply(ch change) (outcome, error) {
	d.writing.Lock()
	defer d.writing.Unlock()
	p, faults, err := d.current()
	if err != nil {
		return outcome{}, err
	}
	if faults.Err() != nil {
		return outcome{}, conflict("Nothing was written: mend the faults in the edition's files first.")
	}
	e, err := draft(p.Edition, ch)
	if err != nil {
		return outcome{}, err
	}
	number, err := e.write(p.Dir)
	if err != nil {
		return outcome{}, conflict("%s: %v", e.File, err)
	}
	d.history = append(d.history, e)
	if ch.Onward && ch.Action == edition.Read {
		// A well-spelled reading of a sign that is there needs no second look. The rebuild brings
		// it to the screen, so the editor's pace does not depend on the size of the edition.
		return outcome{e, e.after}, nil
	}
	now, err := d.reread()
	if err != nil {
		return outcome{}, err
	}
	for _, fault := range now.Faults {
		if fault.Line == number && textfile.Fold(fault.File) == textfile.Fold(e.File) && (!fault.Warning || strings.Contains(fault.Message, "not applied")) {
			_, err := d.takeBack()
			return outcome{}, errors.Join(invalid("%s", fault.Message), err)
		}
	}
	return outcome{e, nearest(now.Edition, e.after, p.Edition)}, nil
}

// undo takes out the last line that was written here.
func (d *Desk) undo() (outcome, error) {
	d.writing.Lock()
	defer d.writing.Unlock()
	return d.takeBack()
}

func (d *Desk) takeBack() (outcome, error) {
	if len(d.history) == 0 {
		return outcome{}, conflict("There is nothing to undo.")
	}
	e := d.history[len(d.history)-1]
	err := e.erase(d.builder.Source)
	if err == nil || errors.Is(err, errEdited) {
		d.history = d.history[:len(d.history)-1]
	}
	if err != nil {
		return outcome{}, conflict("%s: %v", e.File, err)
	}
	_, err = d.reread()
	return outcome{e, e.before}, err
}

// nearest returns a spot as it is now named or, if it has gone, the closest that is left.
func nearest(now *edition.Edition, s spot, before *edition.Edition) spot {
	if at, err := locate(now, s); err == nil {
		return at.spot()
	}
	was, err := locate(before, s)
	for distance := 1; err == nil && distance < len(was.passage.Columns); distance++ {
		for _, column := range []int{was.column + distance, was.column - distance} {
			if column < 0 || column >= len(was.passage.Columns) {
				continue
			}
			beside := was
			beside.column = column
			if at, err := locate(now, beside.spot()); err == nil {
				return at.spot()
			}
		}
	}
	return s
}

// write appends the line and returns its number.
func (e *entry) write(dir string) (number int, err error) {
	path := textfile.Find(filepath.Join(dir, filepath.FromSlash(e.File)))
	_, err = os.Lstat(path)
	e.created = err != nil
	err = textfile.Edit(path, func(text string) (string, error) {
		if text == "" {
			text = e.header
		}
		if e.unended = !strings.HasSuffix(text, "\n"); e.unended {
			text += "\n"
		}
		number = strings.Count(text, "\n") + 1
		return text + e.Line + "\n", nil
	})
	return number, err
}

var errEdited = errors.New("the line has since been edited or removed by hand, so the file is left as it is")

func (e *entry) erase(dir string) error {
	path := textfile.Find(filepath.Join(dir, filepath.FromSlash(e.File)))
	var left string
	err := textfile.Edit(path, func(text string) (string, error) {
		lines := strings.SplitAfter(text, "\n")
		for i, line := range slices.Backward(lines) {
			if strings.TrimSuffix(line, "\n") != e.Line {
				continue
			}
			before, after := strings.Join(lines[:i], ""), strings.Join(lines[i+1:], "")
			if e.unended && after == "" {
				before = strings.TrimSuffix(before, "\n")
			}
			left = before + after
			return left, nil
		}
		return "", errEdited
	})
	if err == nil && e.created && left == e.header {
		return os.Remove(path)
	}
	return err
}
