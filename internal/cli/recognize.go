package cli

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"variorum/edition"
	"variorum/internal/build"
	"variorum/internal/notation/notations"
	"variorum/internal/recognize"
	"variorum/internal/scan"
	"variorum/internal/suggest"
	"variorum/internal/toolchain"
	"variorum/recognizer"
)

type recognizeFlags struct {
	notations, tags      []string
	zones, format, pages string
	voices               int
}

func recognizeCommand(a *app) *cobra.Command {
	var flags recognizeFlags
	cmd := &cobra.Command{
		Use:   "recognize --notation N[,N…] FILE…",
		Short: "Read scans, with or without an edition",
		Long: "Find and read the signs and characters on scans (PDF, PNG, JPEG, TIFF, WebP, or folders of them).\n" +
			"With --source, that edition's own models and training are used.",
		Example: "  variorum recognize --notation suzipu,lulupu scans/ > signs.json\n" +
			"  variorum recognize --notation suzipu --format overlay p1.png > p1.svg\n" +
			"  variorum recognize --notation staff --pages 3-8 --format mei score.pdf > score.mei\n" +
			"  variorum recognize --notation suzipu --zones boxes.json p1.png",
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := flags.check(files); err != nil {
				return err
			}
			jobs, err := flags.jobs(files)
			if err != nil {
				return err
			}
			ed, options, err := a.optionalEdition(cmd)
			if err != nil {
				return err
			}
			r, err := recognizer.Open(options)
			if err != nil {
				return err
			}
			defer func() { _ = r.Close() }() // it holds only memory
			failed := 0
			results := a.reportPages(recognize.Read(cmd.Context(), r, jobs, recognizer.PageOptions{Notations: flags.notations, Voices: flags.voices}), len(jobs), &failed)
			err = flags.write(a.Stdout, results, len(jobs), ed.Config.Recognition.DoubtBelow)
			if err = cmp.Or(err, cmd.Context().Err()); err == nil && failed > 0 {
				err = fmt.Errorf("%d of %d scans could not be read", failed, len(jobs))
			}
			return err
		},
	}
	cmd.Flags().StringSliceVar(&flags.notations, "notation", nil, "the notations on the pages, such as suzipu,lulupu,jianzipu")
	cmd.Flags().StringVar(&flags.zones, "zones", "", "read only the boxes in this JSON file, which has the form of the output")
	cmd.Flags().IntVar(&flags.voices, "voices", 0, "the number of voices, for a notation that does not show it")
	cmd.Flags().StringVar(&flags.format, "format", "json", "json, mei, or overlay (an SVG of the scans with their readings)")
	cmd.Flags().StringVar(&flags.pages, "pages", "", pagesHelp)
	cmd.Flags().StringSliceVar(&flags.tags, "tags", nil, "the MEI elements to keep in mei or overlay, such as note,rest")
	return cmd
}

func (f recognizeFlags) check(files []string) error {
	if formats := []string{"json", "mei", "overlay"}; !slices.Contains(formats, f.format) {
		return usagef("unknown format %q; %s", f.format, suggest.Remedy(f.format, formats))
	}
	for _, name := range f.notations {
		if _, err := notations.Named(name); err != nil {
			return usagef("%v", err)
		}
	}
	switch {
	case f.voices < 0:
		return usagef("--voices is %d; give a number from 1 up", f.voices)
	case len(f.tags) > 0 && f.format == "json":
		return usagef("--tags chooses MEI elements; give --format mei or overlay with it")
	case f.zones != "":
	case len(f.notations) == 0:
		return usagef("say which notations to look for, as in --notation suzipu,lulupu")
	case len(files) == 0:
		return usagef("name the scans to read")
	}
	return nil
}

func (f recognizeFlags) jobs(arguments []string) ([]recognize.Job, error) {
	pages, err := scan.ParseRanges(f.pages)
	if err != nil {
		return nil, usagef("%v", err)
	}
	jobs, err := recognize.Jobs(arguments, pages)
	if err != nil || f.zones == "" {
		return jobs, err
	}
	return recognize.ZoneJobs(f.zones, jobs, f.notations)
}

func (f recognizeFlags) write(w io.Writer, results iter.Seq[recognize.Result], count int, doubt float64) error {
	switch f.format {
	case "mei":
		return recognize.WriteMEI(w, results, f.tags)
	case "overlay":
		return recognize.WriteOverlay(w, results, count, doubt, f.tags)
	}
	return recognize.WriteJSON(w, results)
}

// reportPages passes results on, and tells of progress, notices and failures on the way.
func (a *app) reportPages(results iter.Seq[recognize.Result], total int, failed *int) iter.Seq[recognize.Result] {
	return func(yield func(recognize.Result) bool) {
		done := 0
		for result := range results {
			if result.Err != nil {
				*failed++
				a.say("%v", result.Err)
			}
			for _, notice := range result.Page.Notices {
				a.say("%s: %s", result.Name(), notice)
			}
			if done++; done%25 == 0 {
				a.say("Read %d of %d scans", done, total)
			}
			if !yield(result) {
				return
			}
		}
	}
}

// optionalEdition is for a command that takes an edition's settings and models only if one is named.
func (a *app) optionalEdition(cmd *cobra.Command) (*edition.Edition, recognizer.Options, error) {
	ed := &edition.Edition{Config: edition.DefaultConfig()}
	if cmd.Flags().Changed("source") {
		var faults edition.Faults
		if ed, faults = edition.Load(a.source); faults.Err() != nil {
			return nil, recognizer.Options{}, faults
		}
	}
	options, err := a.recognizerOptions(ed)
	return ed, options, err
}

// recognizerOptions finds the runtime, and the edition's own models if it has a folder.
func (a *app) recognizerOptions(ed *edition.Edition) (recognizer.Options, error) {
	inside := func(path string) string {
		if path == "" || filepath.IsAbs(path) {
			return path
		}
		return filepath.Join(ed.Dir, path)
	}
	var options recognizer.Options
	if ed.Dir != "" {
		options = build.RecognizerOptions(ed)
	}
	tools := toolchain.Tools{Packages: inside(ed.Config.Tools.Packages), ONNXRuntime: inside(ed.Config.Tools.ONNXRuntime), Progress: a.Stderr}
	var err error
	options.Library, err = tools.Library()
	return options, err
}
