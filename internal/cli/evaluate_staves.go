package cli

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"variorum/internal/evaluate"
	"variorum/internal/notation/organ"
	"variorum/internal/notation/staff"
	"variorum/recognizer"
)

func isStaffTable(argument string) bool { return strings.EqualFold(filepath.Ext(argument), ".csv") }

// evaluateStaves measures the reader of organ tablature on labelled staves. It needs no edition.
func (f evaluateFlags) evaluateStaves(cmd *cobra.Command, a *app, tables []string) error {
	var staves []evaluate.Staff
	for _, table := range tables {
		if !isStaffTable(table) || f.pages || f.against != "" {
			return usagef("a table of staves is measured by itself; leave out witnesses, --pages and --against")
		}
		listed, err := evaluate.ReadStaves(table)
		if err != nil {
			return err
		}
		staves = append(staves, listed...)
	}
	return f.measureAlone(cmd, a, organ.Name, func(r *recognizer.Recognizer) (textReport, error) {
		return evaluate.Staves(cmd.Context(), r, staves)
	})
}

func isSemantic(argument string) bool { return strings.EqualFold(filepath.Ext(argument), ".semantic") }

// evaluateMelodies measures the reader of staff notation on labelled staves. It needs no edition.
func (f evaluateFlags) evaluateMelodies(cmd *cobra.Command, a *app, files []string) error {
	if f.pages || f.against != "" || slices.ContainsFunc(files, func(file string) bool { return !isSemantic(file) }) {
		return usagef("labelled staves are measured by themselves; leave out witnesses, --pages and --against")
	}
	melodies, err := evaluate.ReadMelodies(files)
	if err != nil {
		return err
	}
	return f.measureAlone(cmd, a, staff.Name, func(r *recognizer.Recognizer) (textReport, error) {
		return evaluate.Melodies(cmd.Context(), r, melodies)
	})
}

type textReport interface{ Text() string }

// measureAlone prints a measurement of one model. It takes an edition's settings only if one is named.
func (f evaluateFlags) measureAlone(cmd *cobra.Command, a *app, model string, measure func(*recognizer.Recognizer) (textReport, error)) error {
	_, options, err := a.optionalEdition(cmd)
	if err != nil {
		return err
	}
	if f.models != "" {
		options.Models = map[string]string{model: filepath.Join(f.models, model+".onnx")}
	}
	r, err := recognizer.Open(options)
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }() // it holds only memory
	report, err := measure(r)
	if err != nil {
		return err
	}
	if f.format == "json" {
		encoder := json.NewEncoder(a.Stdout)
		encoder.SetIndent("", "  ")
		return encoder.Encode(report)
	}
	a.print("%s", report.Text())
	return nil
}
