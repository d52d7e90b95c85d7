package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"variorum/internal/notation/notations"
)

// complete has the shell offer folders, notations and the edition's witnesses where they belong.
func complete(root *cobra.Command) {
	var names []string
	for _, n := range notations.All() {
		names = append(names, n.Name())
	}
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		if cmd.Name() == "completion" {
			cmd.Example = "  source <(variorum completion bash)"
		}
		// Each of these fails only where the command has no such flag.
		_ = cmd.MarkFlagDirname("destination")
		_ = cmd.RegisterFlagCompletionFunc("notation", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
		_ = cmd.RegisterFlagCompletionFunc("witness", witnesses)
		if slices.Contains([]string{"accept", "evaluate", "train"}, cmd.Name()) {
			cmd.ValidArgsFunction = witnesses
		}
	}
	_ = root.MarkPersistentFlagDirname("source")
}

func witnesses(cmd *cobra.Command, _ []string, _ string) (ids []cobra.Completion, _ cobra.ShellCompDirective) {
	entries, _ := os.ReadDir(filepath.Join(cmd.Flag("source").Value.String(), "sources")) // no edition has no witnesses
	for _, entry := range entries {
		if entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			ids = append(ids, entry.Name())
		}
	}
	return ids, cobra.ShellCompDirectiveDefault
}
