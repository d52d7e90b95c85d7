package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"variorum/edition"
	"variorum/internal/scaffold"
)

func initCommand(a *app) *cobra.Command {
	var empty bool
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Start an edition, with the workflows that publish it",
		Long: "Start an edition in DIR: a copy of the starter edition, and workflows for GitHub Pages and GitLab Pages.\n" +
			"No file is ever replaced. An edition that has no workflow yet gets the workflows alone.",
		Example: "  variorum init my-edition\n  variorum init my-edition --empty",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			dir, from := args[0], a.Starter
			if _, err := os.Stat(filepath.Join(dir, edition.ConfigFile)); err == nil {
				return a.addWorkflows(dir)
			}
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

func (a *app) addWorkflows(dir string) error {
	if scaffold.Publishable(dir) {
		return fmt.Errorf("%s already holds an edition, so nothing was written; name a new folder", dir)
	}
	if _, err := scaffold.Publishing(dir); err != nil {
		return err
	}
	a.say("%s already holds an edition; only the workflows that publish it were added.", dir)
	return nil
}
