package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"variorum/internal/importer"
	"variorum/internal/importer/kuiscima"
	"variorum/internal/scaffold"
)

func importCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "import FORMAT",
		Short:   "Bring a data set into the edition",
		Example: "  variorum import kuiscima ../KuiSCIMA --source ../jiangkui",
		RunE: func(cmd *cobra.Command, _ []string) error {
			var formats []string
			for _, sub := range cmd.Commands() {
				formats = append(formats, sub.Name())
			}
			return usagef("name the format to import: %s", strings.Join(formats, " or "))
		},
	}
	cmd.AddCommand(kuiscimaCommand(a), ftempoCommand(a))
	return cmd
}

func kuiscimaCommand(a *app) *cobra.Command {
	var options kuiscima.Options
	cmd := &cobra.Command{
		Use:   "kuiscima PATH",
		Short: "Import Jiang Kui's Baishidaoren Gequ from the KuiSCIMA data set",
		Long: "Import Jiang Kui's Baishidaoren Gequ from the KuiSCIMA data set, starting the edition if there is none.\n" +
			"PATH is the folder that holds KuiSCIMA/. A file that you have changed is never overwritten.",
		Example: "  variorum import kuiscima ../KuiSCIMA --source ../jiangkui --zones-only zhu",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := options.Check(); err != nil {
				return usagef("%v", err)
			}
			a.say("Reading %s", args[0])
			files, err := kuiscima.Read(args[0], options)
			if err != nil {
				return err
			}
			result, err := importer.Write(a.source, "kuiscima", files)
			if err != nil {
				return err
			}
			if _, err := scaffold.Publishing(a.source); err != nil {
				return err
			}
			for _, file := range result.Kept {
				a.say("%s: left as you have it", file)
			}
			a.print("Imported into %s: %d files written, %d unchanged, %d removed, %d left as you have them.",
				a.source, result.Written, result.Unchanged, result.Removed, len(result.Kept))
			return nil
		},
	}
	cmd.Flags().StringSliceVar(&options.ZonesOnly, "zones-only", nil, "drop the labels of this witness's notation, so that the recognizer reads its boxes")
	cmd.Flags().StringSliceVar(&options.PagesOnly, "pages-only", nil, "drop this witness's labels and boxes, so that the recognizer reads its pages")
	return cmd
}
