package evaluate

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"variorum/edition"
	"variorum/internal/evaluate/sequence"
	"variorum/internal/recognize"
	"variorum/internal/scan"
	"variorum/internal/textfile"
	"variorum/recognizer"
)

// Staff is a line of the table that Schneider et al. publish with their staves of organ tablature.
type Staff struct {
	Image string
	// Lines holds the labels of the upper line and of the lower.
	Lines [2][]string
}

// ReadStaves reads a table with the columns file, top and bot. Its images lie beside it.
func ReadStaves(file string) ([]Staff, error) {
	text, err := textfile.Read(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	table := csv.NewReader(strings.NewReader(text))
	table.FieldsPerRecord, table.LazyQuotes = -1, true
	if first, _, _ := strings.Cut(text, "\n"); strings.Count(first, ";") > 1 {
		table.Comma = ';' // as German spreadsheets save it
	}
	columns := [3]int{0, 1, 2}
	var staves []Staff
	var faults edition.Faults
	for first := true; ; first = false {
		record, err := table.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		for i := range record {
			record[i] = strings.TrimSpace(record[i])
		}
		named := [3]int{slices.Index(record, "file"), slices.Index(record, "top"), slices.Index(record, "bot")}
		if first && !slices.Contains(named[:], -1) {
			columns = named
			continue
		}
		line, _ := table.FieldPos(0)
		at := edition.Location{File: file, Line: line}
		if len(record) <= slices.Max(columns[:]) {
			faults.Add(at, "this line has too few columns; give file,top,bot,combined")
		} else if image := findImage(filepath.Dir(file), record[columns[0]]); image == "" {
			faults.Add(at, "there is no image %q; put it beside this table, or correct its name", record[columns[0]])
		} else {
			staves = append(staves, Staff{image, [2][]string{labels(record[columns[1]]), labels(record[columns[2]])}})
		}
	}
	if len(staves)+len(faults) == 0 {
		faults.Add(edition.Location{File: file}, "this table lists no staff; give file,top,bot,combined on each line")
	}
	return staves, faults.Err()
}

// findImage also tries the bare name, since a table may keep the paths of the machine that made it.
func findImage(folder, name string) string {
	name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	paths := []string{filepath.Join(folder, name), filepath.Join(folder, filepath.Base(name))}
	if filepath.IsAbs(name) {
		paths[0] = name
	}
	for _, path := range paths {
		for _, extension := range []string{"", ".png", ".jpg"} {
			if info, err := os.Stat(path + extension); err == nil && !info.IsDir() {
				return path + extension
			}
		}
	}
	return ""
}

func labels(line string) []string { return strings.Fields(strings.ReplaceAll(line, `"`, "''")) }

// LineScore holds the paper's measures for one line of the staves.
type LineScore struct {
	Top1  Share `json:"top1"`
	Top5  Share `json:"top5"`
	Top10 Share `json:"top10"`
	Bars  Share `json:"bars"`
	// EditsPerStaff and EditsPerSign are Levenshtein distances.
	EditsPerStaff float64 `json:"edits_per_staff"`
	EditsPerSign  float64 `json:"edits_per_sign"`
}

// StavesReport says how well single staves were read.
type StavesReport struct {
	Staves    int       `json:"staves"`
	Durations LineScore `json:"durations"`
	Pitches   LineScore `json:"pitches"`
	// Bars counts those that are right in both lines.
	Bars Share `json:"bars"`
}

// Staves reads each staff and compares both of its lines with their labels.
func Staves(ctx context.Context, r *recognizer.Recognizer, staves []Staff) (StavesReport, error) {
	type reading struct {
		Staff
		lines [2][][]string
		err   error
	}
	report := StavesReport{Staves: len(staves)}
	scores := [2]*LineScore{&report.Durations, &report.Pitches}
	var edits, signs [2]int
	for read := range recognize.InOrder(ctx, staves, func(staff Staff) reading {
		img, err := scan.Open(staff.Image)
		if err != nil {
			return reading{err: err}
		}
		lines, err := r.ReadStaff(img, 10)
		return reading{staff, lines, err}
	}) {
		if read.err != nil {
			return report, read.err
		}
		for line, score := range scores {
			truth, best := read.Lines[line], read.lines[line][0]
			rank := slices.IndexFunc(read.lines[line], func(labels []string) bool { return slices.Equal(labels, truth) })
			score.Top1.add(rank == 0)
			score.Top5.add(rank >= 0 && rank < 5)
			score.Top10.add(rank >= 0)
			score.Bars.addBars(sequence.Bars(truth), sequence.Bars(best))
			edits[line], signs[line] = edits[line]+sequence.Distance(truth, best), signs[line]+len(truth)
		}
		report.Bars.addBars(sequence.Bars(read.Lines[0], read.Lines[1]), sequence.Bars(read.lines[0][0], read.lines[1][0]))
	}
	for line, score := range scores {
		score.EditsPerStaff = float64(edits[line]) / float64(max(len(staves), 1))
		score.EditsPerSign = float64(edits[line]) / float64(max(signs[line], 1))
	}
	return report, ctx.Err()
}

func (s *Share) addBars(truth, read []string) {
	right := sequence.Shared(truth, read)
	for i := range truth {
		s.add(i < right)
	}
}

// Text sets the report out for a terminal.
func (r StavesReport) Text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%d staves\n  bars right in both lines: %v\n", r.Staves, r.Bars)
	for i, score := range []LineScore{r.Durations, r.Pitches} {
		fmt.Fprintf(&b, "  %s\n    bars right: %v\n    staves right: top 1 %v, top 5 %v, top 10 %v\n    edit distance: %.3f a staff, %.5f a sign\n",
			[]string{"durations and special signs", "pitches and rests"}[i], score.Bars, score.Top1, score.Top5, score.Top10, score.EditsPerStaff, score.EditsPerSign)
	}
	return b.String()
}
