package evaluate

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/evaluate/sequence"
	"variorum/internal/notation/staff"
	"variorum/internal/recognize"
	"variorum/internal/textfile"
	"variorum/recognizer"
)

// Melody is the picture of a staff with one voice, and its true signs.
type Melody struct {
	Image string
	Signs []string
}

// ReadMelodies reads files of PrIMuS's semantic tokens. Each has its picture beside it, under its own name.
func ReadMelodies(files []string) ([]Melody, error) {
	var melodies []Melody
	var faults edition.Faults
	for _, file := range files {
		text, err := textfile.Read(file)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		name := strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
		melody := Melody{Image: findImage(filepath.Dir(file), name)}
		for i, line := range strings.Split(text, "\n") {
			for typed := range strings.FieldsSeq(line) {
				sign, err := staff.Notation{}.Spell(typed)
				if melody.Signs = append(melody.Signs, sign); err != nil {
					faults.Add(edition.Location{File: file, Line: i + 1}, "%v", err)
				}
			}
		}
		if melody.Image == "" {
			faults.Add(edition.Location{File: file}, "there is no picture of this staff; put %s.png or %[1]s.jpg beside it", name)
		}
		melodies = append(melodies, melody)
	}
	return melodies, faults.Err()
}

// MelodiesReport holds the measures of Yu and Chen for staves of staff notation.
type MelodiesReport struct {
	// SymbolErrors counts insertions, deletions and substitutions, out of the true signs.
	SymbolErrors Share `json:"symbol_errors"`
	// SequenceErrors counts the staves that have any.
	SequenceErrors Share `json:"sequence_errors"`
	// Pitches, Types and Notes count the true notes and grace notes that were read in their order
	// with the right pitch, with the right duration, and with both.
	Pitches Share `json:"pitches"`
	Types   Share `json:"types"`
	Notes   Share `json:"notes"`
	// Misread lists the staves with errors.
	Misread []Misread `json:"misread"`
}

// Misread is a staff that was not read as it is labelled.
type Misread struct {
	Image  string   `json:"image"`
	Errors int      `json:"errors"`
	Read   []string `json:"read"`
}

// Melodies reads each picture as `variorum recognize` does, and compares it with its labels.
func Melodies(ctx context.Context, r *recognizer.Recognizer, melodies []Melody) (MelodiesReport, error) {
	var jobs []recognize.Job
	for _, melody := range melodies {
		jobs = append(jobs, recognize.Job{File: melody.Image})
	}
	report := MelodiesReport{Misread: []Misread{}}
	for result := range recognize.Read(ctx, r, jobs, recognizer.PageOptions{Notations: []string{staff.Name}}) {
		if result.Err != nil {
			return report, result.Err
		}
		read := []string{}
		for _, sign := range result.Page.Signs {
			read = append(read, sign.Value)
		}
		report.add(melodies[report.SequenceErrors.Of], read)
	}
	return report, ctx.Err()
}

func (r *MelodiesReport) add(truth Melody, read []string) {
	errors := sequence.Distance(truth.Signs, read)
	r.SymbolErrors = Share{r.SymbolErrors.Count + errors, r.SymbolErrors.Of + len(truth.Signs)}
	if r.SequenceErrors.add(errors > 0); errors > 0 {
		r.Misread = append(r.Misread, Misread{truth.Image, errors, read})
	}
	wanted, got := notesOf(truth.Signs), notesOf(read)
	for i, share := range []*Share{&r.Pitches, &r.Types, &r.Notes} {
		*share = Share{share.Count + sequence.Shared(wanted[i], got[i]), share.Of + len(wanted[i])}
	}
}

// notesOf lists the pitches of the notes among some signs, their types, and the two together.
func notesOf(signs []string) (lists [3][]string) {
	for _, value := range signs {
		if sign, _ := staff.Parse(value); sign.Pitched() {
			pitch, kind := sign.Pitch.String(), fmt.Sprint(sign.Kind, sign.Ticks())
			lists = [3][]string{append(lists[0], pitch), append(lists[1], kind), append(lists[2], pitch+kind)}
		}
	}
	return lists
}

// Text sets the report out for a terminal.
func (r MelodiesReport) Text() string {
	const listed = 5
	text := fmt.Sprintf("%d staves\n  symbol error: %.2f%% (%d in %d)\n  sequence error: %v\n  notes with the right pitch: %v\n  with the right type: %v\n  with both: %v\n",
		r.SequenceErrors.Of, 100*float64(r.SymbolErrors.Count)/float64(max(r.SymbolErrors.Of, 1)), r.SymbolErrors.Count, r.SymbolErrors.Of,
		r.SequenceErrors, r.Pitches, r.Types, r.Notes)
	worst := slices.SortedStableFunc(slices.Values(r.Misread), func(a, b Misread) int { return b.Errors - a.Errors })
	var lines []string
	for _, misread := range worst[:min(len(worst), listed)] {
		lines = append(lines, fmt.Sprintf("  %d wrong in %s\n", misread.Errors, misread.Image))
	}
	return text + strings.Join(lines, "")
}
