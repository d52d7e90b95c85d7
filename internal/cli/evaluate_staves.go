package cli

import (
	"encoding/json"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"variorum/edition"
	"variorum/internal/evaluate"
	"variorum/internal/notation/organ"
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
	ed := &edition.Edition{Config: edition.DefaultConfig()}
	if cmd.Flags().Changed("source") {
		var faults edition.Faults
		if ed, faults = edition.Load(a.source); faults.Err() != nil {
			return faults
		}
	}
	options, err := a.recognizerOptions(ed)
	if err != nil {
		return err
	}
	if f.models != "" {
		options.Models[organ.Name] = filepath.Join(f.models, organ.Name+".onnx")
	}
	r, err := recognizer.Open(options)
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }() // it holds only memory
	report, err := evaluate.Staves(cmd.Context(), r, staves)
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
