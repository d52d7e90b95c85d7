package cli

import (
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"variorum/internal/scaffold"
)

func initCommand(a *app) *cobra.Command {
	var empty bool
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Start an edition, with the workflows that publish it",
		Long: "Start an edition in DIR: a copy of the starter edition, and workflows for GitHub Pages and GitLab Pages.\n" +
			"No file that is already there is replaced.",
		Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			dir, from := args[0], a.Starter
			if empty {
				from = scaffold.Empty()
			}
			kept, err := scaffold.Start(dir, from)
			if err != nil {
				return err
			}
			for _, name := range kept {
				a.say("Kept your own %s.", name)
			}
			a.say("Started an edition in %s. Next:", dir)
			if strings.ContainsAny(dir, " '&();") {
				dir = strconv.Quote(dir)
			}
			if empty {
				a.say("  variorum add WITNESS SCANS --notation suzipu --source %s", dir)
			}
			a.say("  variorum serve --source %s", dir)
			return nil
		},
	}
	cmd.Flags().BoolVar(&empty, "empty", false, "leave out the starter's pieces and specimens")
	return cmd
}
