package cli

import (
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"variorum/edition"
	"variorum/internal/ftempo"
)

var notInID = regexp.MustCompile(`[^\p{L}\p{M}\p{N}_-]+`)

func ftempoCommand(a *app) *cobra.Command {
	var name string
	cmd := &cobra.Command{
		Use:   "ftempo FILE",
		Short: "Import a collection of pages to search, as F-TEMPO lists them",
		Long: "Import a collection of pages to search. Each line of FILE is an id, a space and a codestring.\n" +
			"The pages are added to collections/NAME.txt; a page that the edition already has is left as it is.",
		Example: "  variorum import ftempo codestrings.txt --name early-music",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if name == "" {
				stem := strings.TrimSuffix(filepath.Base(args[0]), filepath.Ext(args[0]))
				name = strings.Trim(notInID.ReplaceAllString(stem, "-"), "-_")
			}
			if err := edition.CheckID(name); err != nil {
				return usagef("%v; name the collection with --name", err)
			}
			report, err := ftempo.Import(a.source, name, args[0])
			if err != nil {
				return err
			}
			const mostNamed = 10
			for _, id := range report.Kept[:min(len(report.Kept), mostNamed)] {
				a.say("%s: left as you have it", id)
			}
			a.print("Imported into %s: %s added, %d already in the edition, %d left as you have them.",
				filepath.Join(a.source, report.File), count(report.Added, "page", "pages"), report.Known, len(report.Kept))
			if report.Added > 0 {
				a.say("Run `variorum build` to make them searchable.")
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&name, "name", "", "the collection to add to (default: the name of FILE)")
	return cmd
}
