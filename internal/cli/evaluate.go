package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"variorum/edition"
	"variorum/internal/evaluate"
	"variorum/internal/suggest"
	"variorum/recognizer"
)

type evaluateFlags struct {
	models, against, format string
	pages                   bool
}

func evaluateCommand(a *app) *cobra.Command {
	var flags evaluateFlags
	cmd := &cobra.Command{
		Use:   "evaluate [WITNESS… | STAVES.csv… | STAFF.semantic…]",
		Short: "Measure the recognizer against checked and imported signs",
		Long: "Read the checked and imported signs of the witnesses again, and report the error rate, the calibration\n" +
			"and the commonest confusions. A model looks better than it is on signs that it was trained on.\n" +
			"A CSV file lists labelled staves of organ tablature, as file,top,bot,combined, and needs no edition.\n" +
			"Nor does a .semantic file, which holds PrIMuS's tokens for the picture of a staff that has the same name.",
		Example: "  variorum evaluate shanghai\n  variorum evaluate zhu --pages --against lu --models work/without-zhu",
		RunE: func(cmd *cobra.Command, ids []string) error {
			if flags.format != "text" && flags.format != "json" {
				return usagef("unknown format %q; use text or json", flags.format)
			}
			if slices.ContainsFunc(ids, isStaffTable) {
				return flags.evaluateStaves(cmd, a, ids)
			}
			if slices.ContainsFunc(ids, isSemantic) {
				return flags.evaluateMelodies(cmd, a, ids)
			}
			ed, r, err := a.openRecognizer(cmd.Context(), flags.models)
			if err != nil {
				return err
			}
			defer func() { _ = r.Close() }() // it holds only memory
			truths, err := gatherTruths(ed, ids)
			if err != nil {
				return err
			}
			var against *evaluate.Truth
			if flags.against != "" {
				found, err := gatherTruths(ed, []string{flags.against})
				if err != nil {
					return err
				}
				against = found[0]
			}
			measure := evaluate.Zoned
			if flags.pages {
				measure = evaluate.Bare
			}
			var reports []evaluate.Report
			for _, truth := range truths {
				a.say("Reading %s", truth.Witness.ID)
				report, err := measure(cmd.Context(), r, truth, against)
				if err != nil {
					return err
				}
				if len(report.Scores) > 0 {
					reports = append(reports, report)
				}
			}
			return flags.print(a, reports)
		},
	}
	cmd.Flags().BoolVar(&flags.pages, "pages", false, "read the bare pages, so that missed and extra signs count too")
	cmd.Flags().StringVar(&flags.models, "models", "", "measure the models in this folder (suzipu.onnx, text.onnx, detector.onnx, …)")
	cmd.Flags().StringVar(&flags.against, "against", "", "also report how well the signs that differ from this witness are read")
	cmd.Flags().StringVar(&flags.format, "format", "text", "text or json")
	return cmd
}

func (f evaluateFlags) print(a *app, reports []evaluate.Report) error {
	switch {
	case len(reports) == 0 && f.pages:
		return errors.New("there is no transcribed page to measure against; import or accept a transcription, or leave out --pages")
	case len(reports) == 0:
		return errors.New("there is no checked or imported sign on a scan to measure against; check some in `variorum serve`")
	case f.format == "json":
		encoder := json.NewEncoder(a.Stdout)
		encoder.SetIndent("", "  ")
		return encoder.Encode(map[string]any{"witnesses": reports})
	}
	for _, report := range reports {
		a.print("%s", report.Text())
	}
	a.say("These figures flatter a model that was trained on the same signs: the built-in ones on KuiSCIMA's lu, zhang,\nsiku and zhu, and an adapted one on this edition's checked signs.")
	return nil
}

// openRecognizer loads the edition and its recognizer, with any models in a folder in place of its own.
func (a *app) openRecognizer(ctx context.Context, folder string) (*edition.Edition, *recognizer.Recognizer, error) {
	prepared, err := a.builder().Prepare(ctx)
	if err != nil {
		return nil, nil, err
	}
	if err := prepared.Faults.Err(); err != nil {
		return nil, nil, err
	}
	ed := prepared.Edition
	options, err := a.recognizerOptions(ed)
	if err != nil {
		return nil, nil, err
	}
	if folder != "" {
		entries, err := os.ReadDir(folder)
		found := 0
		for _, entry := range entries {
			if name, isModel := strings.CutSuffix(entry.Name(), ".onnx"); isModel {
				options.Models[name] = filepath.Join(folder, entry.Name())
				found++
			}
		}
		if found == 0 {
			return nil, nil, errors.Join(err, fmt.Errorf("%s holds no model; name a folder with files such as suzipu.onnx", folder))
		}
	}
	r, err := recognizer.Open(options)
	return ed, r, err
}

// gatherTruths takes the witnesses named, or else all that have scans.
func gatherTruths(ed *edition.Edition, ids []string) ([]*evaluate.Truth, error) {
	var known, scanned []string
	for _, witness := range ed.Witnesses {
		if known = append(known, witness.ID); len(witness.Pages) > 0 {
			scanned = append(scanned, witness.ID)
		}
	}
	if len(ids) == 0 {
		ids = scanned
	}
	var truths []*evaluate.Truth
	for _, id := range ids {
		if ed.Witness(id) == nil {
			return nil, fmt.Errorf("there is no witness %q; %s", id, suggest.Remedy(id, known))
		}
		truths = append(truths, evaluate.Gather(ed, ed.Witness(id)))
	}
	return truths, nil
}
