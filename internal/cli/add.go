package cli

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"variorum/edition"
	"variorum/internal/intake"
	"variorum/internal/notation/notations"
	"variorum/internal/scaffold"
	"variorum/internal/scan"
)

const pagesHelp = "the pages to take from each PDF or multi-page TIFF, such as 1-3,7,10-"

func addCommand(a *app) *cobra.Command {
	var pages string
	request := intake.Request{Progress: func(file string, done, total int) {
		if done%25 == 0 {
			a.say("Took %d of %d pages out of %s", done, total, file)
		}
	}}
	cmd := &cobra.Command{
		Use:   "add WITNESS FILE...",
		Short: "Add scans, PDFs, or typed or encoded scores to a witness",
		Long: "Add scans (PDF, PNG, JPEG, TIFF, WebP, or folders of them) or typed or encoded scores to a witness,\n" +
			"starting the witness and the edition if need be.\n" +
			"The files are copied, and the next build reads them. Nothing that is there is replaced.",
		Example: "  variorum add shanghai scans/ --notation suzipu,lulupu,jianzipu\n" +
			"  variorum add peters mazurkas.pdf --notation staff --pages 28-29 --work op30-2",
		Args: cobra.MinimumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			request.Witness, request.Paths = args[0], args[1:]
			var err error
			request.Pages, err = scan.ParseRanges(pages)
			err = errors.Join(err, edition.CheckID(request.Witness))
			if request.Work != "" {
				err = errors.Join(err, edition.CheckID(request.Work))
			}
			for _, name := range request.Notations {
				_, unknown := notations.Named(name)
				err = errors.Join(err, unknown)
			}
			if err != nil {
				return usagef("%v", err)
			}
			result, err := intake.Add(cmd.Context(), a.source, request)
			if errors.Is(err, intake.ErrNoNotation) {
				return usagef("%v", err)
			}
			if err != nil {
				return err
			}
			if _, err := os.Stat(filepath.Join(a.source, edition.ConfigFile)); err != nil {
				a.say("Starting an edition in %s", a.source)
				if _, err := scaffold.Start(a.source, scaffold.Empty()); err != nil {
					return err
				}
			}
			for _, reason := range result.Skipped {
				a.say("left out: %s", reason)
			}
			a.print("Added %s and %s to %s (%d there already). Next: variorum build", count(result.Pages, "page", "pages"),
				count(result.Scores, "score", "scores"), request.Witness, result.Present)
			return nil
		},
	}
	cmd.Flags().StringSliceVar(&request.Notations, "notation", nil, "the notations on the scans, or that of the typed scores")
	cmd.Flags().StringVar(&request.Work, "work", "", "the id of the one work that the files hold")
	cmd.Flags().StringVar(&pages, "pages", "", pagesHelp)
	return cmd
}
